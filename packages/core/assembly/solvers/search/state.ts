import { blank, Bytes, copyInto, Floats, zeros } from "../../base/arrays";
import { List } from "../../base/lists";
import { EvenMultipliers } from "../../bound/even-multipliers";
import { Pricing } from "../../bound/pricing";
import { isCertifying } from "../../bound/proof-log";
import { forceNeededSensors, Reductions } from "../../bound/reductions";
import { SinkBound } from "../../bound/sink-bound";
import { ASLEEP, Roles, Selection } from "../../coverage/selection";
import { Field } from "../../field/field";
import { bareCover, relieveGroups } from "../../moves/complete";
import { coverByScore, coverGreedily, dropSpareSensors } from "../../moves/cover";
import { CHURN, JOINT_RELAY_SHARE } from "../../parameters";
import { isOn } from "../../steps";
import { Clusters } from "../../subproblem/clusters";
import { Board } from "../../waves/board";
import { MOST_SEPARATOR_NODES, SUM_ROUNDING } from "../../waves/bound-wave";
import { SearchStep } from "../../step-names";
import { isBetter, offer } from "../fast";
import { Options } from "../solver";
import { KnownPlan } from "./known-plan";

/** If fewer than `SMALL_PLAN` sensors are kept from an earlier plan, the search may put this many of them to sleep. */
const LEAST_CHURN = 2;
const SMALL_PLAN = 20;
/**
 * If the time limit allows less work than this per sensing pair, swaps use the time better than a second greedy cover.
 * This applies only to a field with coordinates, whose windows are small.
 */
const PRICING_WORK: f64 = 40;
/** If the time limit allows less work than this per sensing pair, the reductions and the cover bound are skipped. */
const HURRIED_WORK: f64 = 250;

/** The search's state between waves: the best plan, the best bare cover (routes ignored), and the lower bounds. */
@final
export class State {
  readonly field: Field;
  /** Whether the time limit is too short for the reductions and the cover bound. */
  readonly isHurried: bool;
  /** The number of awake sensors in the first plan. */
  readonly awakeCount: f64;
  readonly board: Board;
  /** The tiling for the bounds. It never changes once cut, so that each job can resume from the tile's previous job. */
  readonly boundBoard: Board;
  readonly cover: Selection;
  readonly reductions: Reductions;
  readonly clusters: Clusters;
  /** Lower bounds on each cluster's cover, and on covers and routes together. Neither counts the forced sensors. */
  readonly clusterBound: Floats;
  jointBound: f64 = 0;
  /** Null unless sinks have a cost. */
  readonly sinkBound: SinkBound | null;
  /** The sensors outside the core, judged by reduced cost, and the sensors proved to be in no cheaper plan. */
  readonly isUnpromising: Bytes;
  readonly isRuledOut: Bytes;
  /** Whether the initial cover used multipliers from `Pricing`, in which case `isUnpromising` is already set. */
  isPriced: bool = false;
  /** For `exact`: the separators of the last joint bound. */
  readonly separators: List = new List(MOST_SEPARATOR_NODES);
  readonly earlierRole: Roles | null;
  /** Debug builds only. */
  readonly known: KnownPlan | null;
  /** How many of the earlier plan's sensors must stay awake. */
  private mustKeep: i32 = 0;

  constructor(
    readonly plan: Selection,
    options: Options,
  ) {
    const field = plan.field;
    const isHurried = options.affordable < HURRIED_WORK * field.seenBy.count;
    const earlierRole = options.earlierRole;
    const known: KnownPlan | null = CHECKED ? KnownPlan.of(field) : null;
    // The reductions assume that all targets can be covered at once. Only a plan that covers them all proves that.
    if (plan.missed == 0 && !isCertifying() && isOn(SearchStep.forcing)) forceNeededSensors(field, plan);
    const board = new Board(field, options.random, options.tileSize);
    const cover = State.firstCover(plan, options);
    const reductions = new Reductions(board.base, board.isOpen);
    if (!isHurried && plan.missed == 0) reductions.run(cover, known ? known.cover : null);
    if (CHECKED && known) known.checkReductions();
    reductions.measure();
    dropSpareSensors(cover);
    cover.recount();
    const clusters = new Clusters(field, board.isOpen);
    const boundBoard = new Board(field, options.random, options.tileSize);
    copyInto<u8>(boundBoard.isOpen, board.isOpen);
    this.field = field;
    this.known = known;
    this.isHurried = isHurried;
    this.awakeCount = plan.listAwake().size - field.sinks.size;
    this.board = board;
    this.boundBoard = boundBoard;
    this.cover = cover;
    this.reductions = reductions;
    this.clusters = clusters;
    this.clusterBound = zeros<f64>(clusters.count);
    this.isUnpromising = zeros<u8>(field.nodeCount);
    this.isRuledOut = zeros<u8>(field.nodeCount);
    this.earlierRole = earlierRole;
    this.sinkBound = field.hasPrices ? new SinkBound(field, options.sinkBound) : null;
    const kept = this.keptCount();
    this.mustKeep = kept - (kept < SMALL_PLAN ? LEAST_CHURN : i32(kept * CHURN));
    this.boundEvenly(isHurried, !field.points || options.affordable > PRICING_WORK * field.seenBy.count);
  }

  /** The better of a greedy cover and the plan's own cover, which often wins if it comes from an earlier plan. */
  private static firstCover(plan: Selection, options: Options): Selection {
    const field = plan.field;
    const cover = State.withoutSinks(plan);
    const mark = markArena();
    if (field.radio != null || options.earlierRole != null) {
      dropSpareSensors(cover);
      const greedy = options.bareRole ? Selection.withRoles(field, options.bareRole!) : bareCover(field);
      if (!isBetter(cover, greedy)) cover.copyFrom(greedy);
    }
    rewindArena(mark);
    return cover;
  }

  private static withoutSinks(plan: Selection): Selection {
    const cover = plan.copy();
    for (let node = 0; node < cover.role.length && plan.field.hasPrices; node++)
      if (plan.field.isRoot(node) && plan.field.hasChoice(node)) cover.assign(node, ASLEEP);
    return cover;
  }

  private boundEvenly(isHurried: bool, affordsCover: bool): void {
    const field = this.field;
    const mark = markArena();
    const multipliers = new EvenMultipliers(field, this.reductions, this.clusters);
    for (let cluster = 0; cluster < this.clusters.count; cluster++)
      this.clusterBound[cluster] = this.evenBoundOf(multipliers, cluster);
    const mindsCosts = affordsCover && !field.hasOneCost && isOn(SearchStep.secondCover);
    this.isPriced = mindsCosts && this.reductions.knapsackSize == 0 && !field.hasGroups && isOn(SearchStep.pricing);
    if (mindsCosts) this.coverByScore(multipliers);
    if ((isHurried || this.isPriced) && isOn(SearchStep.core))
      copyInto<u8>(this.isUnpromising, multipliers.markOutsideCore(this.cover.listAwake().size));
    rewindArena(mark);
  }

  evenBoundOf(multipliers: EvenMultipliers, cluster: i32): f64 {
    return this.roundUp(multipliers.sums[cluster] * (1 - 1e-9), false);
  }

  /**
   * Tries a greedy cover that takes costs into account. If `isPriced`, the greedy choice is guided by multipliers from
   * `Pricing` and uses only the sensors in the core.
   */
  private coverByScore(multipliers: EvenMultipliers): void {
    const field = this.field;
    const cover = this.cover;
    const isPriced = this.isPriced;
    const isOffered = multipliers.isCheapest;
    const greedy = new Selection(field);
    if (isPriced)
      new Pricing(field, this.reductions, multipliers.multiplier, isOffered).run(
        cover.freeCost,
        cover.listAwake().size,
      );
    else for (let node = 0; node < field.nodeCount; node++) isOffered[node] = 1 - this.reductions.isDominated[node];
    coverByScore(greedy, isPriced ? multipliers.multiplier : zeros<f64>(field.targetCount), isOffered);
    dropSpareSensors(greedy);
    greedy.recount();
    if (isBetter(greedy, cover)) cover.copyFrom(greedy);
  }

  private keptCount(): i32 {
    const earlierRole = this.earlierRole;
    let kept = 0;
    for (let node = 0; earlierRole && node < earlierRole.length; node++)
      kept += i32(earlierRole[node] > 0 && this.plan.role[node] > 0);
    return kept;
  }

  get mayLeave(): i32 {
    return max(0, this.keptCount() - this.mustKeep);
  }

  /** The share of the plan's unforced cost that the bare cover does not need, from 0 to 1. */
  get relayShare(): f64 {
    const free = this.plan.cost - this.board.base.cost;
    return free > 0 ? max(0, min(1, (this.plan.cost - this.cover.cost) / free)) : 0;
  }

  /** Whether routes are so much of the cost that a slightly better cover seldom gives a better plan. */
  @inline get areRoutesDear(): bool {
    return this.relayShare > JOINT_RELAY_SHARE / 2;
  }

  get coverBound(): f64 {
    let total: f64 = 0;
    for (let cluster = 0; cluster < this.clusters.count; cluster++) total += this.clusterBound[cluster];
    return total;
  }

  get freeBound(): f64 {
    const ofCover = this.coverBound;
    return max(ofCover + (this.field.hasPrices ? this.sinkBound!.cost(ofCover) : 0), this.jointBound);
  }

  /** Rounds a bound up if all costs are whole. `isSum` allows for the rounding error of a sum over tiles. */
  roundUp(bound: f64, isSum: bool): f64 {
    const safe = isSum ? bound * (1 - SUM_ROUNDING) : bound;
    return this.field.wholeCosts ? ceil(safe) : safe;
  }

  /** Marks the clusters whose bounds leave room for a cover cheaper than the current cover. */
  markUnproved(): Bytes {
    const slack = this.field.wholeCosts ? this.field.slack : this.field.slack / this.clusters.count;
    const costs = this.clusters.costsIn(this.cover);
    const isUnproved = blank<u8>(costs.length);
    for (let cluster = 0; cluster < costs.length; cluster++)
      isUnproved[cluster] = u8(costs[cluster] - this.clusterBound[cluster] > slack);
    return isUnproved;
  }

  /** Marks the sensors of those clusters. */
  markUnprovedSensors(): Bytes {
    const clusterOf = this.clusters.clusterOf;
    const isUnproved = this.markUnproved();
    const marks = blank<u8>(clusterOf.length);
    for (let node = 0; node < marks.length; node++) marks[node] = clusterOf[node] < 0 ? 0 : isUnproved[clusterOf[node]];
    return marks;
  }

  /**
   * Changes made in parallel tiles may together overfill a group, or remove a target's backup at a seam. The cover is
   * repaired first, and is rejected if it is then worse than the current cover.
   */
  adoptCover(cover: Selection): void {
    if (this.field.hasGroups) relieveGroups(cover);
    if (cover.missed > 0) coverGreedily(cover, 0);
    dropSpareSensors(cover);
    cover.recount();
    if (!QUESTIONS || !isBetter(this.cover, cover)) this.cover.copyFrom(cover);
  }

  offer(roles: Selection): void {
    offer(this.plan, roles, this.earlierRole);
    if (this.plan.missed < this.cover.missed) this.adoptCover(State.withoutSinks(this.plan));
  }

  offerCover(): void {
    if (this.earlierRole || this.cover.freeCost >= this.plan.freeCost) return;
    const roles = this.field.hasPrices ? this.cover.copy() : this.cover;
    for (let node = 0; node < roles.role.length && this.field.hasPrices; node++)
      if (this.field.isRoot(node)) roles.assign(node, this.plan.role[node]);
    this.offer(roles);
  }
}
