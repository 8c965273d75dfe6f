import * as files from "@wakeset/files";
import type { Plan, Scenario, Schedule } from "@wakeset/model";
import { shadingOf } from "../explain/area";
import { findingsOfPlan, findingsOfSchedule } from "../explain/findings";
import { withoutUnreachable } from "../explain/unreachable";
import type { ModelFormat } from "../solve/model";

export type { ModelFormat };
export {
  type Account,
  type ChartFormat,
  degreesOf,
  type FormatOptions,
  formatScenario,
  formatTradeoff,
  type InputFile,
  type PlanFormat,
  readAwake,
  type ReadOptions,
  readPlan,
  readResult,
  type ScenarioFiles,
  type ScheduleFormat,
  type ToDegrees,
} from "@wakeset/files";

const EXPLAINER = { shadingOf, findingsOfPlan, findingsOfSchedule };

/**
 * Reads and checks a scenario from text files as people save them. What is ambiguous is a ScenarioError. Of a table of
 * `nodes`, those that no gateway can reach are turned off, with a warning whose code is "infeasible".
 */
export function readScenario(given: files.GivenFiles, options?: files.ReadOptions): Scenario {
  return withoutUnreachable(files.readScenario(given, options), given, options);
}

/** The same, and also workbooks, KML, GPX, shapefiles, GeoPackages, archives and other coordinate systems, whose libraries it loads as needed. */
export async function loadScenario(given: files.GivenFiles, options?: files.ReadOptions): Promise<Scenario> {
  return withoutUnreachable(await files.loadScenario(given, options), given, options);
}

/** A plan as the text of a file. Only JSON can be read back. GPX and KML of places on a plane need what `degreesOf` gives. */
export function formatPlan(
  scenario: Scenario,
  plan: Plan,
  format: files.PlanFormat,
  toDegrees?: files.ToDegrees | null,
  options?: files.FormatOptions,
): string {
  return files.formatPlan(EXPLAINER, scenario, plan, format, toDegrees, options);
}

/**
 * The scenario as a mixed-integer model for another solver, in CPLEX LP or free MPS. Its optimum is the best plan's cost
 * or, with a budget, its weight.
 */
export async function formatModel(scenario: Scenario, format: ModelFormat): Promise<string> {
  return (await import("../solve/model")).formatModel(scenario, format);
}

/** CSV has a row for each span in which a sensor's orders stay the same, and SVG is a timeline. GPX and KML have each sensor that ever wakes. */
export function formatSchedule(
  scenario: Scenario,
  schedule: Schedule,
  format: files.ScheduleFormat,
  toDegrees?: files.ToDegrees | null,
  options?: files.FormatOptions,
): string {
  return files.formatSchedule(EXPLAINER, scenario, schedule, format, toDegrees, options);
}
