import type { Options, Plan, Schedule } from "@wakeset/library";
import { byId, showStatus } from "./page";
import { showLife, showOutcome, showProgress, showUnsolved } from "./panels/outcome";
import type { Field } from "./project/field";
import { planOf } from "./project/plan";
import { Background, Cancelled } from "./work/background";

/** How long a solver has to hand in its best plan before it is ended. */
const GRACE_MS = 1500;
/** From this many sensors, the plan of "fast" is shown while the search goes on. */
const PREVIEWED = 100_000;

/** Keeps an answer up to date with its field. */
export class Planner {
  /** Null while there is none for this field. */
  result: Plan | Schedule | null = null;
  private readonly background = new Background();
  private isRepairing = false;
  /** The latest change, which waits for the repair in hand. */
  private next: (() => void) | null = null;
  private runCount = 0;

  constructor(private readonly onResult: (result: Plan | Schedule | null) => void) {
    this.background.onProgress = showProgress;
    byId("stop").onclick = (): void => this.stop();
  }

  get plan(): Plan | null {
    return this.result && "active" in this.result ? this.result : null;
  }

  /** Changes are counted from `before`. */
  solve(field: Field, options: Options, before?: Plan): void {
    this.isRepairing = options.start !== undefined && options.algorithm === "fast";
    void this.run(field, before ? "Repairing…" : "Solving…", async () => {
      if (field.project.isSchedule) {
        const { value: schedule, seconds } = await this.background.call("schedule", field.scenario, {
          effort: options.effort,
          slot: field.project.power?.slot,
        });
        return this.accept(field, schedule, seconds);
      }
      if (options.algorithm === "search" && field.sensorCount >= PREVIEWED) {
        const { value, seconds } = await this.background.call("solve", field.scenario, { algorithm: "fast" });
        this.accept(field, planOf(field, value), seconds);
        showStatus("This is the plan of fast. The search is improving it…");
      }
      const { value, seconds } = await this.background.call("solve", field.scenario, options);
      this.accept(field, planOf(field, value), seconds, before);
    });
  }

  repair(field: Field, options: Options, before: Plan, isDragged: boolean): void {
    // Only the steps of a drag can wait, since they leave the rows as they are.
    const waits = this.isRepairing && this.background.isBusy && isDragged;
    if (waits) this.next = (): void => this.solve(field, options, before);
    else this.solve(field, options, before);
  }

  adopt(field: Field, result: Plan | Schedule): void {
    this.result = null;
    void this.run(field, "Checking…", async () => {
      const [problem] = await this.background.call("problems", field.scenario, result);
      if (problem) throw new Error(`That file does not fit this field: ${problem}`);
      this.accept(field, result, 0);
      showStatus("Opened the saved answer. It passes every check.");
    });
  }

  private accept(field: Field, result: Plan | Schedule, seconds: number, before?: Plan): void {
    if ("shifts" in result) showLife(field, result, seconds);
    else showOutcome(field, result, seconds, before);
    this.onResult((this.result = result));
  }

  private drop(message: string, isError: boolean): void {
    showUnsolved(message, isError);
    this.onResult((this.result = null));
  }

  private stop(): void {
    const stopped = this.runCount;
    this.background.call("finish").catch(() => undefined);
    setTimeout(() => stopped === this.runCount && this.background.cancel(), GRACE_MS);
  }

  private async run(field: Field, status: string, work: () => Promise<void>): Promise<void> {
    const [own, before] = [++this.runCount, this.result];
    this.next = null;
    this.background.cancel();
    showStatus(status);
    byId("stop").hidden = false;
    try {
      const hasQuestion = field.places.target.x.length > 0 || field.scenario.sinkCost !== undefined;
      if (field.sensorCount > 0 && hasQuestion) await work();
      else this.drop("Draw the area to cover and add sensors, with the tools above the map.", false);
    } catch (error) {
      if (own !== this.runCount) return;
      const message = error instanceof Cancelled ? "Stopped before there was a plan." : (error as Error).message;
      if (this.result && this.result !== before) showStatus("Stopped. This is the plan of fast.");
      else this.drop(message, true);
    }
    byId("stop").hidden = true;
    (this.next as (() => void) | null)?.();
  }
}
