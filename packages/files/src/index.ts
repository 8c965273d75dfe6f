export type { Account } from "./read/account";
export type { GivenFiles } from "./read/arguments";
export { outsideOf } from "./read/outlines";
export { readAwake, readPlan, readResult } from "./read/plan";
export type { ReadOptions, ScenarioFiles } from "./read/options";
export { loadScenario, readScenario } from "./read/scenario";
export { type Preview, previewFile } from "./read/preview";
export type { InputFile } from "./read/text";
export {
  type ChartFormat,
  formatPlan,
  formatScenario,
  formatSchedule,
  formatTradeoff,
  type PlanFormat,
  type ScheduleFormat,
} from "./write/format";
export { degreesOf, type ToDegrees } from "./write/degrees";
export { checkFormatOptions, type FormatOptions } from "./write/options";
export type { Findings, Section } from "./write/report";
export type { Shading } from "./write/site";
