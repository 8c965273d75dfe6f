import { type Plan, type Problem, type Scenario, ScenarioError, validate, valueAt } from "@wakeset/model";
import { routableSensors, rowsUpTo, verify } from "@wakeset/reference";
import { checkOptions, type Options } from "../solve/options";
import { solve, solveProblem } from "../solve/solve";
import { askedShare } from "./figures";
import { listed } from "./lines";
import { figure, gap, proof } from "./words";

export interface AwakeCheck {
  valid: boolean;
  problems: string[];
  /** Those sensors, all sensing, with routes. Null if there is no such plan. */
  plan: Plan | null;
  /** For a valid list: how it stands against wakeset's own plan, in words. */
  comparison: string | null;
}

function withOnly(scenario: Scenario, isAwake: Set<number>, count: number): Scenario {
  const force = rowsUpTo(count).map((row) => (isAwake.has(row) ? "on" : "off"));
  const { sensors } = scenario;
  return {
    ...scenario,
    sensors: Array.isArray(sensors)
      ? sensors.map((sensor, row) => ({ ...sensor, force: force[row] }))
      : { ...sensors, force },
  } as Scenario;
}

function faultsOf(problem: Problem, ids: string[], awake: Set<number>): string[] {
  const { sensors } = problem;
  const named = (rows: number[]): string[] => rows.map((row) => sensors.ids.at(row));
  const routed = new Set(routableSensors(problem, [...awake]));
  const forced = (wanted: number, isAwake: boolean): string[] =>
    named(
      rowsUpTo(sensors.count).filter((row) => valueAt(sensors.force, row) === wanted && awake.has(row) === isAwake),
    );
  return Object.entries({
    "These are not sensors of the scenario": ids.filter((id) => sensors.ids.rowOf(id) < 0),
    "These are dead or forbidden": forced(-1, true),
    "These are forced on, but not listed": forced(1, false),
    "These have no route to a sink through the listed sensors": named([...awake].filter((row) => !routed.has(row))),
  }).flatMap(([fault, own]) => (own.length > 0 ? `${fault}: ${listed(own)}.` : []));
}

function compared(given: Plan, ours: Plan): string {
  if (ours.weight !== undefined)
    return `It covers a weight of ${figure(given.weight ?? 0)}. wakeset's plan covers ${figure(ours.weight)}, ${proof(ours)}.`;
  const more = given.cost > ours.cost ? `${gap(given.cost, ours.cost)} more than` : "less than";
  return `It costs ${given.cost === ours.cost ? "the same as" : more} wakeset's plan, which costs ${figure(ours.cost)}, ${proof(ours)}.`;
}

/** Checks a bare list of awake sensors, such as another algorithm gives: it finds their routes, and verifies that plan. The options hold for both that search and the one for the plan that it is compared with. */
export async function checkAwake(
  scenario: Scenario,
  ids: string[],
  options: Pick<Options, "seed" | "effort" | "timeLimit" | "threads" | "signal"> = {},
): Promise<AwakeCheck> {
  const began = performance.now();
  checkOptions(options);
  const problem = validate(scenario);
  const awake = new Set(ids.map((id) => problem.sensors.ids.rowOf(id)).filter((row) => row >= 0));
  const refusal = (problems: string[]): AwakeCheck => ({ valid: false, problems, plan: null, comparison: null });
  const faults = faultsOf(problem, ids, awake);
  if (faults.length > 0) return refusal(faults);
  const given = withOnly(scenario, awake, problem.sensors.count);
  const plan = await solve(given, { ...options, effort: options.effort ?? 1 }).catch((error) =>
    error instanceof ScenarioError ? error : Promise.reject(error),
  );
  if (plan instanceof ScenarioError) return refusal([`With the listed sensors forced on: ${plan.message}`]);
  const ours = await solveProblem(problem, options, began);
  const lacking = (key: "covered" | "backedUp"): string[] =>
    plan.targets.flatMap((target, row) => (ours.targets[row][key] && !target[key] ? target.id : []));
  const short = Object.entries(
    (problem.budget ?? problem.coverShare) === null
      ? { covered: lacking("covered"), "backed up": lacking("backedUp") }
      : {},
  );
  const problems = [
    ...short.flatMap(([how, own]) =>
      own.length > 0 ? `These targets are not ${how}, though they can be: ${listed(own)}.` : [],
    ),
    ...(problem.coverShare !== null && plan.status === "infeasible" && ours.status !== "infeasible"
      ? [`They cover less than the ${askedShare(problem)} that is asked, which another plan does cover.`]
      : []),
    ...verify(given, plan).problems,
  ];
  return {
    valid: problems.length === 0,
    problems,
    plan,
    comparison: problems.length > 0 ? null : compared(plan, ours),
  };
}
