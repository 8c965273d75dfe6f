import type { Algorithm, GenerateOptions } from "wakeset";

export type Setting = Required<Pick<GenerateOptions, "sensors" | "targets" | "epsilon" | "radioRange">> & {
  side?: number;
};

export interface Sweep {
  /** Tells apart the sweeps of one panel. */
  label: string;
  points: { x: number; setting: Setting }[];
}

export interface Experiment {
  panel: string;
  title: string;
  axis: string;
  algorithms: Algorithm[];
  sweeps: Sweep[];
}

const USUAL: Setting = { sensors: 300, targets: 20, epsilon: 0.8, radioRange: 40 };
const OURS: Algorithm[] = ["search", "exact"];

function sweep(values: number[], change: (x: number) => Partial<Setting>, label = ""): Sweep {
  return { label, points: values.map((x) => ({ x, setting: { ...USUAL, ...change(x) } })) };
}

function byTargetsAndEpsilon(
  figure: number,
  axis: string,
  values: number[],
  change: (x: number) => Partial<Setting>,
): Experiment[] {
  return [15, 20, 25].map((targets, index) => ({
    panel: `${figure}${"abc"[index]}`,
    title: `${targets} targets`,
    axis,
    algorithms: ["mvmfa", ...OURS],
    sweeps: [0.7, 0.8, 0.9].map((epsilon) =>
      sweep(values, (x) => ({ targets, epsilon, ...change(x) }), `ε = ${epsilon}`),
    ),
  }));
}

const AGAINST_MWBA: Algorithm[] = ["mwba", "mvmfa", ...OURS];
const AGAINST_THE_REST: Algorithm[] = ["locqal", "psca", "mvmfa", ...OURS];

export const FIGURES: Record<number, Experiment[]> = {
  7: byTargetsAndEpsilon(7, "sensors in the field", [100, 150, 200, 250, 300], (sensors) => ({ sensors })),
  8: byTargetsAndEpsilon(8, "m² for each sensor", [75, 80, 85, 90, 95, 100], (area) => ({
    side: 150,
    sensors: Math.round(150 ** 2 / area),
  })),
  9: [
    {
      panel: "9a",
      title: "300 sensors, 20 targets",
      axis: "ε",
      algorithms: AGAINST_MWBA,
      sweeps: [sweep([0.5, 0.6, 0.7, 0.8, 0.9], (epsilon) => ({ epsilon }))],
    },
    {
      panel: "9b",
      title: "300 sensors, ε = 0.8",
      axis: "targets",
      algorithms: AGAINST_MWBA,
      sweeps: [sweep([10, 15, 20, 25, 30], (targets) => ({ targets }))],
    },
  ],
  10: [
    {
      panel: "10a",
      title: "150 sensors, 20 targets, ε = 0.8",
      axis: "radio range (m)",
      algorithms: AGAINST_THE_REST,
      sweeps: [sweep([18, 22, 26, 30, 34, 38, 42], (radioRange) => ({ sensors: 150, radioRange }))],
    },
    {
      panel: "10b",
      title: "150 sensors, radio range 40 m, ε = 0.8",
      axis: "targets",
      algorithms: AGAINST_THE_REST,
      sweeps: [sweep([10, 13, 16, 19, 22, 25, 28], (targets) => ({ sensors: 150, targets }))],
    },
  ],
};
