// Stands in for the standard runtime, so that lib/arena.ts supplies the allocator.
export {};
