import { blank, Floats, Ints, shorten, zeros } from "../../base/arrays";
import { Heap } from "../../base/heap";
import { List } from "../../base/lists";
import { UNUSABLE } from "../../field/field";
import { SENSE } from "../../plan/selection";
import { bareCover } from "../../solvers/fast";
import { Design } from "../design/design";

function sortedBy(keys: Floats): Ints {
  const order = blank<i32>(keys.length);
  const heap = new Heap(keys.length + 1);
  for (let target = 0; target < keys.length; target++) heap.push(keys[target], target);
  for (let i = 0; i < keys.length; i++) order[i] = heap.pop();
  return order;
}

/** The targets by what they cost for their worth in a cover of all, where each sensor's cost is split by its shares. */
export function byValue(design: Design): Ints {
  const field = design.field;
  const pairs = field.targetsOf;
  const cover = bareCover(field);
  const keys = zeros<f64>(field.targetCount);
  for (let node = 0; node < field.nodeCount; node++) {
    let total: f64 = 1e-100;
    const end = cover.role[node] == SENSE ? pairs.start[node + 1] : 0;
    for (let e = pairs.start[node]; e < end; e++) total += pairs.value[e] * design.worth[pairs.other[e]];
    for (let e = pairs.start[node]; e < end; e++) keys[pairs.other[e]] += (field.cost(node) * pairs.value[e]) / total;
  }
  return sortedBy(keys);
}

/** The targets by their hops from the sinks, which is the better order for a small budget in a wide field. */
export function byHops(design: Design): Ints {
  const field = design.field;
  const radio = field.radio!;
  const pairs = field.targetsOf;
  const order = blank<i32>(field.targetCount);
  const isListed = zeros<u8>(field.targetCount);
  const queue = new List(field.nodeCount);
  let count = 0;
  radio.beginWalk();
  for (let i = 0; i < field.sinks.size; i++) {
    radio.claim(field.sinks.at(i));
    queue.push(field.sinks.at(i));
  }
  for (let head = 0; head < queue.size; head++) {
    const node = queue.at(head);
    for (let i = radio.claimAround(node) - 1; i >= 0; i--)
      if (field.kind[radio.found[i]] != UNUSABLE) queue.push(radio.found[i]);
    for (let e = pairs.start[node]; e < pairs.start[node + 1]; e++) {
      if (!isListed[pairs.other[e]]) order[count++] = pairs.other[e];
      isListed[pairs.other[e]] = 1;
    }
  }
  return shorten<i32>(order, count);
}
