export type {
  ActiveSensor,
  Certificate,
  Detection,
  Diagnostic,
  Ground,
  OptionMention,
  Place,
  Plan,
  PlanColumns,
  Reason,
  Scenario,
  Schedule,
  Sensor,
  SensorColumns,
  Sink,
  Target,
  TargetColumns,
  TargetResult,
} from "@wakeset/model";
export { ScenarioError } from "@wakeset/model";
export { type Verdict, verify } from "@wakeset/reference";
export { generate, type GenerateOptions } from "../generate";
export type { Change, ImproveOptions, Orders, Planner } from "../live/api";
export { openPlanner } from "../live/open-planner";
export { type ManyOptions, type ManyResult, type ManyTextResult, solveMany } from "../many/solve-many";
export type { Progress } from "../base/pace";
export type { Algorithm, Options } from "../solve/options";
export { schedule, type ScheduleOptions, type ScheduleProgress } from "../solve/schedule";
export { solve, solveColumns } from "../solve/solve";
export { tradeoff, type TradeoffOptions } from "../solve/tradeoff";
