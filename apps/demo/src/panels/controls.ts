import type { Algorithm } from "@wakeset/library";
import { words } from "@wakeset/library/explain";
import { byId, say } from "../page";
import { offeredFor, type Settings, SIZES } from "../settings";

export function showSettings({ sensors, epsilon, radio, algorithm }: Settings, sensorCount: number): void {
  byId("size").value = String(SIZES.indexOf(sensors));
  byId("size").ariaValueText = words.figure(sensorCount);
  say("size-text", words.figure(sensorCount));
  byId("epsilon").value = String(epsilon);
  say("epsilon-text", String(epsilon));
  if (!byId("radio-slider").matches(":active")) byId("radio-slider").max = String(radio <= 60 ? 60 : 2 * radio);
  byId("radio").value = byId("radio-slider").value = String(radio);
  const offered = offeredFor(sensorCount);
  byId("algorithm").replaceChildren(...offered.map((name) => new Option(name, name, false, name === algorithm)));
  byId("effort").disabled = algorithm !== "search";
}

export function watchControls(onChange: (change: Partial<Settings>) => void): void {
  const watch = (id: string, event: string, changeFor: (value: string) => Partial<Settings>): void =>
    byId(id).addEventListener(event, () => onChange(changeFor(byId(id).value)));
  watch("size", "change", (step) => ({ sensors: SIZES[Number(step)] }));
  watch("epsilon", "input", (value) => ({ epsilon: Number(value) }));
  watch("radio", "change", (value) => (Number(value) > 0 ? { radio: Number(value) } : {}));
  watch("radio-slider", "input", (value) => ({ radio: Math.round(Number(value)) }));
  watch("algorithm", "change", (value) => ({ algorithm: value as Algorithm }));
  watch("effort", "change", () => ({}));
  watch("shuffle", "click", () => ({ seed: Math.floor(Math.random() * 1e6) }));
  byId("size").oninput = (): void => say("size-text", words.figure(SIZES[Number(byId("size").value)]));
  for (const form of document.forms) form.onsubmit = (event): void => event.preventDefault();
}
