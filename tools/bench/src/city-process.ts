// Places gateways for one field of nodes in a process of its own, so that the peak memory is that solve's.
import { monitorEventLoopDelay } from "node:perf_hooks";
import { setTimeout as sleep } from "node:timers/promises";
import { generate, type Scenario, type SensorColumns, solve } from "wakeset";
import { timed } from "./clock";
import { peakMegabytes } from "./memory";

export interface City {
  nodes: number;
  side: number;
  /** One in so many nodes may host a gateway. */
  siteEvery: number;
  limits: Partial<Scenario>;
}

export interface CityResult {
  cost: number;
  lowerBound: number;
  seconds: number;
  longestPause: number;
  peakMb: number;
}

const { nodes, side, siteEvery, limits } = JSON.parse(process.argv[2]) as City;
const { x = [], y = [] } = generate({ sensors: nodes, targets: 1, side, columns: true }).sensors as SensorColumns;
const scenario = {
  ...{ ...limits, cost: 0, sinkCost: 1, targets: [] },
  sensors: { x, y, force: new Array<"on">(nodes).fill("on") },
  sinks: Array.from({ length: nodes / siteEvery }, (_, row) => ({
    id: `g${row}`,
    x: Number(x[row]),
    y: Number(y[row]),
  })),
};
const delay = monitorEventLoopDelay();
delay.enable();
// The monitor sees only a pause that lies between two of its ticks.
await sleep(30);
const { value, ms } = await timed(() => solve(scenario));
await sleep(30);
const result: CityResult = {
  cost: value.cost,
  lowerBound: value.lowerBound ?? 0,
  seconds: ms / 1000,
  longestPause: delay.max / 1e9,
  peakMb: peakMegabytes(),
};
console.log(JSON.stringify(result));
