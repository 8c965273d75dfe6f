import { verify } from "@wakeset/library";
import { readPlan } from "@wakeset/library/files";
import { words } from "@wakeset/library/explain";
import { EXIT, UsageError } from "../exit";
import type { ScenarioFlags } from "../flags";
import { openInput } from "../io/disk";
import { loadScenario } from "../io/scenario";
import { print } from "../io/terminal";

/** With tables for a scenario, the only argument is the plan. */
export async function run(first: string | undefined, second: string | undefined, flags: ScenarioFlags): Promise<void> {
  const planPath = second ?? (flags.sensors ? first : undefined);
  if (planPath === undefined)
    throw new UsageError("Give a scenario and a plan, as in: wakeset verify scenario.json plan.json");
  const scenario = await loadScenario(second === undefined ? undefined : first, flags);
  const plan = readPlan(await openInput(planPath));
  const { valid, problems } = verify(scenario, plan);
  const covered = plan.targets.filter((target) => target.covered).length;
  const rest = covered < plan.targets.length ? "; no plan can cover the rest" : "";
  process.exitCode = valid ? EXIT.done : EXIT.failed;
  if (valid)
    print([
      `Valid: ${words.figure(plan.active.length)} sensors at cost ${words.figure(plan.cost)} cover ${words.figure(covered)} of ${words.figure(plan.targets.length)} targets${rest}.`,
    ]);
  else print(["Not valid:", ...problems.map((problem) => `  ${problem}`)]);
}
