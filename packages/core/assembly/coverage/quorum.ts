import { blank } from "../base/arrays";
import { Field } from "../field/field";
import { WHOLE } from "./levels";
import { Selection } from "./selection";

// A target has the *quorum* k if any k of its sensors cover it and no k - 1 do. Its row is then "at least k of these
// sensors", however the user wrote it: a disc has the quorum 1, a disc that must survive a failure has 2, and so do
// detections of p = 0.5 with ε = 0.75. The quorum 0 stands for none: the shares differ too much, and form a knapsack.

export const LARGEST_QUORUM = 255;

/** How many sensors of one share meet a demand. Where the plan must survive, the first gives no more than the reserve. */
function countNeeded(share: f64, demand: f64, reserve: f64): f64 {
  return 1 + max(0, ceil((demand - min(share, reserve)) / share));
}

/** The quorum of a target whose sensors' shares lie in a range. `reserve` is infinite unless the plan must survive. */
export function quorumBetween(weakest: f64, strongest: f64, demand: f64, reserve: f64): u8 {
  const count = countNeeded(weakest, demand, reserve);
  return count <= LARGEST_QUORUM && count == countNeeded(strongest, demand, reserve) ? u8(count) : 0;
}

/** For a part of a field, whose `sensorsOf` holds shares. A target without sensors has the quorum 1. */
export function quorumOf(field: Field, target: i32): u8 {
  const pairs = field.sensorsOf;
  const demand = field.demand[target];
  const reserve = field.survives ? field.reserve![target] : Infinity;
  let weakest: f64 = 1;
  let strongest: f64 = 0;
  for (let e = pairs.start[target], end = pairs.start[target + 1]; e < end; e++) {
    if (pairs.value[e] < weakest) weakest = pairs.value[e];
    if (pairs.value[e] > strongest) strongest = pairs.value[e];
  }
  return quorumBetween(weakest, max(weakest, strongest), demand, reserve);
}

/**
 * If every target of a window has a quorum k, gives it the demand 1 and shares of 1 / k, with no backup to count.
 * The selection must be new. Returns the largest quorum, or 0 if some target has none and nothing was changed.
 */
export function simplifyToQuorums(plan: Selection): i32 {
  const field = plan.field;
  const quorums = blank<u8>(field.targetCount);
  let largest = 1;
  for (let target = 0; target < field.targetCount; target++) {
    if ((quorums[target] = quorumOf(field, target)) == 0) return 0;
    largest = max(largest, i32(quorums[target]));
  }
  const shareOf = blank<f64>(field.targetCount);
  for (let target = 0; target < field.targetCount; target++) {
    const share = (shareOf[target] = ceil(f64(WHOLE) / quorums[target]) / WHOLE);
    plan.left[target] = field.demand[target] = 1;
    if (field.survives) plan.strongest[target] = field.reserve![target] = 1;
    for (let e = field.viewsOf.start[target], end = field.viewsOf.start[target + 1]; e < end; e++)
      field.viewsOf.value[e] = share;
    for (let e = field.sensorsOf.start[target]; field.hasViews && e < field.sensorsOf.start[target + 1]; e++)
      field.sensorsOf.value[e] = share;
  }
  for (let e = 0, count = field.seenBy.count; e < count; e++) field.seenBy.value[e] = shareOf[field.seenBy.other[e]];
  return largest;
}
