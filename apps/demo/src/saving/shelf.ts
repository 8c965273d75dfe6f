// The user's projects in this browser's IndexedDB.
import { createStore, get, getMany, keys, promisifyRequest, set } from "idb-keyval";
import type { EarlierRecord } from "./earlier";
import type { HeldFile, JobName, Project } from "../project/project";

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

/** One store, so that a save is one transaction. Its keys are ["entry", id], ["project", id] and ["bytes", id, fileId]. */
const store = createStore("wakeset-projects", "version-3");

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

/** Saves a project as the revision after `entry.revision`. A file's bytes are written only once. */
export function saveProject(
  entry: Pick<Entry, "id" | "revision" | "isUntouched">,
  project: Project,
  savedAt = Date.now(),
): Promise<Entry> {
  const { id, revision, isUntouched } = entry;
  return store("readwrite", async (objects) => {
    const stored = await promisifyRequest<Entry | undefined>(objects.get(["entry", id]));
    if (stored && stored.revision !== revision) throw new ChangedElsewhere();
    const written = (await promisifyRequest(objects.getAllKeys(keysUnder("bytes", id)))) as string[][];
    const files = allFiles(project);
    for (const key of written) if (!files.some((file) => file.id === key[2])) objects.delete(key);
    for (const file of files)
      if (!written.some((key) => key[2] === file.id)) objects.put(file.bytes, ["bytes", id, file.id]);
    const saved = { id, name: project.name, job: project.job, savedAt, revision: revision + 1, isUntouched };
    objects.put(
      withBytes(project, () => new Uint8Array()),
      ["project", id],
    );
    objects.put(saved, ["entry", id]);
    await promisifyRequest(objects.transaction);
    return saved;
  });
}

export async function loadProject(id: string): Promise<{ entry: Entry; project: Project } | undefined> {
  const [entry, project] = (await getMany(
    [
      ["entry", id],
      ["project", id],
    ],
    store,
  )) as [Entry?, Project?];
  if (!entry || !project) return undefined;
  const ids = allFiles(project).map((file) => file.id);
  const contents = await getMany<Uint8Array>(
    ids.map((fileId) => ["bytes", id, fileId]),
    store,
  );
  return { entry, project: withBytes(project, (file) => contents[ids.indexOf(file.id)] as Uint8Array) };
}

/** With `revision`, it deletes the project only if no other tab has saved it since. */
export function deleteProject(id: string, revision?: number): Promise<void> {
  return store("readwrite", async (objects) => {
    const stored = await promisifyRequest<Entry | undefined>(objects.get(["entry", id]));
    if (revision !== undefined && stored?.revision !== revision) return;
    for (const kind of ["entry", "project", "bytes"]) objects.delete(keysUnder(kind, id));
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
    await saveProject({ id: key, revision: 0, isUntouched: false }, project, Date.now() - 1000 * (age + 1)).catch(
      (error: unknown) => {
        if (!(error instanceof ChangedElsewhere)) throw error;
      },
    );
    await set(["adopted", key], true, store);
  }
}
