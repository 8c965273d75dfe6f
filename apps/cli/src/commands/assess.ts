import type { Plan, Scenario } from "@wakeset/library";
import { assess, summariseAssessment } from "@wakeset/library/explain";
import { readPlan } from "@wakeset/library/files";
import { UsageError } from "../exit";
import type { ScenarioFlags } from "../flags";
import { openInput } from "../io/disk";
import { loadScenario } from "../io/scenario";
import { print, printRaw, tell } from "../io/terminal";

interface Flags extends ScenarioFlags {
  rangeScale?: number;
  json?: boolean;
}

export async function run(first: string | undefined, second: string | undefined, flags: Flags): Promise<void> {
  const planPath = second ?? ((flags.sensors ?? flags.nodes ?? flags.area ?? flags.detections) ? first : undefined);
  if (planPath === undefined)
    throw new UsageError("Give a scenario and a plan, as in: wakeset assess scenario.json plan.json --range 80");
  const scenario = await loadScenario(second === undefined ? undefined : first, flags);
  const plan = readPlan({ ...(await openInput(planPath)), encoding: flags.encoding });
  if (flags.area && !flags.sensors && flags.sensorSpacing === undefined && second === undefined)
    await checkSameSites(scenario, plan);
  if (scenario.sinkCapacity !== undefined || (scenario.minSinks ?? 1) > 1)
    tell("warning: assess does not apply the sinks' capacities or --min-sinks. verify checks them.");
  const options = { rangeScale: flags.rangeScale };
  const result = await assess(scenario, plan, options);
  return flags.json
    ? printRaw(`${JSON.stringify(result)}\n`)
    : print(summariseAssessment(scenario, plan, result, options));
}

/**
 * The sites of an area are spaced by the range, so with another range the plan's ids would name other places. A plan
 * does not record its places. Its probabilities show whether the sensors still stand where they did.
 */
async function checkSameSites(scenario: Scenario, plan: Plan): Promise<void> {
  const unrouted = { ...scenario, sinks: [], links: undefined };
  const { targets } = await assess(unrouted, plan).catch((error) =>
    error.code === "not-found" ? { targets: [] } : Promise.reject(error),
  );
  const isSame =
    targets.length === plan.targets.length &&
    targets.every(({ probability }, row) => Math.abs(probability - plan.targets[row].probability) < 1e-6);
  if (!isSame)
    throw new UsageError(
      "--area spaces its sites by the range, so with these flags they may not be the plan's sites. Give the flags that the plan was made with, and --range-scale. Or save that scenario with wakeset convert, and assess the saved file with any flags.",
    );
}
