import type { Plan } from "@wakeset/library";
import type { PlanFormat } from "@wakeset/library/files";
import type { Field } from "../field";
import { byId, showStatus } from "../page";
import { Background } from "../work/background";

const background = new Background();

async function download(field: Field, plan: Plan, format: PlanFormat | "scenario"): Promise<void> {
  const href = URL.createObjectURL(await background.call("format", field.scenario, plan, format));
  Object.assign(document.createElement("a"), {
    href,
    download: format === "scenario" ? "scenario.json" : `plan.${format}`,
  }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Without a plan for the field as it stands, nothing is offered. */
export function offerDownloads(field: Field, plan: Plan | null): void {
  for (const button of byId("downloads").querySelectorAll("button")) {
    button.disabled = plan === null;
    button.onclick = (): void =>
      void (
        plan &&
        download(field, plan, button.value as PlanFormat).catch(({ message }: Error) => showStatus(message, true))
      );
  }
}
