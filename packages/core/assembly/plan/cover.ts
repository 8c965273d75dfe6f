import { Bytes, Floats, zeros } from "../base/arrays";
import { Heap } from "../base/heap";
import { sortKey } from "../base/sort-key";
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
  if (before > 0) for (let e = first; e < end; e++) benefit[sensors[e]] -= worthOf(gains[e] * perGain, before);
  if (after > 0) for (let e = first; e < end; e++) benefit[sensors[e]] += worthOf(gains[e] * perGain, after);
}

function markInEarshot(selection: Selection, node: i32, inEarshot: Bytes): void {
  const radio = selection.field.radio!;
  // One walk serves the whole cover, so each node is found once.
  for (let i = radio.claimAround(node) - 1; i >= 0; i--) inEarshot[radio.found[i]] = 1;
}

/**
 * Sweeps the targets, and gives each the sensors that do most for their price until it is covered.
 * A sensor that hears no awake node is priced `detour` relays dearer.
 */
export function coverGreedily(selection: Selection, detour: f64): void {
  const field = selection.field;
  const pairs = field.sensorsOf;
  const mark = markArena();
  const benefit = zeros<f64>(field.nodeCount);
  const inEarshot = zeros<u8>(field.nodeCount);
  if (detour > 0) {
    field.radio!.beginWalk();
    const awake = selection.listAwake();
    for (let i = 0; i < awake.size; i++) markInEarshot(selection, awake.at(i), inEarshot);
  }

  for (let target = 0; target < field.targetCount; target++)
    shiftBenefits(field, benefit, target, 0, selection.left[target]);

  for (let target = 0; target < field.targetCount; target++) {
    while (selection.left[target] > 0) {
      let best = -1;
      let bestWorth: i64 = -1;
      for (let e = pairs.start[target], end = pairs.start[target + 1]; e < end; e++) {
        const node = pairs.other[e];
        if (selection.role[node] == SENSE || field.kind[node] != FREE) continue;
        const toRelay = f64(!inEarshot[node]) * detour * field.relayCost(node);
        const price = field.cost(node) - selection.price(node) + toRelay + 1e-100;
        const worth = sortKey(abs(benefit[node]) / price);
        best = select(node, best, worth > bestWorth);
        bestWorth = max(worth, bestWorth);
      }
      const seen = field.targetsOf;
      for (let e = seen.start[best], end = seen.start[best + 1]; e < end; e++) {
        const left = selection.left[seen.other[e]];
        shiftBenefits(field, benefit, seen.other[e], left, left - seen.value[e]);
      }
      selection.assign(best, SENSE);
      if (detour > 0) markInEarshot(selection, best, inEarshot);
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
