import { Bytes, filled, Floats, zeros } from "../base/arrays";
import { Heap } from "../base/heap";
import { Pairs } from "../field/pairs";
import { CORE_PER_AWAKE, CORE_PER_TARGET } from "../parameters";

/**
 * Marks the sensors outside the *core* of Caprara, Fischetti and Toth. The core holds the sensors with the lowest
 * reduced cost, both overall and for each target. A sensor in a knapsack always stays in the core, because its reduced
 * cost says little about its usefulness.
 */
export function markOutsideCore(
  targetsOf: Pairs,
  targetCount: i32,
  reduced: Floats,
  isInKnapsack: Bytes,
  awakeCount: f64,
): Bytes {
  const isOutside = zeros<u8>(reduced.length);
  const size = CORE_PER_AWAKE * awakeCount;
  if (size >= reduced.length) return isOutside;
  const lacking = filled<i32>(targetCount, CORE_PER_TARGET);
  const byReduced = new Heap(reduced.length + 1);
  const start = targetsOf.start;
  let rank = 0;
  let lackingCount = targetCount;
  for (let sensor = 0; sensor < reduced.length; sensor++)
    if (reduced[sensor] < Infinity && !isInKnapsack[sensor]) byReduced.push(reduced[sensor], sensor);
  for (let sensor = 0; sensor < reduced.length; sensor++) isOutside[sensor] = u8(!isInKnapsack[sensor]);
  for (; byReduced.size > 0 && (rank < size || lackingCount > 0); rank++) {
    const sensor = byReduced.pop();
    let isWanted = rank < size;
    for (let e = start[sensor]; e < start[sensor + 1] && !isWanted; e++) isWanted = lacking[targetsOf.other[e]] > 0;
    for (let e = start[sensor]; e < start[sensor + 1] && isWanted; e++)
      lackingCount -= i32(--lacking[targetsOf.other[e]] == 0);
    isOutside[sensor] = u8(!isWanted);
  }
  return isOutside;
}
