import { type Plan, type Scenario, ScenarioError, show, validate } from "@wakeset/model";
import { planAsCsv } from "./csv";
import { planAsGeoJson } from "./geojson";
import { planAsSvg } from "./svg";

export type PlanFormat = "json" | "csv" | "geojson" | "svg";

const WRITERS = { csv: planAsCsv, geojson: planAsGeoJson, svg: planAsSvg };

/** A plan as the text of a file. Only JSON can be read back as a plan. */
export function formatPlan(scenario: Scenario, plan: Plan, format: PlanFormat): string {
  if (format === "json") return `${JSON.stringify(plan)}\n`;
  if (!Object.hasOwn(WRITERS, format))
    throw new ScenarioError(`The format is ${show(format)}. Give json, csv, geojson or svg.`);
  return WRITERS[format](validate(scenario), plan);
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
