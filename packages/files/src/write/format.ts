import { type Plan, type Problem, type Scenario, ScenarioError, type Schedule, show, validate } from "@wakeset/model";
import { planAsCsv } from "./csv";
import { tradeoffAsCsv, tradeoffAsSvg } from "./curve";
import { planAsGeoJson } from "./geojson";
import type { Shading } from "./site";
import { planAsSvg } from "./svg";
import { scheduleAsCsv, scheduleAsSvg } from "./timeline";

export type ChartFormat = "json" | "csv" | "svg";
export type PlanFormat = "json" | "csv" | "geojson" | "svg";

function write(result: object, format: string, writers: Record<string, () => string>): string {
  if (format === "json") return `${JSON.stringify(result)}\n`;
  if (Object.hasOwn(writers, format)) return writers[format]();
  throw new ScenarioError(
    `The format is ${show(format)}. Give json, ${Object.keys(writers).slice(0, -1).join(", ")} or svg.`,
  );
}

/** The shading is worked out by the caller, who knows the sensing model. */
export function formatPlan(
  scenario: Scenario,
  plan: Plan,
  format: PlanFormat,
  shade: (problem: Problem, plan: Plan) => Shading | null,
): string {
  return write(plan, format, {
    csv: () => planAsCsv(validate(scenario), plan),
    geojson: () => planAsGeoJson(validate(scenario), plan),
    svg: () => {
      const problem = validate(scenario);
      return planAsSvg(problem, plan, shade(problem, plan));
    },
  });
}

/** CSV has a row for each span in which a sensor's orders stay the same, and SVG is a timeline. */
export function formatSchedule(scenario: Scenario, schedule: Schedule, format: ChartFormat): string {
  return write(schedule, format, {
    csv: () => scheduleAsCsv(validate(scenario), schedule),
    svg: () => scheduleAsSvg(validate(scenario), schedule),
  });
}

/** CSV has a row for each budget, and SVG is the curve. */
export function formatTradeoff(plans: Plan[], format: ChartFormat): string {
  return write(plans, format, { csv: () => tradeoffAsCsv(plans), svg: () => tradeoffAsSvg(plans) });
}

/** A scenario as one line of JSON. Typed columns become arrays. */
export function formatScenario(scenario: Scenario): string {
  const plain = (_: string, value: unknown): unknown => {
    if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array);
    // JSON has no infinity, and would write null, which means that the value is absent.
    return typeof value === "bigint" ? String(value) : value === Infinity ? Number.MAX_VALUE : value;
  };
  return `${JSON.stringify({ version: 1, ...scenario }, plain)}\n`;
}
