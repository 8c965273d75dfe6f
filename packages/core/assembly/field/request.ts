import { blank, Floats } from "../base/arrays";
import { blockAfter, Bundle, endOfBlock } from "../base/bundle";
import { Input, Setting } from "../wire";

/** Where the wrapper writes the request. */
export function requestAddress(): usize {
  return (__heap_base + 15) & ~15;
}

/** The settings and columns that the wrapper wrote, which are laid out like the arena's blocks. */
@final
export class Request {
  private constructor(private readonly blocks: StaticArray<usize>) {}

  /** Reads the request and resets the arena, so that allocation starts where the request ends. */
  static read(): Request {
    let end = requestAddress();
    for (let block = 0; block <= Input.count; block++) end = endOfBlock(blockAfter(end));
    rewindArena(end);
    const blocks = blank<usize>(1 + Input.count);
    const bundle = new Bundle(requestAddress());
    for (let block = 0; block <= Input.count; block++) blocks[block] = changetype<usize>(bundle.next<f64>());
    return new Request(blocks);
  }

  setting(name: Setting): f64 {
    return changetype<Floats>(this.blocks[0])[name];
  }

  count(name: Setting): i32 {
    return i32(this.setting(name));
  }

  isSet(name: Setting): bool {
    return this.setting(name) != 0;
  }

  column(name: Input): Floats {
    return changetype<Floats>(this.blocks[1 + name]);
  }

  has(name: Input): bool {
    return this.column(name).length > 0;
  }
}
