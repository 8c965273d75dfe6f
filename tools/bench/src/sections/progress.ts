import { COLOURS, drawFigure, type Panel, type Point } from "@wakeset/charts";
import { type Progress, solve } from "wakeset";
import { words } from "wakeset/explain";
import { table, whole } from "../report";
import { TERRAINS } from "../terrains";

const SENSORS = 10_000;
const LIMITS = [0.05, 0.15, 0.5, 1.5, 5, 15];
const CHARTED = ["the paper's", "short radios", "an area"];

function panelOf(title: string, runs: Progress[]): Panel {
  const pointsOf = (value: (run: Progress) => number): Point[] =>
    runs.map((run) => ({ x: run.seconds, y: value(run) }));
  return {
    title,
    x: { type: "log", label: "seconds", ticks: [0.1, 1, 10], tickFormat: whole },
    y: { label: "awake sensors", tickFormat: whole, labelOffset: 58 },
    series: [
      { label: "plan", colour: COLOURS.green, symbol: "circle", points: pointsOf(({ cost }) => cost) },
      {
        label: "proved lower bound",
        colour: COLOURS.blue,
        symbol: "square",
        points: pointsOf(({ lowerBound }) => lowerBound ?? 0),
      },
    ],
  };
}

/** Returns a chart of plan and bound against time. Each point is a solve of its own, since a limit shapes the search. */
export async function progress(): Promise<string> {
  const row = table("The proved gap against the time limit", "terrain", ...LIMITS.map((limit) => `${limit} s`));
  const panels: Panel[] = [];
  for (const [name, make] of Object.entries(TERRAINS)) {
    const field = make(SENSORS);
    const runs: Progress[] = [];
    await solve(field, { timeLimit: 0.5 });
    for (const timeLimit of LIMITS) {
      const began = performance.now();
      const { cost, lowerBound } = await solve(field, { timeLimit });
      runs.push({ cost, lowerBound, seconds: (performance.now() - began) / 1000 });
    }
    row(name, ...runs.map(({ cost, lowerBound }) => words.gap(cost, lowerBound ?? 0)));
    if (CHARTED.includes(name)) panels.push(panelOf(name, runs));
  }
  return drawFigure(
    panels,
    900,
    2,
    `${whole(SENSORS)} sensors, on one thread. The optimum lies between the two lines.`,
  );
}
