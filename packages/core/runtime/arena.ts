// A bump allocator that can be rewound. Every block is 16-byte aligned, with its size in the four bytes before it.

const HEADER: u64 = 16;
/** Memory doubles, up to this many pages of 64 kB at a time. */
const BOLDEST_GROWTH = 2048;

@unmanaged
class Arena {
  @lazy static top: usize = 0;
  @lazy static isFull: bool = false;
}

/** Where the next block will go. Pass it to `rewindArena` to free all that came after. */
export function markArena(): usize {
  return Arena.top;
}

export function rewindArena(mark: usize): void {
  Arena.top = mark;
}

/** Each growth may make the host collect its whole heap, while pages that are never written cost nothing. */
function grow(missing: i32): void {
  const size = memory.size();
  Arena.isFull = memory.grow(missing + max(min(size, BOLDEST_GROWTH), size >> 3)) < 0 && memory.grow(missing) < 0;
  if (Arena.isFull) unreachable();
}

/** Tells this trap from that of a failed assertion. */
export function isArenaFull(): bool {
  return Arena.isFull;
}

/** Traps when memory cannot grow; the wrapper then drops this instance. */
export function allocateBlock(bytes: u64): usize {
  const block = ((u64(Arena.top) + 15) & ~15) + HEADER;
  // Some spare bytes let a SIMD loop run past an array's end.
  const pages = i32((block + bytes + 32 + 0xffff) >> 16);
  const missing = pages - memory.size();
  if (missing > 0) grow(missing);
  Arena.top = usize(block + bytes);
  store<u32>(usize(block) - 4, u32(bytes));
  return usize(block);
}

/** Stands in for the stub runtime's `__new`. A runtime of our own would get the collector's shadow stack, which is slow. */
export function allocateObject(size: usize, id: u32): usize {
  const block = allocateBlock(size);
  store<u32>(block - 8, id);
  return block;
}
