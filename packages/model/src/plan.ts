import type { Certificate } from "./certificate";

export interface ActiveSensor {
  id: string;
  role: "sense" | "relay";
  /** The next hop toward a sink; null where there are no sinks. */
  next: string | null;
  /** Where the scenario said "any", and the role is "sense". */
  heading?: number;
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
  /** With `survive`: whether it stays covered after any one failure. */
  backedUp?: boolean;
}

export interface Plan {
  version: 1;
  /** "optimal" only when proved. An "infeasible" plan still covers every target that can be covered. */
  status: "optimal" | "feasible" | "infeasible";
  algorithm: string;
  /** The number of awake sensors when every cost is 1. With `sinkCost` it includes the sinks in use. */
  cost: number;
  /** Proved: no plan is cheaper. Null where the algorithm has none. */
  lowerBound: number | null;
  /** In input order. */
  active: ActiveSensor[];
  /** In input order. */
  targets: TargetResult[];
  /**
   * With `sinkCost`, `sinkCapacity` or `minSinks`: the sinks in use, in input order, with how many routes end at each.
   * With `minSinks`, a sink that is only a backup is listed with a load of 0.
   */
  sinks?: { id: string; load: number }[];
  /** In a tradeoff: the budget that it is for. */
  budget?: number;
  /** With a budget: that of the covered targets. */
  weight?: number;
  /** With a budget, proved: no plan within it covers more. Null where the algorithm has no bound. */
  weightBound?: number | null;
  /** "infeasible", but only because groups, aiming or full sinks stood in the search's way: a plan may exist. */
  unproved?: true;
  /** With the option `certificate`: a proof of `lowerBound` or `weightBound`. After "exact" it may prove less than they say. */
  certificate?: Certificate;
}

/** A plan with no object for each row. Its other keys are a plan's. */
export interface PlanColumns extends Omit<Plan, "active" | "targets"> {
  active: {
    /** Positions in the input, rising. */
    sensor: Int32Array;
    /** 1 for "sense" and 0 for "relay". */
    senses: Uint8Array;
    /** It counts the sensors and then the sinks, and is -1 where there are no sinks. */
    next: Int32Array;
    /** Where the plan aims any sensor. NaN for those that it does not. */
    heading?: Float64Array;
  };
  /** In input order, with 1 for true. */
  targets: {
    probability: Float64Array;
    required: Float64Array;
    covered: Uint8Array;
    backedUp?: Uint8Array;
    /** Only those that no plan can cover, by their positions. */
    uncoverable: { target: number; reason: Reason; best: number }[];
  };
}

export interface Schedule {
  version: 1;
  /** "infeasible" as in a plan: the other targets are served. */
  status: "optimal" | "feasible" | "infeasible";
  /** The sum of the durations. */
  lifetime: number;
  /** Proved: no schedule lasts longer. */
  upperBound: number;
  /** Each is a valid plan. */
  shifts: { duration: number; active: ActiveSensor[] }[];
  /** The targets that no plan can cover, or with `survive` back up. */
  uncovered: TargetResult[];
  /** As in a plan. */
  unproved?: true;
}
