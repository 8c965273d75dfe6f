// What the tools on the map do to the project.
import type { Place } from "@wakeset/library";
import { withEdits } from "../project/actions";
import { JOBS } from "../project/jobs";
import type { Edit, Kind } from "../project/project";
import type { Item, Site } from "../site/site";
import { change, redo, undo } from "./store";
import { sketch } from "./view";

export function edit(made: Edit): void {
  change((project) => withEdits(project, made));
}

export function toggleFailure(site: Site, row: number): void {
  edit({ type: site.hasFailed(row) ? "restore" : "fail", item: site.referenceTo({ kind: "sensor", row }) });
}

export function remove(site: Site, item: Item): void {
  edit({ type: "remove", item: site.referenceTo(item) });
}

export function nounFor(site: Site, kind: Kind): string {
  return kind === "sensor" ? JOBS[site.project.job].noun : kind === "sink" ? "gateway" : kind;
}

export function add(site: Site, kind: Kind, at: Place, clearance: number): void {
  const noun = nounFor(site, kind);
  edit({ type: "add", kind, id: site.freeId(noun === "camera" ? "mount" : noun), at, clearance });
}

/** While a shape is being drawn, undo takes back its last corner. */
export function stepBack(): void {
  if (sketch.value) sketch.value.undo();
  else undo();
}

export function stepForward(): void {
  if (!sketch.value) redo();
}
