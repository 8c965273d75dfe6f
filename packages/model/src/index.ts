export { ScenarioError, show, showCount } from "./errors";
export { Ids, idText } from "./ids";
export { checkKeys, isRecord, nearestName } from "./keys";
export { LIMITS } from "./limits";
export { type Outcome, REASONS, RELAY, SENSE } from "./outcome";
export type { ActiveSensor, Plan, Reason, TargetResult } from "./plan";
export { planShapeFault } from "./plan-shape";
export { type Column, type Group, nodeId, nodeOf, type Places, type Problem, valueAt } from "./problem";
export { type NumberField, obeys, RULES } from "./rules";
export type {
  Columns,
  Detection,
  Place,
  Scenario,
  Sensor,
  SensorColumns,
  Sink,
  Target,
  TargetColumns,
} from "./scenario";
export { validate } from "./validate";
