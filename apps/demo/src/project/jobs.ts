import type { JobName, Settings, Shape, Slot } from "./project";

export type Tool = "select" | "move" | "sensor" | "target" | "sink" | "remove" | "ruler" | Shape;

export interface Job {
  label: string;
  /** What to give it, and what it gives back. */
  purpose: string;
  /** What it calls a sensor. */
  noun: string;
  /** The slots that make the site. A file for one of them replaces the example. */
  mainSlots: Slot[];
  /** Further slots that are always shown, and those that are shown on request. */
  slots: Slot[];
  moreSlots: Slot[];
  /** Its own names for slots. */
  slotLabels?: Partial<Record<Slot, string>>;
  /** The settings that are always shown. */
  shows: string[];
  tools: Tool[];
}

export const USUAL_POWER: Settings = { "power.current": 12, "power.relayCurrent": 3, "power.battery": 2600, slot: 24 };

const OF_TABLES = {
  noun: "sensor",
  mainSlots: ["sensors", "targets"],
  slots: ["sinks"],
  moreSlots: ["ground", "obstacles", "curve", "links", "detections", "picture"],
  tools: ["select", "move", "sensor", "target", "sink", "wall", "area", "sites", "remove"],
} satisfies Partial<Job>;

export const JOBS: Record<JobName, Job> = {
  area: {
    label: "Cover an area",
    purpose:
      "Give the outline of a site. You get places for the fewest sensors that cover it, or with a catalogue the cheapest.",
    noun: "sensor",
    mainSlots: ["area"],
    slots: ["ground", "exclude", "catalogue"],
    moreSlots: ["sensors", "sinks", "obstacles", "curve", "picture"],
    slotLabels: { sensors: "Possible sites" },
    shows: ["question", "range", "curve"],
    tools: ["select", "move", "sensor", "target", "sink", "wall", "area", "zone", "remove"],
  },
  sensors: {
    ...OF_TABLES,
    label: "Choose sensors",
    moreSlots: ["catalogue", "exclude", ...OF_TABLES.moreSlots],
    purpose: "Give your sensors and targets. You get the fewest sensors that detect them all and reach a gateway.",
    shows: ["question", "range", "curve", "radioRange", "sinkIds"],
  },
  gateways: {
    label: "Place gateways",
    purpose: "Give the nodes that you have. You get the fewest gateways, and where to put them.",
    noun: "node",
    mainSlots: ["nodes"],
    slots: ["owned", "sinks"],
    moreSlots: ["catalogue", "exclude", "ground", "links", "obstacles", "picture"],
    slotLabels: { sinks: "Possible gateway sites" },
    shows: ["radioRange", "sinkRange", "maxHops", "minSinks", "sinkCapacity"],
    tools: ["select", "move", "sensor", "sink", "zone", "remove"],
  },
  cameras: {
    label: "Aim cameras",
    purpose:
      "Give a floor plan, and draw its walls, the area to watch and the mounts. You get the fewest cameras, aimed.",
    noun: "camera",
    mainSlots: ["picture", "area", "obstacles", "sensors"],
    slots: ["catalogue"],
    moreSlots: ["exclude", "targets", "sinks", "curve", "ground"],
    slotLabels: { picture: "Floor plan", area: "Area to watch", sensors: "Mounts" },
    shows: ["question", "range", "fov"],
    tools: ["select", "move", "ruler", "wall", "area", "sensor", "sites", "target", "remove"],
  },
  life: {
    ...OF_TABLES,
    label: "Make batteries last",
    purpose:
      "Give your sensors and targets. You get shifts that keep every target covered for as long as possible. If a sensor dies or gets a new battery, slide to that day and click it, or open a sheet of ids and charges.",
    shows: ["range", "curve", "radioRange", "sinkIds"],
  },
  study: {
    ...OF_TABLES,
    label: "Study the algorithm",
    purpose: "A random field, as in the 2017 paper. Step through its algorithm, compare others, or check your own.",
    slots: [],
    moreSlots: ["sinks", ...OF_TABLES.moreSlots],
    shows: ["radioRange", "algorithm"],
  },
};

const TABLE = "CSV, Excel, GeoJSON, KML or GPX";
const SHAPES = "GeoJSON, KML, GeoPackage, zipped SHP";

export const SLOTS: Record<Slot, { label: string; takes: string }> = {
  area: { label: "Outline", takes: SHAPES },
  sensors: { label: "Sensors", takes: TABLE },
  targets: { label: "Targets", takes: TABLE },
  nodes: { label: "Nodes", takes: TABLE },
  sinks: { label: "Gateways", takes: TABLE },
  owned: { label: "Gateways you own", takes: "A table of their places, or of node ids" },
  obstacles: { label: "Walls", takes: SHAPES },
  catalogue: { label: "Catalogue", takes: "Devices, with name, cost and range" },
  exclude: { label: "Excluded zones", takes: "Polygons that must be covered, but can hold no device" },
  ground: { label: "Terrain", takes: "GeoTIFF, ASCII grid or SRTM tiles" },
  curve: { label: "Measured curve", takes: "A table of distance and p" },
  links: { label: "Measured links", takes: "A table of from and to" },
  detections: { label: "Measured detections", takes: "A table of sensor, target and p" },
  picture: { label: "Picture", takes: "PNG, JPEG, WebP or SVG" },
  scenario: { label: "Scenario", takes: "A scenario in JSON" },
};

/** Whether the job chooses where sensors are to stand. In the others, they stand already. */
export function choosesSites(job: JobName): boolean {
  return job === "area" || job === "cameras";
}

export function slotLabel(job: JobName, slot: Slot): string {
  return JOBS[job].slotLabels?.[slot] ?? SLOTS[slot].label;
}

/** Whether a further file joins those in the slot. Otherwise it replaces the one that is there. */
export function holdsMany(slot: Slot | undefined): boolean {
  return slot === "ground" || slot === "exclude";
}

export function slotsOf(job: JobName): Slot[] {
  return [...JOBS[job].mainSlots, ...JOBS[job].slots, ...JOBS[job].moreSlots];
}
