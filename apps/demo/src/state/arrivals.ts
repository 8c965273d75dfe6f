// Takes the files that the user opens or drops.
import { signal } from "@preact/signals";
import { diagnosticOf, faultOf } from "../plan/faults";
import { isExample, successorOf, withEdits, withFile } from "../project/actions";
import { emptyProject } from "../project/examples";
import { holdsMany, JOBS } from "../project/jobs";
import { type Arrival, placeFiles, POINT_SLOTS } from "../project/placing";
import { type Edit, fileIn, type HeldFile, holdFile, type Project, type Slot } from "../project/project";
import { clerk } from "../work/background";
import { startProject } from "./projects";
import { change, moment, notice, project } from "./store";
import { geometry } from "./view";

export interface Opened extends Arrival {
  bytes: Uint8Array;
  /** Undefined leaves the file out. */
  slot: Slot | undefined;
  /** For a table of batteries that comes while a schedule runs: whether they were measured just now. */
  isCurrent?: boolean;
}

/** The files whose slots the user is being asked for. */
export const unplaced = signal<Opened[] | undefined>(undefined);

export function showFailure(error: unknown): void {
  notice.value = { text: faultOf(project.value, diagnosticOf(error)).text, isError: true };
}

/** A file that replaces one of the user's is read in the same way, as far as it has the same columns and layers. */
function heldInPlaceOf(old: HeldFile | undefined, { name, bytes, preview }: Opened, slot: Slot): HeldFile {
  const file = holdFile(name, bytes, slot);
  if (!old || old.isExample || holdsMany(slot))
    return preview?.namesColumn && POINT_SLOTS.includes(slot)
      ? { ...file, columns: { id: preview.namesColumn } }
      : file;
  const layer = preview?.layers.find((own) => own === old.layer);
  const fits = (column: string): boolean =>
    layer !== undefined || !preview?.header || [...preview.header, "none", "row"].includes(column);
  return {
    ...file,
    ...(layer && { layer }),
    ...(old.keep && { keep: old.keep.filter(fits) }),
    columns: Object.fromEntries(Object.entries(old.columns).filter(([, column]) => fits(column))),
  };
}

function stemOf(fileName: string): string {
  return fileName.replace(/\.[^.]+$/, "");
}

function withOpened(before: Project, opened: Opened[]): Project {
  return opened.reduce(
    (next, file) => (file.slot ? withFile(next, heldInPlaceOf(fileIn(next, file.slot), file, file.slot)) : next),
    before,
  );
}

/** A column of statuses is not used until the user chooses it, so a failure in it must not pass unnoticed. */
function warnOfFailures(opened: Opened[]): void {
  for (const { name, slot, preview } of opened) {
    const column = slot === "sensors" || slot === "nodes" ? preview?.failuresColumn : undefined;
    if (column && !fileIn(project.value, slot as Slot)?.columns.force)
      notice.value = {
        text: `In ${name}, “${column}” marks some rows as failed, but the plan may still use them. To leave them out, choose that column as “Always on or off” under the file.`,
      };
  }
}

/** The user's own site never joins an example, so it starts another project. Terrain or a curve may be tried on one. */
export async function placeOpened(opened: Opened[], startsAnother = false): Promise<void> {
  const present = project.value;
  const placed = opened.filter(({ slot }) => slot);
  const main = placed.find(({ slot }) => JOBS[present.job].mainSlots.includes(slot as Slot));
  unplaced.value = undefined;
  if (placed.length === 0) return;
  if (startsAnother || (main && isExample(present))) {
    await startProject(withOpened(successorOf(present, stemOf((main ?? placed[0]).name)), placed));
    notice.value = {
      text: `${notice.value?.text ?? "This is a new project."} The settings were carried over, so check that they fit your site.`,
    };
    return warnOfFailures(placed);
  }
  const frame =
    placed.some(({ slot }) => slot === "picture") && !present.picture ? geometry.value?.pictureOverAll() : undefined;
  const isMeasured = placed.find(({ slot }) => slot === "sensors")?.isCurrent;
  const edits: Edit[] = isMeasured ? [{ type: "measure" }] : [];
  // A project that began as an empty map takes the name of its first file.
  const name = main && present.name.startsWith(emptyProject(present.job).name) ? stemOf(main.name) : present.name;
  change((before) => withEdits(withOpened({ ...before, name, ...(frame && { picture: frame }) }, placed), ...edits));
  warnOfFailures(placed);
}

async function open(file: File): Promise<Opened> {
  const contents = await file.arrayBuffer().catch(() => undefined);
  if (!contents) throw new Error(`${file.name} cannot be read. Give a file, and zip a folder first.`);
  const bytes = new Uint8Array(contents);
  return { ...(await clerk.call("inspect", file.name, bytes)), bytes, slot: undefined };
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
  const rest = having("table", "picture", "ground");
  const isChosen =
    slot !== undefined &&
    (rest.length === 1 || holdsMany(slot)) &&
    rest.every(({ content }) => (content === "picture") === (slot === "picture"));
  const placements = isChosen ? rest.map(() => ({ slot, isClear: true })) : placeFiles(project.value, rest);
  const isRunning = project.value.edits.some(({ type }) => type === "advance") || Boolean(moment.value?.time);
  const hasBatteries = ({ preview }: Opened): boolean =>
    Boolean(preview?.header?.some((column) => /batt|charge/i.test(column)));
  const opened = rest.map((file, index) => ({
    ...file,
    slot: placements[index].slot,
    isCurrent: isRunning && hasBatteries(file) ? false : undefined,
  }));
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
