import { Bytes, filled, Floats, zeros } from "../base/arrays";
import { Field, FREE } from "../field/field";
import { CORE_PER_AWAKE, TINY } from "../parameters";
import { Clusters } from "../subproblem/clusters";
import { markOutsideCore } from "./core";
import { isCertifying } from "./proof-log";
import { Reductions } from "./reductions";

/**
 * Computes multipliers in one pass. Each sensor divides its cost evenly among its targets, and each open target takes
 * the smallest amount that any of its sensors offers. No reduced cost is then negative, so the multipliers, each times
 * its target's quorum (at least 1), sum to a lower bound.
 */
@final
export class EvenMultipliers {
  readonly multiplier: Floats;
  /** The sensors that gave some target its multiplier. */
  readonly isCheapest: Bytes;
  /** Each cluster's bound, before rounding. */
  readonly sums: Floats;

  constructor(
    private readonly field: Field,
    private readonly reductions: Reductions,
    clusters: Clusters,
  ) {
    const pairs = field.sensorsOf;
    const asked = filled<f64>(field.nodeCount, Infinity);
    this.multiplier = zeros<f64>(field.targetCount);
    this.isCheapest = zeros<u8>(field.nodeCount);
    this.sums = zeros<f64>(clusters.count);
    for (let node = 0; node < field.nodeCount; node++)
      if (field.hasChoice(node) && (!reductions.isDominated[node] || isCertifying()))
        asked[node] = field.kind[node] == FREE ? field.cost(node) / field.targetsOf.degree(node) : 0;
    for (let target = 0; target < field.targetCount; target++) {
      if (!reductions.isOpen[target]) continue;
      let cheapest = pairs.other[pairs.start[target]];
      for (let e = pairs.start[target], end = pairs.start[target + 1]; e < end; e++)
        if (asked[pairs.other[e]] < asked[cheapest]) cheapest = pairs.other[e];
      this.multiplier[target] = asked[cheapest];
      this.isCheapest[cheapest] = 1;
      this.sums[clusters.clusterOf[cheapest]] += max<f64>(1, reductions.quorum[target]) * asked[cheapest];
    }
  }

  /**
   * These multipliers are far below the costs, so reduced costs would rank the sensors poorly. Sensors are ranked
   * instead by the ratio of their cost to the sum of their targets' multipliers.
   */
  markOutsideCore(awakeCount: i32): Bytes {
    const field = this.field;
    const pairs = field.targetsOf;
    const quorum = this.reductions.quorum;
    // So rough a ranking is not worth its time unless it excludes at least half of the sensors.
    if (2 * CORE_PER_AWAKE * awakeCount >= field.nodeCount) return zeros<u8>(field.nodeCount);
    const markup = filled<f64>(field.nodeCount, Infinity);
    const isInKnapsack = zeros<u8>(field.nodeCount);
    for (let node = 0; node < field.nodeCount; node++) {
      let paid: f64 = TINY;
      let knapsacks = 0;
      for (let e = pairs.start[node], end = pairs.start[node + 1]; e < end; e++) {
        paid += this.multiplier[pairs.other[e]];
        knapsacks |= this.reductions.isOpen[pairs.other[e]] & i32(quorum[pairs.other[e]] == 0);
      }
      if (field.kind[node] == FREE && pairs.degree(node) > 0) markup[node] = field.cost(node) / paid;
      isInKnapsack[node] = u8(knapsacks);
    }
    return markOutsideCore(pairs, field.targetCount, markup, isInKnapsack, awakeCount);
  }
}
