import { Bytes, copyInto, copyOf, zeros } from "../../base/arrays";
import { Graph } from "../../base/graph";
import { List } from "../../base/lists";
import { Random } from "../../base/random";
import { Field, FREE } from "../../field/field";
import { Visit } from "../../moves/visit";
import { SHIFT_WORK } from "../../parameters";
import { Patch, PatchCutter } from "../../patch/patch";
import { prune } from "../../plan/prune";
import { Selection } from "../../plan/selection";
import { bareCover, connect } from "../../solvers/fast";
import { Site } from "../design/site";
import { Aim, Rebuild } from "../design/rebuild";
import { Question } from "../question";

/** A field of up to this many nodes is searched as one patch for each shift. A larger one gets only a greedy plan. */
const SEARCHED_FIELD = 3000;

/** Finds a cheap plan at the field's present costs. */
@final
export class ShiftFinder {
  work: f64 = 0;
  /** With a question: what each target gets in the plans, as `Question.conclude` marks it. */
  readonly marks: Bytes;
  readonly firstRole: Bytes;
  private patch: Patch | null = null;
  private site: Site | null = null;
  private hasFound: bool = false;

  /** The question is null for plain plans. */
  constructor(
    private readonly field: Field,
    private readonly question: Question | null,
    private readonly random: Random,
  ) {
    this.marks = zeros<u8>(field.targetCount);
    this.firstRole = question ? copyOf<u8>(question.design.plan.role) : zeros<u8>(field.nodeCount);
    for (let target = 0; target < field.targetCount; target++) this.marks[target] = u8(field.demand[target] > 0);
    if (question) this.site = new Site(question.design, random);
    else if (field.nodeCount <= SEARCHED_FIELD) this.patch = this.cutWhole();
  }

  /** The free sensors, with each forced one a terminal, and the sinks the last. */
  private cutWhole(): Patch {
    const field = this.field;
    const nodes = new List(field.nodeCount);
    for (let node = 0; node < field.nodeCount; node++) if (field.kind[node] == FREE) nodes.push(node);
    const patch = new PatchCutter(field).cut(new Selection(field), nodes);
    const root = nodes.size + field.forced.size;
    for (let i = 0; i < field.forced.size; i++) nodes.push(field.forced.at(i));
    for (let i = 0; i < field.sinks.size; i++) nodes.push(field.sinks.at(i));
    if (!field.radio) return patch;
    const edges = field.radio!.linksAmong(nodes);
    for (let i = 0; i < 2 * edges.count; i++) edges.ends[i] = min(edges.ends[i], root);
    patch.links = Graph.of(root + 1, edges);
    return patch;
  }

  /** Starts from a plan if given one. Null if the quotas let it find none that meets what the first did. */
  find(start: Selection | null): Selection | null {
    const field = this.field;
    const patch = this.patch;
    this.work += 30.0 * field.nodeCount;
    if (this.question) return this.design(this.question!, start);
    if (!start || !patch) {
      start = bareCover(field);
      connect(start, null);
      this.work += 10.0 * field.targetsOf.count + 40.0 * field.nodeCount;
    }
    if (patch) this.improve(start, patch);
    if (!this.hasFound) copyInto<u8>(this.firstRole, start.role);
    this.hasFound = true;
    return start;
  }

  private improve(plan: Selection, patch: Patch): void {
    let awake = 0;
    for (let i = 0; i < patch.sensorCount; i++) {
      const node = patch.nodes.at(i);
      patch.cost[i] = this.field.cost(node);
      patch.relayCost[i] = this.field.relayCost(node);
      awake += i32((patch.role[i] = plan.role[node]) > 0);
    }
    const visit = new Visit(patch, this.random, Infinity);
    const length =
      f64(visit.trial.work) + SHIFT_WORK * awake * sqrt(1 + f64(patch.targetsOf.count) / (3 * patch.sensorCount + 1));
    visit.run(length, length);
    this.work += length;
    for (let i = 0; i < patch.sensorCount; i++) plan.assign(patch.nodes.at(i), visit.trial.bestRole[i]);
    if (this.field.radio) prune(plan);
  }

  private design(question: Question, start: Selection | null): Selection | null {
    const design = question.design;
    const site = this.site!;
    const isFirst = !this.hasFound;
    design.assignAll(new Selection(this.field).role);
    design.recount();
    question.construct(start ? start.role : null);
    if (question.stranded >= 0) return null;
    site.openWhole();
    const aim = new Aim();
    aim.unit = design.plan.cost / (site.loose.size + 1) + 1e-100;
    aim.price = 1 / (30 * aim.unit * (site.loose.size + 1));
    const rebuild = new Rebuild(design, site, aim, this.random);
    const length = (isFirst && design.missed > 0 ? 300 : 5) * SHIFT_WORK * min(200, site.loose.size + 1);
    while (rebuild.work < length) rebuild.step(0.2);
    rebuild.end();
    this.work += rebuild.work + 300.0 * this.field.nodeCount;
    // What the first plan could not meet, no shift is asked to.
    for (let target = 0; isFirst && target < this.field.targetCount; target++)
      if (design.lackOf(target) > 0) design.worth[target] = 0;
    design.recount();
    this.hasFound = true;
    const marks = zeros<u8>(this.marks.length);
    const plan = question.conclude(isFirst ? this.marks : marks);
    if (isFirst) copyInto<u8>(this.firstRole, plan.role);
    for (let target = 0; !isFirst && target < marks.length; target++)
      if (marks[target] < this.marks[target]) return null;
    return plan;
  }
}
