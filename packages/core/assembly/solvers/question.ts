import { blank, Bytes, copyInto, copyOf, Floats, valueAt, zeros } from "../base/arrays";
import { List } from "../base/lists";
import { ASLEEP, Roles, Selection, SENSE } from "../coverage/selection";
import { Field, FORCED, FREE, SINK, UNUSABLE } from "../field/field";
import { Request } from "../field/request";
import { Survey } from "../field/survey";
import { adopt } from "../moves/adopt";
import { complete, DETOUR } from "../moves/complete";
import { coverGreedily, dropSpareSensors } from "../moves/cover";
import { listUnrouted } from "../policies/choose";
import { Forest } from "../routing/forest";
import { markTwoRouted } from "../routing/leaves";
import { Input, Setting } from "../wire";

/** The values of `Question.marks`, which match the model's: a target is covered, or is covered with a backup. */
const MET: u8 = 1;
const BACKED_UP: u8 = 2;

/**
 * Handles a request that goes beyond the plain question, such as a budget or surviving a failure. It derives the field
 * that the solvers work on, and converts their plan back into a plan for the whole field.
 */
@final
export class Question {
  /** Infinity if there is no budget. */
  readonly budget: f64;
  /** With `coverShare`: the most weight of coverable targets that a plan may miss. Otherwise 0. */
  mostMissed: f64 = 0;
  /**
   * The solvers' field. If the plan must survive a failure, this field excludes the sensors that cannot have two routes
   * and the targets that cannot have a backup.
   */
  readonly field: Field;
  /** After `conclude`: each target's mark (0, `MET` or `BACKED_UP`), and which nodes have two routes. */
  readonly marks: Bytes;
  readonly hasTwoRoutes: Bytes;

  /**
   * The routes must have been surveyed. A forced sensor that needs two routes and has none or one is noted in `survey`.
   */
  constructor(
    readonly whole: Field,
    request: Request,
    survey: Survey,
  ) {
    const budget = request.setting(Setting.budget);
    this.budget = isNaN(budget) ? Infinity : budget;
    this.field = whole.fork();
    this.marks = zeros<u8>(whole.targetCount);
    this.hasTwoRoutes = zeros<u8>(whole.nodeCount);
    const spareWeight = request.setting(Setting.spareWeight);
    if (!isNaN(budget) || !isNaN(spareWeight)) this.weigh(request.column(Input.weight));
    if (!isNaN(spareWeight)) this.allowMissing(spareWeight);
    if (request.isSet(Setting.survives)) this.requireBackups(survey);
  }

  private weigh(column: Floats): void {
    const field = this.field;
    const weights = blank<f64>(field.targetCount);
    for (let target = 0; target < field.targetCount; target++)
      if ((weights[target] = valueAt(column, field.targetRow[target])) == 0) field.demand[target] = 0;
    field.weights = weights;
  }

  /**
   * Sets `mostMissed`. Two cases leave no targets to choose, so they drop the weights and get the plain search: the
   * share leaves no room to miss any target, or the forced sensors alone cover it.
   */
  private allowMissing(spareWeight: f64): void {
    const field = this.field;
    let uncoverable: f64 = 0;
    let lightest: f64 = Infinity;
    for (let target = 0; target < field.targetCount; target++) {
      if (field.demand[target] > 0) lightest = min(lightest, field.weight(target));
      else uncoverable += field.weight(target);
    }
    if (spareWeight - uncoverable >= lightest) this.mostMissed = spareWeight - uncoverable;
    const mark = markArena();
    const isCovered = new Selection(field).missed <= this.mostMissed;
    rewindArena(mark);
    if (isCovered) field.demand.fill(0);
    if (isCovered || this.mostMissed == 0) field.weights = null;
  }

  private requireBackups(survey: Survey): void {
    const field = this.field;
    field.reserve = zeros<f64>(field.targetCount);
    const mark = markArena();
    const usable = new List(field.nodeCount);
    for (let node = 0; node < field.nodeCount; node++) if (field.kind[node] != UNUSABLE) usable.push(node);
    const isSafe = field.radio ? markTwoRouted(field, usable) : null;
    for (let node = 0; isSafe && node < field.nodeCount; node++) {
      if (field.kind[node] >= SINK || isSafe[node]) continue;
      if (field.kind[node] == FORCED) survey.strand(node);
      else field.kind[node] = UNUSABLE;
    }
    const pairs = field.sensorsOf;
    for (let target = 0; target < field.targetCount; target++) {
      let rest: f64 = 0;
      let strongest: f64 = 0;
      for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++) {
        const share = field.kind[pairs.other[e]] == UNUSABLE ? 0 : field.share(target, pairs.value[e]);
        rest += min(strongest, share);
        strongest = max(strongest, share);
      }
      if (rest < field.demand[target]) field.demand[target] = 0;
    }
    rewindArena(mark);
  }

  /** Whether the solvers' field requires everything that the whole field does. */
  get isWhole(): bool {
    for (let target = 0; target < this.whole.targetCount; target++)
      if (this.field.demand[target] == 0 && this.whole.demand[target] > 0) return !this.field.survives;
    return true;
  }

  /** Moves the solvers' plan to the whole field. Targets that cannot have a backup are covered too, on any route. */
  extend(plan: Selection, earlierRole: Roles | null): Selection {
    const whole = this.whole;
    const extended = plan.movedTo(whole);
    if (!this.field.survives || extended.missed == 0) return extended;
    const kind = copyOf<u8>(whole.kind);
    if (earlierRole) adopt(extended, earlierRole);
    coverGreedily(extended, whole.radio ? DETOUR : 0);
    for (let node = 0; node < whole.nodeCount; node++)
      if (plan.role[node] != ASLEEP && kind[node] == FREE) whole.kind[node] = FORCED;
    dropSpareSensors(extended);
    const isValid = complete(extended, earlierRole);
    copyInto<u8>(whole.kind, kind);
    return isValid ? extended : Selection.withRoles(whole, plan.role);
  }

  /** Whether a plan for the whole field satisfies the groups, the routing rules and the budget. */
  allows(plan: Selection): bool {
    if (plan.overfull > 0 || listUnrouted(plan).size > 0) return false;
    if (this.whole.hasPrices) new Forest(plan).closeIdleSinks();
    plan.recount();
    if (plan.cost > this.budget) return false;
    if (this.field.survives) this.findTwoRouted(plan);
    for (let i = 0; this.field.survives && i < this.whole.forced.size; i++)
      if (!this.hasTwoRoutes[this.whole.forced.at(i)]) return false;
    return true;
  }

  private findTwoRouted(plan: Selection): void {
    const isSafe = this.whole.radio ? markTwoRouted(this.whole, plan.listAwake()) : null;
    for (let node = 0; node < plan.role.length; node++)
      this.hasTwoRoutes[node] = isSafe ? isSafe[node] : u8(plan.role[node] != ASLEEP);
  }

  /**
   * Gives a heading to the forced sensors that no target needs, and marks the targets. Only sensors with two routes
   * count toward a backup.
   */
  conclude(plan: Selection): void {
    const whole = this.whole;
    for (let i = 0; i < whole.forced.size; i++)
      if (plan.role[whole.forced.at(i)] < SENSE) plan.assign(whole.forced.at(i), SENSE);
    for (let target = 0; target < whole.targetCount; target++)
      this.marks[target] = u8(whole.demand[target] > 0 && plan.left[target] <= 0);
    if (!this.field.survives) return;
    this.findTwoRouted(plan);
    const safe = new Selection(this.field);
    for (let node = 0; node < whole.nodeCount; node++)
      if (this.hasTwoRoutes[node] && whole.kind[node] != SINK) safe.assign(node, plan.role[node]);
    let needsOthers = false;
    for (let target = 0; target < whole.targetCount; target++) {
      if (this.field.demand[target] > 0 && safe.left[target] <= 0) this.marks[target] = BACKED_UP;
      if (this.marks[target] == MET) needsOthers = true;
    }
    for (let node = 0; node < whole.nodeCount && !needsOthers; node++)
      if (whole.kind[node] == FREE) plan.assign(node, safe.role[node]);
  }
}
