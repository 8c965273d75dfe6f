import { type Plan, type Scenario, type Schedule, verify } from "@wakeset/library";
import { type InputFile, readAwake, readResult } from "@wakeset/library/files";
import { checkAwake, words } from "@wakeset/library/explain";
import { EXIT, UsageError } from "../exit";
import type { ScenarioFlags, SolverFlags } from "../flags";
import { openInput } from "../io/disk";
import { loadScenario } from "../io/scenario";
import { print, printRaw } from "../io/terminal";
import { flagOf } from "../messages";
import { holdsLines, verifyBatch } from "../verify/batch";
import { checkOfBound, describeBound, type FullVerdict } from "../verify/bound";

interface Flags extends ScenarioFlags, SolverFlags {
  json?: boolean;
  batch?: boolean;
}

interface Finding {
  verdict: FullVerdict;
  plan: Plan | Schedule | null;
  /** The line that follows the verdict on a valid plan. */
  remark: string | null;
}

const SAME_FLAGS =
  "If the plan was made with flags that change the scenario, such as --cover, give them to verify too.";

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

async function check(scenario: Scenario, file: InputFile, { seed, effort, timeLimit }: Flags): Promise<Finding> {
  const ids = readAwake(file);
  if (ids) {
    const { valid, problems, plan, comparison } = await checkAwake(scenario, ids, { seed, effort, timeLimit });
    return { verdict: { valid, problems, boundCheck: "none" }, plan, remark: comparison };
  }
  const plan = readResult(file);
  const verdict = verify(scenario, plan);
  const { certifiedBound } = verdict;
  return {
    verdict: { ...verdict, boundCheck: checkOfBound(plan, certifiedBound) },
    plan,
    remark: describeBound(plan, certifiedBound),
  };
}

async function runBatch(scenarios: string, plans: string, { batch, json, encoding, ...others }: Flags): Promise<void> {
  const option = Object.keys(others).at(0);
  if (option)
    throw new UsageError(
      `${flagOf({ option })} does not apply to a batch, whose scenarios are checked as their lines give them. Leave it out.`,
    );
  return verifyBatch([scenarios, plans], { json, encoding });
}

/** With tables for a scenario, the only argument is the plan. */
export async function run(first: string | undefined, second: string | undefined, flags: Flags): Promise<void> {
  if (first && second && (flags.batch || (await holdsLines(second)) || (await holdsLines(first))))
    return runBatch(first, second, flags);
  const planPath = second ?? ((flags.sensors ?? flags.nodes ?? flags.area ?? flags.detections) ? first : undefined);
  if (planPath === undefined || flags.batch)
    throw new UsageError("Give a scenario and a plan, as in: wakeset verify scenario.json plan.json");
  const scenario = await loadScenario(second === undefined ? undefined : first, flags);
  const file = { ...(await openInput(planPath)), encoding: flags.encoding };
  const { verdict, plan, remark } = await check(scenario, file, flags);
  process.exitCode = verdict.valid ? EXIT.done : EXIT.failed;
  if (flags.json) return printRaw(`${JSON.stringify(verdict)}\n`);
  print(
    verdict.valid && plan
      ? [`Valid: ${claimOf(plan)}.`, ...(remark ? [remark] : [])]
      : ["Not valid:", ...verdict.problems.map((problem) => `  ${problem}`), SAME_FLAGS],
  );
}
