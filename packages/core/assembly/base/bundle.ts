import { blank, Bytes, shorten } from "./arrays";

/** The size in bytes of the header before each block in the arena. The header's last 4 bytes hold the block's size. */
const HEADER: usize = 16;

export function blockAfter(address: usize): usize {
  return ((address + 15) & ~15) + HEADER;
}

export function endOfBlock(block: usize): usize {
  return block + load<u32>(block - 4);
}

/**
 * Reads arrays that are laid out consecutively, like blocks in the arena. Such a bundle can be copied as one byte
 * array, and its arrays can then be read in place.
 */
@final
export class Bundle {
  /** `at` is the address of the first header. */
  constructor(private at: usize) {}

  next<T>(): StaticArray<T> {
    const block = blockAfter(this.at);
    this.at = endOfBlock(block);
    return changetype<StaticArray<T>>(block);
  }

  /** Starts a bundle. Everything allocated from now until `close` is part of it. */
  static open(): Bytes {
    return blank<u8>(0);
  }

  static close(bundle: Bytes): Bytes {
    return shorten<u8>(bundle, i32(markArena() - changetype<usize>(bundle)));
  }
}
