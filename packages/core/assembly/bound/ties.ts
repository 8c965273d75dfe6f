import { filled, Ints, zeros } from "../base/arrays";
import { Marks } from "../base/lists";
import { Pairs } from "../field/pairs";

/** How many cuts may be tied to one target. Each tie is one bit of a mask. */
export const TIES_EACH = 16;

/**
 * A *tie* links a connectivity cut to a target. If the sensors that cover target t include one in the set S, a route
 * must enter S. With a_e for "arc e is on a route" and z_C for "t is covered by the sensors C", the cut's row is
 *
 *     Σ {a_e : e enters S} ≥ Σ {z_C : C has a sensor in S}
 *
 * Tie k of target t has the number `TIES_EACH * t + k`.
 */
@final
export class Ties {
  /** The row of each tie's cut in the linear program, or -1 for a tie that is not in use. */
  readonly rowOf: Ints;
  /** For each sensing pair: a mask of the target's ties whose sets contain the pair's sensor. */
  readonly maskOf: Ints;

  constructor(readonly sensorsOf: Pairs) {
    this.rowOf = filled<i32>(TIES_EACH * sensorsOf.ownerCount, -1);
    this.maskOf = zeros<i32>(sensorsOf.count);
  }

  /**
   * Records a set in one of a target's unused ties. Returns the tie's number, or -1 if all are in use. The tie counts as
   * unused until the caller sets `rowOf`.
   */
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
