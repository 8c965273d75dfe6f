import type { Algorithm } from "@wakeset/library";
import { words } from "@wakeset/library/explain";
import { JOBS } from "../jobs";
import { byId, element, say } from "../page";
import type { Field } from "../project/field";
import { offeredFor, SIZES } from "../settings";
import { QUANTITIES } from "./quantities";

/** A setting's row, or a panel. */
function holderOf(id: string): HTMLElement {
  return byId(id).closest(".setting") ?? byId(id);
}

export function addControls(): void {
  for (const [value, { label }] of Object.entries(JOBS))
    byId("jobs").append(Object.assign(element("button", label), { value }));
  for (const [id, { label, blank = "" }] of Object.entries(QUANTITIES)) {
    const box = Object.assign(element("input", ""), { id, type: "number", step: "any", placeholder: blank });
    byId("more-settings")
      .appendChild(element("label", "", "setting"))
      .append(element("span", label), box, element("span", ""));
  }
}

/** Each control exists once, and moves between the job's own and the rest. */
function arrangeFor({ project: { job } }: Field): void {
  if (document.body.dataset.job === job) return;
  document.body.dataset.job = job;
  const shown = JOBS[job].shows.map(holderOf);
  for (const holder of [...byId("job-settings").children, ...byId("job-panels").children].reverse())
    byId(holder.matches("details") ? "more-panels" : "more-settings").prepend(holder);
  for (const holder of shown) byId(holder.matches("details") ? "job-panels" : "job-settings").append(holder);
  say("asks", JOBS[job].asks);
}

export function showSettings(field: Field, algorithm: Algorithm): void {
  const { project } = field;
  const { name, recipe, isSchedule, job } = project;
  const { budget, survive, curve = "exponential", detections, ground, pMin = 0.2 } = project.scenario;
  arrangeFor(field);
  for (const button of byId("jobs").querySelectorAll("button")) button.ariaPressed = String(button.value === job);
  say("name", name);
  for (const [id, quantity] of Object.entries(QUANTITIES)) {
    byId(id).value = String(quantity.get(project) ?? "");
    (byId(id).nextSibling as Node).textContent = quantity.unit === "length" ? field.unit : quantity.unit;
    holderOf(id).hidden = !quantity.matters(project);
  }
  byId("question").value = isSchedule ? "schedule" : survive ? "survive" : budget === undefined ? "cheapest" : "budget";
  byId("curve").value = typeof curve === "string" ? curve : "measured";
  for (const id of ["question", "curve"])
    holderOf(id).hidden = job === "gateways" || (id === "curve" && Boolean(detections));
  for (const option of byId("curve").querySelectorAll("option"))
    option.text = option.text.replace(/\S+%/, `${Number((100 * pMin).toPrecision(3))}%`);
  byId("blocks").value = ground?.blocks ?? "both";
  holderOf("blocks").hidden = !ground;
  byId("random-panel").hidden = recipe === null;
  byId("size").replaceChildren(
    ...SIZES.map((size) => new Option(`${words.figure(size)} sensors`, String(size), false, size === recipe?.sensors)),
  );
  byId("algorithm").replaceChildren(...offeredFor(field).map((own) => new Option(own, own, false, own === algorithm)));
  byId("effort").disabled = algorithm !== "search";
}
