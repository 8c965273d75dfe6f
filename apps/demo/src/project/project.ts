// The document. Everything on screen is derived from it, and undo, autosave and the project file all hold it whole.
import type { ActiveSensor, Place, Plan } from "@wakeset/library";
import type { ScenarioFiles } from "@wakeset/library/files";

export type JobName = "area" | "sensors" | "gateways" | "cameras" | "life" | "study";
export type Slot = keyof ScenarioFiles | "picture";
export type Kind = "sensor" | "target" | "sink";
export type Shape = "wall" | "area" | "sites" | "zone";

/** By the option's name in the library. A box that holds no number keeps its text, so that it can be saved. */
export type Settings = Readonly<Partial<Record<string, number | string | boolean>>>;

/** A user's file, and how it is read. */
export interface HeldFile {
  /** Identifies the bytes, so that they are compared and stored only once. */
  readonly id: string;
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly slot: Slot;
  readonly layer?: string;
  /** For a field, the column that the user chose: a name, a position from 1, or "none". */
  readonly columns: Readonly<Record<string, string>>;
  /** The user's own columns that the downloads carry. */
  readonly keep?: readonly string[];
  readonly isExample?: boolean;
}

export interface RandomField {
  readonly sensors: number;
  readonly seed: number;
  /** Square metres for each sensor. Default: the paper's 75. */
  readonly room?: number;
}

/** Names a sensor, a target or a gateway. The place finds it again after another reading has changed the ids. */
export interface Reference {
  readonly kind: Kind;
  readonly id: string;
  readonly at?: Place;
  /** For a point of a grid: how far the ground that it stands for reaches each way, in the units of y or of latitude. */
  readonly reach?: number;
}

/**
 * `clearance` is how far a sensor stays from any wall, in the units of its place. Every plan uses a pinned sensor, with the device that it had.
 * `filed` is the place that a moved item had in its file. The move lapses if a later file gives another.
 */
export type Edit =
  | { type: "add"; kind: Kind; id: string; at: Place; clearance?: number }
  | { type: "move"; item: Reference; to: Place; clearance?: number; isPinned?: boolean; device?: string; filed?: Place }
  | { type: "remove" | "fail"; item: Reference }
  // With `isNew`, a new device is still to be put in the failed one's place.
  | { type: "restore"; item: Reference; isNew?: boolean }
  // One battery was measured or replaced, and holds this charge, in mAh if it has a unit.
  | { type: "charge"; item: Reference; charge: number }
  // An area that was added from a file has a name.
  | { type: "draw"; shape: Shape; points: readonly Place[]; name?: string }
  // The first few points are enough to identify the shape.
  | { type: "erase"; shape: Shape; points: readonly Place[] }
  // A schedule has run for `time`, up to its shift number `shift`, and has drawn this charge from each battery, in mAh if it has a unit.
  | { type: "advance"; time: number; shift: number; drawn: [id: string, charge: number, at?: Place][] }
  // The batteries in the file were measured at this point, so what was drawn before it is already taken off.
  | { type: "measure" };

/** What a set of orders changed, so that the plan from before it can be rebuilt. */
export interface Reversal {
  /** The earlier entries of the sensors that got an order. */
  readonly active: readonly ActiveSensor[];
  /** The ids of the sensors that the earlier plan did not use. */
  readonly added: readonly string[];
  /** The ids of the targets that lost or regained their coverage. */
  readonly lost: readonly string[];
  readonly regained: readonly string[];
  readonly sinks?: Plan["sinks"];
  /** The sensors and gateways that were moved, each with its earlier place. */
  readonly moved?: readonly Reference[];
}

/** A site that a plan has used. Its position in the answer's list, from 1, is its number. */
export interface UsedSite {
  readonly id: string;
  /** For a point of a grid: its place before any edit. A later grid gets a site with the same id there. */
  readonly at?: Place;
  /** With a catalogue: the rows of the devices that plans have put there, without their place. */
  readonly devices?: readonly Readonly<Record<string, number | string | null>>[];
}

/** What a reading takes over from the plans before it, whatever the files and the settings now give. */
export interface Carried {
  readonly sites: readonly UsedSite[];
  /** The ids of the sites that the last plan or its orders use. They remain outside the outline too. */
  readonly inUse: readonly string[];
  /** If the plan is installed: the ids of its sensors and gateways. They remain if the catalogue no longer has their device. */
  readonly installed?: readonly string[];
}

export interface NamedPlace {
  readonly name: string;
  /** Of the sensor that stands there. */
  readonly id?: string;
  readonly at: Place;
}

/** What to tell the network, to take it from one answer to the next. */
export interface OrderSet {
  /** What led to it, such as "Failed 12". */
  readonly cause: string;
  /** In a schedule, how long the network had run by then. */
  readonly time: number;
  /** How many of the project's edits had been made by then. */
  readonly editCount: number;
  /** One sentence for each order. */
  readonly lines: readonly string[];
  /** Where each device that gets an order stands. The lines give no coordinates, since scaling the picture changes them. */
  readonly places?: readonly NamedPlace[];
  /** Absent in a schedule, and where no orders lead from the plan before. */
  readonly reversal?: Reversal;
  /** Set once the orders, or the plan that they lead to, were downloaded. Someone may then be carrying them out. */
  readonly isSent?: boolean;
  /** Set where the orders lead to a repair, and not to a new plan. */
  readonly isRepair?: boolean;
}

export interface Answer {
  /** The files and settings that it answers, as `setupOf` gives them. */
  readonly setup: string;
  /** How many of the project's edits it takes into account. */
  readonly editCount: number;
  /** The plan or the schedule as JSON. Text is copied to a worker or to storage far faster than 100,000 objects. */
  readonly result: string;
  /** The share of the areas that is covered, from 0 to 1, and what the library says of the gaps. */
  readonly areaShare?: number;
  readonly gaps?: string;
  /** The ids of the nodes that no gateway can reach, or of a schedule's flat batteries. The answer is for the others. */
  readonly leftOut?: string[];
  /** Every set of orders so far, the oldest first. Each answer takes over those of the one before it, and adds its own. */
  readonly orders?: readonly OrderSet[];
  /** Where a file's sensors have no names: text that changes when its row numbers come to mean other places. */
  readonly numbering?: string;
  /** Where sites are chosen: those of this answer, after those of the earlier answers that orders lead from. */
  readonly sites?: readonly UsedSite[];
  /** What the reading took over for this answer. */
  readonly carried?: Carried;
  /** Why it is out of date, where no edit, file or setting says so. The next answer may still repair it. */
  readonly outdatedBy?: string;
  /** Set once orders that led to it were withdrawn, and cannot be reversed. No orders can then start from it. */
  readonly isVoid?: boolean;
  /** Set where it repairs the answer before it. */
  readonly isRepair?: boolean;
  /** Set where it comes from a file of the user's, so that its bound is only a claim. */
  readonly isGiven?: boolean;
  /** Set where solving the project again gives this very answer. */
  readonly isRepeatable?: boolean;
}

export interface Project {
  readonly name: string;
  readonly job: JobName;
  readonly random?: RandomField;
  readonly files: readonly HeldFile[];
  readonly settings: Settings;
  /** In order. They are applied on top of whatever the files give, so they outlive any change of file or setting. */
  readonly edits: readonly Edit[];
  /** Where the picture lies, in the units of x and y. */
  readonly picture?: { readonly left: number; readonly bottom: number; readonly width: number };
  /** The files behind a field that an earlier release saved, which may have been edited since they were read. */
  readonly originals?: { readonly files: readonly HeldFile[]; readonly settings: Settings };
  /** Set where the user has said that the plan is in use. Later changes come with orders, and repair the plan where they can. */
  readonly isInstalled?: boolean;
  /** The ids that the user last pasted, to check an algorithm of their own. */
  readonly ownList?: string;
  /** The latest answer. It is shown only while `currentAnswer` returns it. */
  readonly answer?: Answer;
}

export function newId(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(3)), (part) => part.toString(36)).join("");
}

export function holdFile(name: string, contents: Uint8Array | string, slot: Slot): HeldFile {
  const bytes = typeof contents === "string" ? new TextEncoder().encode(contents) : contents;
  return { id: newId(), name, bytes, slot, columns: {} };
}

export function fileIn({ files }: Pick<Project, "files">, slot: Slot): HeldFile | undefined {
  return files.find((file) => file.slot === slot);
}

/** What `setupOf` writes as JSON. */
export type Setup = [
  job: JobName,
  random: RandomField | undefined,
  files: [id: string, slot: Slot, layer: string | undefined, columns: HeldFile["columns"]][],
  settings: [option: string, value: Settings[string]][],
];

/** Text that changes whenever anything but the edits could change the answer. The currency and the kept columns cannot. */
export function setupOf({ job, random, files, settings: { currency: _, ...settings } }: Project): string {
  const tables = files.filter(({ slot }) => slot !== "picture");
  return JSON.stringify([
    job,
    random,
    tables.map(({ id, slot, layer, columns }) => [id, slot, layer, columns]),
    Object.entries(settings).sort(),
  ] satisfies Setup);
}

/** The answer, unless the project has changed since it was made. */
export function currentAnswer(project: Project): Answer | undefined {
  const { answer, edits } = project;
  return answer?.editCount === edits.length && answer.setup === setupOf(project) ? answer : undefined;
}
