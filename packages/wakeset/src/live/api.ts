import type { ActiveSensor, Plan, Scenario, Sensor, Target } from "@wakeset/model";
import type { Progress } from "../base/pace";

/** What has happened to the field. Removals come first, so one change can move a sensor or a target. */
export interface Change {
  /** Sets `force: "off"` on these sensors. */
  fail?: readonly (string | number)[];
  /** Clears `force: "off"` on these sensors. */
  restore?: readonly (string | number)[];
  /** Each needs an id. */
  addSensors?: readonly Sensor[];
  removeSensors?: readonly (string | number)[];
  /** Each needs an id. */
  addTargets?: readonly Target[];
  removeTargets?: readonly (string | number)[];
}

/** What to tell the network: the difference between the plan before a call and the plan after it. */
export interface Orders {
  /** The entries that are new, or whose role, next hop or heading changed. */
  active: ActiveSensor[];
  /** The sensors that left the plan, including those that failed or were removed. */
  inactive: string[];
  /** The targets that are uncovered now and were not before, including new ones. */
  lost: string[];
  /** The targets that were uncovered and are now covered. */
  regained: string[];
  /** The cost of the whole plan. */
  cost: number;
}

export interface ImproveOptions {
  /** Seconds. Without `effort`, the search uses all of them. */
  timeLimit?: number;
  /** The counted work of the search. Default 1. */
  effort?: number;
  /** The most sensors that may be woken or put to sleep. */
  maxChanges?: number;
  /** Rejects the call with its reason, and leaves the plan as it was before the call. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** A plan that is kept up to date. Calls take effect in the order in which they were made. */
export interface Planner {
  /** Repairs the plan around a change. A bad change rejects with a ScenarioError, and none of it is applied. */
  update(change: Change): Promise<Orders>;
  /** Looks for a cheaper plan. An update ends it early, and it then resolves first with what it has gained. */
  improve(options?: ImproveOptions): Promise<Orders>;
  /** The whole plan. Its `lowerBound` is null unless it is proved for the field as it is now. */
  plan(): Promise<Plan>;
  /** The scenario with every change so far. Its sensors and targets are rows, each with an id. */
  scenario(): Promise<Scenario>;
  /** Ends any `improve`, and frees the planner's memory once the earlier calls are done. Later calls reject. */
  close(): void;
}
