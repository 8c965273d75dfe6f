import { nodeId, type Plan, type Scenario, validate } from "@wakeset/model";
import { forEachPair } from "@wakeset/reference";
import { type TracedEntry, traceMvmfa } from "@wakeset/reference/solvers";
import { refuseBeyondPaper } from "../solve/solve";
import { asPlanned } from "./area";

export interface AugmentingPath {
  target: string;
  /** The sensor that detects it, the sensors that forward, and the sink if there are any. */
  route: string[];
  flow: number;
  /** The sensors that the path wakes. Their number is its count, and its ρ is flow / count. */
  woken: string[];
  /** How many entries FindPath took from its queue, and the last of them in order: each is a path so far, from a target to a node. */
  takenCount: number;
  taken: { target: string; node: string; flow: number; count: number }[];
  /** The first entries that were still in the queue when the sink was taken. */
  waiting: AugmentingPath["taken"];
}

/** MVMFA's augmenting paths in order, from the reference engine. */
export function* augmentingPaths(scenario: Scenario): Generator<AugmentingPath> {
  const problem = validate(scenario);
  refuseBeyondPaper(problem, "mvmfa");
  const name = (node: number): string => nodeId(problem, node);
  const exists = (node: number): boolean => node < problem.sensors.count + problem.sinks.count;
  const named = (entries: TracedEntry[]): AugmentingPath["taken"] =>
    entries
      .filter(({ node }) => exists(node))
      .map(({ target, node, flow, count }) => ({
        target: problem.targets.ids.at(target),
        node: name(node),
        flow,
        count,
      }));
  for (const { target, nodes, flow, woken, taken, takenCount, waiting } of traceMvmfa(problem)) {
    yield {
      target: problem.targets.ids.at(target),
      route: nodes.filter(exists).map(name),
      flow,
      woken: woken.map(name),
      takenCount,
      taken: named(taken),
      waiting: named(waiting),
    };
  }
}

/** Which of a plan's sensing sensors detect each target and how well, in the order of `plan.targets`, strongest first. */
export function detectorsOf(scenario: Scenario, plan: Plan): { sensor: string; p: number }[][] {
  const problem = validate(scenario);
  const { sensors, targets } = problem;
  const { aimed, sensing } = asPlanned(problem, plan);
  const detectors = Array.from({ length: targets.count }, (): { sensor: string; p: number }[] => []);
  forEachPair(aimed, sensing, [...detectors.keys()], (sensor, target, gain) => {
    detectors[target].push({ sensor: sensors.ids.at(sensor), p: -Math.expm1(-gain) });
  });
  return detectors.map((list) => list.sort((a, b) => b.p - a.p));
}

/** Probabilities are rounded in a plan, and two engines may round them apart. */
const LAST_DECIMAL = 2e-10;

function differenceAt(path: string, a: unknown, b: unknown): string | null {
  if (typeof a === "object" && typeof b === "object" && a && b) {
    const [left, right] = [a, b] as Record<string, unknown>[];
    for (const key of new Set([...Object.keys(a), ...Object.keys(b)])) {
      const difference = differenceAt(Array.isArray(a) ? `${path}[${key}]` : `${path}.${key}`, left[key], right[key]);
      if (difference) return difference;
    }
    return null;
  }
  const isSame = a === b || (typeof a === "number" && typeof b === "number" && Math.abs(a - b) <= LAST_DECIMAL);
  return isSame ? null : `${path}: ${JSON.stringify(a) ?? "nothing"} against ${JSON.stringify(b) ?? "nothing"}`;
}

/** Where two plans first differ, in words, or null. The awake sensors are compared first. */
export function firstDifference(a: Plan, b: Plan): string | null {
  return differenceAt("plan.active", a.active, b.active) ?? differenceAt("plan", a, b);
}
