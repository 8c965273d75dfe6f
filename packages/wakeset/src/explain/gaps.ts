// Plans for an area itself, and not only for the grid of targets that stands for it.
import type { Shading } from "@wakeset/files";
import {
  asGiven,
  counted,
  isAimed,
  type Plan,
  type Problem,
  type Scenario,
  stepsFor,
  type Target,
  validate,
  valueAt,
} from "@wakeset/model";
import { checkOptions, isFromPaper, type Options } from "../solve/options";
import { solve, solveProblem } from "../solve/solve";
import { NEARLY_ALL, percentage, shadingOf, shareOf } from "./area";
import { weightsOf } from "./figures";

const [MOST_ROUNDS, MOST_SHARE_ROUNDS] = [12, 3];
/** The first search gets this share of a time limit, and the repairs the rest. */
const FIRST_SHARE = 0.8;
/** A round aims this far past its goal, since it sees the gaps on another grid than the one that measures them. */
const MARGIN = 0.001;
/** A round adds at most this many targets, or as many as the scenario has. */
const BATCH = 500;
/** Missed points are ranked by how many share a square of this many grid steps. */
const SQUARE = 3;

export interface AreaPlan {
  plan: Plan;
  /** What closing the gaps took, or why some remain, for `summarise`. Undefined if nothing was tried. */
  gaps?: string;
}

/** The share of the areas that a plan covers, as the summary and the report give it. */
export function areaShareOf(problem: Problem, plan: Plan): number {
  const shading = shadingOf(problem, plan);
  return shading?.probability.length ? shareOf(shading) : 1;
}

function withTargets(scenario: Scenario, added: Target[]): Scenario {
  const { targets } = scenario;
  if (Array.isArray(targets)) return { ...scenario, targets: [...targets, ...added] };
  const columns = Object.entries(targets)
    .filter(([, own]) => Array.isArray(own) || ArrayBuffer.isView(own))
    .map(([field, own]) => [field, [...own, ...added.map((target) => target[field as keyof Target] ?? null)]]);
  return { ...scenario, targets: Object.fromEntries(columns) };
}

/** The points that fall short, as targets. Those of the widest gaps come first, as a sensor there gains most. */
function missedIn({ ground }: Problem, { places, probability, required, spacing }: Shading, round: number): Target[] {
  const { x, y } = asGiven(places);
  const z = ground ? null : places.globe ? places.globe.height : places.z;
  const [stepX, stepY] = stepsFor(SQUARE * spacing, places.globe ? y[0] : null);
  const squares = new Map<string, Target[]>();
  probability.forEach((p, point) => {
    if (p >= required - 1e-9) return;
    const key = `${Math.floor(x[point] / stepX)} ${Math.floor(y[point] / stepY)}`;
    const place = places.globe ? { lon: x[point], lat: y[point] } : { x: x[point], y: y[point] };
    const target = { id: `gap ${round} ${point}`, ...place, z: z?.[point], epsilon: required };
    squares.set(key, [...(squares.get(key) ?? []), target]);
  });
  return [...squares.values()].sort((a, b) => b.length - a.length).flat();
}

/** A plan for further targets as a plan of the scenario itself, for which only the first bound holds. Null if it serves a target worse than the first. */
function forOwnTargets({ active, cost, sinks, targets }: Plan, first: Plan): Plan | null {
  const own = targets.slice(0, first.targets.length);
  const isSame = own.every(
    ({ covered, backedUp }, row) => covered === first.targets[row].covered && backedUp === first.targets[row].backedUp,
  );
  const status = first.status === "infeasible" ? first.status : cost === first.lowerBound ? "optimal" : "feasible";
  return isSame ? { ...first, status, cost, active, targets: own, ...(sinks && { sinks }) } : null;
}

/** The sensors of a plan for another share, with the bound of the first plan, which alone holds for the scenario. */
function withBoundOf(first: Plan, { cost, active, targets, sinks }: Plan): Plan {
  const status = cost === first.lowerBound ? "optimal" : "feasible";
  return { ...first, status, cost, active, targets, ...(sinks && { sinks }) };
}

/** Adds the points that a plan misses as targets and repairs the plan, round by round. */
class GapCloser {
  plan: Plan;
  share: number;
  private added: Target[] = [];

  constructor(
    private readonly scenario: Scenario,
    private readonly problem: Problem,
    private readonly first: Plan,
    private readonly options: Options,
    /** The share of the area to reach. */
    private readonly goal: number,
  ) {
    this.plan = first;
    this.share = areaShareOf(problem, first);
  }

  /** Returns why the goal was not reached, or null. */
  async close(isOver: () => boolean): Promise<string | null> {
    for (let round = 0; this.share < this.goal; round++) {
      if (isOver()) return "the time to close them ran out";
      if (round === MOST_ROUNDS) return `${MOST_ROUNDS} rounds did not close them. Give a closer target spacing`;
      const obstacle = await this.round(round);
      if (obstacle) return obstacle;
    }
    return null;
  }

  /** Returns why no further round can help, or null. */
  private async round(number: number): Promise<string | null> {
    // Each round has a grid of its own, so that the share is never measured on points that were added.
    const grid = shadingOf(this.problem, this.plan, false, 1 + (number + 1) / 29) as Shading;
    const points = grid.probability.length;
    const missed = missedIn(this.problem, grid, number);
    const reachable = await this.reachableAmong(missed);
    const blind = (missed.length - reachable.length) / points;
    const aim = blind < 1 - this.goal ? this.goal : this.goal * (1 - blind);
    if (this.share >= aim || (blind > 0 && reachable.length === 0))
      return `no site can cover about ${percentage(blind)} of the area. Add sites there`;
    const wanted = Math.ceil((aim + MARGIN - this.share) * points);
    this.added = this.added.concat(reachable.slice(0, Math.min(wanted, Math.max(BATCH, this.first.targets.length))));
    const repaired = await solve(withTargets(this.scenario, this.added), { ...this.options, start: this.plan });
    const plan = forOwnTargets(repaired, this.first);
    const share = plan ? areaShareOf(this.problem, plan) : 0;
    if (!plan || share <= this.share) return "no free site was found that covers them. Add sites, or widen the views";
    [this.plan, this.share] = [plan, share];
    return null;
  }

  /** A sensor that the plan aims reaches what it would with a full view, which is far quicker to work out. */
  private async reachableAmong(targets: Target[]): Promise<Target[]> {
    const problem = validate({ ...this.scenario, targets });
    const { sensors } = problem;
    const fov = Float64Array.from({ length: sensors.count }, (_, row) =>
      isAimed(problem, row) ? 360 : valueAt(sensors.fov, row),
    );
    const heading = fov.map((angle, row) => (angle === 360 ? 0 : valueAt(sensors.heading, row)));
    const plan = await solveProblem(
      { ...problem, sensors: { ...sensors, fov, heading } },
      this.options,
      performance.now(),
    );
    return targets.filter((_, row) => !plan.targets[row].reason);
  }
}

/**
 * A plan that just covers a share of the targets covers a little less of the area between them. So the share of the
 * targets is raised by that shortfall, and the search goes on from the plan. If even all targets are not enough, the gaps
 * between them are closed. Only the first bound holds for the scenario.
 */
async function coverShareOfArea(
  scenario: Scenario,
  problem: Problem,
  first: Plan,
  next: () => Options | null,
): Promise<AreaPlan> {
  const wanted = problem.coverShare as number;
  const firstShare = areaShareOf(problem, first);
  let [plan, share] = [first, firstShare];
  for (let round = 0; round < MOST_SHARE_ROUNDS && share < wanted && plan.status !== "infeasible"; round++) {
    const options = next();
    const { covered, total, isEven } = weightsOf(problem, plan);
    if (!options || !isEven || covered === total) break;
    const coverShare = Math.min(1, covered / total + wanted - share + MARGIN);
    const raised = withBoundOf(first, await solve({ ...scenario, coverShare }, { ...options, start: plan }));
    if (weightsOf(problem, raised).covered <= covered) break;
    [plan, share] = [raised, areaShareOf(problem, raised)];
  }
  const rest = next();
  if (share < wanted && rest && plan.targets.every(({ covered }) => covered)) {
    const options: Options = { algorithm: "fast", seed: rest.seed, signal: rest.signal };
    const closer = new GapCloser({ ...scenario, coverShare: undefined }, problem, plan, options, wanted);
    const obstacle = await closer.close(() => !next());
    ({ plan, share } = closer);
    if (obstacle) return { plan, gaps: `keep the area below the share, as ${obstacle}` };
  }
  if (share < wanted && plan.status !== "infeasible")
    return { plan, gaps: `lie between the targets, and keep the area below the share. Ask for a higher one` };
  return plan === first
    ? { plan }
    : { plan, gaps: `were narrowed, as the first plan covered only ${percentage(firstShare)} of the area` };
}

/** If reaching the share took every target, this also plans the whole area, and returns that plan if it meets the share at a lower cost. */
async function orWholeArea(
  scenario: Scenario,
  problem: Problem,
  first: Plan,
  found: AreaPlan,
  options: Options | null,
): Promise<AreaPlan> {
  if (!options || found.plan === first || !found.plan.targets.every(({ covered }) => covered)) return found;
  const whole = await solveArea({ ...scenario, coverShare: undefined }, { ...options, onProgress: undefined });
  const { cost, targets } = whole.plan;
  const isEnough =
    targets.every(({ covered }) => covered) && areaShareOf(problem, whole.plan) >= (problem.coverShare as number);
  return isEnough && cost < found.plan.cost ? { plan: withBoundOf(first, whole.plan), gaps: whole.gaps } : found;
}

/**
 * Solves a scenario, and then wakes further sensors until 99% of its `areas` is covered, or as much as `coverShare`
 * asks, or tells why that cannot be.
 * The plan is one of the scenario as it was given. With a budget, `exact` or one of the paper's algorithms, it only solves.
 */
export async function solveArea(scenario: Scenario, options: Options = {}): Promise<AreaPlan> {
  const began = performance.now();
  checkOptions(options);
  const problem = validate(scenario);
  const { timeLimit, finishSignal, seed, signal, algorithm = "search" } = options;
  if (problem.areas.length === 0 || problem.budget !== null || algorithm === "exact" || isFromPaper(algorithm))
    return { plan: await solve(scenario, options) };
  const first = await solve(scenario, { ...options, timeLimit: timeLimit && FIRST_SHARE * timeLimit });
  const timeLeft = (): number => (timeLimit ?? Infinity) - (performance.now() - began) / 1000;
  const isOver = (): boolean => Boolean(finishSignal?.aborted) || timeLeft() <= 0;
  if ((problem.coverShare ?? 1) < 1) {
    const { certificate: _, ...rest } = options;
    const next = (): Options | null => (isOver() ? null : { ...rest, timeLimit: timeLimit && timeLeft() / 2 });
    return orWholeArea(scenario, problem, first, await coverShareOfArea(scenario, problem, first, next), next());
  }
  const closer = new GapCloser(scenario, problem, first, { algorithm: "fast", seed, signal }, NEARLY_ALL);
  const firstShare = closer.share;
  const obstacle = await closer.close(isOver);
  const { plan } = closer;
  const more = counted(Math.max(0, plan.active.length - first.active.length), "more sensor");
  const notes = [
    plan !== first && `took ${more} than the targets alone, whose plan covered ${percentage(firstShare)}`,
    obstacle && `${plan === first ? "remain" : "some remain"}, as ${obstacle}`,
  ].filter(Boolean);
  return { plan, ...(notes.length > 0 && { gaps: notes.join("; ") }) };
}
