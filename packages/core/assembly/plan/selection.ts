import { Bytes, copyInto, copyOf, Floats, zeros } from "../base/arrays";
import { List } from "../base/lists";
import { Field, FREE, SINK } from "../field/field";

export const ASLEEP: u8 = 0;
export const RELAY: u8 = 1;
export const SENSE: u8 = 2;

/** A role for every node, with its cost and coverage kept up to date. Sinks count as free relays. */
@final
export class Selection {
  readonly role: Bytes;
  /** Each target's demand less the shares that it gets. It is covered at 0 and below. */
  readonly left: Floats;
  cost: f64 = 0;

  /** Starts with only the sinks and the forced sensors. */
  constructor(readonly field: Field) {
    this.role = zeros<u8>(field.nodeCount);
    this.left = copyOf<f64>(field.demand);
    for (let i = 0; i < field.sinks.size; i++) this.role[field.sinks.at(i)] = RELAY;
    for (let i = 0; i < field.forced.size; i++) this.assign(field.forced.at(i), SENSE);
  }

  /** The roles of nodes that are not free are passed over. */
  static withRoles(field: Field, role: Bytes): Selection {
    const selection = new Selection(field);
    for (let node = 0; node < field.nodeCount; node++)
      if (role[node] && field.kind[node] == FREE) selection.assign(node, role[node]);
    return selection;
  }

  copyFrom(other: Selection): void {
    copyInto<u8>(this.role, other.role);
    copyInto<f64>(this.left, other.left);
    this.cost = other.cost;
  }

  /** Sums the cost afresh, as a running total drifts. */
  recount(): void {
    let cost: f64 = 0;
    for (let node = 0, count = this.role.length; node < count; node++) {
      if (this.role[node] != ASLEEP && this.field.kind[node] != SINK) cost += this.price(node);
    }
    this.cost = cost;
  }

  @inline price(node: i32): f64 {
    return this.priceAs(node, this.role[node]);
  }

  @inline priceAs(node: i32, role: u8): f64 {
    return role == SENSE ? this.field.cost(node) : role == RELAY ? this.field.relayCost(node) : 0;
  }

  assign(node: i32, role: u8): void {
    const change = f64(i32(role == SENSE) - i32(this.role[node] == SENSE));
    this.cost -= this.price(node);
    this.role[node] = role;
    this.cost += this.price(node);
    if (change == 0) return;
    const pairs = this.field.targetsOf;
    for (let e = pairs.start[node], end = pairs.start[node + 1]; e < end; e++)
      this.left[pairs.other[e]] -= change * pairs.value[e];
  }

  /** Wakes a sensor to forward. It senses too if that costs no more. */
  wakeAsRelay(node: i32): void {
    this.assign(node, this.field.relayCost(node) < this.field.cost(node) ? RELAY : SENSE);
  }

  /** Whether a node is awake by choice, and no target would miss it. */
  isSpare(node: i32): bool {
    if (this.role[node] == ASLEEP || this.field.kind[node] != FREE) return false;
    if (this.role[node] == RELAY) return true;
    const pairs = this.field.targetsOf;
    for (let e = pairs.start[node], end = pairs.start[node + 1]; e < end; e++) {
      const target = pairs.other[e];
      if (this.left[target] + pairs.value[e] > 0 && this.field.demand[target] > 0) return false;
    }
    return true;
  }

  /** The awake nodes, sinks included. */
  listAwake(): List {
    const role = this.role;
    const awake = new List(role.length + 2);
    const items = awake.items;
    const whole = role.length & ~7;
    let size = 0;
    // Eight at a time, of which most sleep.
    for (let first = 0; first < whole; first += 8) {
      const eight = load<u64>(changetype<usize>(role) + first);
      let bits = (eight | (eight >> 1)) & 0x0101010101010101;
      const end = size + i32(popcnt(bits));
      do {
        items[size++] = first + (i32(ctz(bits)) >> 3);
        bits &= bits - 1;
        items[size++] = first + (i32(ctz(bits)) >> 3);
        bits &= bits - 1;
      } while (bits);
      size = end;
    }
    for (let node = whole; node < role.length; node++) if (role[node] != ASLEEP) items[size++] = node;
    awake.size = size;
    return awake;
  }

  /** Debug builds only: the running totals equal a recomputation, and every target is covered. */
  audit(): void {
    const mark = markArena();
    const fresh = Selection.withRoles(this.field, this.role);
    assert(abs(fresh.cost - this.cost) <= 1e-6 * (1 + this.cost) + 1e-3);
    for (let target = 0; target < this.field.targetCount; target++) {
      assert(abs(fresh.left[target] - this.left[target]) < 1e-10 && this.left[target] <= 0);
    }
    rewindArena(mark);
  }
}
