import { type Plan, type Problem, type Scenario, validate } from "@wakeset/model";
import { solveProblem } from "../solve/solve";

export interface Advice {
  text: string;
  /** Where settings alone will do it: `{ ...scenario, ...change }` follows the advice. */
  change?: Partial<Scenario>;
}

function toThreeDigits(value: number): number {
  return Number(value.toPrecision(3));
}

/** The least rounded value that works, above one that does not. Null if none does up to a limit. */
export async function leastThatWorks(
  from: number,
  limit: number,
  works: (value: number) => Promise<boolean>,
  rounded = toThreeDigits,
): Promise<number | null> {
  let [short, long] = [from, rounded(2 * from)];
  for (let factor = 2; !(await works(long)); factor *= 2) {
    if (long > limit) return null;
    [short, long] = [long, rounded(factor * long)];
  }
  for (let middle; (middle = rounded((short + long) / 2)) > short && middle < long;) {
    if (await works(middle)) long = middle;
    else short = middle;
  }
  return long;
}

export class OutOfTime extends Error {}

/** Tries changes to one scenario with quick plans. Once its time is up, a further trial throws OutOfTime. */
export class Trials {
  private readonly deadline: number;

  constructor(
    readonly scenario: Scenario,
    timeLimit = Infinity,
  ) {
    this.deadline = performance.now() + 1000 * timeLimit;
  }

  /** The plan with a change, and without what only makes targets dearer. Null if the changed scenario is refused. */
  withChange(change: Partial<Scenario>): Promise<Plan | null> {
    const plain = { ...this.scenario, budget: undefined, coverShare: undefined, survive: undefined, groups: undefined };
    return this.solve(() => validate({ ...plain, sinkCost: undefined, sinkCapacity: undefined, ...change }));
  }

  async solve(problemOf: () => Problem): Promise<Plan | null> {
    if (performance.now() >= this.deadline) throw new OutOfTime();
    try {
      return await solveProblem(problemOf(), { algorithm: "fast" }, 0);
    } catch {
      return null;
    }
  }
}
