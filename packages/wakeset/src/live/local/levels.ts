import type { LivePlan } from "../live-plan";
import { NONE } from "../roster";
import { traceRoutes } from "../routes";
import type { UndoLog } from "../undo-log";

/**
 * A sensor that must be raised is put only this far above its next hop. Levels usually rise by 1 with each hop, so its
 * descendants seldom have to be raised too.
 */
const LEAST_STEP = 1 / 1024;

/**
 * Gives each awake sensor a *level* above that of its next hop, with sinks at 0. A route that has dropped below the
 * lowest level in a window cannot enter that window, so it need not be followed to its sink.
 */
export class Levels {
  private readonly levels: number[];

  constructor(
    private readonly live: LivePlan,
    private readonly log: UndoLog,
  ) {
    const next = new Int32Array(live.duties.length).map((_, node) => live.duties[node]?.next ?? NONE);
    const { hops } = traceRoutes(next);
    this.levels = live.duties.map((_, node) => hops[node]);
  }

  of(node: number): number {
    return this.levels[node] ?? 0;
  }

  private set(node: number, level: number): void {
    const before = this.of(node);
    while (this.levels.length < node) this.levels.push(0);
    this.levels[node] = level;
    this.log.record(() => (this.levels[node] = before));
  }

  /** Restores the order after these sensors got new next hops. Those that were just woken must be among `woken` too. */
  mend(rerouted: number[], woken: number[]): void {
    const { live } = this;
    for (const node of woken) this.set(node, 0);
    const unchecked = [...rerouted];
    for (let node; (node = unchecked.pop()) !== undefined;) {
      const floor = this.of(live.duties[node]?.next ?? NONE);
      if (this.of(node) > floor) continue;
      const children = live.childrenOf(node);
      this.set(node, floor + (children.size > 0 ? LEAST_STEP : 1));
      for (const child of children) unchecked.push(child);
    }
  }
}
