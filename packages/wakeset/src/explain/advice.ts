import { extentOf, limitOn, type Plan, type Problem, type Reason, type Scenario, validate } from "@wakeset/model";
import { checkSettings } from "../base/checks";
import { OPTION_CHECKS, type Options } from "../solve/options";
import { adviseOnMasts } from "./masts";
import { adviseOnCapacity, adviseOnReach } from "./reach";
import { type Advice, leastThatWorks, OutOfTime, Trials } from "./trials";
import { examineUnseen } from "./unseen";
import { length } from "./words";

/** To ask for less than this share of ε is to give up the purpose, so it is not advised. */
const LEAST_SHARE_OF_EPSILON = 0.8;

/** A target's own epsilon is not moved by the scenario's. */
function adviseOnEpsilon(scenario: Scenario, plan: Pick<Plan, "targets">): Advice[] {
  const uncovered = plan.targets.filter(({ reason }) => reason);
  const weak = uncovered.filter(({ best = 0 }) => best > 0);
  const least = weak.reduce((lowest, { best = 1 }) => Math.min(lowest, best), 1);
  const scale = least > 0.99 ? 1e4 : 100;
  const epsilon = Math.floor(least * scale) / scale;
  if (weak.length === 0 || weak.some(({ required }) => epsilon < LEAST_SHARE_OF_EPSILON * required)) return [];
  const whom = weak.length === uncovered.length ? "every target" : "every target in reach";
  const text = `The highest ε that ${whom} can meet is ${epsilon}`;
  const isShared = weak.every(({ required }) => required === scenario.epsilon);
  return [
    isShared ? { text: `${text}.`, change: { epsilon } } : { text: `${text}: lower those targets' own epsilon.` },
  ];
}

/** Whether, with a change, no target fails for one of these reasons. A change that passes a limit does not work. */
async function cures(trials: Trials, change: Partial<Scenario>, ...reasons: Reason[]): Promise<boolean> {
  const plan = await trials.withChange(change);
  return plan !== null && !plan.targets.some(({ reason }) => reason && reasons.includes(reason));
}

/** No two places are further apart than this. */
function spanOf({ sensors, targets, sinks }: Problem): number {
  const all = [sensors, targets, sinks].flatMap(({ places }) => places ?? []);
  const along = (axis: "x" | "y" | "z"): number[] =>
    all.flatMap((places) => (places[axis]?.length ? extentOf(places[axis]) : []));
  return Math.hypot(
    ...(["x", "y", "z"] as const).map((axis) => Math.max(0, Math.max(...along(axis)) - Math.min(...along(axis)))),
  );
}

async function adviseOnRadio(trials: Trials, problem: Problem): Promise<Advice> {
  const { scenario } = trials;
  const isStar = scenario.sinkRange !== undefined && scenario.maxHops === 1;
  for (const key of isStar ? (["sinkRange"] as const) : (["radioRange", "sinkRange"] as const)) {
    const now = scenario.links ? undefined : scenario[key];
    const range =
      now && (await leastThatWorks(now, spanOf(problem), (longer) => cures(trials, { [key]: longer }, "cut-off")));
    if (range)
      return {
        text: `A ${key === "sinkRange" ? "sink" : "radio"} range of ${length(range, problem)} would connect the cut-off targets.`,
        change: { [key]: range },
      };
  }
  return { text: "The cut-off targets need links from their sensors toward a sink: add relays, or a sink nearer." };
}

async function adviseOnRange(trials: Trials, problem: Problem, looksSwapped: boolean): Promise<Advice> {
  const { scenario } = trials;
  if (looksSwapped)
    return {
      text: "The targets are far from every sensor. Check whether the coordinates of one table are swapped, or in another system.",
    };
  const works = (range: number): Promise<boolean> => cures(trials, { range }, "out-of-range", "too-weak");
  const range =
    scenario.range && !problem.detections && typeof problem.curve === "string"
      ? await leastThatWorks(scenario.range, 100 * spanOf(problem), works)
      : null;
  if (range !== null)
    return {
      text: `A sensing range of ${length(range, problem)} would reach every target well enough.`,
      change: { range },
    };
  return { text: "Those targets need a sensor nearer, or one that sees further." };
}

/** What would make an unsolvable field solvable. Each change is tried before it is advised, and no trial starts after `timeLimit` seconds. */
export async function advise(
  scenario: Scenario,
  plan: Pick<Plan, "targets">,
  options: Pick<Options, "timeLimit"> = {},
): Promise<Advice[]> {
  checkSettings(options, { timeLimit: OPTION_CHECKS.timeLimit });
  const trials = new Trials(scenario, options.timeLimit);
  const problem = validate(scenario);
  const has = (wanted: Reason): boolean => plan.targets.some(({ reason }) => reason === wanted);
  const { notes, looksSwapped } = await examineUnseen(problem, plan.targets, Boolean(scenario.annotations?.excluded));
  const advice: Advice[] = [...notes.map((text) => ({ text })), ...adviseOnEpsilon(scenario, plan)];
  try {
    advice.push(...(await adviseOnMasts(trials, problem, plan)));
    if (has("cut-off") && limitOn(problem)) advice.push(...(await adviseOnReach(trials, problem, plan)));
    if (has("cut-off")) advice.push(await adviseOnRadio(trials, problem));
    const isBarred =
      (problem.budget ?? problem.coverShare) === null &&
      plan.targets.some(({ covered, reason }) => !covered && !reason);
    if (isBarred && problem.network.sinkCapacity) advice.push(await adviseOnCapacity(trials, problem));
    if (has("out-of-range") || has("too-weak")) advice.push(await adviseOnRange(trials, problem, looksSwapped));
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    advice.push({ text: "The time limit ended the trials of other remedies. A longer limit may find one." });
  }
  return advice;
}
