// Each tab keeps its project under a key of its own. A new tab starts from the one that was kept last.
import type { Algorithm } from "@wakeset/library";
import { delMany, get, set } from "idb-keyval";
import type { Sources } from "../files/sources";
import type { Project } from "./field";

/** Version 1 had no number and no job, and all tabs shared this key. */
const FIRST_KEY = "wakeset";
const [OWN_KEY, RECENT_KEYS] = ["wakeset-tab", "wakeset-recent"];
const MOST_KEPT = 10;

export interface Kept {
  version: 2;
  project: Project;
  algorithm: Algorithm;
  sources?: Sources;
}

let key = `wakeset-${Date.now()}-${Math.random()}`;

function recentKeys(): string[] {
  return JSON.parse(localStorage.getItem(RECENT_KEYS) ?? "[]") as string[];
}

export async function keep(kept: Omit<Kept, "version">): Promise<void> {
  await set(key, { version: 2, ...kept } satisfies Kept);
  const keys = [key, ...recentKeys().filter((other) => other !== key)];
  localStorage.setItem(RECENT_KEYS, JSON.stringify(keys.slice(0, MOST_KEPT)));
  await delMany(keys.slice(MOST_KEPT));
}

function migrated(kept: Kept): Kept {
  const { recipe, isSchedule } = kept.project;
  const job = isSchedule ? "life" : recipe ? "study" : "sensors";
  return kept.version ? kept : { ...kept, version: 2, project: { ...kept.project, job } };
}

/** A browser that allows no storage has kept nothing. */
export async function recall(): Promise<Kept | undefined> {
  try {
    // The key is handed over only while the page is away, so that a duplicated tab does not share it.
    key = sessionStorage.getItem(OWN_KEY) ?? key;
    sessionStorage.removeItem(OWN_KEY);
    addEventListener("pagehide", () => sessionStorage.setItem(OWN_KEY, key));
    addEventListener("pageshow", () => sessionStorage.removeItem(OWN_KEY));
    const kept = (await get<Kept>(key)) ?? (await get<Kept>(recentKeys()[0] ?? FIRST_KEY));
    return kept && migrated(kept);
  } catch {
    return undefined;
  }
}
