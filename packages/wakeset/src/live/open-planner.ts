import type { Scenario } from "@wakeset/model";
import type { Options } from "../solve/options";
import type { Planner } from "./api";

/**
 * Makes a plan as `solve` does, and returns a planner that keeps it up to date. If `start` is a valid plan, the planner
 * begins from it as it is. The scenario is never changed.
 */
export async function openPlanner(scenario: Scenario, options: Options = {}): Promise<Planner> {
  // A page that only solves does not load the planner.
  return (await import("./planner")).open(scenario, options);
}
