// What the user is looking at. None of it is work, so none of it is saved or undone.
import { computed, effect, signal } from "@preact/signals";
import type { AugmentingPath, Coverage } from "@wakeset/library/explain";
import type { Plan } from "@wakeset/library";
import { Geometry } from "../map/geometry";
import { type Scene, sceneOf, sceneOfPaths, sceneOfShift, withWork } from "../map/scene";
import type { Tool } from "../project/jobs";
import { fileIn, type Reference, setupOf } from "../project/project";
import type { Item, Site } from "../site/site";
import { activity, early } from "./solving";
import { answer, isRead, lastResult, moment, names, opening, owned, plan, project, schedule, site } from "./store";

export const tool = signal<Tool>("select");
export const layers = signal<{ labels?: boolean; ranges?: boolean; coverage?: boolean; tiles?: boolean }>({});
export const tileServer = signal({
  url: "https://tile.openstreetmap.org/{z}/{x}/{y}.png",
  credit: "© OpenStreetMap contributors",
  link: "https://www.openstreetmap.org/copyright",
});
/** What stands in for the plan on the map: MVMFA's paths so far, the user's own list, or the plan in other circumstances. */
export interface Guest {
  caption: string;
  paths?: AugmentingPath[];
  plan?: Plan;
  /** The id of a sensor that is supposed to have failed. */
  failed?: string;
  /** Brings the project's own plan back. */
  leave(): void;
}

export const guest = signal<Guest | undefined>(undefined);
export const coverage = signal<Coverage | null | undefined>(undefined);
export const chosen = signal<Pick<Reference, "kind" | "id"> | undefined>(undefined);
/** The ids of the sensors that detect the chosen target. */
export const detectors = signal<string[]>([]);
/** The shape that is being drawn. */
export const sketch = signal<
  { corners: number; canFinish: boolean; finish(): void; undo(): void; cancel(): void } | undefined
>(undefined);

/** The length, in metres at the picture's present scale, of the line that the ruler measured. */
export const measured = signal<number | undefined>(undefined);

/** Finishes the shape that is being drawn, if it has enough corners. */
export function keepSketch(): void {
  if (sketch.peek()?.canFinish) sketch.peek()?.finish();
}

const darkness = matchMedia("(prefers-color-scheme: dark)");
const prefersDark = signal(darkness.matches);
darkness.onchange = (): void => void (prefersDark.value = darkness.matches);

export const geometry = computed((): Geometry | undefined => site.value && new Geometry(site.value));
export const showsTiles = computed((): boolean => Boolean(layers.value.tiles && site.value?.reading.isInDegrees));
/** Tiles and floor plans are light, so the marks on them keep their light theme. */
export const isMapDark = computed(
  (): boolean => prefersDark.value && !showsTiles.value && !fileIn(project.value, "picture"),
);

export const chosenItem = computed((): Item | undefined => {
  if (!chosen.value || !scene.value) return undefined;
  const { kind, id } = chosen.value;
  const { site: field, positions, loads, toTakeDown } = scene.value;
  const previewed = field.rowOf("sensor", guest.value?.failed ?? "");
  const rows = field.rowsAt(kind, id);
  // Of the devices that a site is offered, the one in use stands for it.
  const row =
    rows.find((own) =>
      kind === "sink" ? loads.has(own) : positions[own] || own === previewed || toTakeDown?.includes(own),
    ) ?? rows.at(0);
  return row === undefined ? undefined : { kind, row };
});

/** While an edit is being repaired, the plan from before it stays on the map, faded. */
const isRepairing = computed(
  (): boolean =>
    !answer.value &&
    activity.value !== undefined &&
    isRead.value &&
    project.value.answer?.setup === setupOf(project.value),
);

function sceneOn(field: Site): Scene {
  if (guest.value?.paths) return sceneOfPaths(field, guest.value.paths);
  if (schedule.value && moment.value) return sceneOfShift(field, schedule.value, moment.value);
  if (guest.value?.plan) {
    const own = sceneOf(field, guest.value.plan);
    const failed = guest.value.failed === undefined ? [] : [field.rowOf("sensor", guest.value.failed)];
    return { ...own, failed: [...own.failed, ...failed], showsGaps: true };
  }
  const shown = plan.value ?? early.value?.plan;
  if (shown) return withWork(sceneOf(field, shown), owned.value);
  const last = isRepairing.value ? lastResult.value : undefined;
  return last && "active" in last
    ? { ...sceneOf(field, { ...last, targets: [] }), isFaded: true }
    : sceneOf(field, { active: [], targets: [] });
}

export const scene = computed((): Scene | undefined => site.value && { ...sceneOn(site.value), names: names.value });
/** Until the user says, sites that have numbers show them, since the orders refer to those. */
export const showsLabels = computed(
  (): boolean => layers.value.labels ?? Boolean(site.value?.scenario.annotations?.numberSites),
);

effect(() => {
  void opening.value;
  tool.value = "select";
  chosen.value = undefined;
  // Tiles tell their server where the site is, so each project has to ask for them.
  layers.value = { ...layers.peek(), tiles: false };
});
