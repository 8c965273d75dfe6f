import { COLOURS, drawFigure, type Panel, type Series } from "@wakeset/charts";
import type { Experiment } from "./experiments";
import type { Result } from "./measure";
import { DRAWS } from "./sample";

const STYLES: Record<string, Omit<Series, "points">> = {
  locqal: { label: "LoCQAL", colour: COLOURS.pink, symbol: "diamond", dashes: "8 3 2 3" },
  mwba: { label: "MWBA", colour: COLOURS.orange, symbol: "diamond", dashes: "8 3 2 3" },
  psca: { label: "PSCA", colour: COLOURS.red, symbol: "triangle", dashes: "8 3" },
  mvmfa: { label: "MVMFA", colour: COLOURS.blue, symbol: "square" },
  search: { label: "search", colour: COLOURS.green, symbol: "times", dashes: "4 3" },
  exact: { label: "optimum", colour: COLOURS.black, symbol: "circle", dashes: "1 3", isHollow: true },
};
const SWEEP_COLOURS = [COLOURS.green, COLOURS.blue, COLOURS.red];

function panelOf({ panel, title, axis, algorithms, sweeps }: Experiment, results: Result[], domain: number[]): Panel {
  const series = sweeps.flatMap(({ label }, index) =>
    algorithms.map((algorithm): Series => {
      const own = results.filter(
        (result) => result.panel === panel && result.sweep === label && result.algorithm === algorithm,
      );
      const points = own.map(({ x, mean, margin, proved }) => ({
        x,
        y: mean,
        margin,
        isBound: algorithm === "exact" && proved < DRAWS,
      }));
      const style = STYLES[algorithm];
      return label
        ? { ...style, label: `${style.label}, ${label}`, colour: SWEEP_COLOURS[index], points }
        : { ...style, points };
    }),
  );
  const x = { label: axis, ticks: sweeps[0].points.map((point) => point.x), tickFormat: String };
  return { title: `(${panel.at(-1)}) ${title}`, x, y: { label: "awake sensors", domain }, series };
}

export function drawResults(experiments: Experiment[], results: Result[]): string {
  const domain = [
    Math.min(...results.map(({ mean, margin }) => mean - margin)),
    Math.max(...results.map(({ mean, margin }) => mean + margin)),
  ];
  const panels = experiments.map((experiment) => panelOf(experiment, results, domain));
  const columns = experiments[0].sweeps.length > 1 ? experiments[0].sweeps.length : experiments[0].algorithms.length;
  return drawFigure(
    panels,
    1020,
    columns,
    `The legend holds for every panel. Means of ${DRAWS} solvable draws, with 95% confidence intervals.`,
  );
}
