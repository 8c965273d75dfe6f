import { blank, Bytes, shorten } from "./arrays";

/** Each of the arena's blocks follows a header of this many bytes, which ends with its size. */
const HEADER: usize = 16;

export function blockAfter(address: usize): usize {
  return ((address + 15) & ~15) + HEADER;
}

export function endOfBlock(block: usize): usize {
  return block + load<u32>(block - 4);
}

/** Arrays that lie one after another as the arena's blocks do, so that they travel as one and are read in place. */
@final
export class Bundle {
  /** `at` is where the first header begins. */
  constructor(private at: usize) {}

  next<T>(): StaticArray<T> {
    const block = blockAfter(this.at);
    this.at = endOfBlock(block);
    return changetype<StaticArray<T>>(block);
  }

  /** All that is allocated from here until `close` is in the bundle. */
  static open(): Bytes {
    return blank<u8>(0);
  }

  static close(bundle: Bytes): Bytes {
    return shorten<u8>(bundle, i32(markArena() - changetype<usize>(bundle)));
  }
}
