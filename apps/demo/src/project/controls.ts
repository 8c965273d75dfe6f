// The settings that the page offers, by their options' names in the library.
import type { Algorithm } from "@wakeset/library";
import { fileIn, type Project, type Slot } from "./project";

/** What is known of a project and of the field that its files last gave. */
export interface Facts {
  project: Project;
  hasSinks: boolean;
  hasGround: boolean;
  /** The places are x and y, and no coordinate system gives their unit. */
  isBarePlane: boolean;
}

export interface Control {
  label: string;
  /** A length is kept in metres, and a percentage as a share of 1. An amount may be typed as in "£12,000". */
  type: "number" | "amount" | "length" | "percent" | "choice" | "text" | "flag";
  unit?: string;
  /** What an empty box means. */
  blank?: string;
  choices?: [value: string | number, label: string][];
  /** Set where it only says how files are read. */
  isOfReading?: boolean;
  /** Whether it can have an effect. Otherwise it is hidden, unless it holds a value. */
  matters(facts: Facts): boolean;
  /** Whether another control has taken its place. It is then hidden, even if it holds a value. */
  isHidden?(facts: Facts): boolean;
  /** Whether it is shown first even in a job that does not list it. */
  isNeeded?(facts: Facts): boolean;
}

export const THOROUGH = 20;

/** The most sensors that each algorithm is offered for. */
export const LARGEST = {
  search: Infinity,
  fast: Infinity,
  exact: 1000,
  mvmfa: Infinity,
  mwba: 3000,
  psca: 300,
  locqal: 10_000,
} satisfies Partial<Record<Algorithm, number>>;

type Test = Control["matters"];

const holds =
  (...slots: Slot[]): Test =>
  ({ project }): boolean =>
    slots.some((slot) => fileIn(project, slot));
const always: Test = () => true;
const detects: Test = ({ project }) => project.job !== "gateways";
const byDistance: Test = (facts) => detects(facts) && !holds("detections")(facts);
const isUncertain: Test = (facts) =>
  detects(facts) && (facts.project.settings.curve !== "disc" || holds("detections")(facts));
const routes: Test = ({ project, hasSinks }) => hasSinks || project.job === "gateways";
const byRadio: Test = (facts) => routes(facts) && !holds("links")(facts);
const onGround: Test = ({ hasGround }) => hasGround;
const hasBudget: Test = ({ project }) => project.settings.question === "budget";
/** An installed plan of chosen sites has money to spend in place of a budget for the whole network. */
const isPaidFor: Test = ({ project }) => Boolean(project.isInstalled && project.answer?.sites);
const isSchedule: Test = ({ project }) => project.settings.question === "schedule";
const hasLinkBudget: Test = ({ project }) => project.settings.linkBudget !== undefined;
const isPlan: Test = (facts) => !isSchedule(facts);
const hasTables: Test = ({ project }) => project.files.some(({ slot }) => slot !== "scenario" && slot !== "picture");

function number(label: string, matters: Test, blank?: string, unit?: string): Control {
  return { label, type: "number", matters, blank, unit };
}

function amount(label: string, matters: Test, blank?: string, unit?: string): Control {
  return { label, type: "amount", matters, blank, unit };
}

function length(label: string, matters: Test, blank?: string): Control {
  return { label, type: "length", matters, blank };
}

function choice(label: string, matters: Test, choices: Control["choices"]): Control {
  return { label, type: "choice", matters, choices };
}

function text(label: string, matters: Test, blank: string): Control {
  return { label, type: "text", matters, blank };
}

const needed = (control: Control): Control => ({ ...control, isNeeded: control.matters });
const ofReading = (control: Control): Control => ({ ...control, isOfReading: true });

/** In the page's order. An absent choice is the first one. */
export const CONTROLS: Record<string, Control> = {
  question: choice("Question", detects, [
    ["cheapest", "The cheapest plan"],
    ["share", "Cover a share"],
    ["budget", "Most for a budget"],
    ["survive", "Survive a failure"],
    ["schedule", "The longest life"],
  ]),
  coverShare: needed({
    label: "Share to cover",
    type: "percent",
    unit: "%",
    matters: ({ project }) => project.settings.question === "share",
  }),
  budget: { ...needed(amount("Budget", hasBudget)), isHidden: isPaidFor },
  spend: { ...needed(amount("Money to spend", hasBudget, "0")), isHidden: (facts): boolean => !isPaidFor(facts) },
  "power.current": needed(number("Sensing draws", isSchedule, "its cost", "mA")),
  "power.relayCurrent": needed(number("Forwarding draws", isSchedule, "the same", "mA")),
  "power.battery": needed(amount("Battery", isSchedule, undefined, "mAh")),
  battery: number(
    "Charge, without units",
    (facts) => isSchedule(facts) && facts.project.settings["power.current"] === undefined,
    "1",
  ),
  slot: needed(number("Shifts in steps of", isSchedule, "any", "h")),
  range: { ...length("Sensing range", byDistance, "from the files"), isNeeded: holds("curve") },
  curve: choice("Detection", (facts) => byDistance(facts) && !holds("curve")(facts), [
    ["exponential", "Fades with distance"],
    ["half-normal", "Falls like a bell"],
    ["disc", "Certain in range"],
  ]),
  epsilon: needed({ label: "Detect with at least", type: "percent", unit: "%", matters: isUncertain }),
  fov: number("Angle of view", byDistance, "all round", "°"),
  heading: number("Heading", ({ project }) => project.settings.fov !== undefined, "aim each one", "°"),
  radioRange: { ...length("Radio range", (facts) => !holds("links")(facts)), isNeeded: byRadio },
  sinkRange: length("Gateway range", byRadio, "each radio's own"),
  maxHops: number("Most hops", routes, "any"),
  minSinks: number("Gateways per node", routes, "1"),
  sinkCapacity: number("Most nodes per gateway", routes, "any"),
  linkBudget: number("Link budget", (facts) => byRadio(facts) && hasTables(facts), "none", "dB"),
  frequency: needed(number("Its frequency", hasLinkBudget, undefined, "MHz")),
  environment: needed(
    choice("Surroundings", hasLinkBudget, [
      ["urban", "Urban"],
      ["suburban", "Suburban"],
      ["open", "Open country"],
    ]),
  ),
  sinkIds: text("Gateway at sensor", holds("sensors"), "its id, if any"),
  "ground.height": needed(number("Mast height", onGround, "2", "m")),
  "ground.targetHeight": number("Target height", (facts) => onGround(facts) && detects(facts), "0", "m"),
  "ground.frequency": number("Radio frequency", onGround, "sight only", "MHz"),
  "ground.blocks": choice("Hills block", onGround, [
    ["both", "Sensing and radio"],
    ["radio", "Radio only"],
    ["sensing", "Sensing only"],
  ]),
  pMin: { label: "Ignore chances below", type: "percent", unit: "%", blank: "20", matters: isUncertain },
  alpha: number(
    "Decay α",
    (facts) => byDistance(facts) && (facts.project.settings.curve ?? "exponential") === "exponential",
    "by the range",
  ),
  cost: amount("Cost per sensor", (facts) => detects(facts) && isPlan(facts), "1"),
  relayCost: amount("Cost of forwarding", (facts) => detects(facts) && routes(facts) && isPlan(facts), "the same"),
  sinkCost: amount("Cost of a gateway", (facts) => routes(facts) && isPlan(facts), "default"),
  currency: text("Currency", isPlan, "such as € or USD"),
  algorithm: choice(
    "Algorithm",
    isPlan,
    Object.keys(LARGEST).map((name) => [name, name]),
  ),
  effort: choice("Effort", ({ project }) => (project.settings.algorithm ?? "search") === "search", [
    [1, "Quick"],
    [THOROUGH, "Thorough"],
    [1e9, "Until stopped"],
  ]),
  crs: ofReading(text("Coordinate system", hasTables, "EPSG:32632, or local")),
  metresPerUnit: ofReading(
    choice("Unit of x and y", (facts) => facts.isBarePlane && hasTables(facts), [
      [1, "Metres, or as the header says"],
      [0.3048, "Feet"],
      [1000, "Kilometres"],
      [0.01, "Centimetres"],
      [0.001, "Millimetres"],
    ]),
  ),
  elevationUnit: ofReading(text("Unit of elevations", holds("ground"), "m or ft")),
  sensorSpacing: ofReading(length("Site spacing", detects, "automatic")),
  targetSpacing: ofReading(length("Target spacing", detects, "automatic")),
  leaves: ofReading(text("Never forward", holds("sensors", "nodes"), "a yes/no column")),
  minLinkQuality: ofReading(number("Least link quality", holds("links"), "0 to 1")),
  minRssi: ofReading(number("Weakest signal", holds("links"), "any", "dBm")),
  encoding: ofReading(text("Text encoding", hasTables, "automatic")),
  skipIncomplete: ofReading({ label: "Skip rows with no place", type: "flag", matters: always }),
};

/** What the column pickers call each field. */
export const FIELD_LABELS: Partial<Record<string, string>> = {
  id: "Name or id",
  name: "Device",
  lat: "Latitude",
  lon: "Longitude",
  x: "East (x)",
  y: "North (y)",
  z: "Altitude (z)",
  height: "Mast height",
  cost: "Cost",
  relayCost: "Cost of forwarding",
  current: "Sensing current",
  relayCurrent: "Forwarding current",
  battery: "Battery charge",
  range: "Own range",
  radioRange: "Own radio range",
  alpha: "Own decay",
  fov: "Own angle of view",
  heading: "Own heading",
  force: "Always on or off",
  epsilon: "Own chance needed",
  weight: "Weight",
  capacity: "Capacity",
  zone: "UTM zone",
  from: "From",
  to: "To",
  quality: "Quality",
  rssi: "Signal strength",
  sensor: "Sensor",
  target: "Target",
  p: "Probability",
  distance: "Distance",
};
