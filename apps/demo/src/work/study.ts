// The worker's tasks for those who study the algorithms.
import { type Algorithm, type Options, type Plan, type Scenario, solve, verify } from "@wakeset/library";
import { type AwakeCheck, checkAwake, firstDifference } from "@wakeset/library/explain";
import { readAwake } from "@wakeset/library/files";

export interface Measurement {
  cost: number;
  lowerBound: number | null;
  seconds: number;
  isValid: boolean;
}

const EXACT_SECONDS = 5;

async function timed(scenario: Scenario, options: Options): Promise<{ plan: Plan; seconds: number }> {
  const began = performance.now();
  const plan = await solve(scenario, options);
  return { plan, seconds: (performance.now() - began) / 1000 };
}

/** A quick solve is timed again, since its first run includes loading and compiling. */
export async function measure(scenario: Scenario, algorithm: Algorithm): Promise<Measurement> {
  const options = { algorithm, timeLimit: algorithm === "exact" ? EXACT_SECONDS : undefined };
  const first = await timed(scenario, options);
  const { plan, seconds } = first.seconds < 1 ? await timed(scenario, options) : first;
  return { cost: plan.cost, lowerBound: plan.lowerBound, seconds, isValid: verify(scenario, plan).valid };
}

export async function crosscheck(scenario: Scenario): Promise<string> {
  const wasm = await solve(scenario, { algorithm: "mvmfa" });
  const difference = firstDifference(wasm, await solve(scenario, { algorithm: "mvmfa", engine: "reference" }));
  return difference === null
    ? "MVMFA in WebAssembly and in plain TypeScript give the same plan."
    : `MVMFA in WebAssembly and in plain TypeScript differ at ${difference}`;
}

export function checkList(scenario: Scenario, list: string): Promise<AwakeCheck> {
  if (!list.trim()) throw new Error("Paste the ids of the awake sensors first, with spaces or commas between them.");
  const ids = readAwake({ name: "That", data: list });
  if (!ids) throw new Error("Give ids here. A plan in JSON can be dropped on the page.");
  return checkAwake(scenario, ids);
}
