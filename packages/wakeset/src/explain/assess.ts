import { type Plan, planShapeFault, type Scenario, ScenarioError, validate } from "@wakeset/model";
import { type Checks, checkSettings } from "../base/checks";
import { Installation, withRanges } from "./installation";

export interface AssessOptions {
  /** Multiplies every sensing range and radio range, so 0.9 is 10% less range. Measured detections and links stay. Default 1. */
  rangeScale?: number;
}

const CHECKS: Checks = {
  rangeScale: [
    (value): boolean => typeof value === "number" && value >= 1e-6 && value <= 1e6,
    "a factor above 0, such as 0.9",
  ],
};

export interface Assessment {
  /** In the scenario's order. Only sensors that sense and are connected add to the probability. */
  targets: { id: string; probability: number; covered: boolean }[];
  /**
   * In the plan's order. `dependents` counts the covered targets that would be lost if that sensor alone failed, as a
   * relay too. A sensor that the scenario forces off is not connected.
   */
  active: { id: string; isConnected: boolean; dependents: number }[];
  /** Of the targets' weight, from 0 to 1. It is 1 where there are no targets. */
  coveredShare: number;
}

/**
 * What a plan's sensors, roles and headings achieve in a scenario, which may differ from the one that it was made for.
 * Sensors may take any route through each other to a sink that the plan has. The sinks' capacities are not applied.
 */
export async function assess(scenario: Scenario, plan: Plan, options: AssessOptions = {}): Promise<Assessment> {
  checkSettings(options, CHECKS);
  const { rangeScale = 1 } = options;
  const problem = validate(scenario);
  const fault = planShapeFault(plan);
  if (fault) throw new ScenarioError(`${fault}. Give a plan as solve made it.`, { code: "invalid" });
  const installed = new Installation(withRanges(problem, rangeScale), plan);
  const lost = problem.targets.count > 0 ? installed.failures().targets : [];
  let node = 0;
  return {
    targets: Array.from(installed.gains, (gain, target) => ({
      id: problem.targets.ids.at(target),
      probability: -Math.expm1(-gain) || 0,
      covered: installed.isCovered(target),
    })),
    active: plan.active.map(({ id }, at) => {
      const isConnected = installed.isConnected(installed.rows[at]);
      return { id, isConnected, dependents: isConnected ? (lost[node++] ?? 0) : 0 };
    }),
    coveredShare: installed.coveredShare(),
  };
}
