import { Bytes, filled } from "../base/arrays";
import { Heap } from "../base/heap";
import { CORE_PER_AWAKE, CORE_PER_TARGET } from "../parameters";
import { Relaxation } from "./relaxation";

/**
 * Marks, by node, the sensors outside the *core* of Caprara, Fischetti and Toth: those of least reduced cost,
 * overall and for each target. Reduced costs say little of a sensor in a knapsack, so all such stay in.
 */
export function markOutsideCore(relaxation: Relaxation, cost: f64, isOutside: Bytes): void {
  const patch = relaxation.patch;
  const size = (CORE_PER_AWAKE * cost) / relaxation.unit;
  if (size >= patch.sensorCount || relaxation.rounds < 4) return;
  const pairs = patch.targetsOf;
  const lacking = filled<i32>(patch.demand.length, CORE_PER_TARGET);
  const byReduced = new Heap(patch.sensorCount + 1);
  for (let sensor = 0; sensor < patch.sensorCount; sensor++) byReduced.push(relaxation.reduced[sensor], sensor);
  for (let rank = 0; byReduced.size > 0; rank++) {
    const sensor = byReduced.pop();
    let isWanted = rank < size || relaxation.covers.isInKnapsack[sensor] != 0;
    for (let e = pairs.start[sensor]; e < pairs.start[sensor + 1] && !isWanted; e++)
      isWanted = lacking[pairs.other[e]] > 0;
    for (let e = pairs.start[sensor]; e < pairs.start[sensor + 1] && isWanted; e++) lacking[pairs.other[e]]--;
    isOutside[patch.nodes.at(sensor)] = u8(!isWanted);
  }
}
