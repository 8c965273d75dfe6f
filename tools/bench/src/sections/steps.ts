import { SearchStep } from "@wakeset/core/step-names";
import { type Plan, type Schedule, schedule, solve } from "wakeset";
import { timed } from "../clock";
import { type Problem, problemsIn, usualProblems } from "../problems";
import { table } from "../report";

/** Means over the seeds. Lower is better in each. */
interface Score {
  /** The logarithm of the cost, or of one over the weight or the lifetime. Each missed target adds a hundredth. */
  cost: number;
  /** The share of the cost, or of the bound on the weight, that is not proved. */
  gap: number;
  /** The logarithm of the time, which is below the limit only where the solve ends by itself. */
  time: number;
}

interface Loss extends Score {
  problem: string;
}

const switches: ((mask: number) => number)[] = [];
let skipped = 0;

/** The library does not show its instances of the core, so they are caught as they are made. */
function catchInstances(): void {
  const { instantiate } = WebAssembly;
  Object.assign(WebAssembly, {
    instantiate: async (module: WebAssembly.Module) => {
      const instance = await instantiate(module);
      const skipSteps = instance.exports.skipSteps as (mask: number) => number;
      switches.push(skipSteps);
      skipSteps(skipped);
      return instance;
    },
  });
}

/** Switches off the steps of a mask in every instance. Returns the mask of the steps that applied since the last call. */
function skip(mask: number): number {
  skipped = mask;
  return switches.reduce((reached, skipSteps) => reached | skipSteps(mask), 0);
}

function scoreOf(answer: Plan | Schedule, ms: number): Score {
  const time = Math.log(ms);
  if ("shifts" in answer)
    return { cost: -Math.log(answer.lifetime), gap: 1 - answer.lifetime / answer.upperBound, time };
  const { cost, lowerBound, weight, weightBound, targets } = answer;
  if (weight !== undefined) return { cost: -Math.log(weight), gap: 1 - weight / (weightBound ?? Infinity), time };
  const missed = targets.filter(({ covered }) => !covered).length;
  return { cost: Math.log(cost) + missed / 100, gap: 1 - (lowerBound ?? 0) / cost, time };
}

async function measure({ scenario, options, isSchedule }: Problem, timeLimit: number, seeds: number): Promise<Score> {
  const mean = { cost: 0, gap: 0, time: 0 };
  for (let seed = 1; seed <= seeds; seed++) {
    const { value, ms } = await timed<Plan | Schedule>(() =>
      isSchedule ? schedule(scenario, { timeLimit, seed }) : solve(scenario, { ...options, timeLimit, seed }),
    );
    // Times of a few milliseconds are mostly noise, so all count as a tenth of the limit.
    const score = scoreOf(value, Math.max(ms, 100 * timeLimit));
    for (const key of ["cost", "gap", "time"] as const) mean[key] += score[key] / seeds;
  }
  return mean;
}

/** The largest loss of one kind, and the problem on which it arose. */
function worst(losses: Loss[], key: keyof Score): string {
  const loss = losses.reduce((most, other) => (other[key] > most[key] ? other : most));
  const amount = key === "gap" ? loss.gap : Math.expm1(loss[key]);
  return amount < 0.0005 ? "none" : `${(100 * amount).toFixed(1)}${key === "gap" ? "" : "%"} (${loss.problem})`;
}

/** Switches off each step in turn, at equal time limits, on each problem to which it applies. */
export async function steps(folder: string | undefined, timeLimit: number, seeds: number): Promise<void> {
  catchInstances();
  const problems = folder === undefined ? usualProblems() : problemsIn(folder);
  const losses = Array.from({ length: SearchStep.count + 1 }, (): Loss[] => []);
  for (const problem of problems) {
    skip(0);
    await measure(problem, timeLimit, 1);
    const usual = await measure(problem, timeLimit, seeds);
    const reached = skip(0);
    // The last turn switches nothing off, which shows how much of a loss is noise.
    for (let step = 0; step <= SearchStep.count; step++) {
      if (step < SearchStep.count && !(reached & (1 << step))) continue;
      skip(1 << step);
      const { cost, gap, time } = await measure(problem, timeLimit, seeds);
      losses[step].push({
        problem: problem.name,
        cost: cost - usual.cost,
        gap: gap - usual.gap,
        time: time - usual.time,
      });
    }
  }
  skip(0);
  const title = `The largest loss without each step, in ${timeLimit} s, as a mean of ${seeds} seeds`;
  const row = table(title, "step", "problems", "cost", "points of gap", "time");
  losses.forEach((own, step) => {
    const cells = (["cost", "gap", "time"] as const).map((key) => (own.length > 0 ? worst(own, key) : ""));
    row(step < SearchStep.count ? `\`${SearchStep[step]}\`` : "(noise)", `${own.length}`, ...cells);
  });
}
