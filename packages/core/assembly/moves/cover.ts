import { blank, Bytes, Floats, spreadOf, zeros } from "../base/arrays";
import { Heap } from "../base/heap";
import { wholePartOf } from "../base/numbers";
import { ASLEEP, Selection, SENSE } from "../coverage/selection";
import { Field } from "../field/field";
import { LAZINESS, TINY } from "../parameters";

/** What finishing a target is worth, beside the share that it takes. */
const FINISH_BONUS: f64 = 0.5;
/** In a sweep, a view's last target counts this many halvings less than its first. More leaves fewer holes, and covers less at a time. */
const VIEW_HALVINGS: f64 = 2;
const SPAN_SAMPLES = 500;
/** Where the views span more than this share of the targets, their order says nothing of their places, and all count alike. */
const WIDEST_SPAN: f64 = 0.25;
/** The weights start again from 1 after this many halvings, long before they would underflow. */
const MOST_HALVINGS: i64 = 256;
const FRACTION_BITS: i64 = 20;

/** What a share is worth to a target with this much demand left, above 0. It has no branch to guess wrong. */
function worthOf(share: f64, left: f64): f64 {
  return share + f64(share >= left) * (left + FINISH_BONUS - share);
}

/**
 * A view's cost, less the multipliers of the short targets that it sees, over what it does for them. Less is better.
 * Where that is below 0 it is multiplied instead (Caprara, Fischetti and Toth). Infinite if it does nothing.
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
 * A target close behind the sweep's front has few chances left to share a sensor, so each counts for more than the next.
 * Returns the difference, in halvings.
 */
function fadingOf(field: Field): f64 {
  const pairs = field.seenBy;
  let span: f64 = 1;
  let count = 0;
  for (let view = 0; view < pairs.ownerCount; view += 1 + pairs.ownerCount / SPAN_SAMPLES) {
    if (pairs.degree(view) < 2) continue;
    span += abs(pairs.other[pairs.start[view + 1] - 1] - pairs.other[pairs.start[view]]);
    count++;
  }
  return span < WIDEST_SPAN * field.targetCount * count ? (VIEW_HALVINGS * count) / span : 0;
}

/** Roughly 2 to the power of minus the halvings, which are taken off the bits of 1, exponent first. */
function weightAt(halvings: f64): f64 {
  const fixed = wholePartOf(halvings * f64(i64(1) << FRACTION_BITS)) & ((MOST_HALVINGS << FRACTION_BITS) - 1);
  return reinterpret<f64>(reinterpret<i64>(1.0) - (fixed << (52 - FRACTION_BITS)));
}

/** `worthOf` for two shares. What is left may be 0 or less, and the share is then worth nothing. */
function worthsOf(shares: v128, left: f64): v128 {
  const finishing = f64x2.splat(left > 0 ? left + FINISH_BONUS : 0);
  return v128.bitselect(finishing, shares, f64x2.ge(shares, f64x2.splat(left)));
}

/** Keeps the benefits of a target's views up to date, when what it has left changes. It starts from 0. */
function shiftBenefits(field: Field, benefit: Floats, target: i32, before: f64, after: f64, weight: f64): void {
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
 * The target's view that does most for its cost, or -1. Those that cannot be taken have a benefit of minus infinity.
 * The best is the greatest of some whole numbers, which takes no branch: six digits of the worth, and then the pair.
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
    // One more in the exponent carries an infinite worth into the sign.
    best = max(best, ((reinterpret<i64>(worth) + (i64(1) << 52)) | i32.MAX_VALUE) - e);
  }
  return best < 0 ? -1 : views[~i32(best) & i32.MAX_VALUE];
}

/** One walk serves the whole cover, so each node is found once. */
function liftDetours(field: Field, node: i32, detour: f64, extra: Floats): void {
  const radio = field.radio!;
  for (let i = radio.claimAround(node) - 1; i >= 0; i--)
    extra[radio.found[i]] = max(0, extra[radio.found[i]] - detour * field.relayCost(radio.found[i]));
}

/** What it would add to the cost for each node to sense. */
function extraCostsOf(selection: Selection, detour: f64): Floats {
  const field = selection.field;
  const awake = selection.listAwake();
  if (detour == 0 && !field.hasViews && awake.size == field.sinks.size + field.forced.size) return field.costs;
  const extra = blank<f64>(field.nodeCount);
  for (let node = 0; node < field.nodeCount; node++)
    extra[node] = field.cost(node) - selection.costOf(node) + detour * field.relayCost(node);
  if (detour > 0) field.radio!.beginWalk();
  for (let i = 0; i < awake.size && detour > 0; i++) liftDetours(field, awake.at(i), detour, extra);
  return extra;
}

/**
 * Sweeps the targets, and gives each the sensors that do most for their cost until it is covered, or none is left.
 * A sensor that hears no awake node is counted `detour` relays dearer.
 */
export function coverGreedily(selection: Selection, detour: f64): void {
  const field = selection.field;
  const seen = field.seenBy;
  const left = selection.left;
  const mark = markArena();
  const extra = extraCostsOf(selection, detour);
  const benefit = zeros<f64>(seen.ownerCount);
  const role = selection.role;
  const fading = fadingOf(field);
  const kind = field.kind;
  for (let node = 0, count = role.length; node < count; node++)
    if ((role[node] | kind[node]) != 0 && (role[node] >= SENSE || !field.isOpen(node))) ruleOut(field, benefit, node);
  for (let target = 0; target < field.targetCount; target++)
    if (left[target] > 0) shiftBenefits(field, benefit, target, 0, left[target], weightAt(fading * target));

  for (let target = 0; target < field.targetCount; target++) {
    while (left[target] > 0) {
      const best = bestViewOf(selection, target, benefit, extra);
      if (best < 0) break;
      for (let e = seen.start[best], end = seen.start[best + 1]; e < end; e++) {
        const other = seen.other[e];
        const before = left[other];
        if (before > 0)
          shiftBenefits(
            field,
            benefit,
            other,
            before,
            before - selection.gainFrom(other, seen.value[e]),
            weightAt(fading * other),
          );
      }
      const node = field.nodeOf(best);
      ruleOut(field, benefit, node);
      selection.assign(node, selection.roleFor(best));
      if (detour > 0) liftDetours(field, node, detour, extra);
    }
  }
  rewindArena(mark);
}

/** Again and again wakes the sensor of the whole field that has the best score. Slower, but better where costs differ.
 * `multiplier` is by target, and `isOffered` marks the sensors to choose from. */
export function coverByScore(selection: Selection, multiplier: Floats, isOffered: Bytes): void {
  const field = selection.field;
  const mark = markArena();
  const pairs = field.seenBy;
  const queue = new Heap(pairs.ownerCount + 1);
  for (let view = 0; view < pairs.ownerCount; view++) {
    const score =
      field.isOpen(field.nodeOf(view)) && isOffered[field.nodeOf(view)]
        ? scoreOf(selection, view, multiplier)
        : Infinity;
    if (score < Infinity) queue.push(score, view);
  }
  let short = 0;
  for (let target = 0; target < field.targetCount; target++) short += i32(selection.left[target] > 0);
  while (queue.size > 0 && short > 0) {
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

/** Lets sensors that no target needs sleep, the dearest first, whatever that does to routes. Sinks stay. */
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
