import type { Highs, ModelData } from "highs";

/**
 * Minimise the costs of variables from 0 to 1, with each row's sum at least its `least`. Rows are compressed, and their
 * weights are coarse fractions, so that no choice of sensors comes within HiGHS's tolerance of a row without meeting it.
 */
export interface Milp {
  costs: Float64Array;
  least: Float64Array;
  rowStarts: Int32Array;
  columns: Int32Array;
  weights: Float64Array;
  /** Whether the variables must be 0 or 1. */
  isIntegral: boolean;
  /** A known solution in whole numbers, if there is one. */
  start: Float64Array | null;
  /** Whether the costs are whole numbers, and how near a bound must come to prove a cost. */
  isWhole: boolean;
  slack: number;
  seconds: number;
}

export interface MilpResult {
  /** Null if HiGHS found none in time, or failed. */
  values: Float64Array | null;
  /** Infinite if the rows have no solution. */
  bound: number;
  isSolved: boolean;
}

const FEASIBLE_SOLUTION = 2;
const LEAST_SLACK = 1e-4;
/** Above this a double cannot hold a cost down to the slack, so nothing can be proved. */
const LARGEST_COST = 1e15;
/** HiGHS's simplex method can fail on costs above this, and its log advises to scale them down. */
const LARGEST_SAFE_COST = 1e6;
export const NO_ANSWER: MilpResult = { values: null, bound: 0, isSolved: false };
/** The share of an objective that is taken to be rounding error. */
const ROUNDING = 1e-12;
/** The start is nearly always optimal already, so HiGHS's time is better spent on the proof. */
const NO_HEURISTICS = {
  mip_heuristic_effort: 0,
  mip_heuristic_run_feasibility_jump: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
};

/** Any prices on the rows prove a bound, so that of a fractional solve rests on this sum and not on HiGHS. */
function provenBound({ costs, least, rowStarts, columns, weights }: Milp, prices: Float64Array, scale: number): number {
  const reduced = costs.slice();
  let bound = 0;
  let magnitude = 0;
  least.forEach((wanted, row) => {
    const price = prices[row] > 0 ? prices[row] / scale : 0;
    bound += price * wanted;
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
      reduced[columns[at]] -= price * weights[at];
      magnitude += price * Math.abs(weights[at]);
    }
  });
  return Math.max(0, reduced.reduce((sum, cost) => sum + Math.min(0, cost), bound) - ROUNDING * magnitude);
}

/**
 * HiGHS's tolerances are absolute, so fine costs are magnified until the slack is well above them. The bound of a
 * fractional solve does not rest on those tolerances, so its costs are also kept small enough for the simplex method.
 */
function scaleOf({ costs, isIntegral, isWhole, slack }: Milp): number {
  const scale = isWhole ? 1 : LEAST_SLACK / slack;
  return isIntegral ? scale : Math.min(scale, LARGEST_SAFE_COST / costs.reduce((a, b) => Math.max(a, b), 0));
}

/** HiGHS can fail on costs that lie many orders of magnitude apart. The result then has no values and proves nothing. */
export function solveMilp(highs: Highs, milp: Milp): MilpResult {
  try {
    return runHighs(highs, milp);
  } catch (error) {
    if (error instanceof highs.errors.HighsError && !(error instanceof highs.errors.HighsValidationError))
      return NO_ANSWER;
    throw error;
  }
}

function runHighs(highs: Highs, milp: Milp): MilpResult {
  const { costs, least, rowStarts, columns, weights, isIntegral, start, isWhole, slack, seconds } = milp;
  const scale = scaleOf(milp);
  if (costs.some((cost) => cost * scale > LARGEST_COST)) return NO_ANSWER;
  const costOf = (values: Float64Array): number =>
    values.reduce((sum, value, i) => sum + Math.round(value) * costs[i], 0);
  const shape = { numCols: costs.length, numRows: least.length };
  const data: ModelData = {
    ...shape,
    colCost: costs.map((cost) => cost * scale),
    colLower: new Float64Array(costs.length),
    colUpper: new Float64Array(costs.length).fill(1),
    rowLower: least,
    rowUpper: new Float64Array(least.length).fill(highs.infinity),
    matrix: { format: "csr", ...shape, starts: rowStarts, indices: columns, values: weights },
    ...(isIntegral && { integrality: new Int32Array(costs.length).fill(1) }),
  };
  return highs.withModel((model) => {
    model.options.set({
      ...(start && NO_HEURISTICS),
      output_flag: false,
      mip_rel_gap: 0,
      mip_abs_gap: isWhole ? 0.9 : LEAST_SLACK / 10,
      // Its reductions have cut off optimal solutions in several releases.
      presolve: "off",
      time_limit: Math.min(1e9, Math.max(1e-3, seconds)),
    });
    model.passModel(data);
    if (start) model.setSolution({ colValue: start });
    const { modelStatus } = model.run();
    const isSolved = modelStatus === highs.constants.modelStatus.optimal;
    // A start is a solution, so HiGHS's claim that the program is infeasible is believed only where there is no start.
    if (isIntegral && !start && modelStatus === highs.constants.modelStatus.infeasible)
      return { values: null, bound: Infinity, isSolved: true };
    const values =
      Number(model.info.get("primal_solution_status")) === FEASIBLE_SOLUTION ? model.getSolution().colValue : null;
    if (!isIntegral) return { values, bound: provenBound(milp, model.getSolution().rowDual, scale), isSolved };
    if (!start) return { values, bound: 0, isSolved };
    const claimed = Number(model.info.get("mip_dual_bound")) / scale;
    const found = values && isSolved ? costOf(values) : Infinity;
    const allowance = ROUNDING * Math.abs(claimed) + slack / 100;
    // A claim above a known solution is plainly false, and then nothing of it is kept.
    if (!(claimed - allowance - slack <= costOf(start))) return { values, bound: 0, isSolved: false };
    const isTight = found - claimed + allowance < (isWhole ? 1 : slack);
    return { values, bound: Math.max(0, isTight ? found : claimed - allowance), isSolved };
  });
}
