import type { Plan, Scenario } from "@wakeset/model";
import { solve } from "../solve/solve";

export interface Advice {
  text: string;
  /** Where settings alone will do it: `{ ...scenario, ...change }` follows the advice. */
  change?: Partial<Scenario>;
}

/** A target's own epsilon is not moved by the scenario's. */
function adviseOnEpsilon(scenario: Scenario, plan: Plan): Advice[] {
  const uncovered = plan.targets.filter(({ covered }) => !covered);
  const weak = uncovered.filter(({ best = 0 }) => best > 0);
  if (weak.length === 0) return [];
  const least = weak.reduce((lowest, { best = 1 }) => Math.min(lowest, best), 1);
  const step = 10 ** (Math.floor(Math.log10(least)) - 2);
  const epsilon = Number((Math.floor(least / step) * step).toPrecision(3));
  const whom = weak.length === uncovered.length ? "every target" : "every target in reach";
  const text = `The highest ε that ${whom} can meet is ${epsilon}`;
  const isShared = weak.every(({ required }) => required === scenario.epsilon);
  return [
    isShared ? { text: `${text}.`, change: { epsilon } } : { text: `${text}: lower those targets' own epsilon.` },
  ];
}

/** The shortest range, to three digits, at which no target is cut off. */
async function connectingRange(scenario: Scenario, from: number): Promise<number> {
  const connects = async (radioRange: number): Promise<boolean> =>
    (await solve({ ...scenario, radioRange }, { algorithm: "fast" })).targets.every(
      ({ reason }) => reason !== "cut-off",
    );
  let [short, long] = [from, Number((2 * from).toPrecision(3))];
  for (let factor = 2; !(await connects(long)); factor *= 2)
    [short, long] = [long, Number((factor * long).toPrecision(3))];
  while (true) {
    const middle = Number(((short + long) / 2).toPrecision(3));
    if (middle <= short || middle >= long) return long;
    if (await connects(middle)) long = middle;
    else short = middle;
  }
}

/** What would make an unsolvable field solvable. */
export async function advise(scenario: Scenario, plan: Plan): Promise<Advice[]> {
  const has = (wanted: string): boolean => plan.targets.some(({ reason }) => reason === wanted);
  const advice = adviseOnEpsilon(scenario, plan);
  if (has("cut-off") && scenario.links)
    advice.push({ text: "The cut-off targets need links from their sensors toward a sink." });
  else if (has("cut-off") && scenario.radioRange) {
    const range = await connectingRange(scenario, scenario.radioRange);
    advice.push({
      text: `A radio range of ${range} would connect the cut-off targets.`,
      change: { radioRange: range },
    });
  }
  if (has("out-of-range"))
    advice.push({ text: "The out-of-range targets need a sensor nearer, or a longer sensing range." });
  return advice;
}
