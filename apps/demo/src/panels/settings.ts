import type { Algorithm } from "@wakeset/library";
import { words } from "@wakeset/library/explain";
import { byId, say } from "../page";
import type { Field } from "../project/field";
import { offeredFor, SIZES } from "../settings";

export function showSettings(field: Field, algorithm: Algorithm): void {
  const { name, recipe, isSchedule } = field.project;
  const { epsilon, radioRange = 0, range, budget, survive, battery } = field.scenario;
  say("name", name);
  byId("question").value = isSchedule ? "schedule" : survive ? "survive" : budget === undefined ? "cheapest" : "budget";
  byId("random-panel").hidden = recipe === null;
  byId("life-panel").hidden = !isSchedule;
  byId("size").value = String(SIZES.indexOf(field.sensorCount));
  byId("size").ariaValueText = words.figure(field.sensorCount);
  say("size-text", words.figure(field.sensorCount));
  byId("epsilon").value = String(epsilon);
  say("epsilon-text", String(epsilon));
  if (!byId("radio-slider").matches(":active")) byId("radio-slider").max = String(Math.max(60, 2 * radioRange));
  byId("radio").value = byId("radio-slider").value = String(radioRange || "");
  byId("reach").value = String(range ?? "");
  byId("battery").value = String(battery ?? 1);
  byId("algorithm").replaceChildren(...offeredFor(field).map((own) => new Option(own, own, false, own === algorithm)));
  byId("effort").disabled = algorithm !== "search";
}
