export {
  type Code,
  counted,
  type Details,
  codeFor,
  diagnose,
  type Diagnostic,
  markedMessage,
  option,
  type OptionMention,
  type Path,
  ScenarioError,
  show,
  showCount,
  showPath,
  type Warn,
} from "./errors";
export type * from "./certificate";
export { FIELDS, QUESTION_FIELDS, type TableKind } from "./fields";
export { packElevations } from "./elevations";
export { groundAt, standOn, WAVELENGTH } from "./ground";
export { Ids, idText } from "./ids";
export { checkKeys, didYouMean, isRecord } from "./keys";
export { LIMITS } from "./limits";
export { sinkFields } from "./network";
export { BACKED_UP, MET, type Outcome, REASONS, RELAY, SENSE, UNMET } from "./outcome";
export { asGiven, earthCentred } from "./places";
export type { ActiveSensor, Plan, PlanColumns, Reason, Schedule, TargetResult } from "./plan";
export { isSchedule, planShapeFault } from "./plan-shape";
export {
  ANY_HEADING,
  asksOnlyForSinks,
  type Column,
  type Flat,
  type Group,
  hasAimed,
  isAimed,
  isOwned,
  limitOn,
  listsSinks,
  mayBarTargets,
  nodeId,
  nodeOf,
  type Places,
  type Problem,
  type Quota,
  type Terrain,
  valueAt,
  type Walls,
} from "./problem";
export { type NumberField, obeys, RULES } from "./rules";
export type {
  Detection,
  Ground,
  Place,
  Scenario,
  Sensor,
  SensorColumns,
  Sink,
  Target,
  TargetColumns,
} from "./scenario";
export { areaOf, crossingsAt, extentOf, forEachGridPoint, stepsFor } from "./shapes";
export { withPlane } from "./site";
export { forEachRow, inBatches, type Steps } from "./steps";
export { lengthUnit, metresOfSystem } from "./units";
export { batteriesOf, rememberChecks, SCENARIO_KEYS, validate } from "./validate";
export { reachOfPoints, readCurve } from "./curve";
