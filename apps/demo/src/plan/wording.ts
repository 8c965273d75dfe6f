// Times, amounts, places, edits and shortfalls in words, with the job's own nouns.
import type { Place, Plan, Scenario, Schedule, TargetResult } from "@wakeset/library";
import { words } from "@wakeset/library/explain";
import { counted } from "@wakeset/library/page";
import { slotLabel } from "../project/jobs";
import type { Edit } from "../project/project";
import type { Site } from "../site/site";
import { Names } from "./numbers";

const HOURS_IN_DAY = 24;
const VERBS = {
  add: "Added",
  move: "Moved",
  remove: "Removed",
  fail: "Failed",
  restore: "Restored",
  charge: "Set the battery of",
  draw: "Drew",
  erase: "Erased",
};
const SHAPES = { wall: "a wall", area: "an area", sites: "an area of sites", zone: "an excluded zone" };

export function listOf(parts: (string | false)[]): string {
  return new Intl.ListFormat("en-GB").format(parts.filter((part) => part !== false));
}

function short(value: number): number {
  return Number(value.toPrecision(value < 1000 ? 3 : 6));
}

/** A time in a schedule: hours or days where the scenario's unit is known. */
export function timeIn({ scenario }: Site, time: number): string {
  if (!scenario.timeUnit) return `${counted(short(time), "unit")} of time`;
  return time < HOURS_IN_DAY && time > 0 ? counted(short(time), "hour") : counted(short(time / HOURS_IN_DAY), "day");
}

export function chargeIn({ scenario, reading }: Site, charge: number): string {
  return words.figure(short(Number((charge / reading.chargeScale).toFixed(6)))) + (scenario.timeUnit ? " mAh" : "");
}

/** What the user must still give before there is a question to answer. */
export function whatIsMissing(site: Site): string | undefined {
  const { job } = site.project;
  const [hasSensors, hasTargets] = [site.count("sensor") > 0, site.count("target") > 0];
  if (job === "gateways") return hasSensors ? undefined : "Open a file of nodes, or add them on the map.";
  if (!hasTargets && (job === "area" || job === "cameras"))
    return `Draw the area to ${job === "area" ? "cover" : "watch"}, or open its outline.`;
  if (!hasSensors) return `Open a file of ${slotLabel(job, "sensors").toLowerCase()}, or add them on the map.`;
  return hasTargets ? undefined : "Open a file of targets, or add them on the map.";
}

/** The targets that are not covered, or not backed up. With a budget, only those that no budget could cover. */
export function shortfallsIn(result: Plan | Schedule): TargetResult[] {
  if ("shifts" in result) return result.uncovered;
  // A plan that covers the share that was asked for does not fall short.
  if (result.weight === undefined && result.status !== "infeasible") return [];
  return result.targets.filter(({ covered, backedUp, reason }) =>
    result.weight === undefined ? !covered || backedUp === false : reason,
  );
}

export function whyShort({ covered, reason, best = 0, probability, required }: TargetResult, noun: string): string {
  if (covered) return "covered, but not after every failure";
  if (reason === "out-of-range") return `no usable ${noun} detects it`;
  if (reason === "cut-off") return `too few of its ${noun}s can reach a gateway`;
  return `detected with ${reason ? `at most ${percent(best)}` : percent(probability)}, and needs ${percent(required)}`;
}

export function percent(share: number): string {
  return `${Math.floor(1000 * share + 1e-6) / 10}%`;
}

/** A cost, with the currency where one is known. */
export function money({ annotations }: Scenario, cost: number): string {
  const { currency = "", devices } = annotations ?? {};
  const rounded = Number(cost.toPrecision(12));
  const hasCents = (currency || devices) && rounded % 1 !== 0;
  const amount = hasCents
    ? rounded.toLocaleString("en-US", { minimumFractionDigits: 2, maximumFractionDigits: 9 })
    : words.figure(rounded);
  return currency.length === 1 ? currency + amount : `${amount} ${currency}`.trim();
}

export function describePlace({ x, y, lon, lat }: Place): string {
  const rounded = (value = NaN): number => Number(value.toFixed(lon === undefined ? 3 : 6));
  return lon === undefined ? `x ${rounded(x)}, y ${rounded(y)}` : `${rounded(lat)}, ${rounded(lon)}`;
}

export function describeEdit(edit: Edit, site: Site | undefined, names?: Names): string {
  if (edit.type === "advance") return `The schedule ran${site ? ` for ${timeIn(site, edit.time)}` : ""}`;
  if (edit.type === "measure") return "Measured the batteries";
  if (edit.type === "draw" && edit.name) return `Added the area “${edit.name}”`;
  if ("shape" in edit) return `${VERBS[edit.type]} ${SHAPES[edit.shape]}`;
  // Another reading of the files may have given the item another id.
  const id = site?.editedIds[site.project.edits.indexOf(edit)] ?? ("item" in edit ? edit.item.id : edit.id);
  const isSensor = ("item" in edit ? edit.item : edit).kind === "sensor";
  const verb = edit.type === "restore" && edit.isNew ? "Replaced" : VERBS[edit.type];
  return `${verb} ${(isSensor && names?.numberOf(id)) || id}${edit.type === "charge" ? ` to ${words.figure(edit.charge)}` : ""}`;
}
