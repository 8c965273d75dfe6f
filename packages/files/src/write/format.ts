import { type Plan, type Problem, type Scenario, ScenarioError, type Schedule, show } from "@wakeset/model";
import { Labels, withMergedShifts } from "../labels";
import { checkKeptExist } from "../read/keep";
import { planAsCsv } from "./csv";
import { tradeoffAsCsv, tradeoffAsSvg } from "./curve";
import type { ToDegrees } from "./degrees";
import { entriesOf, type Entry, type TableEntry, unservedEntries } from "./entries";
import { planAsGeoJson } from "./geojson";
import { listOfBudgets, listOfShifts, listsOfPlan } from "./lists";
import { checkFormatOptions, type FormatOptions } from "./options";
import { type Findings, reportOf } from "./report";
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
  findingsOfPlan(labels: Labels, plan: Plan, shading: Shading | null): Findings;
  findingsOfSchedule(labels: Labels, schedule: Schedule): Findings;
}

function write(result: object, format: string, writers: Record<string, () => string>): string {
  if (format === "json") return `${JSON.stringify(result)}\n`;
  if (Object.hasOwn(writers, format)) return writers[format]();
  throw new ScenarioError(
    `The format is ${show(format)}. Give json, ${Object.keys(writers).slice(0, -1).join(", ")} or svg.`,
    { code: "unsupported" },
  );
}

function labelsFor(scenario: Scenario, plan: Pick<Plan, "active" | "sinks">, options: FormatOptions): Labels {
  checkFormatOptions(options);
  const labels = new Labels(scenario, plan, options);
  checkKeptExist(options.keep ?? [], scenario);
  return labels;
}

export function formatPlan(
  explainer: Explainer,
  scenario: Scenario,
  plan: Plan,
  format: PlanFormat,
  toDegrees?: ToDegrees | null,
  options: FormatOptions = {},
): string {
  if (format === "json") return write(plan, format, {});
  const labels = labelsFor(scenario, plan, options);
  const { problem } = labels;
  const { picture } = options;
  const entries = entriesOf(labels, plan);
  const report = (): string => {
    const shading = explainer.shadingOf(problem, plan);
    const findings = explainer.findingsOfPlan(labels, plan, shading);
    const map = problem.sensors.places ? planAsSvg(labels, plan, entries, { shading, picture, isInReport: true }) : "";
    return reportOf(
      { ...findings, sections: [...listsOfPlan(labels, plan, entries), ...findings.sections] },
      map,
      options,
    );
  };
  const tabled = (): TableEntry[] => [...entries, ...unservedEntries(labels)];
  return write(plan, format, {
    csv: () => planAsCsv(labels, plan, tabled()),
    geojson: () => planAsGeoJson(labels, tabled()),
    gpx: () => asGpx(labels, entries, toDegrees),
    kml: () => asKml(labels, entries, toDegrees),
    html: report,
    svg: () => planAsSvg(labels, plan, entries, { shading: explainer.shadingOf(problem, plan), picture }),
  });
}

export function formatSchedule(
  explainer: Explainer,
  scenario: Scenario,
  schedule: Schedule,
  format: ScheduleFormat,
  toDegrees?: ToDegrees | null,
  options: FormatOptions = {},
): string {
  if (format === "json") return write(schedule, format, {});
  // Each sensor that is ever awake, as it first wakes.
  const byId = new Map(schedule.shifts.flatMap(({ active }) => active.map((own) => [own.id, own] as const)).reverse());
  const active = [...byId.values()].reverse();
  const labels = labelsFor(scenario, { active }, options);
  const everAwake = (): Entry[] => entriesOf(labels, { active, targets: schedule.uncovered });
  const merged = withMergedShifts(schedule);
  const report = (): string => {
    const findings = explainer.findingsOfSchedule(labels, schedule);
    const sections = [listOfShifts(labels, merged), ...findings.sections];
    return reportOf({ ...findings, sections }, scheduleAsSvg(labels, merged, true), options);
  };
  return write(schedule, format, {
    csv: () => scheduleAsCsv(labels, schedule),
    gpx: () => asGpx(labels, everAwake(), toDegrees),
    kml: () => asKml(labels, everAwake(), toDegrees),
    html: report,
    svg: () => scheduleAsSvg(labels, merged),
  });
}

/** CSV has a row for each budget, and SVG is the curve. */
export function formatTradeoff(plans: Plan[], format: ChartFormat): string {
  const [question, answer] = [
    "What can each budget cover?",
    "Each point is the weight of targets that a budget covers.",
  ];
  return write(plans, format, {
    csv: () => tradeoffAsCsv(plans),
    html: () => reportOf({ question, answer, figures: [], sections: [listOfBudgets(plans)] }, tradeoffAsSvg(plans)),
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
