import { type Algorithm, generate, type Plan, type Scenario, solve, solveMany, verify } from "wakeset";
import type { Setting } from "./experiments";

export const DRAWS = 30;
/** Student's t at 97.5%, for 29 degrees of freedom. */
const T = 2.045;

export interface Sample {
  fields: Scenario[];
  /** Draws that no plan can cover, and that were passed over. */
  unsolvable: number;
}

export async function drawSample(setting: Setting): Promise<Sample> {
  const sample: Sample = { fields: [], unsolvable: 0 };
  for (let seed = 1; sample.fields.length < DRAWS; seed++) {
    const field = generate({ ...setting, seed, columns: true });
    if ((await solve(field, { algorithm: "fast" })).status === "infeasible") sample.unsolvable++;
    else sample.fields.push(field);
  }
  return sample;
}

/** With no time limit, so that every run gives the same plans. Each is verified. */
export async function solveAll(fields: Scenario[], algorithm: Algorithm): Promise<Plan[]> {
  const plans: Plan[] = [];
  for await (const { index, plan, error } of solveMany(fields, { algorithm })) {
    if (error) throw error;
    const { valid, problems } = verify(fields[index], plan);
    if (!valid) throw new Error(`${algorithm} made a plan that is not valid: ${problems[0]}`);
    plans.push(plan);
  }
  return plans;
}

export function meanOf(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** Half the 95% confidence interval of the mean of one sample. */
export function marginOf(values: number[]): number {
  const mean = meanOf(values);
  return T * Math.sqrt(meanOf(values.map((value) => (value - mean) ** 2)) / (DRAWS - 1));
}
