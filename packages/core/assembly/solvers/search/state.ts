import { blank, Bytes, copyInto, Floats, Ints, zeros } from "../../base/arrays";
import { List } from "../../base/lists";
import { Random } from "../../base/random";
import { Field, FREE } from "../../field/field";
import { CHURN, JOINT_RELAY_SHARE } from "../../parameters";
import { PatchCutter } from "../../patch/patch";
import { Clusters } from "../../plan/clusters";
import { coverByWorth, dropSpareSensors } from "../../plan/cover";
import { EvenPrices } from "../../plan/even-prices";
import { forceNeededSensors, Reductions } from "../../plan/reductions";
import { Selection } from "../../plan/selection";
import { Tiling } from "../../tiles/tiling";
import { bareCover, connect } from "../fast";

const MOST_SEPARATOR_NODES = 100_000;

/** What the search knows between waves: the best plan, the best cover with routes ignored, and what is proved. */
@final
export class State {
  readonly field: Field;
  /** Only the forced sensors. */
  readonly base: Selection;
  readonly cover: Selection;
  readonly reductions: Reductions;
  readonly clusters: Clusters;
  /** Proved of each cluster's cover, and of covers and routes together. Neither counts the forced sensors. */
  readonly clusterBound: Floats;
  jointBound: f64 = 0;
  /** Sensors that the cover's prices speak against, and those that are proved to be in no cheaper plan. */
  readonly isUnpromising: Bytes;
  readonly isRuledOut: Bytes;
  /** Sets of nodes, each followed by -1, of which every plan wakes one. As many as fit are kept, for `exact`. */
  readonly separators: List = new List(MOST_SEPARATOR_NODES);

  /** How many of the earlier plan's sensors must stay awake. */
  private mustKeep: i32 = 0;

  readonly tiling: Tiling;
  readonly cutter: PatchCutter;
  /** The tile that answers for each open target, and -1 for the others. */
  readonly owner: Ints;

  constructor(
    readonly plan: Selection,
    readonly earlierRole: Bytes | null,
    readonly random: Random,
    isHurried: bool,
  ) {
    const field = plan.field;
    forceNeededSensors(field, plan);
    const base = new Selection(field);
    const cover = field.radio != null || earlierRole != null ? bareCover(field) : Selection.withRoles(field, plan.role);
    if (!field.hasOneCost) State.tryByWorth(cover);
    const reductions = new Reductions(base);
    if (!isHurried) reductions.run(cover);
    reductions.measure();
    dropSpareSensors(cover);
    cover.recount();
    const clusters = new Clusters(field, reductions.isOpen);
    this.field = field;
    this.base = base;
    this.cover = cover;
    this.reductions = reductions;
    this.clusters = clusters;
    this.clusterBound = zeros<f64>(clusters.count);
    this.isUnpromising = zeros<u8>(field.nodeCount);
    this.isRuledOut = zeros<u8>(field.nodeCount);
    this.tiling = new Tiling(field.nodeCount, random);
    this.cutter = new PatchCutter(field);
    this.owner = blank<i32>(field.targetCount);
    const kept = this.keptCount();
    this.mustKeep = kept - (kept < 20 ? 2 : i32(kept * CHURN));
    this.priceEvenly(isHurried);
  }

  private priceEvenly(choosesCore: bool): void {
    const mark = markArena();
    const prices = new EvenPrices(this.field, this.reductions, this.clusters);
    for (let cluster = 0; cluster < this.clusters.count; cluster++)
      this.clusterBound[cluster] = this.roundUp(prices.sums[cluster] * (1 - 1e-9), false);
    if (choosesCore) copyInto<u8>(this.isUnpromising, prices.markOutsideCore(this.cover.listAwake().size));
    rewindArena(mark);
  }

  private static tryByWorth(cover: Selection): void {
    const mark = markArena();
    const other = new Selection(cover.field);
    coverByWorth(other);
    dropSpareSensors(other);
    if (other.cost < cover.cost) cover.copyFrom(other);
    rewindArena(mark);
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

  /** How much of the plan's cost the bare cover does without. */
  @inline get relayShare(): f64 {
    return this.plan.cost > this.base.cost ? (this.plan.cost - this.cover.cost) / (this.plan.cost - this.base.cost) : 0;
  }

  /** Without the forced sensors, whose cost may be large enough to drown the rest. */
  freeCostOf(selection: Selection): f64 {
    let cost: f64 = 0;
    for (let node = 0; node < this.field.nodeCount; node++)
      if (selection.role[node] && this.field.kind[node] == FREE) cost += selection.price(node);
    return cost;
  }

  get freeBound(): f64 {
    let total: f64 = 0;
    for (let cluster = 0; cluster < this.clusters.count; cluster++) total += this.clusterBound[cluster];
    return max(total, this.jointBound);
  }

  /** Of a sum of tiles' bounds. */
  roundUp(bound: f64, isSum: bool): f64 {
    const safe = isSum ? bound * (1 - 1e-11) : bound;
    return this.field.wholeCosts ? ceil(safe) : safe;
  }

  /** Whether a cluster's bound leaves room for a cover cheaper than the one in hand. */
  isUnproved(cluster: i32): bool {
    const slack = this.field.wholeCosts ? this.field.slack : this.field.slack / this.clusters.count;
    return this.clusters.costIn(this.cover, cluster) - this.clusterBound[cluster] > slack;
  }

  keepSeparators(found: Ints, nodes: List): void {
    if (this.separators.size + found.length > MOST_SEPARATOR_NODES) return;
    for (let i = 0; i < found.length; i++) this.separators.push(found[i] < 0 ? -1 : nodes.at(found[i]));
  }

  cutIntoTiles(selection: Selection, keepsClusters: bool): void {
    const pairs = this.field.sensorsOf;
    this.tiling.cut(selection, keepsClusters ? this.clusters : null);
    for (let target = 0; target < this.field.targetCount; target++) {
      this.owner[target] = -1;
      if (!this.reductions.isOpen[target]) continue;
      let e = pairs.start[target] + (pairs.degree(target) >> 1);
      while (this.field.kind[pairs.other[e]] != FREE) if (++e == pairs.start[target + 1]) e = pairs.start[target];
      this.owner[target] = this.tiling.tileOf[pairs.other[e]];
    }
    this.cutter.owner = this.owner;
  }

  /** Takes these roles for the plan if, with any routes that they lack, they are no dearer. */
  offer(roles: Selection): void {
    const mark = markArena();
    const joined = new Selection(this.field);
    joined.copyFrom(roles);
    if (!this.field.radio) dropSpareSensors(joined);
    if (connect(joined, this.earlierRole) && this.freeCostOf(joined) <= this.freeCostOf(this.plan))
      this.plan.copyFrom(joined);
    this.plan.recount();
    rewindArena(mark);
    if (CHECKED) this.plan.audit();
  }

  /** Routes are then so much of the cost that a slightly better cover seldom makes a better plan. */
  @inline get areRoutesDear(): bool {
    return this.relayShare > JOINT_RELAY_SHARE / 2;
  }

  adoptCover(cover: Selection): void {
    this.cover.copyFrom(cover);
    dropSpareSensors(this.cover);
    this.cover.recount();
  }

  offerCover(): void {
    if (!this.earlierRole && this.freeCostOf(this.cover) < this.freeCostOf(this.plan)) this.offer(this.cover);
  }
}
