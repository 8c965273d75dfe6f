export { readPlan } from "../files/read/plan";
export { type ReadOptions, readScenario, type ScenarioFiles } from "../files/read/scenario";
export type { InputFile } from "../files/read/text";
export { formatPlan, formatScenario, type PlanFormat } from "../files/write/format";
