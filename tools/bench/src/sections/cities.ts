import { fileURLToPath } from "node:url";
import { Run } from "@wakeset/harness/processes";
import { words } from "wakeset/explain";
import type { City, CityResult } from "../city-process";
import { figure, mark, table, whole } from "../report";

const SIZES = [10_000, 100_000, 1_000_000];

/** The city grows denser, and the mesh grows wider. */
const CITIES: Record<string, (nodes: number) => City> = {
  "a city of 20 km, radios of 2 km": (nodes) => ({
    nodes,
    side: 20_000,
    siteEvery: 1,
    limits: { radioRange: 2000, maxHops: 1 },
  }),
  "nodes alone, 3 hops": (nodes) => ({
    nodes,
    side: Math.sqrt(75 * nodes),
    siteEvery: 5,
    limits: { radioRange: 25, maxHops: 3 },
  }),
};

async function run(city: City): Promise<CityResult> {
  const script = fileURLToPath(new URL("../city-process.ts", import.meta.url));
  const output = await new Run(process.execPath, [...process.execArgv, script, JSON.stringify(city)]).output();
  return JSON.parse(output) as CityResult;
}

export async function cities(): Promise<void> {
  const row = table("Dense cities", "field", "nodes", "gateways", "gap", "s", "longest pause, s", "process MB");
  const growths = new Map<string, number>();
  for (const [name, cityOf] of Object.entries(CITIES)) {
    const results: CityResult[] = [];
    for (const nodes of SIZES) {
      const result = await run(cityOf(nodes));
      const { cost, lowerBound, seconds, longestPause, peakMb } = result;
      row(name, whole(nodes), whole(cost), words.gap(cost, lowerBound), ...[seconds, longestPause, peakMb].map(figure));
      results.push(result);
    }
    const [, middle, largest] = results;
    growths.set(`${name}: time`, largest.seconds / middle.seconds / (SIZES[2] / SIZES[1]));
    growths.set(`${name}: memory`, largest.peakMb / middle.peakMb / (SIZES[2] / SIZES[1]));
  }
  for (const [name, growth] of growths) mark(`${name} for a node at 1,000,000 / at 100,000`, growth, "at most", 1.3);
}
