import type { Plan, Schedule } from "@wakeset/library";
import type { PlanFormat } from "@wakeset/library/files";
import type { Field } from "../project/field";
import { byId, showFailure } from "../page";
import { Background } from "../work/background";

const background = new Background();

async function download(field: Field, result: Plan | Schedule | null, format: PlanFormat): Promise<void> {
  const href = URL.createObjectURL(await background.call("format", field.scenario, result, format));
  const name = !result ? "scenario" : "shifts" in result ? "schedule" : "plan";
  Object.assign(document.createElement("a"), { href, download: `${name}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Without an answer for the field as it stands, only the scenario is offered. */
export function offerDownloads(field: Field, result: Plan | Schedule | null): void {
  for (const button of byId("downloads").querySelectorAll("button")) {
    const isScenario = button.value === "scenario";
    button.disabled = !isScenario && (!result || ("shifts" in result && button.value === "geojson"));
    button.onclick = (): void =>
      void download(field, isScenario ? null : result, isScenario ? "json" : (button.value as PlanFormat)).catch(
        showFailure,
      );
  }
}
