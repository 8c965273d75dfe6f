import { Graph } from "../../base/graph";
import { List, Marks } from "../../base/lists";
import { Selection } from "../../coverage/selection";
import { FORCED, FREE } from "../../field/field";
import { bareCover, complete } from "../../moves/complete";
import { Goal } from "../../moves/goal";
import { Visit } from "../../moves/visit";
import { SHIFT_WORK } from "../../parameters";
import { policyOf } from "../../policies/choose";
import { Branches } from "../../subproblem/branches";
import { Cutter } from "../../subproblem/cutter";
import { Task } from "../../subproblem/parcel";
import { Subproblem } from "../../subproblem/subproblem";
import { settle } from "../fast";
import { Question } from "../question";
import { Options } from "../solver";

/**
 * In a field of up to this many nodes, each shift gets a local search with the whole field as one window. A larger
 * field gets only a greedy plan.
 */
const SEARCHED_FIELD = 3000;

/** The pricing step of the column generation: finds a cheap plan at the field's current costs, by local search. */
@final
export class ShiftFinder {
  work: f64 = 0;
  private window: Subproblem | null = null;
  private readonly inWindow: Marks;

  /** `first` is a valid plan of the question's field, and covers every target that is still required. */
  constructor(
    private readonly question: Question,
    private readonly first: Selection,
    private readonly options: Options,
  ) {
    const field = question.field;
    this.inWindow = new Marks(field.nodeCount);
    // Windows cannot handle sensors that never forward in a plan that must survive a failure.
    if (field.nodeCount <= SEARCHED_FIELD && !(field.survives && field.hasLimits)) this.window = this.cutWhole();
  }

  /** Builds a window that contains all the sensors, with the sinks merged into one extra vertex. */
  private cutWhole(): Subproblem {
    const field = this.question.field;
    const nodes = new List(field.nodeCount);
    for (let node = 0; node < field.nodeCount; node++) if (field.kind[node] <= FORCED) nodes.push(node);
    for (let i = 0; i < nodes.size; i++) this.inWindow.add(nodes.at(i));
    const window = new Cutter(field).cut(new Selection(field), nodes);
    if (!field.radio || field.hasTree) return window;
    const root = nodes.size;
    for (let i = 0; i < field.sinks.size; i++) nodes.push(field.sinks.at(i));
    const edges = field.radio!.linksAmong(nodes);
    for (let i = 0; i < 2 * edges.count; i++) edges.ends[i] = min(edges.ends[i], root);
    nodes.size = root;
    window.links = Graph.of(root + 1, edges);
    return window;
  }

  /**
   * Returns a plan for the whole field, starting from an earlier shift if one is given. Returns null if the plan that
   * it finds misses a target.
   */
  find(start: Selection | null): Selection | null {
    const field = this.question.field;
    const window = this.window;
    this.work += 30.0 * field.nodeCount;
    let plan = start && window ? this.resume(start) : this.construct();
    if (!plan) plan = this.first.movedTo(field);
    if (window) this.improve(plan, window, Task.cheapen);
    const whole = this.question.extend(plan, null);
    return whole.missed > 0 ? null : whole;
  }

  /**
   * Adapts an earlier shift. It may need repair, as it can have sensors with one route for targets that have no backup.
   */
  private resume(start: Selection): Selection | null {
    const plan = start.movedTo(this.question.field);
    return this.question.isWhole || (complete(plan, null) && plan.missed == 0) ? plan : null;
  }

  private construct(): Selection | null {
    const field = this.question.field;
    const window = this.window;
    const plan = bareCover(field);
    this.work += 10.0 * field.seenBy.count + (field.survives ? 200.0 : 40.0) * field.nodeCount;
    if (!complete(plan, null)) return null;
    if (plan.missed > 0 && window) this.improve(plan, window, Task.pursue);
    if (plan.missed > 0 && !window) this.work += settle(plan, this.options, false);
    return plan.missed > 0 ? null : plan;
  }

  private improve(plan: Selection, window: Subproblem, task: Task): void {
    const field = window.field;
    const goal = new Goal();
    let awake = 1;
    for (let sensor = 0; sensor < field.nodeCount; sensor++) {
      const node = window.nodes.at(sensor);
      if (field.kind[sensor] == FREE) field.costs[sensor] = plan.field.cost(node);
      if (field.kind[sensor] == FREE) field.relayCosts[sensor] = plan.field.relayCost(node);
      awake += i32((window.role[sensor] = plan.role[node]) > 0);
    }
    const branches = plan.field.hasTree ? new Branches(plan) : null;
    if (branches && !branches.attach(window, this.inWindow)) return;
    if (branches) this.work += branches.work + 12.0 * window.links!.to.length;
    goal.task = task;
    const visit = new Visit(window, goal, this.options.random);
    const length =
      f64(visit.trial.work) + SHIFT_WORK * awake * sqrt(1 + f64(field.seenBy.count) / (3 * field.nodeCount + 1));
    visit.run(length, length);
    this.work += f64(visit.trial.work);
    for (let sensor = 0; sensor < field.nodeCount; sensor++)
      plan.assign(window.nodes.at(sensor), visit.trial.bestRole[sensor]);
    if (branches) branches.update(field.nodeCount);
    if (plan.field.radio) policyOf(plan.field).prune(plan);
  }
}
