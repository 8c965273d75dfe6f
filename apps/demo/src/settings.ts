import type { Algorithm } from "@wakeset/library";
import type { Field } from "./project/field";

export const SIZES = [100, 300, 1000, 3000, 10_000, 30_000, 100_000, 300_000, 1_000_000];

/** The most sensors for which each is offered. */
export const LARGEST = {
  search: Infinity,
  fast: Infinity,
  exact: 1000,
  mvmfa: Infinity,
  mwba: 3000,
  psca: 300,
  locqal: 10_000,
  reference: 3000,
} satisfies Partial<Record<Algorithm | "reference", number>>;

type Offered = Exclude<keyof typeof LARGEST, "reference">;

export const ALGORITHMS = Object.keys(LARGEST).filter((name): name is Offered => name !== "reference");
export const EXACT_SECONDS = 15;

export function isFromPaper(algorithm: Algorithm): boolean {
  return !["search", "fast", "exact"].includes(algorithm);
}

export function offeredFor({ sensorCount, scenario, project }: Field): Algorithm[] {
  const isPlain = scenario.budget === undefined && !scenario.survive;
  if (project.isSchedule) return ["search"];
  return ALGORITHMS.filter((name) => sensorCount <= LARGEST[name] && (isPlain || !isFromPaper(name)));
}
