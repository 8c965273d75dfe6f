import loadHighs from "highs";

const highs = await loadHighs();

export interface ModelResult {
  /** Infinity if no solution was found in time. */
  cost: number;
  isProved: boolean;
  ms: number;
}

/** Minimises a model in LP format whose objective is a whole number. The time leaves out writing the model. */
export function solveModel(model: string, seconds: number): ModelResult {
  const began = performance.now();
  const { Status, ObjectiveValue } = highs.solve(model, { time_limit: seconds, mip_abs_gap: 0.99 });
  return {
    cost: Math.round(ObjectiveValue) || Infinity,
    isProved: Status === "Optimal",
    ms: performance.now() - began,
  };
}
