import { duration, figure, gap, proof, whyUncovered } from "../explain/words";

export { type Advice, advise } from "../explain/advice";
export { summarise, type SummaryOptions } from "../explain/summary";
export { type AugmentingPath, augmentingPaths, detectorsOf, firstDifference } from "../explain/trace";

/** The phrases that `summarise` is made of, for a page that lays them out itself. */
export const words = { duration, figure, gap, proof, whyUncovered };
