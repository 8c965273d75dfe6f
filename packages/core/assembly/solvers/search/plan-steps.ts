// The search's steps that improve the plan.
import { blank, zeros } from "../../base/arrays";
import { ASLEEP, Selection, SENSE } from "../../coverage/selection";
import { ROUTE_REACH, WINDOW_AWAKE } from "../../parameters";
import { SearchStep } from "../../step-names";
import { Task } from "../../subproblem/parcel";
import { SearchWave } from "../../waves/search-wave";
import { Wave } from "../../waves/wave";
import { Epoch } from "../driver/epoch";
import { searchSizeOf, sizeFactorOf } from "../driver/sizes";
import { Step } from "../driver/step";
import { pursuit } from "../fast";
import { State } from "./state";

/** The work of one wave at effort 1, per awake sensor. More work gives a cheaper plan, but takes longer. */
const COVER_WORK: f64 = 6000;
const ROUTE_WORK: f64 = 16_000;
/**
 * Replaces `ROUTE_WORK` when the search starts from an earlier plan. Few sensors may change then, and the search must
 * take no longer than a fresh one.
 */
const REPAIR_WORK: f64 = 2000;
/** Multiplies the work for a plan whose routes have limits, since moves that rebuild the routing tree are slow. */
const TREE_WORK: f64 = 3;
/**
 * A plan with fewer awake sensors than this gets a shorter search, since it has few alternatives. Per sensor it still
 * gets `LEAST_SMALL_FACTOR` times the work of an ordinary field.
 */
const SMALL_PLAN_AWAKE: f64 = 70;
const LEAST_SMALL_FACTOR: f64 = 2;
/** A step's last wave is repeated if it saves at least this fraction of the cost. */
const WORTHWHILE_GAIN: f64 = 0.004;
/** A wave that pursues uncovered targets is repeated if it covers at least this fraction of them. */
const WORTHWHILE_COVER: f64 = 0.1;
/**
 * If relays make up more than this fraction of the cost, the search without routes is skipped. A lower value saves
 * time, but may miss a better starting point.
 */
const HOPELESS_RELAY_SHARE: f64 = 0.35;
/**
 * If relays are less than this share of the cost, the search visits only the sensors that are not in the bare cover. A
 * lower threshold searches the other sensors on more fields, which takes long.
 */
const FEW_RELAYS: f64 = 0.01;
/** Before the first wave with routes, at least this share of the plan is assumed to need searching. */
const LEAST_DUE_SHARE: f64 = 0.01;
/** Routes change over long distances, so windows are scaled by 1 + this factor × the relays' fraction of the cost. */
const RELAY_WINDOW: f64 = 2.5;
/**
 * If sinks have a cost, a window holds the sensors of about this many sinks. A higher value lets the sinks move
 * further, but is slower.
 */
const WINDOW_TREES: f64 = 3;

/** A step that runs waves of local search, and whose gain is what they save. */
abstract class LocalSearchStep extends Step {
  /** The number of awake sensors that the work is sized for. */
  protected readonly size: f64;

  constructor(
    name: SearchStep,
    protected readonly state: State,
  ) {
    super(name, true);
    const field = state.field;
    const smallness = max(state.awakeCount / SMALL_PLAN_AWAKE, LEAST_SMALL_FACTOR / sizeFactorOf(field));
    this.size = searchSizeOf(field, state.awakeCount) * (field.hasTree ? 1 : min(1, smallness));
  }

  /** Returns the saving since the plan cost `before`, and asks for a repeat if that is worthwhile. */
  protected savingSince(before: f64): f64 {
    const saving = before - this.state.plan.cost;
    this.wantsRepeat = saving > WORTHWHILE_GAIN * (before - this.state.board.base.cost);
    return saving;
  }
}

/** Looks for sensors for the targets that groups, headings or full sinks have left uncovered. */
@final
export class PursuitStep extends LocalSearchStep {
  constructor(state: State) {
    super(SearchStep.pursuit, state);
  }

  usualWork(_epoch: Epoch): f64 {
    return this.state.plan.missed > 0 ? ROUTE_WORK * this.size : 0;
  }

  begin(): Wave | null {
    return pursuit(this.state.board, this.state.plan);
  }

  end(wave: Wave | null, _isLastTurn: bool): f64 {
    const missed = this.state.plan.missed;
    this.state.offer(wave!.next);
    this.wantsRepeat = this.state.plan.missed < (1 - WORTHWHILE_COVER) * missed;
    return 0;
  }
}

/** Improves the bare cover in the clusters where it is not yet proved optimal, and offers it as a plan. */
@final
export class CoverStep extends LocalSearchStep {
  /** The cost of the bare cover when it was last routed and offered. */
  private offeredCost: f64 = Infinity;

  constructor(state: State) {
    super(SearchStep.coverSearch, state);
  }

  usualWork(_epoch: Epoch): f64 {
    // A search from an earlier plan is never offered the cover, as that would change too much.
    if (this.state.earlierRole) return 0;
    const isPromising = this.state.plan.missed == 0 && this.state.relayShare < HOPELESS_RELAY_SHARE;
    return isPromising ? COVER_WORK * this.size : 0;
  }

  begin(): Wave | null {
    const state = this.state;
    const clusters = state.clusters;
    state.board.cutIntoTiles(state.cover, clusters);
    const wave = new SearchWave(state.board, state.cover, Task.cheapen, false);
    const isUnproved = state.markUnprovedSensors();
    const isIdle = blank<u8>(isUnproved.length);
    for (let node = 0; node < isIdle.length; node++) {
      isIdle[node] = u8(clusters.clusterOf[node] < 0) | state.reductions.isDominated[node] | state.isUnpromising[node];
      if (isUnproved[node] && state.cover.role[node] != ASLEEP) wave.makeDue(node, 1);
    }
    wave.isIdle = isIdle;
    if (wave.totalClaim > 0) this.dueShare = min(1, wave.totalClaim / (state.awakeCount * (1 - state.relayShare)));
    return wave;
  }

  /**
   * Routing a cover takes a pass over the whole field. So on a field with several tiles, the cover is routed only when
   * it has improved substantially, or when this may be the last cover wave.
   */
  end(wave: Wave | null, isLastTurn: bool): f64 {
    const state = this.state;
    const before = state.plan.cost;
    state.adoptCover(wave!.next);
    const isLast = isLastTurn || wave!.isTimed || state.areRoutesDear;
    const mayWait = state.field.radio != null && wave!.claims.length > 1 && !isLast;
    if (!mayWait || state.cover.cost <= (1 - WORTHWHILE_GAIN) * this.offeredCost) {
      this.offeredCost = state.cover.cost;
      state.offerCover();
    }
    const saving = this.savingSince(before);
    this.hasGivenUp = !this.wantsRepeat && state.areRoutesDear;
    return saving;
  }
}

/**
 * Improves the plan with its routes, wherever it costs more than the bare cover. If the plan misses targets, comes
 * from an earlier plan or has routes that are an explicit tree, the step searches everywhere.
 */
@final
export class PlanStep extends LocalSearchStep {
  constructor(state: State) {
    super(SearchStep.planSearch, state);
    if (!this.isDueEverywhere) this.dueShare = min(1, 2 * ROUTE_REACH * state.relayShare + LEAST_DUE_SHARE);
  }

  private get isDueEverywhere(): bool {
    return this.state.plan.missed > 0 || this.state.field.hasTree || this.state.earlierRole != null;
  }

  usualWork(_epoch: Epoch): f64 {
    const state = this.state;
    const field = state.field;
    if (state.plan.missed > 0) return ROUTE_WORK * this.size;
    // With many targets per sensor, swaps do most of the work, and a tree does not make swaps need more.
    const treeFactor = field.hasTree ? max(1, TREE_WORK / max(1, field.targetCount / state.awakeCount)) : 1;
    if (state.earlierRole) return state.mayLeave > 0 ? REPAIR_WORK * treeFactor * this.size : 0;
    return field.radio != null ? ROUTE_WORK * treeFactor * this.size : 0;
  }

  begin(): Wave | null {
    const state = this.state;
    const plan = state.plan;
    state.board.cutIntoTiles(plan, null);
    const wave = new SearchWave(state.board, plan, Task.cheapen, true);
    this.markDue(wave);
    wave.isIdle = state.isRuledOut;
    wave.mostSaving = plan.missed > 0 ? Infinity : plan.freeCost - state.freeBound;
    wave.windowScale = state.field.radio ? 1 + RELAY_WINDOW * state.relayShare : 1;
    if (state.field.hasPrices)
      wave.windowScale = max(wave.windowScale, (WINDOW_TREES * treeSizeOf(plan)) / WINDOW_AWAKE);
    wave.earlierRole = state.earlierRole;
    wave.mayLeave = state.mayLeave;
    if (wave.totalClaim > 0) this.dueShare = min(1, wave.totalClaim / state.awakeCount);
    return wave;
  }

  private markDue(wave: SearchWave): void {
    const state = this.state;
    const plan = state.plan;
    const clusters = state.clusters;
    const ofPlan = clusters.costsIn(plan);
    const ofCover = clusters.costsIn(state.cover);
    const hasFewRelays = state.relayShare < FEW_RELAYS;
    const nodes = plan.listAwake();
    const awake = zeros<f64>(wave.claims.length);
    for (let i = 0; i < nodes.size; i++) {
      const node = nodes.at(i);
      if (!wave.mayChange(node)) continue;
      const cluster = clusters.clusterOf[node];
      const isDearer = cluster < 0 || ofPlan[cluster] - ofCover[cluster] > state.field.slack;
      const isInCover = min(SENSE, plan.role[node]) <= state.cover.role[node];
      awake[state.board.tiling.tileOf[node]]++;
      if (this.isDueEverywhere || (isDearer && !(hasFewRelays && isInCover))) wave.makeDue(node, ROUTE_REACH);
    }
    for (let tile = 0; tile < awake.length; tile++) wave.claims[tile] = min(wave.claims[tile], awake[tile]);
  }

  end(wave: Wave | null, _isLastTurn: bool): f64 {
    const before = this.state.plan.cost;
    this.state.offer(wave!.next);
    return this.savingSince(before);
  }
}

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
