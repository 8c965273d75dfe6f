// The search's four kinds of wave: how each is set up from the state, and how its result updates the state.
import { blank, Bytes, copyInto, zeros } from "../../base/arrays";
import { ASLEEP, Selection, SENSE } from "../../coverage/selection";
import { RELAY_WINDOW, ROUTE_REACH, WINDOW_AWAKE } from "../../parameters";
import { isOn } from "../../steps";
import { Task } from "../../subproblem/parcel";
import { BoundWave } from "../../waves/bound-wave";
import { SearchWave } from "../../waves/search-wave";
import { SearchStep } from "../../step-names";
import { State } from "./state";

/**
 * If relays are less than this share of the cost, the search visits only the sensors that are not in the bare cover. A
 * lower threshold searches the other sensors on more fields, which takes long.
 */
const FEW_RELAYS: f64 = 0.01;

/**
 * If sinks have a cost, a window holds the sensors of about this many sinks. A higher value lets the sinks move
 * further, but is slower.
 */
const WINDOW_TREES: f64 = 3;

/** The mean number of awake, unforced sensors per sink in use. */
function treeSizeOf(plan: Selection): f64 {
  let sensors = 0;
  let sinks = 0;
  for (let node = 0; node < plan.role.length; node++) {
    if (plan.role[node] == ASLEEP) continue;
    if (plan.field.isRoot(node)) sinks++;
    else sensors += i32(plan.field.hasChoice(node));
  }
  return f64(sensors) / max(1, sinks);
}

/** A wave that improves the bare cover in the clusters where it is not yet proved optimal. */
export function coverWave(state: State): SearchWave {
  const clusters = state.clusters;
  state.board.cutIntoTiles(state.cover, clusters);
  const wave = new SearchWave(state.board, state.cover, Task.cheapen, false);
  const isUnproved = markUnprovedSensors(state);
  const isIdle = blank<u8>(isUnproved.length);
  for (let node = 0; node < isIdle.length; node++) {
    isIdle[node] = u8(clusters.clusterOf[node] < 0) | state.reductions.isDominated[node] | state.isUnpromising[node];
    if (isUnproved[node] && state.cover.role[node] != ASLEEP) wave.makeDue(node, 1);
  }
  wave.isIdle = isIdle;
  return wave;
}

function markUnprovedSensors(state: State): Bytes {
  const clusterOf = state.clusters.clusterOf;
  const isUnproved = state.markUnproved();
  const marks = blank<u8>(clusterOf.length);
  for (let node = 0; node < marks.length; node++) marks[node] = clusterOf[node] < 0 ? 0 : isUnproved[clusterOf[node]];
  return marks;
}

/**
 * A wave that improves the plan where it costs more than the bare cover. If the plan misses targets or its routes are
 * an explicit tree, the wave searches everywhere.
 */
export function planWave(state: State): SearchWave {
  const plan = state.plan;
  const clusters = state.clusters;
  const relayShare = state.relayShare;
  state.board.cutIntoTiles(plan, null);
  const wave = new SearchWave(state.board, plan, Task.cheapen, true);
  const ofPlan = clusters.costsIn(plan);
  const ofCover = clusters.costsIn(state.cover);
  const nodes = plan.listAwake();
  const awake = zeros<f64>(wave.claims.length);
  for (let i = 0; i < nodes.size; i++) {
    const node = nodes.at(i);
    if (!wave.mayChange(node)) continue;
    const cluster = clusters.clusterOf[node];
    const isInCover = min(SENSE, plan.role[node]) <= state.cover.role[node];
    awake[state.board.tiling.tileOf[node]]++;
    if (
      plan.missed > 0 ||
      state.field.hasTree ||
      ((cluster < 0 || ofPlan[cluster] - ofCover[cluster] > state.field.slack) &&
        !(relayShare < FEW_RELAYS && isInCover))
    )
      wave.makeDue(node, ROUTE_REACH);
  }
  for (let tile = 0; tile < awake.length; tile++) wave.claims[tile] = min(wave.claims[tile], awake[tile]);
  wave.isIdle = state.isRuledOut;
  wave.mostSaving = plan.missed > 0 ? Infinity : plan.freeCost - state.freeBound;
  wave.windowScale = state.field.radio ? 1 + RELAY_WINDOW * relayShare : 1;
  if (state.field.hasPrices) wave.windowScale = max(wave.windowScale, (WINDOW_TREES * treeSizeOf(plan)) / WINDOW_AWAKE);
  wave.earlierRole = state.earlierRole;
  wave.mayLeave = state.mayLeave;
  return wave;
}

export function coverBoundWave(state: State): BoundWave {
  const isIncluded = markUnprovedSensors(state);
  for (let node = 0; node < isIncluded.length; node++) isIncluded[node] &= ~state.reductions.isDominated[node];
  const wave = new BoundWave(state.boundBoard.cutOnce(state.plan, state.clusters), state.cover, false, isIncluded);
  wave.slack = state.field.slack / (2 * state.clusters.count);
  if (CHECKED && state.known) wave.knownRole = state.known!.cover.role;
  return wave;
}

export function endCoverBound(state: State, wave: BoundWave): void {
  const field = state.field;
  const clusters = state.clusters;
  const tiling = state.boundBoard.tiling;
  // A sensor ruled out of a cluster's cover is ruled out of the plan only if nothing else couples the clusters.
  const isPlanCover = !field.radio && !state.earlierRole && !field.hasGroups;
  const isUnproved = state.markUnproved();
  for (let cluster = 0; cluster < clusters.count; cluster++) {
    if (!isUnproved[cluster]) continue;
    let proved: f64 = 0;
    for (let i = clusters.start[cluster]; i < clusters.start[cluster + 1]; i++) {
      const node = clusters.nodes.at(i);
      proved += wave.proved[node];
      if (wave.hasCore && isOn(SearchStep.core)) state.isUnpromising[node] = 1 - wave.isPromising[node];
      if (isPlanCover) state.isRuledOut[node] |= wave.isRuledOut[node];
    }
    const isSum = tiling.count > 1 && !tiling.keepsWhole(clusters.size(cluster));
    state.clusterBound[cluster] = max(state.clusterBound[cluster], state.roundUp(proved, isSum));
  }
  // Test this before adopting the new cover, or the cover's saving would be mistaken for the cost of routes.
  const mayPay = !state.areRoutesDear;
  state.adoptCover(wave.next);
  if (mayPay) state.offerCover();
}

export function jointBoundWave(state: State): BoundWave {
  const field = state.field;
  const clusters = state.clusters;
  const fewest = zeros<f64>(field.nodeCount);
  for (let cluster = 0; cluster < clusters.count; cluster++) {
    let dearest: f64 = 0;
    for (let i = clusters.start[cluster]; i < clusters.start[cluster + 1]; i++)
      dearest = max(dearest, field.cost(clusters.nodes.at(i)));
    // Skip a cluster that may be split: by the tiling, or within its tile by groups that make sensors unusable.
    if (dearest == 0 || !state.board.tiling.keepsWhole(clusters.size(cluster)) || splitsInTile(state, cluster))
      continue;
    for (let i = clusters.start[cluster]; i < clusters.start[cluster + 1]; i++)
      fewest[clusters.nodes.at(i)] = ceil(state.clusterBound[cluster] / dearest - 1e-6);
  }
  const wave = new BoundWave(state.boundBoard.cutOnce(state.plan, clusters), state.plan, true, null);
  wave.fewest = fewest;
  if (CHECKED && state.known) wave.knownRole = state.known!.plan.role;
  if (field.hasPrices) wave.fewestSinks = state.sinkBound!.fewest(state.coverBound);
  return wave;
}

function splitsInTile(state: State, cluster: i32): bool {
  const clusters = state.clusters;
  for (let i = clusters.start[cluster]; i < clusters.start[cluster + 1]; i++)
    if (state.board.base.isBlocked(clusters.nodes.at(i))) return true;
  return false;
}

export function endJointBound(state: State, wave: BoundWave): void {
  state.jointBound = max(state.jointBound, state.roundUp(wave.total, state.boundBoard.tiling.count > 1));
  copyInto<i32>(state.separators.items, wave.separators.items);
  state.separators.size = wave.separators.size;
  if (!state.earlierRole) state.offer(wave.next);
  // The wave ruled sensors out only of plans cheaper than its own result. If the current plan costs more than that
  // result, those sensors may still improve the current plan.
  if (state.plan.freeCost > wave.next.freeCost) return;
  for (let node = 0; node < state.isRuledOut.length; node++) state.isRuledOut[node] |= wave.isRuledOut[node];
}
