// Every way in which a project changes. Each returns a new project and leaves the old one as it was.
import type { Place } from "@wakeset/library";
import { CONTROLS } from "./controls";
import { holdsMany, JOBS, slotsOf, USUAL_POWER } from "./jobs";
import { planBefore, planIn } from "./network";
import {
  type Answer,
  currentAnswer,
  type Edit,
  fileIn,
  type HeldFile,
  type JobName,
  type OrderSet,
  type Project,
  type Settings,
  type Slot,
} from "./project";

/** In metres, until the user says. */
export const PICTURE_WIDTH = 30;
const USUAL_EPSILON = 0.8;
const USUAL_SHARE = 0.95;

/** Files that describe a raster of the same name. */
export const SIDECAR = /\.(prj|aux\.xml|msk|tfw|tiff?w|wld)$/i;

/** A value of undefined empties that setting. */
export function withSettings(project: Project, change: Settings): Project {
  if (Object.keys(change).every((option) => project.settings[option] === change[option])) return project;
  const settings = Object.entries({ ...project.settings, ...change }).filter(([, value]) => value !== undefined);
  return { ...project, settings: Object.fromEntries(settings) };
}

/**
 * Sets one option, and fills in the empty settings that its new value needs. A first budget is half the last plan's cost,
 * or all of it once that is installed. The first money to spend is the price of what is `ordered` already.
 */
export function withChoice(project: Project, option: string, value: Settings[string], ordered = 0): Project {
  const { settings, answer, isInstalled } = project;
  const firstBudget = (): number => Math.ceil(((answer && planIn(answer))?.cost ?? 20) / (isInstalled ? 1 : 2));
  const needs: Settings = {
    ...(option === "question" && value === "budget" && { budget: settings.budget ?? firstBudget() }),
    ...(option === "question" && value === "budget" && ordered > 0 && { spend: settings.spend ?? Math.ceil(ordered) }),
    ...(option === "question" &&
      value === "schedule" &&
      (settings["power.current"] ?? settings.battery) === undefined &&
      USUAL_POWER),
    ...(option === "question" && value === "share" && { coverShare: settings.coverShare ?? USUAL_SHARE }),
    ...(option === "curve" && value !== "disc" && { epsilon: settings.epsilon ?? USUAL_EPSILON }),
  };
  return withSettings(project, { ...needs, [option]: value });
}

export function withEdits(project: Project, ...edits: Edit[]): Project {
  return { ...project, edits: [...project.edits, ...edits] };
}

export function withoutAnswer({ answer: _, ...project }: Project): Project {
  return project;
}

/** Asks for a plan from nothing. The last one is kept only to compare it with. */
export function withOutdatedAnswer(project: Project): Project {
  if (!project.answer) return project;
  const { outdatedBy: _, ...answer } = project.answer;
  return { ...project, answer: { ...answer, setup: "" } };
}

/** Takes back `count` edits from `index` on. They were never made, so the orders from then on go with them. */
export function withoutEdit(project: Project, index: number, count = 1): Project {
  const next = { ...project, edits: project.edits.filter((_, at) => at < index || at >= index + count) };
  if (!project.answer || index >= project.answer.editCount) return next;
  const { orders = [], editCount, ...answer } = project.answer;
  const withdrawn = orders.findIndex((set) => set.editCount > index);
  const kept = withdrawn < 0 ? orders : orders.slice(0, withdrawn);
  const plan = planIn(project.answer);
  const earlier = plan && planBefore(plan, orders.slice(kept.length));
  return {
    ...next,
    answer: {
      ...answer,
      setup: "",
      editCount: Math.max(index, editCount - count),
      outdatedBy: count === 1 ? "Took back an edit" : "Took back all edits",
      ...(earlier ? { result: JSON.stringify(earlier) } : { isVoid: true }),
      ...(kept.length > 0 && { orders: kept }),
    },
  };
}

/** Makes a change to a schedule happen at a moment of it: the time until then is recorded before the change's own edits. */
export function atMoment(before: Project, after: Project, moment: Edit): Project {
  const isLater = after.settings.question === "schedule" && before.edits.every((edit, at) => after.edits[at] === edit);
  if (!isLater || currentAnswer(after)) return after;
  return { ...after, edits: [...before.edits, moment, ...after.edits.slice(before.edits.length)] };
}

export function asSent(answer: Answer): Answer {
  const { orders = [] } = answer;
  return orders.every(({ isSent }) => isSent)
    ? answer
    : { ...answer, orders: orders.map((set) => ({ ...set, isSent: true })) };
}

/** Empties the list of orders, once they have been carried out on the installed network. The money for them is then spent, and the replacements stand. */
export function withoutOrders(project: Project): Project {
  if (!project.answer) return project;
  const { orders: _, ...answer } = project.answer;
  const edits = project.edits.map((edit) => (edit.type === "restore" ? { type: edit.type, item: edit.item } : edit));
  return withSettings({ ...project, answer, edits, isInstalled: true }, { spend: undefined });
}

export function withoutEdits(project: Project): Project {
  return withoutEdit(project, 0, project.edits.length);
}

/** Puts a file in its slot, in place of what was there. In a slot of many files, it replaces only its namesake. */
export function withFile(project: Project, file: HeldFile): Project {
  const { slot } = file;
  const isReplaced = (other: HeldFile): boolean =>
    other.id === file.id ||
    (other.slot === slot && (!holdsMany(slot) || other.name === file.name || Boolean(other.isExample)));
  const next = { ...project, files: [...project.files.filter((other) => !isReplaced(other)), file] };
  if (slot === "picture") return { ...next, picture: project.picture ?? { left: 0, bottom: 0, width: PICTURE_WIDTH } };
  if (slot !== "curve" && slot !== "detections") return next;
  // Measurements say how far a sensor detects, so an earlier range would only cut them short.
  return withSettings(next, {
    range: undefined,
    alpha: undefined,
    curve: undefined,
    epsilon: project.settings.epsilon ?? USUAL_EPSILON,
  });
}

export function withoutFile(project: Project, { id }: HeldFile): Project {
  return { ...project, files: project.files.filter((file) => file.id !== id) };
}

export function withReading(
  project: Project,
  { id }: HeldFile,
  change: Partial<Pick<HeldFile, "layer" | "columns" | "keep">>,
): Project {
  return { ...project, files: project.files.map((file) => (file.id === id ? { ...file, ...change } : file)) };
}

/** Whether any of the site is an example's or is random. The user's own site must not be mixed with that. */
export function isExample({ files, random }: Project): boolean {
  return random !== undefined || files.some((file) => file.isExample);
}

/** A project for another site, with the same job and settings. It keeps what the user had added to an example. */
export function successorOf(project: Project, name: string): Project {
  const { job, files } = project;
  const own = isExample(project)
    ? files.filter((file) => !file.isExample && !JOBS[job].mainSlots.includes(file.slot))
    : [];
  const next = {
    name,
    job,
    files: own,
    settings: project.settings,
    edits: [],
    ...(fileIn({ files: own }, "picture") && { picture: project.picture }),
  };
  return withSettings(next, { sinkIds: undefined, leaves: undefined, crs: undefined, metresPerUnit: undefined });
}

/** The same site for another job, with that job's usual settings where it has none. Undefined where no main file fits the job. */
export function forJob(project: Project, job: JobName, usual: Settings): Project | undefined {
  const { mainSlots, tools, label } = JOBS[job];
  const twins: Partial<Record<Slot, Slot>> = job === "gateways" ? { sensors: "nodes" } : { nodes: "sensors" };
  const files = project.files
    .map((file) => ({ ...file, slot: twins[file.slot] ?? file.slot }))
    .filter(({ slot }) => slotsOf(job).includes(slot));
  const edits = project.edits.filter((edit) => {
    const tool = "shape" in edit ? edit.shape : "item" in edit ? edit.item.kind : "kind" in edit && edit.kind;
    return tool && tools.includes(tool);
  });
  const hasSite =
    files.some(({ slot }) => mainSlots.includes(slot)) ||
    (project.files.length === 0 && !project.random && edits.length > 0);
  if (!hasSite || job === "study") return undefined;
  const { question: _question, algorithm: _algorithm, fov: _fov, heading: _heading, ...own } = project.settings;
  const { crs: _crs, curve, ...defaults } = usual;
  // Nodes detect nothing, so only another job's project says how its sensors detect.
  const settings = { ...defaults, ...(project.job === "gateways" && { curve }), ...own };
  const facts = { project: { ...project, job, files, settings }, hasSinks: true, hasGround: true, isBarePlane: true };
  return {
    name: `${project.name}: ${label.toLowerCase()}`,
    job,
    files,
    settings: Object.fromEntries(
      Object.entries(settings).filter(([option, value]) => value !== undefined && CONTROLS[option]?.matters(facts)),
    ),
    edits,
    ...(fileIn({ files }, "picture") && { picture: project.picture }),
  };
}

/** Reads the files behind a field of an earlier release, in place of the field as that release saved it. */
export function withOriginals({ originals, ...project }: Project): Project {
  const others = project.files.filter(({ slot }) => slot !== "scenario" && !(originals && fileIn(originals, slot)));
  return withSettings({ ...project, files: [...others, ...(originals?.files ?? [])] }, originals?.settings ?? {});
}

function movedEdit(edit: Edit, move: (place: Place) => Place, scale: number): Edit {
  if ("points" in edit) return { ...edit, points: edit.points.map(move) };
  if (edit.type === "advance" || edit.type === "measure") return edit;
  const clearance = "clearance" in edit && edit.clearance !== undefined && { clearance: scale * edit.clearance };
  if (edit.type === "add") return { ...edit, ...clearance, at: move(edit.at) };
  const item = {
    ...edit.item,
    ...(edit.item.at && { at: move(edit.item.at) }),
    ...(edit.item.reach && { reach: scale * edit.item.reach }),
  };
  return edit.type === "move" ? { ...edit, ...clearance, item, to: move(edit.to) } : { ...edit, item };
}

function movedOrders({ places, reversal, ...set }: OrderSet, move: (place: Place) => Place): OrderSet {
  const moved = reversal?.moved?.map((item) => ({ ...item, at: item.at && move(item.at) }));
  return {
    ...set,
    ...(places && { places: places.map((place) => ({ ...place, at: move(place.at) })) }),
    ...(reversal && { reversal: { ...reversal, ...(moved && { moved }) } }),
  };
}

/** Whether any place comes from a file or a random field, and so does not depend on the picture. */
export function hasFiledPlaces({ random, files }: Project): boolean {
  const placeless: Slot[] = ["picture", "curve", "catalogue", "links", "detections"];
  return random !== undefined || files.some(({ slot }) => !placeless.includes(slot));
}

/** Moves or scales the picture. Unless a file gives places, what was drawn on it follows. */
export function withPicture(project: Project, picture: NonNullable<Project["picture"]>): Project {
  const old = project.picture;
  if (!old || hasFiledPlaces(project)) return { ...project, picture };
  const scale = picture.width / old.width;
  const move = (place: Place): Place =>
    place.x === undefined || place.y === undefined
      ? place
      : { x: picture.left + scale * (place.x - old.left), y: picture.bottom + scale * (place.y - old.bottom) };
  const sites = project.answer?.sites?.map((site) => (site.at ? { ...site, at: move(site.at) } : site));
  const orders = project.answer?.orders?.map((set) => movedOrders(set, move));
  const answer = project.answer && {
    ...project.answer,
    ...(sites && { sites }),
    ...(orders && { orders }),
    setup: "",
    outdatedBy: "Moved or scaled the picture",
  };
  return {
    ...project,
    ...(answer && { answer }),
    picture,
    edits: project.edits.map((edit) => movedEdit(edit, move, scale)),
  };
}
