// Takes the files that the user opens or drops.
import { signal } from "@preact/signals";
import { boundingExtent, getCenter } from "ol/extent.js";
import { diagnosticOf, faultOf } from "../plan/faults";
import { timeIn } from "../plan/wording";
import { isExample, successorOf, withEdits, withFile } from "../project/actions";
import { emptyProject } from "../project/examples";
import { holdsMany, JOBS } from "../project/jobs";
import { type Arrival, placeFiles, POINT_SLOTS, priceColumnIn } from "../project/placing";
import { type Edit, fileIn, type HeldFile, holdFile, type JobName, type Project, type Slot } from "../project/project";
import { chargesIn, isSheetOfCharges } from "../site/charge-sheet";
import { drawingsIn, insideOf, type Point, pointOf } from "../site/shapes";
import type { Site } from "../site/site";
import { clerk } from "../work/background";
import { startProject } from "./projects";
import { change, changeOrCorrect, lastReading, moment, notice, project, site } from "./store";
import { geometry } from "./view";

export interface Opened extends Arrival {
  bytes: Uint8Array;
  /** Undefined leaves the file out. */
  slot: Slot | undefined;
  /** For a table of batteries that comes while a schedule runs: whether they were measured just now. */
  isCurrent?: boolean;
  /** For an outline: whether it adds to the project's own, and does not replace it. */
  isAdded?: boolean;
}

/** The files whose slots the user is being asked for. */
export const unplaced = signal<Opened[] | undefined>(undefined);

export function showFailure(error: unknown): void {
  notice.value = { text: faultOf(project.value, diagnosticOf(error)).text, isError: true };
}

/** The columns that the readers leave to the user, and that the page chooses: names, and the prices of gateway sites. */
function likelyColumns({ preview }: Opened, slot: Slot, job: JobName): HeldFile["columns"] {
  const price = job === "gateways" && slot === "sinks" && preview && priceColumnIn(preview);
  return {
    ...(preview?.namesColumn && POINT_SLOTS.includes(slot) && { id: preview.namesColumn }),
    ...(price && { cost: price }),
  };
}

/** A file that replaces one of the user's is read in the same way, as far as it has the same columns and layers. */
function heldIn(before: Project, opened: Opened, slot: Slot): HeldFile {
  const { name, bytes, preview } = opened;
  const [old, file] = [fileIn(before, slot), holdFile(name, bytes, slot)];
  const likely = likelyColumns(opened, slot, before.job);
  if (!old || old.isExample || holdsMany(slot)) return { ...file, columns: likely };
  const layer = preview?.layers.find((own) => own === old.layer);
  const fits = (column: string): boolean =>
    layer !== undefined || !preview?.header || [...preview.header, "none", "row"].includes(column);
  return {
    ...file,
    ...(layer && { layer }),
    ...(old.keep && { keep: old.keep.filter(fits) }),
    columns: { ...likely, ...Object.fromEntries(Object.entries(old.columns).filter(([, column]) => fits(column))) },
  };
}

function stemOf(fileName: string): string {
  return fileName.replace(/\.[^.]+$/, "");
}

function withOpened(before: Project, opened: Opened[]): Project {
  return opened.reduce((next, file) => (file.slot ? withFile(next, heldIn(next, file, file.slot)) : next), before);
}

/** The user's own site never joins an example, so it starts another project. Terrain or a curve may be tried on one. */
export async function placeOpened(opened: Opened[], startsAnother = false): Promise<void> {
  const present = project.value;
  const added = opened.filter(({ isAdded }) => isAdded && !startsAnother);
  const placed = opened.filter((file) => file.slot && !added.includes(file));
  const main = placed.find(({ slot }) => JOBS[present.job].mainSlots.includes(slot as Slot));
  unplaced.value = undefined;
  const drawn = await Promise.all(added.map(({ name, bytes }) => clerk.call("addedOutline", present, name, bytes)));
  if (drawn.length > 0) {
    change((before) => withEdits(before, ...drawn.flat()));
    notice.value = { text: "The outline is added as if you had drawn it, so it is listed among your edits." };
  }
  if (placed.length === 0) return;
  if (startsAnother || (main && isExample(present))) {
    await startProject(withOpened(successorOf(present, stemOf((main ?? placed[0]).name)), placed));
    notice.value = {
      text: `${notice.value?.text ?? "This is a new project."} The settings were carried over, so check that they fit your site.`,
    };
    return;
  }
  const frame = placed.some(({ slot }) => slot === "picture") ? geometry.value?.pictureOverAll() : undefined;
  const isMeasured = placed.find(({ slot }) => slot === "sensors")?.isCurrent;
  const edits: Edit[] = isMeasured ? [{ type: "measure" }] : [];
  const place = (before: Project): Project => {
    // A project that began as an empty map takes the name of its first file.
    const name = main && before.name.startsWith(emptyProject(before.job).name) ? stemOf(main.name) : before.name;
    const picture = before.picture ?? frame;
    return withEdits(withOpened({ ...before, name, ...(picture && { picture }) }, placed), ...edits);
  };
  const slots = placed.map(({ slot }) => slot).sort();
  if (slots.some(holdsMany)) change(place);
  else changeOrCorrect(`files: ${slots.join()}`, place);
}

async function open(file: File): Promise<Opened> {
  const contents = await file.arrayBuffer().catch(() => undefined);
  if (!contents) throw new Error(`${file.name} cannot be read. Give a file, and zip a folder first.`);
  const bytes = new Uint8Array(contents);
  return { ...(await clerk.call("inspect", file.name, bytes)), bytes, slot: undefined };
}

/** Records a sheet's batteries at the time on the slider. */
async function takeCharges({ name, bytes }: Opened): Promise<void> {
  const sheet = await clerk.call("previewFile", { name, data: bytes }, "sensors", undefined, Infinity);
  const field = site.value as Site;
  const [edits, time] = [chargesIn(name, sheet, field), field.elapsed + (moment.value?.time ?? 0)];
  change((before) => withEdits(before, ...edits));
  notice.value = {
    text: `Took the charge of ${edits.length} of the batteries from ${name}, as measured ${time > 0 ? `after ${timeIn(field, time)}` : "at the start"}. For another day, choose Undo and slide there first.`,
  };
}

/** Whether a file's polygons all have their middles outside the user's outline, so that they are likely to extend it. */
async function liesBeside({ name, bytes, preview }: Opened): Promise<boolean> {
  const outline = fileIn(project.value, "area");
  if (!outline || outline.isExample || !site.value || !preview?.shapes.includes("polygons")) return false;
  const tests = site.value.outlines.map(insideOf);
  const edits = await clerk.call("addedOutline", project.value, name, bytes).catch(() => []);
  const middles = drawingsIn(edits).map(({ points }) => getCenter(boundingExtent(points.map(pointOf))) as Point);
  return middles.length > 0 && middles.every((middle) => !tests.some((contains) => contains(middle)));
}

async function take(files: File[], slot?: Slot): Promise<void> {
  const all = await Promise.all(files.map(open));
  const having = (...contents: Opened["content"][]): Opened[] =>
    all.filter(({ content }) => contents.includes(content));
  for (const { name, bytes } of having("project")) {
    const { project: saved, isIntact } = await clerk.call("openProject", name, bytes);
    await startProject(saved);
    if (!isIntact)
      notice.value = { text: `The plan in ${name} does not pass the checks, so a new one is made.`, isError: true };
  }
  for (const { name, bytes } of having("scenario"))
    await startProject(
      await clerk.call("openScenario", name, bytes, project.value.job === "study" ? "study" : undefined),
    );
  const isSchedule = project.value.settings.question === "schedule" && site.value;
  const sheets = having("table").filter(({ preview }) => isSchedule && !slot && preview && isSheetOfCharges(preview));
  for (const sheet of sheets) await takeCharges(sheet);
  const rest = having("table", "picture", "ground").filter((file) => !sheets.includes(file));
  const isChosen =
    slot !== undefined &&
    (rest.length === 1 || holdsMany(slot)) &&
    rest.every(({ content }) => (content === "picture") === (slot === "picture"));
  const placements = isChosen
    ? rest.map(() => ({ slot, isClear: true }))
    : placeFiles(project.value, rest, lastReading.value?.reading.accounts);
  const isRunning = project.value.edits.some(({ type }) => type === "advance") || Boolean(moment.value?.time);
  const hasBatteries = ({ preview }: Opened): boolean =>
    Boolean(preview?.header?.some((column) => /batt|charge/i.test(column)));
  const opened = await Promise.all(
    rest.map(async (file, index) => ({
      ...file,
      slot: placements[index].slot,
      isCurrent: isRunning && hasBatteries(file) ? false : undefined,
      ...(!placements[index].isClear && (await liesBeside(file)) && { slot: "area" as const, isAdded: true }),
    })),
  );
  if (placements.every(({ isClear }) => isClear) && !opened.some(({ isCurrent }) => isCurrent !== undefined))
    await placeOpened(opened);
  else unplaced.value = opened;
  for (const { name, bytes } of having("result")) {
    const asked = project.value;
    const answer = await clerk.call("adopt", asked, name, bytes);
    if (project.value.edits !== asked.edits) return;
    change((before) => ({ ...before, answer }));
    notice.value = { text: `Opened ${name}. It passes every check.` };
  }
}

/** With `slot`, the user has said where the file goes. */
export function openFiles(files: Iterable<File>, slot?: Slot): void {
  notice.value = undefined;
  take([...files], slot).catch(showFailure);
}
