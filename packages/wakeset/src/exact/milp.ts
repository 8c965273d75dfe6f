import type { Highs, ModelData } from "highs";

/** Minimise the costs of variables from 0 to 1, with each row's sum at least its `least`. Rows are compressed. */
export interface Milp {
  costs: Float64Array;
  least: Float64Array;
  rowStarts: Int32Array;
  columns: Int32Array;
  weights: Float64Array;
  /** A known solution in whole numbers. Without one the variables may take fractions. */
  start: Float64Array | null;
  /** The solve may end when the bound is this near. */
  gap: number;
  seconds: number;
}

export interface MilpResult {
  /** Null if time ran out before there was one. */
  values: Float64Array | null;
  bound: number;
  isSolved: boolean;
}

const FEASIBLE_SOLUTION = 2;
/** The start is nearly always optimal already, so HiGHS's time is better spent on the proof. */
const NO_HEURISTICS = {
  mip_heuristic_effort: 0,
  mip_heuristic_run_feasibility_jump: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
};

export function solveMilp(
  highs: Highs,
  { costs, least, rowStarts, columns, weights, start, gap, seconds }: Milp,
): MilpResult {
  const shape = { numCols: costs.length, numRows: least.length };
  const data: ModelData = {
    ...shape,
    colCost: costs,
    colLower: new Float64Array(costs.length),
    colUpper: new Float64Array(costs.length).fill(1),
    rowLower: least,
    rowUpper: new Float64Array(least.length).fill(highs.infinity),
    matrix: { format: "csr", ...shape, starts: rowStarts, indices: columns, values: weights },
    ...(start && { integrality: new Int32Array(costs.length).fill(1) }),
  };
  return highs.withModel((model) => {
    model.options.set({
      ...NO_HEURISTICS,
      output_flag: false,
      mip_rel_gap: 0,
      mip_abs_gap: gap,
      time_limit: Math.min(1e9, Math.max(1e-3, seconds)),
    });
    model.passModel(data);
    if (start) model.setSolution({ colValue: start });
    const isSolved = model.run().modelStatus === highs.constants.modelStatus.optimal;
    const values =
      Number(model.info.get("primal_solution_status")) === FEASIBLE_SOLUTION ? model.getSolution().colValue : null;
    const bound = start
      ? Number(model.info.get("mip_dual_bound"))
      : isSolved
        ? Number(model.info.get("objective_function_value"))
        : 0;
    return { values, bound: Number.isFinite(bound) ? Math.max(0, bound) : 0, isSolved };
  });
}
