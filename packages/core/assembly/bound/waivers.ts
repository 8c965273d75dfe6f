import { blank, copyInto, zeros } from "../base/arrays";
import { Field } from "../field/field";
import { Groups } from "../field/groups";
import { Pairs } from "../field/pairs";
import { Views } from "../field/views";

function extended<T>(array: StaticArray<T>, length: i32): StaticArray<T> {
  return copyInto<T>(zeros<T>(length), array);
}

/**
 * Returns the field with one extra sensor for each target, called its *waiver*. A waiver fully covers its own target
 * and no other, and costs `price` times the target's weight. A plan that misses targets then becomes a full cover,
 * whose cost is the plan's cost plus `price` times the missed weight.
 */
export function withWaivers(field: Field, price: f64): Field {
  const count = field.nodeCount + field.targetCount;
  const viewCount = field.seenBy.ownerCount;
  const pairCount = field.seenBy.count;
  const waived = new Field();
  const start = extended<i32>(field.seenBy.start, viewCount + field.targetCount + 1);
  const pairs = new Pairs(start, blank<i32>(pairCount + field.targetCount), blank<f64>(pairCount + field.targetCount));
  const first = field.views ? extended<i32>(field.views!.first, count + 1) : null;
  waived.setNodes(
    extended<u8>(field.kind, count),
    extended<f64>(field.costs, count),
    extended<f64>(field.relayCosts, count),
  );
  for (let e = 0; e < pairCount; e++) {
    pairs.other[e] = field.seenBy.other[e];
    pairs.value[e] = field.seenBy.value[e];
  }
  for (let target = 0; target < field.targetCount; target++) {
    const waiver = field.nodeCount + target;
    waived.costs[waiver] = waived.relayCosts[waiver] = price * field.weight(target);
    pairs.other[pairCount + target] = target;
    pairs.value[pairCount + target] = 1;
    start[viewCount + target + 1] = pairCount + target + 1;
    if (first) first[waiver + 1] = viewCount + target + 1;
  }
  waived.hasWaivers = true;
  waived.seenBy = pairs;
  waived.demand = field.demand;
  if (first) waived.views = new Views(first);
  if (field.groups) waived.groups = Groups.fromList(field.groups!.toList(), count);
  waived.indexPairs();
  return waived;
}
