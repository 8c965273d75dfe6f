import type { Algorithm } from "@wakeset/library";

export const SIZES = [100, 300, 1000, 3000, 10_000, 30_000, 100_000, 300_000, 1_000_000];

/** The most sensors for which each is offered. */
export const LARGEST: Record<Algorithm | "reference", number> = {
  search: Infinity,
  fast: Infinity,
  exact: 1000,
  mvmfa: 300_000,
  mwba: 3000,
  psca: 300,
  locqal: 10_000,
  reference: 3000,
};

export const ALGORITHMS = Object.keys(LARGEST).filter((name): name is Algorithm => name !== "reference");
export const EXACT_SECONDS = 15;

export function offeredFor(sensorCount: number): Algorithm[] {
  return ALGORITHMS.filter((name) => sensorCount <= LARGEST[name]);
}

/** All that is needed to make a generated field again. */
export interface Settings {
  sensors: number;
  seed: number;
  epsilon: number;
  radio: number;
  algorithm: Algorithm;
  /** By "sensor.12", "target.3" or "sink.0": where it was moved to, or nothing for a failed sensor. */
  edits: Map<string, number[]>;
}

/** Whatever in a link is missing or out of range gets its default. */
export function settingsIn(hash: string): Settings {
  const query = new URLSearchParams(hash.slice(1));
  const number = (key: string, fallback: number, isGood: (value: number) => boolean): number => {
    const value = Number(query.get(key) ?? NaN);
    return isGood(value) ? value : fallback;
  };
  const edits = [...query].filter(([key]) => /^(sensor|target|sink)\.\d+$/.test(key));
  return {
    sensors: number("sensors", 1000, (value) => SIZES.includes(value)),
    seed: number("seed", 1, Number.isSafeInteger),
    epsilon: number("epsilon", 0.8, (value) => value > 0 && value < 1),
    radio: number("radio", 30, (value) => value > 0 && value < Infinity),
    algorithm: ALGORITHMS.find((name) => name === query.get("algorithm")) ?? "search",
    edits: new Map(edits.map(([key, value]) => [key, value ? value.split("_").map(Number) : []])),
  };
}

export function hashOf({ edits, ...plain }: Settings): string {
  const pairs = [...Object.entries(plain), ...[...edits].map(([key, place]) => [key, place.join("_")])];
  return `#${pairs.map((pair) => pair.join("=")).join("&")}`;
}
