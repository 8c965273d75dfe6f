import { blank, Bytes, Floats, spreadOf, zeros } from "../base/arrays";
import { Heap } from "../base/heap";
import { wholePartOf } from "../base/numbers";
import { Pause } from "../base/pauses";
import { ASLEEP, Selection, SENSE } from "../coverage/selection";
import { Field } from "../field/field";
import { LAZINESS, TINY } from "../parameters";

/** The bonus for completing a target's coverage, on top of the share that the sensor contributes. */
const FINISH_BONUS: f64 = 0.5;
/**
 * In the greedy sweep, a target's weight halves this many times between a typical view's first target and its last. A
 * higher value leaves fewer holes behind the sweep, but covers less with each sensor.
 */
const VIEW_HALVINGS: f64 = 2;
const SPAN_SAMPLES = 500;
/**
 * If a typical view spans more than this fraction of the target order, that order says nothing about position, and all
 * targets get the same weight.
 */
const MAX_SPAN: f64 = 0.25;
/** The weights wrap around to 1 after this many halvings, long before they would underflow. */
const MAX_HALVINGS: i64 = 256;
const FRACTION_BITS: i64 = 20;

/** The value of a share to a target whose unmet demand is `left`, which must be positive. Written without branches. */
function worthOf(share: f64, left: f64): f64 {
  return share + f64(share >= left) * (left + FINISH_BONUS - share);
}

/**
 * The greedy score of Caprara, Fischetti and Toth; lower is better. A view's reduced cost is its cost minus the
 * multipliers of the uncovered targets that it sees. The score is the reduced cost divided by the view's benefit to
 * those targets, or multiplied by the benefit if the reduced cost is negative. A view with no benefit scores infinity.
 */
function scoreOf(selection: Selection, view: i32, multiplier: Floats): f64 {
  const pairs = selection.field.seenBy;
  let benefit: f64 = 0;
  let reduced = selection.field.cost(selection.field.nodeOf(view));
  for (let e = pairs.start[view], end = pairs.start[view + 1]; e < end; e++) {
    const left = selection.left[pairs.other[e]];
    benefit += f64(left > 0) * worthOf(pairs.value[e], left);
    reduced -= f64(left > 0) * multiplier[pairs.other[e]];
  }
  return benefit == 0 ? Infinity : reduced > 0 ? reduced / benefit : reduced * benefit;
}

/**
 * A target that the sweep will reach soon has few chances left to share a sensor, so each target weighs more than the
 * next one in the order. Returns the number of halvings of the weight from one target to the next.
 */
function halvingsPerTarget(field: Field): f64 {
  const pairs = field.seenBy;
  let span: f64 = 1;
  let count = 0;
  for (let view = 0; view < pairs.ownerCount; view += 1 + pairs.ownerCount / SPAN_SAMPLES) {
    if (pairs.degree(view) < 2) continue;
    span += abs(pairs.other[pairs.start[view + 1] - 1] - pairs.other[pairs.start[view]]);
    count++;
  }
  return span < MAX_SPAN * field.targetCount * count ? (VIEW_HALVINGS * count) / span : 0;
}

/** Approximates 2^-halvings, by subtracting `halvings` in fixed point from the bits of 1.0, aligned to the exponent. */
function weightAt(halvings: f64): f64 {
  const fixed = wholePartOf(halvings * f64(i64(1) << FRACTION_BITS)) & ((MAX_HALVINGS << FRACTION_BITS) - 1);
  return reinterpret<f64>(reinterpret<i64>(1.0) - (fixed << (52 - FRACTION_BITS)));
}

/** `worthOf` for two shares at once. Here `left` may be 0 or negative, in which case the shares are worth nothing. */
function worthsOf(shares: v128, left: f64): v128 {
  const finishing = f64x2.splat(left > 0 ? left + FINISH_BONUS : 0);
  return v128.bitselect(finishing, shares, f64x2.ge(shares, f64x2.splat(left)));
}

/**
 * Updates the benefits of a target's views when the target's unmet demand changes. To initialise, pass 0 as `before`.
 */
function updateBenefits(field: Field, benefit: Floats, target: i32, before: f64, after: f64, weight: f64): void {
  const pairs = field.viewsOf;
  const views = pairs.other;
  const perGain = 1 / field.need[target];
  const end = pairs.start[target + 1];
  let e = pairs.start[target];
  if (ASC_FEATURE_SIMD) {
    for (const gains = changetype<usize>(pairs.value); e + 1 < end; e += 2) {
      const shares = f64x2.mul(v128.load(gains + (usize(e) << 3)), f64x2.splat(perGain));
      const rises = f64x2.sub(inline.always(worthsOf(shares, after)), inline.always(worthsOf(shares, before)));
      benefit[views[e]] += weight * f64x2.extract_lane(rises, 0);
      benefit[views[e + 1]] += weight * f64x2.extract_lane(rises, 1);
    }
  }
  for (; e < end; e++) {
    const share = pairs.value[e] * perGain;
    benefit[views[e]] += weight * (f64(after > 0) * worthOf(share, after) - f64(before > 0) * worthOf(share, before));
  }
}

function ruleOut(field: Field, benefit: Floats, node: i32): void {
  for (let view = field.firstView(node); view < field.firstView(node + 1); view++) benefit[view] = -Infinity;
}

/**
 * Returns the target's view with the highest benefit per cost, or -1. Unavailable views have a benefit of -Infinity. To
 * avoid branches, each view becomes one integer key and the maximum is taken. The key's high bits hold the ratio to
 * about six digits, and its low bits hold the pair's index.
 */
function bestViewOf(selection: Selection, target: i32, benefit: Floats, extra: Floats): i32 {
  const field = selection.field;
  const pairs = field.viewsOf;
  const views = pairs.other;
  const spread = spreadOf(extra);
  let best: i64 = -1;
  for (let e = pairs.start[target], end = pairs.start[target + 1]; e < end; e++) {
    const node = field.nodeOf(views[e]);
    if (selection.isBlocked(node)) continue;
    const worth = abs(benefit[views[e]]) / (extra[node & spread] + TINY);
    // Adding 1 to the exponent makes an infinite worth overflow into the sign bit, so that its key is negative.
    best = max(best, ((reinterpret<i64>(worth) + (i64(1) << 52)) | i32.MAX_VALUE) - e);
  }
  return best < 0 ? -1 : views[~i32(best) & i32.MAX_VALUE];
}

/**
 * Removes the detour penalty from the neighbours of an awake node. The whole cover uses a single walk of the radio, so
 * each neighbour is found only once.
 */
function removeDetourPenalties(field: Field, node: i32, detour: f64, extra: Floats): void {
  const radio = field.radio!;
  for (let i = radio.claimAround(node) - 1; i >= 0; i--)
    extra[radio.found[i]] = max(0, extra[radio.found[i]] - detour * field.relayCost(radio.found[i]));
}

/** For each node, the extra cost of making it sense, including any detour penalty. */
function extraCostsOf(selection: Selection, detour: f64): Floats {
  const field = selection.field;
  const awake = selection.listAwake();
  if (detour == 0 && !field.hasViews && awake.size == field.sinks.size + field.forced.size) return field.costs;
  const extra = blank<f64>(field.nodeCount);
  for (let node = 0; node < field.nodeCount; node++)
    extra[node] = field.cost(node) - selection.costOf(node) + detour * field.relayCost(node);
  if (detour > 0) field.radio!.beginWalk();
  for (let i = 0; i < awake.size && detour > 0; i++) {
    Pause.after(50);
    removeDetourPenalties(field, awake.at(i), detour, extra);
  }
  return extra;
}

/**
 * Sweeps over the targets in spatial order. For each target it wakes the sensors with the best benefit per cost, until
 * the target is covered or has no sensors left. A sensor with no awake neighbour is charged for `detour` extra relays.
 */
export function coverGreedily(selection: Selection, detour: f64): void {
  const field = selection.field;
  const seen = field.seenBy;
  const left = selection.left;
  const mark = markArena();
  const extra = extraCostsOf(selection, detour);
  const benefit = zeros<f64>(seen.ownerCount);
  const role = selection.role;
  const decay = halvingsPerTarget(field);
  const kind = field.kind;
  for (let node = 0, count = role.length; node < count; node++)
    if ((role[node] | kind[node]) != 0 && (role[node] >= SENSE || !field.hasChoice(node)))
      ruleOut(field, benefit, node);
  for (let target = 0; target < field.targetCount; target++) {
    Pause.after(50);
    if (left[target] > 0) updateBenefits(field, benefit, target, 0, left[target], weightAt(decay * target));
  }

  for (let target = 0; target < field.targetCount; target++) {
    while (left[target] > 0) {
      const best = bestViewOf(selection, target, benefit, extra);
      if (best < 0) break;
      Pause.after(20 * seen.degree(best));
      for (let e = seen.start[best], end = seen.start[best + 1]; e < end; e++) {
        const other = seen.other[e];
        const before = left[other];
        if (before > 0)
          updateBenefits(
            field,
            benefit,
            other,
            before,
            before - selection.gainFrom(other, seen.value[e]),
            weightAt(decay * other),
          );
      }
      const node = field.nodeOf(best);
      ruleOut(field, benefit, node);
      selection.assign(node, selection.roleFor(best));
      if (detour > 0) removeDetourPenalties(field, node, detour, extra);
    }
  }
  rewindArena(mark);
}

/**
 * Repeatedly wakes the sensor with the best score in the whole field. This is slower than `coverGreedily`, but better
 * when costs differ. `multiplier` holds each target's Lagrangian multiplier, and `isOffered` marks the candidates.
 */
export function coverByScore(selection: Selection, multiplier: Floats, isOffered: Bytes): void {
  const field = selection.field;
  const mark = markArena();
  const pairs = field.seenBy;
  const queue = new Heap(pairs.ownerCount + 1);
  for (let view = 0; view < pairs.ownerCount; view++) {
    Pause.after(50);
    const score =
      field.hasChoice(field.nodeOf(view)) && isOffered[field.nodeOf(view)]
        ? scoreOf(selection, view, multiplier)
        : Infinity;
    if (score < Infinity) queue.push(score, view);
  }
  let short = 0;
  for (let target = 0; target < field.targetCount; target++) short += i32(selection.left[target] > 0);
  while (queue.size > 0 && short > 0) {
    Pause.after(100);
    const view = queue.pop();
    const node = field.nodeOf(view);
    const score =
      selection.role[node] >= SENSE || selection.isBlocked(node) ? Infinity : scoreOf(selection, view, multiplier);
    if (score == Infinity) continue;
    if (queue.size > 0 && score > max(queue.leastKey, LAZINESS * queue.leastKey)) {
      queue.push(score, view);
      continue;
    }
    for (let e = pairs.start[view]; e < pairs.start[view + 1]; e++) {
      const left = selection.left[pairs.other[e]];
      short -= i32(left > 0 && left <= selection.gainFrom(pairs.other[e], pairs.value[e]));
    }
    selection.assign(node, selection.roleFor(view));
  }
  rewindArena(mark);
}

/** Puts to sleep the sensors that no target needs, most expensive first. Ignores routes, and never closes a sink. */
export function dropSpareSensors(selection: Selection): void {
  const mark = markArena();
  const awake = selection.listAwake();
  const spare = new Heap(awake.size);
  for (let i = 0; i < awake.size; i++) {
    if (selection.isSpare(awake.at(i)) && !selection.field.isRoot(awake.at(i)))
      spare.push(-selection.costOf(awake.at(i)), awake.at(i));
  }
  while (spare.size > 0) {
    const node = spare.pop();
    if (selection.isSpare(node)) selection.assign(node, ASLEEP);
  }
  rewindArena(mark);
}
