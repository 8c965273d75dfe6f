import type { Certificate } from "./certificate";
import type { Reason } from "./plan";

export const RELAY = 1;
export const SENSE = 2;

export const UNMET = 0;
export const MET = 1;
export const BACKED_UP = 2;

/** What the codes in `Outcome.reasons` stand for. */
export const REASONS: readonly (Reason | undefined)[] = [undefined, "out-of-range", "too-weak", "cut-off"];

/** What every solver returns: a plan in numbers. Nodes are the sensors' rows, followed by the sinks. */
export interface Outcome {
  /** The awake sensors, rising, with their roles and next nodes (-1 for none). */
  rows: Int32Array;
  roles: Uint8Array;
  nextNodes: Int32Array;
  /** By target: the gain that it gets, its reason's code, and with a reason the most that it could get. */
  gains: Float64Array;
  reasons: Uint8Array;
  bestGains: Float64Array;
  /** In the solver's units of cost. */
  lowerBound: number | null;
  isOptimal: boolean;
  /** Where a question was asked, by target: `UNMET`, `MET` or `BACKED_UP`. With a budget the bound is on the weight that is missed. */
  marks?: Uint8Array;
  /** By awake sensor, NaN where the plan does not aim it. */
  headings?: Float64Array;
  /** By awake sensor, where the plan must survive. */
  hasTwoRoutes?: Uint8Array;
  /** The sinks in use, counted from 0 and rising. If this is absent, they are the sinks at which a route ends. */
  sinks?: Int32Array;
  certificate?: Certificate;
}
