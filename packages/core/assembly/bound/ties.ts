import { filled, Ints, zeros } from "../base/arrays";
import { Marks } from "../base/lists";
import { Pairs } from "../field/pairs";

/** How many cuts may be tied to one target. Each is a bit of a mask. */
export const TIES_EACH = 16;

/**
 * The cuts that are tied to a target: their set must be entered as far as the target's covers have a sensor in it.
 * Tie k of target t has the number `TIES_EACH * t + k`.
 */
@final
export class Ties {
  /** -1 for a tie that is not in use. */
  readonly rowOf: Ints;
  /** For each pair, the ties whose sets hold its sensor. */
  readonly maskOf: Ints;

  constructor(private readonly sensorsOf: Pairs) {
    this.rowOf = filled<i32>(TIES_EACH * sensorsOf.ownerCount, -1);
    this.maskOf = zeros<i32>(sensorsOf.count);
  }

  /** Describes a set in one of a target's ties that is not in use. Returns that, or -1. */
  claim(target: i32, isMember: Marks): i32 {
    const pairs = this.sensorsOf;
    for (let k = 0; k < TIES_EACH; k++) {
      if (this.rowOf[TIES_EACH * target + k] >= 0) continue;
      for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++)
        this.maskOf[e] = (this.maskOf[e] & ~(1 << k)) | (i32(isMember.has(pairs.other[e])) << k);
      return TIES_EACH * target + k;
    }
    return -1;
  }
}
