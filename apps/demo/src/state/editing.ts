// What the tools on the map do to the project.
import type { Place } from "@wakeset/library";
import { replacementAt } from "../plan/purchase";
import { money } from "../plan/wording";
import { hasFiledPlaces, withEdits, withPicture, withSettings } from "../project/actions";
import { choosesSites, JOBS } from "../project/jobs";
import type { Edit, Kind } from "../project/project";
import { valueOf } from "../site/options";
import { cornersOf, insideOf, type Line, pointOf } from "../site/shapes";
import type { Item, Site } from "../site/site";
import { change, notice, project, redo, undo } from "./store";
import { sketch, tool } from "./view";

export function edit(made: Edit): void {
  change((project) => withEdits(project, made));
}

export function drawWallsAlong(outlines: Line[]): void {
  const closed = (ring: Line): Line => [...cornersOf(ring), ring[0]];
  change((project) =>
    withEdits(project, ...outlines.map((ring): Edit => ({ type: "draw", shape: "wall", points: closed(ring) }))),
  );
}

export function toggleFailure(site: Site, row: number): void {
  edit({ type: site.hasFailed(row) ? "restore" : "fail", item: site.referenceTo({ kind: "sensor", row }) });
}

/** With too little money to spend, whoever asks for a replacement also allows the money for it. */
export function replaceDevice(site: Site, item: Item): void {
  const reference = site.referenceTo(item);
  const price = replacementAt(site, project.value, reference.id)?.price ?? 0;
  const spend = site.spend !== undefined && site.spend < price && price;
  change((before) =>
    withSettings(withEdits(before, { type: "restore", item: reference, isNew: true }), spend ? { spend } : {}),
  );
  if (spend)
    notice.value = { text: `“Money to spend” is now ${money(site.scenario, spend)}, to pay for the replacement.` };
}

export function setCharge(site: Site, item: Item, text: string): void {
  const charge = valueOf({ type: "amount", unit: "mAh" }, text);
  if (typeof charge === "number" && charge >= 0) edit({ type: "charge", item: site.referenceTo(item), charge });
  else if (text) notice.value = { text: `“${text}” is no charge. Give a number, such as 2600.`, isError: true };
}

export function remove(site: Site, item: Item): void {
  edit({ type: "remove", item: site.referenceTo(item) });
}

export function nounFor(site: Site, kind: Kind): string {
  return kind === "sensor" ? JOBS[site.project.job].noun : kind === "sink" ? "gateway" : kind;
}

/** Tells the user where a device cannot be put. Targets, and nodes that are to be served, may be anywhere. */
function isRefused(site: Site, kind: Kind, place: Place): boolean {
  if (kind === "target" || (kind === "sensor" && site.project.job === "gateways")) return false;
  const isExcluded = site.scenario.annotations?.excluded?.some(({ rings }) => insideOf(rings)(pointOf(place)));
  if (isExcluded)
    notice.value = {
      text: `That place is in an excluded zone, so no ${nounFor(site, kind)} can stand there.`,
      isError: true,
    };
  return Boolean(isExcluded);
}

/** Where sensors are still to be installed, whoever moves one that the plan uses has chosen its place. */
export function move(site: Site, item: Item, to: Place, clearance: number, isUsed: boolean): void {
  if (isRefused(site, item.kind, to)) return;
  const isPinned = isUsed && item.kind === "sensor" && choosesSites(site.project.job);
  const device = site.tables.sensor.device?.[item.row];
  const filed = site.filedPlaceOf(item);
  const pin = isPinned && { isPinned, ...(typeof device === "string" && { device }) };
  edit({ type: "move", item: site.referenceTo(item), to, clearance, ...pin, ...(filed && { filed }) });
}

export function add(site: Site, kind: Kind, at: Place, clearance: number): void {
  if (isRefused(site, kind, at)) return;
  const noun = nounFor(site, kind);
  edit({ type: "add", kind, id: site.freeId(noun === "camera" ? "mount" : noun), at, clearance });
}

/** Scales the picture, so that a line which now measures `length` metres gets the length that the user typed. */
export function scalePicture(length: number, text: string): void {
  const [given, { picture }] = [valueOf({ type: "length" }, text), project.value];
  if (typeof given === "number" && given > 0 && picture) {
    change((before) => withPicture(before, { ...picture, width: (picture.width * given) / length }));
    tool.value = "select";
    if (hasFiledPlaces(project.value))
      notice.value = {
        text: "Only the picture was scaled. The places in your files, and what you drew among them, stay as they are.",
      };
  } else if (text) notice.value = { text: `“${text}” is no length. Give metres, such as 4.5.`, isError: true };
}

/** While a shape is being drawn, undo takes back its last corner. */
export function stepBack(): void {
  if (sketch.value) sketch.value.undo();
  else undo();
}

export function stepForward(): void {
  if (!sketch.value) redo();
}
