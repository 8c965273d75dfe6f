import type { Options, Plan } from "@wakeset/library";
import { words } from "@wakeset/library/explain";
import type { Field } from "../project/field";
import { byId, element, say } from "../page";
import { ALGORITHMS, EXACT_SECONDS, LARGEST, offeredFor } from "../settings";
import { Background, Cancelled, unlessCancelled } from "../work/background";

/** The table of algorithms, and the cross-check of the two engines. */
export class Comparison {
  private readonly background = new Background();

  reset(field: Field): void {
    const onClick = (id: string, work: () => Promise<string>): void => {
      byId(id).onclick = (): void => {
        this.clear("Running…");
        work().then(
          (verdict) => say("verdict", verdict),
          unlessCancelled((message) => say("verdict", message)),
        );
      };
    };
    const isTooLarge = field.sensorCount > LARGEST.reference;
    byId("crosscheck").disabled = isTooLarge;
    this.clear(isTooLarge ? `The reference engine is offered up to ${words.figure(LARGEST.reference)} sensors.` : "");
    onClick("compare", () => this.compare(field));
    onClick("crosscheck", () => this.crosscheck(field));
  }

  private clear(verdict: string): void {
    this.background.cancel();
    byId("comparison-rows").replaceChildren();
    byId("comparison").hidden = true;
    say("verdict", verdict);
  }

  private async addRow(name: string, field: Field, options: Options): Promise<Plan> {
    const { plan, seconds, valid } = await this.background.call("measure", field.scenario, options);
    const cells = [
      name,
      words.figure(plan.cost),
      plan.lowerBound === null ? "" : words.figure(plan.lowerBound),
      words.duration(seconds),
      valid ? "yes" : "NO",
    ];
    byId<HTMLTableSectionElement>("comparison-rows")
      .insertRow()
      .append(...cells.map((text) => element("td", text)));
    byId("comparison").hidden = false;
    return plan;
  }

  private async compare(field: Field): Promise<string> {
    const offered = offeredFor(field);
    const notes =
      offered.length < ALGORITHMS.length ? ["Algorithms that do not suit this field or question are left out."] : [];
    // The slowest comes last.
    for (const algorithm of offered.sort((a, b) => Number(a === "exact") - Number(b === "exact"))) {
      await this.addRow(algorithm, field, {
        algorithm,
        timeLimit: algorithm === "exact" ? EXACT_SECONDS / 3 : undefined,
      }).catch((error: Error) => {
        if (error instanceof Cancelled) throw error;
        notes.push(error.message);
      });
    }
    return ["Done.", ...notes].join(" ");
  }

  private async crosscheck(field: Field): Promise<string> {
    const wasm = await this.addRow("mvmfa, WebAssembly", field, { algorithm: "mvmfa" });
    const reference = await this.addRow("mvmfa, reference", field, { algorithm: "mvmfa", engine: "reference" });
    const difference = await this.background.call("difference", wasm, reference);
    return difference === null
      ? "The engines agree on every sensor, role and route."
      : `The engines differ at ${difference}`;
  }
}
