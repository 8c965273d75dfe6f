import {
  forEachRow,
  mayBarTargets,
  type Plan,
  type Problem,
  SENSE,
  type Steps,
  type TargetResult,
  validate,
  valueAt,
} from "@wakeset/model";
import { weightWhere } from "../base/share";
import type { Pace } from "../base/pace";
import { isFailing } from "../solve/plan";
import type { Options } from "../solve/options";
import { solveProblem } from "../solve/solve";
import { describe, draftOf, hasBackups, LIVE, planAsItIs, withEarlierHops, withoutIdleSinks } from "./drafts";
import { type Draft, dropBrokenHops } from "./engine";
import type { Inventory } from "./inventory";
import type { LivePlan } from "./live-plan";
import { NONE } from "./roster";
import { traceRoutes } from "./routes";

/** What a plan is judged by before its cost: the weight that it covers, or how few targets it fails. Higher is better. */
function meritOf(problem: Problem, { status, weight, targets }: Plan): number {
  const weights = { cost: problem.targets.weight };
  if (problem.coverShare !== null)
    return status === "infeasible" ? weightWhere(problem, weights, (row) => targets[row].covered) : Infinity;
  return weight ?? -targets.reduce((sum, target) => sum + Number(!target.covered) + Number(isFailing(target)), 0);
}

function isBetter(problem: Problem, plan: Plan, other: Plan): boolean {
  const [merit, otherMerit] = [meritOf(problem, plan), meritOf(problem, other)];
  return merit !== otherMerit ? merit > otherMerit : plan.cost < other.cost * (1 - 1e-12);
}

/** The whole field as it is now, for the work that is not done in windows. Its time grows with the field. */
export class WholeField {
  readonly targetSlots: number[];
  readonly problem: Problem;

  constructor(
    private readonly inventory: Inventory,
    private readonly live: LivePlan,
    readonly pace: Pace,
    problem?: Problem,
    /** By row of the problem. Fewer than all are enough to describe a plan that covers every target. */
    readonly sensorNodes = inventory.sensors.list(),
  ) {
    this.targetSlots = inventory.targets.list();
    this.problem = problem ?? validate(inventory.view(this.sensorNodes, this.targetSlots));
  }

  private nodeAt(row: number): number {
    const { sensorNodes } = this;
    return row === NONE ? NONE : (sensorNodes[row] ?? row - sensorNodes.length);
  }

  /** The live plan as a `start`, without the sensors and the hops that a change has taken away. */
  private remains(): Plan {
    const { inventory, live } = this;
    const active = this.sensorNodes.flatMap((node) => {
      const duty = live.duties[node];
      if (!duty || !inventory.isUsable(node)) return [];
      return live.entryOf(node, inventory.isUsable(duty.next) ? duty : { ...duty, next: NONE });
    });
    const sinks = Array.from(live.backupSinks, (sink) => ({ id: inventory.sensors.ids[sink], load: 0 }));
    return { version: 1, status: "feasible", algorithm: LIVE, cost: 0, lowerBound: null, active, targets: [], sinks };
  }

  /** The live plan, which must be valid, with its targets. */
  async describe(): Promise<Plan> {
    return { ...(await describe(this.problem, draftOf(this.problem, this.remains()))), cost: this.live.cost };
  }

  /** Makes the first plan, and returns it. Its routes may differ from those of the live plan. */
  async begin(options: Options, began: number): Promise<Plan> {
    const { problem } = this;
    const { start } = options;
    if (!start) return this.adopt(await solveProblem(problem, options, began), null);
    const draft = draftOf(problem, start);
    const isLinked = await dropBrokenHops(withoutIdleSinks(problem, draft), draft);
    const given = isLinked ? await planAsItIs(problem, draft) : null;
    const mayFail = problem.budget !== null || (start.unproved === true && mayBarTargets(problem));
    const isServed = (target: TargetResult, row: number): unknown =>
      target.reason ?? (!isFailing(target) || valueAt(problem.targets.weight, row) === 0);
    const isComplete = given && (mayFail || given.status !== "infeasible" || given.targets.every(isServed));
    const solved = isComplete ? given : await solveProblem(problem, options, began);
    // With `survive`, only a solve shows whether a target that has no backup could have one.
    const isKept = given && problem.survives && meritOf(problem, given) >= meritOf(problem, solved);
    return this.adopt(isKept ? given : solved, draft);
  }

  /**
   * Repairs the live plan after a change, as `fast` does, and returns it. A plan that is still as good as the repair
   * stays as it is.
   */
  async repair(seed: number): Promise<Plan> {
    const { problem } = this;
    const start = this.remains();
    const draft = draftOf(problem, start);
    const repaired = await solveProblem(problem, { algorithm: "fast", seed, start }, performance.now());
    const kept = await planAsItIs(problem, draft);
    return this.adopt(kept && !isBetter(problem, repaired, kept) ? kept : repaired, draft);
  }

  /** Runs one search from the live plan, and adopts its result if that is better. Returns the result if so. */
  async search(options: Options, current: Plan): Promise<Plan | null> {
    const start = this.remains();
    const found = await solveProblem(this.problem, { ...options, start }, performance.now());
    return isBetter(this.problem, found, current) ? this.adopt(found, draftOf(this.problem, start)) : null;
  }

  /** Makes a valid plan the live plan, keeping the earlier routes where it can. */
  private adopt(plan: Plan, earlier: Draft | null): Promise<Plan> {
    return this.pace.run(this.adoptInSteps(plan, earlier));
  }

  private *adoptInSteps(plan: Plan, earlier: Draft | null): Steps<Plan> {
    const { problem, live, inventory } = this;
    const { sensors, network } = problem;
    const draft = draftOf(problem, plan);
    yield;
    const next = earlier ? withEarlierHops(problem, draft, earlier) : draft.nextNodes;
    const { ends, hops } = traceRoutes(next);
    const isAwake = new Uint8Array(live.duties.length);
    yield* forEachRow(plan.active.length, (index) => {
      const { id, heading = NaN } = plan.active[index];
      const row = sensors.ids.rowOf(id);
      const node = this.sensorNodes[row];
      const cost = valueAt(draft.roles[row] === SENSE ? sensors.cost : sensors.relayCost, row);
      // The engine calls a sensor with no target in range a relay. If it was told to sense, it need not be told again.
      const keepsSensing =
        live.duties[node]?.senses && cost === valueAt(sensors.cost, row) && Number.isNaN(live.duties[node].heading);
      const senses = draft.roles[row] === SENSE || keepsSensing === true;
      const sink = network.sinkCapacity && next[row] !== NONE ? this.nodeAt(ends[row]) : NONE;
      live.assign(node, {
        senses,
        next: this.nodeAt(next[row]),
        heading,
        cost,
        hops: network.maxHops < Infinity ? hops[row] : 0,
        sink,
      });
      isAwake[node] = 1;
    });
    for (let node = inventory.sinkCount; node < isAwake.length; node++)
      if (!isAwake[node]) live.assign(node, undefined);
    for (let sink = 0; sink < inventory.sinkCount && hasBackups(problem); sink++)
      live.setBackup(sink, draft.roles[sensors.count + sink] > 0 || live.childrenOf(sink).size > 0);
    plan.targets.forEach(({ covered }, row) => live.setCovered(this.targetSlots[row], covered));
    return plan;
  }
}
