import type { PlanFormat } from "@wakeset/library/files";
import { titleOf } from "../plan/orders";
import { timeIn } from "../plan/wording";
import type { OrderSet } from "../project/project";
import { linkTo } from "../saving/link";
import type { Site } from "../site/site";
import { clerk } from "../work/background";
import { activity, fault, settled } from "./solving";
import { answer, isRead, notice, opening, project, schedule, site } from "./store";

export type Download = PlanFormat | "scenario" | "project";

function save(suffix: string, contents: Blob, name: string): void {
  const href = URL.createObjectURL(contents);
  const stem =
    name
      .replace(/[^\p{L}\p{N}]+/gu, "-")
      .replace(/^-|-$/g, "")
      .slice(0, 60) || "wakeset";
  Object.assign(document.createElement("a"), { href, download: `${stem}-${suffix}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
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
  const kind = schedule.value ? "schedule" : "plan";
  const start = site.value?.elapsed && timeIn(site.value, site.value.elapsed);
  const contents = await clerk.call("format", scenario, answer.value.result, what);
  // The library's files do not know when a schedule was planned, or what a floor plan's places count from.
  const timing = start && `This schedule begins after ${start}, and its times count from then.`;
  const { job, picture } = project.value;
  const notes = [
    timing,
    job === "cameras" && "Headings are degrees clockwise from the top of the map.",
    picture &&
      !site.value?.reading.isInDegrees &&
      `The floor plan's lower left corner is at x = ${picture.left}, y = ${picture.bottom}, and it is ${picture.width} wide.`,
  ].filter(Boolean);
  if (timing) notice.value = { text: timing };
  const noted =
    what === "html" && notes.length > 0
      ? new Blob([(await contents.text()).replace("</h1>", `</h1><p>${notes.join(" ")}</p>`)])
      : contents;
  save(`${kind}${start ? `-after-${start.replaceAll(" ", "-")}` : ""}.${what}`, noted, name);
}

export function downloadOrders(field: Site, orders: readonly OrderSet[]): void {
  const sets = orders.map((set, at) => [`${at + 1}. ${titleOf(set, field)}`, ...set.lines, ""].join("\n"));
  save("orders.txt", new Blob([sets.join("\n")]), project.value.name);
}

export async function copyLink(): Promise<void> {
  await settled();
  const fragment = await linkTo(project.value);
  if (!fragment) throw new Error("This plan is too large for a link. Use Download, then Project, and send that file.");
  const link = location.href.split("#")[0] + fragment;
  try {
    await navigator.clipboard.writeText(link);
    notice.value = { text: "Copied a link to this field, with its settings, edits and plan." };
  } catch {
    notice.value = { text: `The link to this field is ${link}` };
  }
}
