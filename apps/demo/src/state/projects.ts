// Opens projects, and saves the open one after every change.
import { batch, effect, signal } from "@preact/signals";
import { type Example, exampleFor, projectOfExample } from "../project/examples";
import { type History, historyOf, renamed } from "../project/history";
import { JOBS } from "../project/jobs";
import { freeName } from "../project/names";
import { type JobName, newId, type Project } from "../project/project";
import { readLink } from "../saving/link";
import {
  adoptEarlierProjects,
  ChangedElsewhere,
  deleteProject,
  type Entry,
  listProjects,
  loadProject,
  saveProject,
} from "../saving/shelf";
import { clerk } from "../work/background";
import { amendName, change, history, notice, project, replaceProject } from "./store";
import { keepSketch, sketch } from "./view";

/** Names the open project: this tab's in the session storage, and the latest of any tab in the local storage. */
const OPEN_KEY = "wakeset-project";
/** An example that nobody changed is forgotten after a day. */
const UNTOUCHED_MS = 86_400_000;

/** Where the open project is kept, and the last version of it that was saved there. */
interface Place extends Pick<Entry, "id" | "revision" | "isUntouched"> {
  saved?: History;
}

export const saving = signal<"saved" | "saving" | "failed">("saved");
export const openId = signal("");
/** The user's projects, the latest first. */
export const listed = signal<Entry[]>([]);
let place: Place | undefined;
/** Storage is used by one task at a time, in order. */
let queue: Promise<unknown> = Promise.resolve();

function inTurn<Value>(task: () => Promise<Value>): Promise<Value> {
  const turn = queue.then(task);
  queue = turn.catch(() => undefined);
  return turn;
}

function showError(error: unknown): void {
  notice.value = { text: (error as Error).message, isError: true };
}

function remember(id: string): void {
  openId.value = id;
  try {
    for (const storage of [sessionStorage, localStorage]) storage.setItem(OPEN_KEY, id);
  } catch {
    // A browser that allows no storage is reported when saving fails.
  }
}

async function refreshList(): Promise<Entry[]> {
  return (listed.value = (await listProjects()).filter(({ isUntouched }) => !isUntouched));
}

/** No two listed projects have one name. */
async function nameFor(id: string, wanted: string): Promise<string> {
  return freeName(
    wanted,
    (await refreshList()).filter((entry) => entry.id !== id).map(({ name }) => name),
  );
}

async function save(): Promise<void> {
  const own = place;
  if (!own || own.saved === history.value) return;
  const wanted = project.value.name;
  const name = own.isUntouched ? wanted : await nameFor(own.id, wanted);
  if (own !== place) return;
  if (name !== wanted && project.value.name === wanted) amendName(name);
  const steps = history.value;
  try {
    // Where storage is nearly full, the project matters more than its undo.
    const { revision } = await saveProject(own, steps).catch(() => saveProject(own, historyOf(steps.present)));
    Object.assign(own, { revision, saved: steps });
  } catch (error) {
    if (!(error instanceof ChangedElsewhere)) throw error;
    remember(Object.assign(own, { id: newId(), revision: 0 }).id);
    if (!own.isUntouched) {
      amendName(`${project.value.name} (copy)`);
      notice.value = {
        text: "Another tab has changed this project, so this tab goes on with a copy. Both are in your projects.",
      };
    }
    await save();
  }
  await refreshList();
}

function saveSoon(): Promise<void> {
  saving.value = "saving";
  return inTurn(save).then(
    () => void (place?.saved === history.value && (saving.value = "saved")),
    () => void (saving.value = "failed"),
  );
}

/** Returns false if the user would rather stay. */
async function switchTo(next: History, nextPlace: Place): Promise<boolean> {
  keepSketch();
  if (place) await saveSoon();
  const left = place;
  if (
    left &&
    !left.isUntouched &&
    saving.value === "failed" &&
    !confirm(`“${project.value.name}” could not be saved in this browser. Leave it, and lose it?`)
  )
    return false;
  place = nextPlace;
  batch(() => {
    remember(nextPlace.id);
    notice.value = undefined;
    replaceProject(next);
  });
  if (left?.isUntouched && left.id !== nextPlace.id)
    inTurn(() => deleteProject(left.id, left.revision)).catch(() => undefined);
  return true;
}

/** Starts another project. The open one stays in the list. */
export async function startProject(next: Project, isExample = false): Promise<boolean> {
  keepSketch();
  const left = isUntouched() ? undefined : project.value.name;
  const isOpen = await switchTo(historyOf(next), { id: newId(), revision: 0, isUntouched: isExample });
  if (isOpen && left) notice.value = { text: `This is another project. “${left}” is kept under Projects.` };
  return isOpen;
}

async function fetchExample(path: string): Promise<Uint8Array> {
  const response = await fetch(`examples/${path}`);
  if (!response.ok)
    throw new Error(`The example's file ${path} could not be fetched. Check the connection, and try again.`);
  return new Uint8Array(await response.arrayBuffer());
}

export async function startExample(example: Example): Promise<void> {
  await startProject(await projectOfExample(example, fetchExample), true);
}

export async function openSaved(id: string): Promise<boolean> {
  const saved = await inTurn(() => loadProject(id));
  return saved !== undefined && switchTo(saved.history, { ...saved.entry, saved: saved.history });
}

export function savedProjects(): Promise<Entry[]> {
  return inTurn(refreshList);
}

/** Opens the user's latest project for a job. Returns false if there is none. */
export async function resumeJob(job: JobName): Promise<boolean> {
  const latest = (await savedProjects().catch(() => [])).find((entry) => entry.job === job);
  keepSketch();
  const left = isUntouched() ? undefined : project.value;
  if (latest && (await openSaved(latest.id)) && left)
    notice.value = { text: `This is your “${latest.name}”. “${left.name}” is under “${JOBS[left.job].label}”.` };
  return latest !== undefined;
}

/** Saves a changed version of a listed project, in its place or as a copy. */
function rewrite(id: string, nameOf: (name: string) => string, asCopy: boolean): Promise<void> {
  return inTurn(async () => {
    const saved = await loadProject(id);
    if (!saved) return;
    const entry = asCopy ? { id: newId(), revision: 0, isUntouched: false } : saved.entry;
    await saveProject(entry, renamed(saved.history, await nameFor(entry.id, nameOf(saved.entry.name))));
    await refreshList();
  });
}

export async function renameSaved(id: string, name: string): Promise<void> {
  if (id === place?.id) change((open) => ({ ...open, name }));
  else await rewrite(id, () => name, false);
}

export function copySaved(id: string): Promise<void> {
  return rewrite(id, (name) => `${name} (copy)`, true);
}

export async function deleteSaved(id: string): Promise<void> {
  if (id === place?.id) await startExample(exampleFor(project.value.job));
  await inTurn(() => deleteProject(id).then(refreshList));
}

/** A link starts a project, and then leaves the address, so that a reload brings back the project as it was changed. */
async function followLink(): Promise<boolean> {
  try {
    const linked = await readLink(location.hash);
    if (!linked) return false;
    const { project: sound, isIntact } = linked.answer
      ? await clerk.call("checked", linked)
      : { project: linked, isIntact: true };
    if (!(await startProject(sound))) return false;
    if (!isIntact) showError(new Error("The plan in this link does not pass the checks, so a new one is made."));
    await saveSoon();
    window.history.replaceState(null, "", location.pathname + location.search);
    return true;
  } catch (error) {
    showError(error);
    return false;
  }
}

/** This tab's project, or else the one that was opened last. */
async function resume(): Promise<boolean> {
  const entries = await listProjects();
  const namedIn = (storage: Storage): Entry | undefined => entries.find(({ id }) => id === storage.getItem(OPEN_KEY));
  const entry = namedIn(sessionStorage) ?? namedIn(localStorage) ?? entries.at(0);
  for (const old of entries)
    if (old !== entry && old.isUntouched && Date.now() - old.savedAt > UNTOUCHED_MS)
      await deleteProject(old.id, old.revision);
  return entry !== undefined && openSaved(entry.id);
}

export async function keepProjects(): Promise<void> {
  effect(() => {
    const { past, future } = history.value;
    if (!place) return;
    if (past.length + future.length > 0) place.isUntouched = false;
    if (place.saved === history.value && saving.peek() === "failed") saving.value = "saved";
    else void saveSoon();
  });
  addEventListener("beforeunload", (event) => {
    if (sketch.value || (saving.value !== "saved" && !isUntouched())) event.preventDefault();
  });
  addEventListener("hashchange", () => void followLink());
  await adoptEarlierProjects().catch(() => undefined);
  await savedProjects().catch(() => undefined);
  if (await followLink()) return;
  const aboutLink = notice.value;
  if (!(await resume().catch(() => false))) await startExample(exampleFor("area"));
  notice.value = aboutLink;
}

export function isUntouched(): boolean {
  return place?.isUntouched ?? true;
}
