export { readPlan, readResult } from "./read/plan";
export { loadScenario, type ReadOptions, readScenario, type ScenarioFiles } from "./read/scenario";
export type { InputFile } from "./read/text";
export {
  type ChartFormat,
  formatPlan,
  formatScenario,
  formatSchedule,
  formatTradeoff,
  type PlanFormat,
} from "./write/format";
export type { Shading } from "./write/site";
