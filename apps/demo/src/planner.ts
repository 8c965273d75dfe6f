import type { Options, Plan } from "@wakeset/library";
import type { Field } from "./field";
import { byId, showStatus } from "./page";
import { showOutcome, showProgress } from "./panels/outcome";
import { Background, Cancelled } from "./work/background";

/** How long a solver has to hand in its best plan before it is ended. */
const GRACE_MS = 1500;

/** Keeps a plan up to date with its field. */
export class Planner {
  /** Null while there is none for this field. */
  plan: Plan | null = null;
  private readonly background = new Background();
  private isRepairing = false;
  /** The latest change, which waits for the repair in hand. */
  private next: (() => void) | null = null;
  private solveCount = 0;

  constructor(private readonly onPlan: (plan: Plan) => void) {
    this.background.onProgress = showProgress;
    byId("stop").onclick = (): void => this.stop();
  }

  solve(field: Field, options: Options): void {
    this.next = null;
    this.background.cancel();
    void this.run(field, options);
  }

  repair(field: Field, options: Options): void {
    if (this.isRepairing && this.background.isBusy) this.next = (): void => this.repair(field, options);
    else this.solve(field, options);
  }

  private stop(): void {
    const stopped = this.solveCount;
    this.background.call("finish").catch(() => undefined);
    setTimeout(() => stopped === this.solveCount && this.background.cancel(), GRACE_MS);
  }

  private async run(field: Field, options: Options): Promise<void> {
    const own = ++this.solveCount;
    this.isRepairing = options.start !== undefined && options.algorithm === "fast";
    showStatus(options.start ? "Repairing…" : "Solving…");
    byId("stop").hidden = false;
    try {
      const solved = await this.background.call("solve", field.scenario, options);
      if (own !== this.solveCount) return;
      showOutcome(field, solved, options.start);
      this.onPlan((this.plan = solved.plan));
    } catch (error) {
      if (own !== this.solveCount) return;
      const stale = this.plan ? " The map shows the plan from before." : "";
      showStatus(
        (error instanceof Cancelled ? "Stopped before there was a plan." : (error as Error).message) + stale,
        true,
      );
    }
    byId("stop").hidden = true;
    this.next?.();
  }
}
