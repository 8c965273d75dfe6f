export interface ActiveSensor {
  id: string;
  role: "sense" | "relay";
  /** The next hop toward a sink; null where there are no sinks. */
  next: string | null;
}

/** No sensor sees the target; all together fall short; or those with a route do. */
export type Reason = "out-of-range" | "too-weak" | "cut-off";

export interface TargetResult {
  id: string;
  /** From the sensors whose role is "sense". */
  probability: number;
  required: number;
  covered: boolean;
  /** Why no plan can cover it. */
  reason?: Reason;
  /** With a reason: the most that any plan can give it. */
  best?: number;
}

export interface Plan {
  version: 1;
  /** "optimal" only when proved. An "infeasible" plan still covers every target that can be covered. */
  status: "optimal" | "feasible" | "infeasible";
  algorithm: string;
  /** The number of awake sensors when every cost is 1. */
  cost: number;
  /** Proved: no plan is cheaper. Null where the algorithm has none. */
  lowerBound: number | null;
  /** In input order. */
  active: ActiveSensor[];
  /** In input order. */
  targets: TargetResult[];
}
