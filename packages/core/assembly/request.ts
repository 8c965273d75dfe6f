import { Floats } from "./base/arrays";
import { Input, Setting } from "./wire";

export function requestAddress(): usize {
  return (__heap_base + 15) & ~15;
}

/** The arrays that the wrapper wrote are laid out like arena blocks. Returns where the one at a position begins. */
function blockAt(position: i32): usize {
  let address = requestAddress();
  for (let i = 0; i < position; i++) address = (address + 16 + usize(load<u32>(address + 12)) + 15) & ~15;
  return address;
}

export function requestEnd(): usize {
  return blockAt(1 + Input.count);
}

export function setting(name: Setting): f64 {
  return changetype<Floats>(blockAt(0) + 16)[name];
}

export function isSet(name: Setting): bool {
  return setting(name) != 0;
}

export function input(name: Input): Floats {
  return changetype<Floats>(blockAt(1 + name) + 16);
}
