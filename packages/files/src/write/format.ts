import { type Plan, type Problem, type Scenario, ScenarioError, type Schedule, show, validate } from "@wakeset/model";
import { planAsCsv } from "./csv";
import { tradeoffAsCsv, tradeoffAsSvg } from "./curve";
import type { ToDegrees } from "./degrees";
import { entriesOf, type Entry } from "./entries";
import { planAsGeoJson } from "./geojson";
import { listOfBudgets, listOfPlan, listOfShifts, questionOf, reportOf } from "./report";
import type { Shading } from "./site";
import { planAsSvg } from "./svg";
import { scheduleAsCsv, scheduleAsSvg } from "./timeline";
import { asGpx, asKml } from "./waypoints";

export type ChartFormat = "json" | "csv" | "svg" | "html";
export type ScheduleFormat = ChartFormat | "gpx" | "kml";
export type PlanFormat = ScheduleFormat | "geojson";

/** What the writers leave to a caller who knows the sensing model. */
export interface Explainer {
  shadingOf(problem: Problem, plan: Plan): Shading | null;
  summarise(scenario: Scenario, result: Plan | Schedule): string[];
}

function write(result: object, format: string, writers: Record<string, () => string>): string {
  if (format === "json") return `${JSON.stringify(result)}\n`;
  if (Object.hasOwn(writers, format)) return writers[format]();
  throw new ScenarioError(
    `The format is ${show(format)}. Give json, ${Object.keys(writers).slice(0, -1).join(", ")} or svg.`,
    { code: "unsupported" },
  );
}

export function formatPlan(
  explainer: Explainer,
  scenario: Scenario,
  plan: Plan,
  format: PlanFormat,
  toDegrees?: ToDegrees | null,
): string {
  if (format === "json") return write(plan, format, {});
  const problem = validate(scenario);
  const svg = (): string => planAsSvg(problem, plan, explainer.shadingOf(problem, plan));
  return write(plan, format, {
    csv: () => planAsCsv(problem, plan),
    geojson: () => planAsGeoJson(problem, plan),
    gpx: () => asGpx(problem, entriesOf(problem, plan), toDegrees),
    kml: () => asKml(problem, entriesOf(problem, plan), toDegrees),
    html: () =>
      reportOf(
        questionOf(problem),
        explainer.summarise(scenario, plan),
        problem.sensors.places ? svg() : "",
        listOfPlan(problem, entriesOf(problem, plan)),
      ),
    svg,
  });
}

export function formatSchedule(
  explainer: Explainer,
  scenario: Scenario,
  schedule: Schedule,
  format: ScheduleFormat,
  toDegrees?: ToDegrees | null,
): string {
  if (format === "json") return write(schedule, format, {});
  const problem = validate(scenario);
  const unit = scenario.timeUnit ? ` ${scenario.timeUnit}` : "";
  // Each sensor that is ever awake, as it first wakes.
  const everAwake = (): Entry[] => {
    const byId = new Map(
      schedule.shifts.flatMap(({ active }) => active.map((own) => [own.id, own] as const)).reverse(),
    );
    return entriesOf(problem, { active: [...byId.values()].reverse(), targets: schedule.uncovered });
  };
  return write(schedule, format, {
    csv: () => scheduleAsCsv(problem, schedule),
    gpx: () => asGpx(problem, everAwake(), toDegrees),
    kml: () => asKml(problem, everAwake(), toDegrees),
    html: () =>
      reportOf(
        "Who is awake when, so that the batteries last longest?",
        explainer.summarise(scenario, schedule),
        scheduleAsSvg(problem, schedule, unit),
        listOfShifts(schedule, unit && ` (${scenario.timeUnit})`),
      ),
    svg: () => scheduleAsSvg(problem, schedule, unit),
  });
}

/** CSV has a row for each budget, and SVG is the curve. */
export function formatTradeoff(plans: Plan[], format: ChartFormat): string {
  const answer = "Each point is the weight of targets that a budget covers.";
  return write(plans, format, {
    csv: () => tradeoffAsCsv(plans),
    html: () => reportOf("What can each budget cover?", [answer], tradeoffAsSvg(plans), listOfBudgets(plans)),
    svg: () => tradeoffAsSvg(plans),
  });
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
