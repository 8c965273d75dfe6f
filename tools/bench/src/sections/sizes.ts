import { COLOURS, drawFigure, type Series } from "@wakeset/charts";
import { type Options, solve } from "wakeset";
import { timed } from "../clock";
import { fieldOf } from "../fields";
import { figure, mark, table, whole } from "../report";
import { runTrial, type TrialResult } from "../trial";

const SIZES = [300, 3000, 10_000, 100_000, 1_000_000];

const CONTENDERS: (Omit<Series, "points"> & { options: Options; largest: number })[] = [
  {
    label: "reference mvmfa",
    options: { algorithm: "mvmfa", engine: "reference" },
    largest: 10_000,
    colour: COLOURS.red,
    symbol: "triangle",
  },
  { label: "mvmfa", options: { algorithm: "mvmfa" }, largest: Infinity, colour: COLOURS.blue, symbol: "square" },
  { label: "fast", options: { algorithm: "fast" }, largest: Infinity, colour: COLOURS.orange, symbol: "diamond" },
  { label: "search", options: {}, largest: Infinity, colour: COLOURS.green, symbol: "circle" },
];

/** The median ratio of one large solve to a tenth of ten small ones, in turns, so that a busy machine slows both alike. */
async function growthOf(options: Options, turns: number): Promise<number> {
  const [small, large] = [fieldOf(100_000), fieldOf(1_000_000)];
  const ratios = [];
  for (let turn = 0; turn < turns; turn++) {
    let smallMs = 0;
    for (let run = 0; run < 10; run++) smallMs += (await timed(() => solve(small, options))).ms / 10;
    ratios.push((await timed(() => solve(large, options))).ms / smallMs);
  }
  return ratios.sort((a, b) => a - b)[turns >> 1];
}

/** Returns a chart of time against size. */
export async function sizes(): Promise<string> {
  const row = table(
    "Time against size",
    "algorithm",
    "sensors",
    "awake",
    "bound",
    "cold ms",
    "warm ms",
    "wasm MB",
    "process MB",
  );
  const results: Record<string, Record<number, TrialResult>> = {};
  for (const sensors of SIZES) {
    for (const { label, options } of CONTENDERS.filter(({ largest }) => sensors <= largest)) {
      const result = ((results[label] ??= {})[sensors] = await runTrial({ sensors, options }));
      const { cost, lowerBound, coldMs, warmMs, wasmMb, peakMb } = result;
      row(
        label,
        whole(sensors),
        whole(cost),
        lowerBound === null ? "" : whole(lowerBound),
        ...[coldMs, warmMs, wasmMb, peakMb].map(figure),
      );
    }
  }
  mark("fast, time at 1,000,000 / time at 100,000", await growthOf({ algorithm: "fast" }, 9), "at most", 13);
  mark("search, time at 1,000,000 / time at 100,000", await growthOf({}, 3), "at most", 13);
  mark("fast, wasm MB at 1,000,000", results.fast[1e6].wasmMb, "at most", 400);

  const series = CONTENDERS.map((style) => ({
    ...style,
    points: Object.entries(results[style.label]).map(([x, { warmMs }]) => ({ x: Number(x), y: warmMs })),
  }));
  const x = { type: "log", label: "sensors", ticks: [1e3, 1e4, 1e5, 1e6], tickFormat: whole, insetRight: 30 } as const;
  const y = {
    type: "log",
    label: "milliseconds",
    ticks: [0.1, 1, 10, 100, 1e3, 1e4],
    tickFormat: whole,
    nice: false,
    inset: 12,
    labelOffset: 60,
  } as const;
  return drawFigure(
    [{ title: "Time of a solve", x, y, series }],
    700,
    4,
    "Warm, from typed columns to the finished plan. One target for every 15 sensors.",
  );
}
