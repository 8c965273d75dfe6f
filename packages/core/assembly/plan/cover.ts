import { blank, Floats, zeros } from "../base/arrays";
import { Heap } from "../base/heap";
import { Field, FREE } from "../field/field";
import { ASLEEP, Selection, SENSE } from "./selection";

/** What finishing a target is worth, beside the share that it takes. */
const FINISH_BONUS: f64 = 0.5;

/** What a share is worth to a target with this much demand left, above 0. It has no branch to guess wrong. */
function worthOf(share: f64, left: f64): f64 {
  return share + f64(share >= left) * (left + FINISH_BONUS - share);
}

function benefitOf(selection: Selection, node: i32): f64 {
  const pairs = selection.field.targetsOf;
  let benefit: f64 = 0;
  for (let e = pairs.start[node], end = pairs.start[node + 1]; e < end; e++) {
    const left = selection.left[pairs.other[e]];
    benefit += f64(left > 0) * worthOf(pairs.value[e], left);
  }
  return benefit;
}

/** Keeps the benefits of a target's sensors up to date, when what it has left changes. */
function shiftBenefits(field: Field, benefit: Floats, target: i32, before: f64, after: f64): void {
  const pairs = field.sensorsOf;
  const sensors = pairs.other;
  const gains = pairs.value;
  const perGain = 1 / field.need[target];
  const first = pairs.start[target];
  const end = pairs.start[target + 1];
  if (after <= 0) for (let e = first; e < end; e++) benefit[sensors[e]] -= worthOf(gains[e] * perGain, before);
  else
    for (let e = first; e < end; e++)
      benefit[sensors[e]] += worthOf(gains[e] * perGain, after) - worthOf(gains[e] * perGain, before);
}

function addBenefits(field: Field, benefit: Floats, target: i32, left: f64): void {
  const sensors = field.sensorsOf.other;
  const gains = field.sensorsOf.value;
  const perGain = 1 / field.need[target];
  for (let e = field.sensorsOf.start[target], end = field.sensorsOf.start[target + 1]; e < end; e++)
    benefit[sensors[e]] += worthOf(gains[e] * perGain, left);
}

/** A whole number that sorts as a value from 0 up does, to six digits. Unlike floats, the best is picked without a branch. */
function sortKey(value: f64): i64 {
  return reinterpret<i64>(value) >> 31;
}

/** The target's sensor that does most for its price. Those that cannot be woken have no benefit but minus infinity. */
function bestSensorOf(selection: Selection, target: i32, benefit: Floats, price: Floats): i32 {
  const pairs = selection.field.sensorsOf;
  const sensors = pairs.other;
  const spread = price.length > 1 ? -1 : 0;
  let best = -1;
  let bestWorth: i64 = -1;
  for (let e = pairs.start[target], end = pairs.start[target + 1]; e < end; e++) {
    const node = sensors[e];
    const worth = select<i64>(
      -1,
      sortKey(abs(benefit[node]) / (price[node & spread] + 1e-100)),
      benefit[node] == -Infinity,
    );
    best = select(node, best, worth > bestWorth);
    bestWorth = max(worth, bestWorth);
  }
  return best;
}

/** One walk serves the whole cover, so each node is found once. */
function liftDetours(field: Field, node: i32, detour: f64, price: Floats): void {
  const radio = field.radio!;
  for (let i = radio.claimAround(node) - 1; i >= 0; i--)
    price[radio.found[i]] = max(0, price[radio.found[i]] - detour * field.relayCost(radio.found[i]));
}

/** What it would add to the cost for each node to sense. */
function pricesOf(selection: Selection, detour: f64): Floats {
  const field = selection.field;
  const awake = selection.listAwake();
  if (detour == 0 && awake.size == field.sinks.size + field.forced.size) return field.costs;
  const price = blank<f64>(field.nodeCount);
  for (let node = 0; node < field.nodeCount; node++)
    price[node] = field.cost(node) - selection.price(node) + detour * field.relayCost(node);
  if (detour > 0) field.radio!.beginWalk();
  for (let i = 0; i < awake.size && detour > 0; i++) liftDetours(field, awake.at(i), detour, price);
  return price;
}

/**
 * Sweeps the targets, and gives each the sensors that do most for their price until it is covered.
 * A sensor that hears no awake node is priced `detour` relays dearer.
 */
export function coverGreedily(selection: Selection, detour: f64): void {
  const field = selection.field;
  const seen = field.targetsOf;
  const left = selection.left;
  const mark = markArena();
  const price = pricesOf(selection, detour);
  const benefit = zeros<f64>(field.nodeCount);
  const role = selection.role;
  const kind = field.kind;
  for (let node = 0, count = role.length; node < count; node++)
    if (role[node] == SENSE || kind[node] != FREE) benefit[node] = -Infinity;
  for (let target = 0; target < field.targetCount; target++)
    if (left[target] > 0) addBenefits(field, benefit, target, left[target]);

  for (let target = 0; target < field.targetCount; target++) {
    while (left[target] > 0) {
      const best = bestSensorOf(selection, target, benefit, price);
      for (let e = seen.start[best], end = seen.start[best + 1]; e < end; e++) {
        const before = left[seen.other[e]];
        if (before > 0) shiftBenefits(field, benefit, seen.other[e], before, before - seen.value[e]);
      }
      benefit[best] = -Infinity;
      selection.assign(best, SENSE);
      if (detour > 0) liftDetours(field, best, detour, price);
    }
  }
  rewindArena(mark);
}

/** Again and again wakes the sensor of the whole field that does most for its cost. Slower, but better where costs differ. */
export function coverByWorth(selection: Selection): void {
  const field = selection.field;
  const mark = markArena();
  const queue = new Heap(field.nodeCount + 1);
  for (let node = 0; node < field.nodeCount; node++) {
    const benefit = field.kind[node] == FREE ? benefitOf(selection, node) : 0;
    if (benefit > 0) queue.push(field.cost(node) / benefit, node);
  }
  let short = 0;
  for (let target = 0; target < field.targetCount; target++) short += i32(selection.left[target] > 0);
  while (queue.size > 0 && short > 0) {
    const node = queue.pop();
    const benefit = benefitOf(selection, node);
    if (benefit == 0) continue;
    if (queue.size > 0 && field.cost(node) / benefit > 1.02 * queue.leastKey) {
      queue.push(field.cost(node) / benefit, node);
      continue;
    }
    const pairs = field.targetsOf;
    for (let e = pairs.start[node]; e < pairs.start[node + 1]; e++)
      short -= i32(selection.left[pairs.other[e]] > 0 && selection.left[pairs.other[e]] <= pairs.value[e]);
    selection.assign(node, SENSE);
  }
  rewindArena(mark);
}

/** Lets sensors that no target needs sleep, the dearest first, whatever that does to routes. */
export function dropSpareSensors(selection: Selection): void {
  const mark = markArena();
  const awake = selection.listAwake();
  const spare = new Heap(awake.size);
  for (let i = 0; i < awake.size; i++) {
    if (selection.isSpare(awake.at(i))) spare.push(-selection.price(awake.at(i)), awake.at(i));
  }
  while (spare.size > 0) {
    const node = spare.pop();
    if (selection.isSpare(node)) selection.assign(node, ASLEEP);
  }
  rewindArena(mark);
}
