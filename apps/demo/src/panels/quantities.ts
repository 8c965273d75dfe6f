import type { Ground, Scenario } from "@wakeset/library";
import { type Power, USUAL_POWER } from "../jobs";
import type { Project } from "../project/field";

/** A number that the user can set. Undefined is an empty box. */
export interface Quantity {
  label: string;
  /** The name in the library of the option that it sets. */
  option?: string;
  /** "length" stands for the scenario's own unit. */
  unit: string;
  /** What an empty box means. */
  blank?: string;
  get(project: Project): number | undefined;
  set(project: Project, value: number | undefined): Project;
  /** Where this is false, it would do nothing, and is hidden. */
  matters(project: Project): boolean;
}

type NumberKey = { [Key in keyof Scenario]-?: Scenario[Key] extends number | undefined ? Key : never }[keyof Scenario];

/** A link holds no other settings than these. */
const LINKED = ["epsilon", "radioRange", "budget", "survive"];

export function withSettings(project: Project, change: Partial<Scenario>): Project {
  const recipe = Object.keys(change).every((key) => LINKED.includes(key)) ? project.recipe : null;
  return { ...project, recipe, scenario: { ...project.scenario, ...change } };
}

const senses = ({ job, scenario }: Project): boolean => job !== "gateways" && !scenario.detections;
const routes = ({ job, scenario }: Project): boolean => job === "sensors" || scenario.sinks.length > 0;

function setting(key: NumberKey, label: string, unit: string, matters: Quantity["matters"], blank?: string): Quantity {
  return {
    option: key,
    label,
    unit,
    blank,
    matters,
    get: ({ scenario }) => scenario[key],
    set: (project, value) => withSettings(project, { [key]: value }),
  };
}

function percentage(key: NumberKey, label: string, matters: Quantity["matters"], blank?: string): Quantity {
  const scaled = (value: number | undefined, factor: number): number | undefined =>
    value && Number((value * factor).toPrecision(12));
  return {
    ...{ option: key, label, unit: "%", blank, matters },
    get: ({ scenario }) => scaled(scenario[key], 100),
    set: (project, value) => withSettings(project, { [key]: scaled(value, 0.01) }),
  };
}

export function withGround(project: Project, change: Partial<Ground>): Project {
  return withSettings(project, { ground: { ...(project.scenario.ground as Ground), ...change } });
}

function ofGround(key: "height" | "targetHeight" | "frequency", label: string, unit: string, blank: string): Quantity {
  return {
    ...{ option: `ground.${key}`, label, unit, blank },
    matters: ({ scenario }) => Boolean(scenario.ground),
    get: ({ scenario }) => scenario.ground?.[key],
    set: (project, value) => withGround(project, { [key]: value }),
  };
}

function ofPower(key: keyof Power, label: string, unit: string, blank?: string): Quantity {
  return {
    ...{ option: key === "slot" ? key : `power.${key}`, label, unit, blank },
    matters: ({ isSchedule }) => isSchedule,
    get: ({ power }) => power?.[key],
    set: (project, value) => ({
      ...project,
      power: { ...(project.power ?? USUAL_POWER), [key]: value ?? (blank ? undefined : USUAL_POWER[key]) },
    }),
  };
}

function ofPicture(side: "left" | "bottom" | "width", label: string): Quantity {
  return {
    ...{ label, unit: "length" },
    matters: ({ floorPlan }) => Boolean(floorPlan),
    get: ({ floorPlan }) => floorPlan?.[side],
    set: ({ floorPlan, ...rest }, value) => ({
      ...rest,
      floorPlan: floorPlan && {
        ...floorPlan,
        [side]: value === undefined || (side === "width" && value <= 0) ? floorPlan[side] : value,
      },
    }),
  };
}

/** By the id of its box, in the page's order. */
export const QUANTITIES: Record<string, Quantity> = {
  budget: {
    ...setting("budget", "Budget", "", ({ scenario }) => scenario.budget !== undefined),
    set: (project, budget = 0) => withSettings(project, { budget }),
  },
  current: ofPower("current", "Sensing draws", "mA"),
  "relay-current": ofPower("relayCurrent", "Forwarding draws", "mA", "the same"),
  battery: ofPower("battery", "Battery", "mAh"),
  slot: ofPower("slot", "Shifts in steps of", "h", "any"),
  range: setting("range", "Sensing range", "length", senses, "their own"),
  epsilon: percentage(
    "epsilon",
    "Detect with at least",
    ({ job, scenario }) => job !== "gateways" && (scenario.curve !== "disc" || scenario.epsilon !== undefined),
  ),
  "p-min": percentage(
    "pMin",
    "Ignore chances below",
    (project) => senses(project) && project.scenario.curve !== "disc",
    "20",
  ),
  fov: {
    ...setting("fov", "Angle of view", "°", senses, "all around"),
    set: (project, fov) => withSettings(project, { fov, heading: fov && (project.scenario.heading ?? "any") }),
  },
  heading: {
    ...{ option: "heading", label: "Heading", unit: "°", blank: "aim them" },
    matters: ({ scenario }) => scenario.fov !== undefined,
    get: ({ scenario: { heading } }) => (heading === "any" ? undefined : heading),
    set: (project, value) => withSettings(project, { heading: value ?? "any" }),
  },
  alpha: setting("alpha", "Decay α", "", (project) => senses(project) && !project.scenario.curve, "by the range"),
  radio: setting("radioRange", "Radio range", "length", (project) => routes(project) && !project.scenario.links),
  hops: setting("maxHops", "Most hops", "", routes, "any"),
  capacity: setting("sinkCapacity", "Nodes for a gateway", "", routes, "any"),
  "sink-cost": setting(
    "sinkCost",
    "Cost of a gateway",
    "",
    (project) => routes(project) && !project.isSchedule,
    "they stand",
  ),
  "sensing-cost": setting("cost", "Cost of sensing", "", ({ job, power }) => job !== "gateways" && !power, "1"),
  "relay-cost": setting(
    "relayCost",
    "Cost of forwarding",
    "",
    (project) => routes(project) && !project.power,
    "the same",
  ),
  height: ofGround("height", "Mast height", "m", "2"),
  "target-height": ofGround("targetHeight", "Target height", "m", "0"),
  frequency: ofGround("frequency", "Frequency", "MHz", "sight only"),
  "floor-width": ofPicture("width", "The picture's true width"),
  "floor-left": ofPicture("left", "Its left edge"),
  "floor-bottom": ofPicture("bottom", "Its lower edge"),
};
