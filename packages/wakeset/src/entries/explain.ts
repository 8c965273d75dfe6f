import { duration, figure, gap, proof, whyUncovered } from "../explain/words";

export { advise } from "../explain/advice";
export { type Coverage, coverageOf } from "../explain/area";
export { assess, type Assessment, type AssessOptions } from "../explain/assess";
export { summariseAssessment } from "../explain/assessment-summary";
export { type AwakeCheck, checkAwake } from "../explain/awake";
export { type AreaPlan, solveArea } from "../explain/gaps";
export type { Advice } from "../explain/trials";
export { summarise, type SummaryOptions } from "../explain/summary";
export { type AugmentingPath, augmentingPaths, detectorsOf, firstDifference } from "../explain/trace";

/** The phrases that `summarise` is made of, for a page that lays them out itself. */
export const words = { duration, figure, gap, proof, whyUncovered };
