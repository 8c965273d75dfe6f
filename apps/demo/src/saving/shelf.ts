// The user's projects in this browser's IndexedDB.
import { createStore, get, keys, promisifyRequest, set } from "idb-keyval";
import type { EarlierRecord } from "./earlier";
import { type History, historyOf, trimmed } from "../project/history";
import { type HeldFile, type JobName, newId, type Project } from "../project/project";

/** What the list of projects shows. */
export interface Entry {
  id: string;
  name: string;
  job: JobName;
  savedAt: number;
  /** Counts the saves, so that a tab can tell when another one has changed the project. */
  revision: number;
  /** An example that was only looked at. It is not listed, and the next project takes its place. */
  isUntouched: boolean;
}

export class ChangedElsewhere extends Error {}

/** The keys of a project's steps, in the shape of its history. */
interface StepKeys {
  past: string[];
  future: string[];
}

/** Undo is saved as far as its plans add up to this many characters, so that a project of a million sensors opens quickly. */
const MOST_SAVED_CHARACTERS = 40e6;

/**
 * One store, so that a save is one transaction. Its keys are ["entry", id], ["project", id], ["steps", id],
 * ["step", id, key] and ["bytes", id, fileId]. A step and a file's bytes never change, so each is written once.
 */
const store = createStore("wakeset-projects", "version-3");

const keysOfSteps = new WeakMap<Project, string>();

function keyOf(step: Project): string {
  if (!keysOfSteps.has(step)) keysOfSteps.set(step, newId());
  return keysOfSteps.get(step) as string;
}

function keysUnder(...prefix: string[]): IDBKeyRange {
  return IDBKeyRange.bound(prefix, [...prefix, []]);
}

function allFiles({ files, originals }: Project): HeldFile[] {
  return [...files, ...(originals?.files ?? [])];
}

function withBytes(project: Project, bytesOf: (file: HeldFile) => Uint8Array): Project {
  const filled = (files: readonly HeldFile[]): HeldFile[] => files.map((file) => ({ ...file, bytes: bytesOf(file) }));
  const { files, originals } = project;
  return {
    ...project,
    files: filled(files),
    ...(originals && { originals: { ...originals, files: filled(originals.files) } }),
  };
}

/** The latest first. */
export async function listProjects(): Promise<Entry[]> {
  const entries = await store("readonly", (objects) => promisifyRequest<Entry[]>(objects.getAll(keysUnder("entry"))));
  return entries.sort((a, b) => b.savedAt - a.savedAt);
}

/** Makes the records under a prefix those of `wanted`, and writes only those that are not there yet. */
async function keepOnly(objects: IDBObjectStore, prefix: string[], wanted: Map<string, () => unknown>): Promise<void> {
  const keys = (await promisifyRequest(objects.getAllKeys(keysUnder(...prefix)))) as string[][];
  const written = new Set(keys.map((key) => key[prefix.length]));
  for (const key of written) if (!wanted.has(key)) objects.delete([...prefix, key]);
  for (const [key, value] of wanted) if (!written.has(key)) objects.put(value(), [...prefix, key]);
}

/** Saves a project, with the steps that can be undone and redone, as the revision after `entry.revision`. */
export function saveProject(
  entry: Pick<Entry, "id" | "revision" | "isUntouched">,
  history: History,
  savedAt = Date.now(),
): Promise<Entry> {
  const { id, revision, isUntouched } = entry;
  const { past, present, future } = trimmed(history, MOST_SAVED_CHARACTERS);
  const bare = (project: Project): Project => withBytes(project, () => new Uint8Array());
  return store("readwrite", async (objects) => {
    const stored = await promisifyRequest<Entry | undefined>(objects.get(["entry", id]));
    if (stored && stored.revision !== revision) throw new ChangedElsewhere();
    const steps = [...past, ...future];
    const files = [present, ...steps].flatMap(allFiles);
    await keepOnly(objects, ["bytes", id], new Map(files.map((file) => [file.id, (): unknown => file.bytes])));
    await keepOnly(objects, ["step", id], new Map(steps.map((step) => [keyOf(step), (): unknown => bare(step)])));
    const saved = { id, name: present.name, job: present.job, savedAt, revision: revision + 1, isUntouched };
    objects.put({ past: past.map(keyOf), future: future.map(keyOf) } satisfies StepKeys, ["steps", id]);
    objects.put(bare(present), ["project", id]);
    objects.put(saved, ["entry", id]);
    await promisifyRequest(objects.transaction);
    return saved;
  });
}

export function loadProject(id: string): Promise<{ entry: Entry; history: History } | undefined> {
  return store("readonly", async (objects) => {
    const read = <Value>(kind: string, ...key: string[]): Promise<Value> =>
      promisifyRequest<Value>(objects.get([kind, id, ...key]));
    const entry = await read<Entry | undefined>("entry");
    if (!entry) return undefined;
    const { past = [], future = [] } = (await read<StepKeys | undefined>("steps")) ?? {};
    const contents = new Map<string, Uint8Array>();
    const filled = async (project: Project): Promise<Project> => {
      for (const file of allFiles(project))
        if (!contents.has(file.id)) contents.set(file.id, await read("bytes", file.id));
      return withBytes(project, (file) => contents.get(file.id) as Uint8Array);
    };
    const stepsAt = async (keys: string[]): Promise<Project[]> => {
      const steps: Project[] = [];
      for (const key of keys) {
        steps.push(await filled(await read("step", key)));
        keysOfSteps.set(steps[steps.length - 1], key);
      }
      return steps;
    };
    const present = await filled(await read("project"));
    return { entry, history: { past: await stepsAt(past), present, future: await stepsAt(future) } };
  });
}

/** With `revision`, it deletes the project only if no other tab has saved it since. */
export function deleteProject(id: string, revision?: number): Promise<void> {
  return store("readwrite", async (objects) => {
    const stored = await promisifyRequest<Entry | undefined>(objects.get(["entry", id]));
    if (revision !== undefined && stored?.revision !== revision) return;
    for (const kind of ["entry", "project", "steps", "step", "bytes"]) objects.delete(keysUnder(kind, id));
    await promisifyRequest(objects.transaction);
  });
}

/** Adds the fields of earlier releases to the list, once each. Their own records are left as they are. */
export async function adoptEarlierProjects(): Promise<void> {
  const earlierKeys = (await keys<string>()).filter((key) => /^wakeset(-|$)/.test(key));
  // That release listed its records with the latest first.
  const recent = JSON.parse(localStorage.getItem("wakeset-recent") ?? "[]") as string[];
  for (const key of earlierKeys) {
    if (await get(["adopted", key], store)) continue;
    const project = await (await import("./earlier")).migrated((await get(key)) as EarlierRecord);
    const age = recent.includes(key) ? recent.indexOf(key) : recent.length;
    await saveProject(
      { id: key, revision: 0, isUntouched: false },
      historyOf(project),
      Date.now() - 1000 * (age + 1),
    ).catch((error: unknown) => {
      if (!(error instanceof ChangedElsewhere)) throw error;
    });
    await set(["adopted", key], true, store);
  }
}
