import { accumulate, blank, Floats, Ints, Longs, zeros } from "../base/arrays";
import { Pause } from "../base/pauses";

/**
 * A sparse matrix of sensing pairs, grouped by one side (the *owner*). Owner o has the entries `other[e]` and
 * `value[e]`, for e from `start[o]` up to `start[o + 1]`.
 */
@final
export class Pairs {
  constructor(
    readonly start: Ints,
    readonly other: Ints,
    readonly value: Floats,
  ) {}

  /** Allocates one spare entry, so that a branch-free loop can write a pair before deciding whether to keep it. */
  static withRoom(ownerCount: i32, pairCount: i32): Pairs {
    return new Pairs(zeros<i32>(ownerCount + 1), blank<i32>(pairCount + 1), blank<f64>(pairCount + 1));
  }

  @inline get ownerCount(): i32 {
    return this.start.length - 1;
  }

  @inline get count(): i32 {
    return this.start[this.ownerCount];
  }

  @inline degree(owner: i32): i32 {
    return this.start[owner + 1] - this.start[owner];
  }

  /** The same pairs, grouped by the other side. */
  transposed(otherCount: i32): Pairs {
    const result = Pairs.withRoom(otherCount, this.count);
    const start = result.start;
    const other = this.other;
    const bits = changetype<Longs>(this.value);
    let differences: i64 = 0;
    for (let e = 0, count = this.count; e < count; e++) {
      start[other[e]]++;
      differences |= bits[e] ^ bits[0];
    }
    accumulate(start);
    const ownStart = this.start;
    const values = this.value;
    const owners = result.other;
    const moved = result.value;
    for (let owner = this.ownerCount - 1; owner >= 0; owner--) {
      Pause.after(ownStart[owner + 1] - ownStart[owner]);
      for (let e = ownStart[owner + 1] - 1, first = ownStart[owner]; e >= first; e--) {
        const at = start[other[e]] - 1;
        start[other[e]] = at;
        owners[at] = owner;
        // If all values are equal, as with disc sensors, write them sequentially instead of scattering them.
        moved[differences ? at : e] = values[e];
      }
    }
    return result;
  }
}
