import { byId, say } from "../page";
import type { Field } from "../project/field";
import { Background, unlessCancelled } from "../work/background";

const LARGEST_CURVED = 30_000;

/** The budget, and the weight that each budget can cover. */
export class Curve {
  private readonly background = new Background();
  /** The scenario that the curve is of, but for its budget. */
  private drawnFor: unknown[] = [];
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(onBudget: (budget: number) => void) {
    byId("budget").onchange = (): void =>
      void (byId("budget").valueAsNumber >= 0 && onBudget(byId("budget").valueAsNumber));
  }

  reset({ scenario: { budget, ...scenario }, sensorCount }: Field): void {
    byId("budget-panel").hidden = budget === undefined;
    byId("budget").value = String(budget ?? "");
    const parts = budget === undefined ? [] : Object.values(scenario);
    if (parts.length === this.drawnFor.length && parts.every((part, index) => part === this.drawnFor[index])) return;
    this.drawnFor = parts;
    this.background.cancel();
    clearTimeout(this.timer);
    const image = byId<HTMLImageElement>("curve");
    image.hidden = true;
    say(
      "curve-text",
      sensorCount > LARGEST_CURVED ? "This field is too large for a curve here." : "Drawing the curve…",
    );
    if (budget === undefined || sensorCount > LARGEST_CURVED) return;
    const draw = async (): Promise<void> => {
      const chart = await this.background.call("curve", scenario);
      URL.revokeObjectURL(image.src);
      Object.assign(image, { src: URL.createObjectURL(chart), hidden: false });
      say("curve-text", "");
    };
    this.timer = setTimeout(() => draw().catch(unlessCancelled((message) => say("curve-text", message))), 300);
  }
}
