import { type Plan, type Scenario, type Schedule, verify } from "@wakeset/library";
import { type InputFile, readAwake, readResult } from "@wakeset/library/files";
import { checkAwake, words } from "@wakeset/library/explain";
import { EXIT, UsageError } from "../exit";
import type { ScenarioFlags, SolverFlags } from "../flags";
import { openInput } from "../io/disk";
import { loadScenario } from "../io/scenario";
import { print } from "../io/terminal";

function claimOf(result: Plan | Schedule): string {
  const { figure } = words;
  if ("shifts" in result)
    return `${figure(result.shifts.length)} shifts last ${figure(result.lifetime)}, and overdraw no battery`;
  const covered = result.targets.filter((target) => target.covered).length;
  const rest =
    covered < result.targets.length && result.targets.every((target) => target.covered || target.reason)
      ? "; no plan can cover the rest"
      : "";
  return `${figure(result.active.length)} sensors at cost ${figure(result.cost)} cover ${figure(covered)} of ${figure(result.targets.length)} targets${rest}`;
}

function checkSaved(
  scenario: Scenario,
  file: InputFile,
): ReturnType<typeof verify> & { plan: Plan | Schedule; comparison: null } {
  const plan = readResult(file);
  return { ...verify(scenario, plan), plan, comparison: null };
}

/** With tables for a scenario, the only argument is the plan. */
export async function run(
  first: string | undefined,
  second: string | undefined,
  flags: ScenarioFlags & SolverFlags,
): Promise<void> {
  const planPath = second ?? ((flags.sensors ?? flags.nodes ?? flags.area ?? flags.detections) ? first : undefined);
  if (planPath === undefined)
    throw new UsageError("Give a scenario and a plan, as in: wakeset verify scenario.json plan.json");
  const scenario = await loadScenario(second === undefined ? undefined : first, flags);
  const file = { ...(await openInput(planPath)), encoding: flags.encoding };
  const { seed, effort, timeLimit } = flags;
  const ids = readAwake(file);
  const { valid, problems, plan, comparison } = ids
    ? await checkAwake(scenario, ids, { seed, effort, timeLimit })
    : checkSaved(scenario, file);
  process.exitCode = valid ? EXIT.done : EXIT.failed;
  print(
    valid && plan
      ? [`Valid: ${claimOf(plan)}.`, ...(comparison ? [comparison] : [])]
      : ["Not valid:", ...problems.map((problem) => `  ${problem}`)],
  );
}
