import { type Plan, type Scenario, solve, verify } from "@wakeset/library";
import { firstDifference, words } from "@wakeset/library/explain";
import { EXIT } from "../exit";
import type { ScenarioFlags } from "../flags";
import { loadScenario } from "../io/scenario";
import { print } from "../io/terminal";

async function runEngine(scenario: Scenario, engine: "wasm" | "reference"): Promise<{ plan: Plan; valid: boolean }> {
  const began = performance.now();
  const plan = await solve(scenario, { algorithm: "mvmfa", engine });
  const seconds = (performance.now() - began) / 1000;
  const { valid, problems } = verify(scenario, plan);
  print([
    `${engine.padEnd(11)}${words.figure(plan.active.length)} sensors in ${words.duration(seconds)}, ${valid ? "valid" : `not valid: ${problems[0]}`}`,
  ]);
  return { plan, valid };
}

export async function run(path: string | undefined, flags: ScenarioFlags): Promise<void> {
  const scenario = await loadScenario(path, flags);
  const wasm = await runEngine(scenario, "wasm");
  const reference = await runEngine(scenario, "reference");
  const difference = firstDifference(wasm.plan, reference.plan);
  process.exitCode = difference === null && wasm.valid && reference.valid ? EXIT.done : EXIT.failed;
  print([difference === null ? "The engines agree." : `The engines differ (wasm, then reference) at ${difference}`]);
}
