import { Bytes, copyInto, copyOf, filled, Floats, Ints } from "../base/arrays";
import { Random } from "../base/random";
import { ASLEEP, RELAY, Roles, Selection, SENSE } from "../coverage/selection";
import { Field } from "../field/field";
import { Request } from "../field/request";
import { COVERABLE, Survey } from "../field/survey";
import { adopt } from "../moves/adopt";
import { complete } from "../moves/complete";
import { listUnrouted } from "../policies/choose";
import { Forest } from "../routing/forest";
import { findNextHops } from "../routing/subnet";
import { rolesIn } from "../solvers/earlier-plan";
import { buildPlan, isBetter, offer, settle } from "../solvers/fast";
import { Obstacle } from "../solvers/obstacle";
import { Options } from "../solvers/solver";
import { Task } from "../subproblem/parcel";
import { Board } from "../waves/board";
import { SearchWave } from "../waves/search-wave";
import { Input, Setting } from "../wire";
import { holdSurroundings } from "./hold";
import { Notes } from "./notes";
import { linkedHops, noteStranded } from "./routes";
import { Finding, Note } from "./wire";

/** If relays are less than this share of a window's cost, its search first ignores routes. */
const FEW_RELAYS: f64 = 0.1;
/** A search with routes gets this many times the work of one without. */
const ROUTE_WORK_FACTOR: f64 = 2.5;
/** Routes change over long distances, so a search with routes works on parts that are this many times as large. */
const ROUTE_WINDOW_SCALE: f64 = 2;

/** The share of the free sensors' cost that no target needs. */
function relayShareOf(plan: Selection): f64 {
  let spare: f64 = 0;
  for (let node = 0; node < plan.role.length; node++) if (plan.isSpare(node)) spare += plan.costOf(node);
  return spare > 0 ? spare / plan.freeCost : 0;
}

/** Marks the nodes that see no target which needs the free sensors. */
function markUseless(field: Field): Bytes {
  const pairs = field.sensorsOf;
  const isUseless = filled<u8>(field.nodeCount, 1);
  for (let target = 0; target < field.targetCount; target++)
    for (let e = pairs.start[target]; e < pairs.start[target + 1] && field.demand[target] > 0; e++)
      isUseless[pairs.other[e]] = 0;
  return isUseless;
}

/**
 * Repairs and improves the plan in one window of a larger field, with the steps of `fast` and one wave of the local
 * search. The request holds only the window and the awake sensors around it.
 */
@final
export class Repair {
  private readonly options: Options;
  private readonly earlierRole: Roles;
  /** Each target's demand on the free sensors. The field's own demand is 0 for a target that the repair gives up. */
  private readonly demand: Floats;
  private readonly survey: Survey;

  constructor(
    private readonly request: Request,
    private readonly field: Field,
    private readonly notes: Notes,
  ) {
    const options = new Options(new Random(u64(i64(request.setting(Setting.seed)))), new Obstacle());
    const earlierRole = rolesIn(request, field, Input.startRole, Input.startHeading);
    options.earlierRole = earlierRole;
    if (field.hasLimits) options.earlierHop = linkedHops(request, field);
    holdSurroundings(field, notes, earlierRole);
    const demand = copyOf<f64>(field.demand);
    for (let target = 0; target < field.targetCount; target++) if (!notes.ofTarget(target)) field.demand[target] = 0;
    this.options = options;
    this.earlierRole = earlierRole;
    this.demand = demand;
    this.survey = new Survey(field);
  }

  /**
   * Writes the new plan to the notes. The search gets `work` for each awake sensor. It may put `mayLeave` sensors of the
   * earlier plan to sleep, and if that is infinite it has no preference for them. Returns false if a forced or
   * dependent sensor is left without a route.
   */
  run(work: f64, mayLeave: f64): bool {
    if (!this.survey.findRoutes(this.field.sinks)) return false;
    const plan = this.mend();
    if (!plan) return false;
    if (CHECKED) assert(listUnrouted(plan.copy()).size == 0);
    if (work > 0) this.search(plan, work, mayLeave);
    this.keepEarlierRoles(plan);
    if (CHECKED) plan.audit();
    this.notePlan(plan);
    this.noteFindings(plan);
    return true;
  }

  /** Adds what the earlier plan lacks. Only if that leaves something undone is the plan rebuilt, as `fast` does it. */
  private mend(): Selection | null {
    const field = this.field;
    const options = this.options;
    const kept = new Selection(field);
    if (this.isRootless) return kept;
    if (field.hasLimits) copyInto<i32>(kept.nextHop, options.earlierHop!);
    adopt(kept, this.earlierRole);
    const isValid = complete(kept, this.earlierRole);
    if (isValid && kept.missed == 0) return kept;
    const rebuilt = buildPlan(field, options);
    const plan = isValid && !(rebuilt && rebuilt.missed < kept.missed) ? kept : rebuilt;
    if (!plan) return null;
    // A search that covers nothing more would only cause orders.
    const pursued = plan.copy();
    settle(pursued, options, false);
    return pursued.missed < plan.missed ? pursued : plan;
  }

  /** Whether routes are needed but can end nowhere. The survey has then ruled out every sensor. */
  private get isRootless(): bool {
    return this.field.radio != null && this.field.sinks.size == 0 && !this.field.hasPrices;
  }

  /**
   * Where few sensors only relay, a search that ignores routes is much quicker, and its result can nearly always be
   * routed at no cost. The search with routes is for the other windows, and for when that fails.
   */
  private search(plan: Selection, work: f64, mayLeave: f64): void {
    if (this.isRootless) return;
    const cost = plan.cost;
    const relayShare = relayShareOf(plan);
    if (relayShare < FEW_RELAYS && !this.field.hasPrices) {
      const coverCost = this.runWave(plan, false, work, mayLeave);
      if (!this.field.radio || (plan.cost <= coverCost && relayShare == 0) || plan.cost < cost) return;
    }
    this.runWave(plan, true, work, mayLeave);
  }

  /** Improves the plan if it can. Returns the cost of the wave's result before that was routed. */
  private runWave(plan: Selection, withRoutes: bool, work: f64, mayLeave: f64): f64 {
    const field = this.field;
    const board = new Board(field, this.options.random, this.options.tileSize);
    board.cutIntoTiles(plan, null);
    const wave = new SearchWave(board, plan, Task.cheapen, withRoutes);
    wave.makeAwakeDue();
    wave.work = work * wave.totalClaim * (withRoutes ? ROUTE_WORK_FACTOR : 1);
    if (withRoutes) wave.windowScale = ROUTE_WINDOW_SCALE;
    else wave.isIdle = markUseless(field);
    if (mayLeave < Infinity) {
      wave.earlierRole = this.earlierRole;
      wave.mayLeave = mayLeave;
    }
    wave.runHere();
    if (wave.next.cost >= plan.cost) return plan.cost;
    const result = plan.copy();
    offer(result, wave.next, wave.earlierRole);
    if (isBetter(result, plan)) plan.copyFrom(result);
    return wave.next.cost;
  }

  /** A sensor that no target needs keeps its earlier role if that costs no more, as a new role would be an order. */
  private keepEarlierRoles(plan: Selection): void {
    const field = this.field;
    for (let i = 0; i < field.forced.size; i++)
      if (plan.role[field.forced.at(i)] < SENSE) plan.assign(field.forced.at(i), SENSE);
    for (let node = 0; node < field.nodeCount; node++) {
      if (field.isRoot(node) || !plan.isSpare(node)) continue;
      const role = max(RELAY, this.earlierRole[node]);
      if (plan.costAs(node, role) <= plan.costOf(node)) plan.assign(node, role);
    }
  }

  private nextHopsOf(plan: Selection): Ints {
    const hops = filled<i32>(this.field.nodeCount, -1);
    if (!this.field.radio || this.isRootless) return hops;
    if (this.field.hasTree) new Forest(plan).closeIdleSinks();
    findNextHops(plan, hops, false);
    return hops;
  }

  private notePlan(plan: Selection): void {
    const field = this.field;
    const notes = this.notes;
    const hops = this.nextHopsOf(plan);
    for (let node = 0; node < field.nodeCount; node++) {
      const role = plan.role[node];
      notes.set(node, Note.role, min(SENSE, role));
      notes.set(node, Note.next, role == ASLEEP || hops[node] < 0 ? -1 : field.nodeRow[hops[node]]);
      notes.set(node, Note.heading, role >= SENSE && field.hasViews ? field.views!.headings![plan.viewOf(node)] : NaN);
    }
  }

  private noteFindings(plan: Selection): void {
    const field = this.field;
    const notes = this.notes;
    let areStrandedNoted = false;
    for (let target = 0; target < field.targetCount; target++) {
      const supplied = field.demand[target] - plan.left[target];
      if (supplied >= this.demand[target]) {
        notes.setTarget(target, Finding.covered);
      } else if (!notes.ofTarget(target)) {
        notes.setTarget(target, Finding.ignored);
      } else if (this.survey.reason[target] == COVERABLE) {
        notes.setTarget(target, Finding.barred);
      } else {
        if (!areStrandedNoted) noteStranded(this.request, field, notes);
        areStrandedNoted = true;
        notes.setTarget(target, this.mostSupply(target) < this.demand[target] ? Finding.hopeless : Finding.unreached);
      }
    }
  }

  /** The sum of a target's shares from the free sensors that may have a route. */
  private mostSupply(target: i32): f64 {
    const pairs = this.field.sensorsOf;
    let supply: f64 = 0;
    for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++)
      if (!this.notes.get(pairs.other[e], Note.isStranded)) supply += pairs.value[e];
    return supply;
  }
}
