import { fileURLToPath } from "node:url";
import { Run } from "@wakeset/harness/processes";
import { words } from "wakeset/explain";
import type { City, CityResult } from "../city-process";
import { figure, mark, table, whole } from "../report";

const SIZES = [30_000, 300_000, 1_000_000];

/** Every node may host a gateway. The city grows denser, and the mesh grows wider. */
const CITIES: Record<string, (nodes: number) => City> = {
  "a city of 20 km, radios of 2 km": (nodes) => ({ nodes, side: 20_000, limits: { radioRange: 2000, maxHops: 1 } }),
  "a mesh of 3 hops": (nodes) => ({ nodes, side: 10 * Math.sqrt(nodes), limits: { radioRange: 30, maxHops: 3 } }),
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
    const secondsPerNode: number[] = [];
    for (const nodes of SIZES) {
      const { cost, lowerBound, seconds, longestPause, peakMb } = await run(cityOf(nodes));
      row(name, whole(nodes), whole(cost), words.gap(cost, lowerBound), ...[seconds, longestPause, peakMb].map(figure));
      secondsPerNode.push(seconds / nodes);
    }
    growths.set(name, secondsPerNode[2] / secondsPerNode[1]);
  }
  for (const [name, growth] of growths)
    mark(`${name}: time for a node at 1,000,000 / at 300,000`, growth, "at most", 1.3);
}
