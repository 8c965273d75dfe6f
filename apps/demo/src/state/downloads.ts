import type { Plan } from "@wakeset/library";
import type { FormatOptions, PlanFormat } from "@wakeset/library/files";
import { pictureExtent } from "../map/layers";
import { notesOn, ordersAsNotes, originOf } from "../plan/notes";
import { linesOf, SHIFT_FIRST, titleOf, UNDOES_ITSELF } from "../plan/orders";
import { asBought } from "../plan/priced";
import { annotated } from "../plan/purchase";
import { stateOutsiders, stateSpending } from "../plan/statement";
import { describePlace, timeIn } from "../plan/wording";
import { JOBS } from "../project/jobs";
import { pictureTypeOf } from "../project/placing";
import { fileIn, type NamedPlace, type OrderSet } from "../project/project";
import { linkTo } from "../saving/link";
import { pointOf } from "../site/shapes";
import type { Site } from "../site/site";
import { clerk } from "../work/background";
import { activity, fault, settled } from "./solving";
import {
  acceptChange,
  answer,
  isRead,
  isUndone,
  markAsSent,
  names,
  notice,
  opening,
  owned,
  plan,
  project,
  purchase,
  schedule,
  site,
} from "./store";
import { geometry, guest } from "./view";

export type Download = PlanFormat | "scenario" | "project";

function save(suffix: string, contents: Blob, name: string): void {
  acceptChange();
  const href = URL.createObjectURL(contents);
  const stem =
    name
      .replace(/[^\p{L}\p{N}]+/gu, "-")
      .replace(/^-|-$/g, "")
      .slice(0, 60) || "wakeset";
  Object.assign(document.createElement("a"), { href, download: `${stem}-${suffix}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Tells a printout from an earlier one of the same project. */
function dateNote(): string {
  return `Downloaded on ${new Date().toLocaleString("en-GB", { dateStyle: "long", timeStyle: "short" })}.`;
}

/** The floor plan as it lies on the map. The report cannot hold a BMP file. */
function pictureOf(): FormatOptions["picture"] {
  const [file, extent, places] = [fileIn(project.value, "picture"), pictureExtent.value, geometry.value];
  if (!file || !extent || !places || pictureTypeOf(file.bytes) === "bmp") return undefined;
  return {
    data: file.bytes,
    box: [extent.slice(0, 2), extent.slice(2)].flatMap((corner) => pointOf(places.placeAt(corner))),
  };
}

/** The thousands of points that stand for an area would bury the sensors in a table. */
function withoutGrid(field: Site, shown: Plan): Plan {
  if (!field.tables.target.isGrid) return shown;
  return { ...shown, targets: shown.targets.filter((_, row) => !field.isGrid({ kind: "target", row })) };
}

/** A project is saved at once, whatever its state. The other files wait for the answer to the settings on screen. */
export async function download(what: Download): Promise<void> {
  const { name } = project.value;
  if (what === "project") return save("project.json", await clerk.call("projectFile", project.value), name);
  if (activity.value && !answer.value) {
    const [waiting, askedOf] = [{ text: "The download starts when the plan is ready." }, opening.value];
    notice.value = waiting;
    await settled();
    if (notice.value === waiting) notice.value = undefined;
    if (opening.value !== askedOf) return;
  }
  const scenario = isRead.value ? site.value?.scenarioWithout(answer.value?.leftOut) : undefined;
  if (scenario && what === "scenario") return save("scenario.json", await clerk.call("format", scenario), name);
  if (!scenario || !answer.value || what === "scenario")
    throw new Error(`There is nothing to download yet. ${fault.value?.text ?? "The site is not complete."}`);
  markAsSent();
  const kind = schedule.value ? "schedule" : "plan";
  const start = site.value?.elapsed && timeIn(site.value, site.value.elapsed);
  const timing = start && `This schedule begins after ${start}, and its times count from then.`;
  // JSON is the answer to the scenario as the solver had it, so that it can be verified.
  const bought = plan.value && what !== "json" ? asBought(site.value as Site, scenario, plan.value) : undefined;
  const placed =
    bought?.placed.length &&
    `Placed by hand: ${bought.placed.join(", ")}. The comparison with the best plan also counts plans without them.`;
  const outsiders = (plan.value && stateOutsiders(site.value as Site, answer.value, plan.value)) || undefined;
  const spending = (purchase.value && stateSpending(site.value as Site, purchase.value)) || undefined;
  const options: FormatOptions = {
    title: name,
    noun: project.value.job === "cameras" ? JOBS.cameras.noun : undefined,
    sinkNoun: "gateway",
    notes: [
      timing,
      placed,
      outsiders,
      spending,
      ...(plan.value ? ordersAsNotes(answer.value.orders ?? []) : []),
      isUndone.value && UNDOES_ITSELF,
      ...notesOn(project.value, site.value as Site),
      dateNote(),
    ].filter((note) => typeof note === "string"),
    metresPerUnit: scenario.metresPerUnit ?? 1,
    picture: what === "html" || what === "svg" ? pictureOf() : undefined,
  };
  const written = bought && what === "csv" ? withoutGrid(site.value as Site, bought.plan) : bought?.plan;
  const json = written && written !== plan.value ? JSON.stringify(written) : answer.value.result;
  const contents = await clerk.call(
    "format",
    annotated(bought?.scenario ?? scenario, project.value, owned.value),
    json,
    what,
    options,
  );
  const unit =
    schedule.value && scenario.timeUnit && (what === "csv" || what === "json") && "The file's times are hours.";
  const aside = guest.value && "The file holds the project's plan, and not what the map shows now.";
  const remarks = [timing, unit, aside].filter(Boolean);
  if (remarks.length > 0) notice.value = { text: remarks.join(" ") };
  save(`${kind}${start ? `-after-${start.replaceAll(" ", "-")}` : ""}.${what}`, contents, name);
}

export function downloadOrders(field: Site, orders: readonly OrderSet[]): void {
  markAsSent();
  // The report numbers only the sensors of the present plan.
  const used = new Set(plan.value?.active.map(({ id }) => id));
  const nameOf = ({ name, id = "" }: NamedPlace): string => (used.has(id) && names.value?.inFull(id)) || name;
  const texts = orders.map((set, at) =>
    [
      `${at + 1}. ${titleOf(set, field)}`,
      ...linesOf(set),
      ...(set.places?.length
        ? ["Where they are:", ...set.places.map((place) => `  ${nameOf(place)}: ${describePlace(place.at)}`)]
        : []),
      "",
    ].join("\n"),
  );
  const notes = [
    dateNote(),
    isUndone.value && "Later sets undo earlier ones, or free devices that those need, so read them all first.",
    originOf(project.value, field),
    field.scenario.crs && !field.reading.isInDegrees && `x and y are in ${field.scenario.crs}.`,
    orders.some(({ lines }) => lines.some((line) => /face \d+°/.test(line))) &&
      `Headings are clockwise from ${field.reading.isInDegrees || field.scenario.crs ? "north" : "the top of the map"}.`,
    schedule.value && SHIFT_FIRST,
  ].filter(Boolean);
  const { name } = project.value;
  save("orders.txt", new Blob([[`Orders for ${name}`, ...notes, "", ...texts].join("\n")]), name);
}

export async function copyLink(): Promise<void> {
  await settled();
  const fragment = await linkTo(project.value);
  if (!fragment) throw new Error("This plan is too large for a link. Use Download, then Project, and send that file.");
  const link = location.href.split("#")[0] + fragment;
  const aside = guest.value?.paths
    ? ` To see this step, open “Step through MVMFA” there, at path ${guest.value.paths.length}.`
    : "";
  try {
    await navigator.clipboard.writeText(link);
    notice.value = { text: "Copied a link to this field, with its settings, edits and plan." + aside };
  } catch {
    notice.value = { text: `The link to this field is ${link}${aside}` };
  }
}
