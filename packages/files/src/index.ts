export { readPlan } from "./read/plan";
export { type ReadOptions, readScenario, type ScenarioFiles } from "./read/scenario";
export type { InputFile } from "./read/text";
export { formatPlan, formatScenario, type PlanFormat } from "./write/format";
