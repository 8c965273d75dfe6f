import { Finding } from "@wakeset/core/live-wire";
import type { Pace } from "../../base/pace";
import type { Effects } from "../inventory";
import { NONE } from "../roster";
import { type Ball, distance } from "./ball-index";
import type { BarredTargets } from "./barred";
import {
  BARRED_GROWTHS,
  GROWTH,
  MOST_RETRIED,
  MOST_TIDY_WORK,
  TARGET_WINDOW,
  TIDY_CHANGES,
  TARGET_WORK,
  SENSOR_WORK,
} from "./parameters";
import { Solution } from "./solution";
import type { State } from "./state";
import { admit } from "./stranded";
import { Window } from "./window";

/** What a repair needs beyond the state. */
export interface Context {
  barred: BarredTargets;
  /** Receives the awake sensors of each repaired window. */
  changed: Set<number>;
  /** Whether the scenario has groups, capacities or aimed sensors, without which every coverable target must be covered. */
  mayBar: boolean;
  nextSeed(): number;
  pace: Pace;
}

/** Where a repair begins. */
interface Spot {
  ball: Ball;
  /** The target that came, went or is tried again, or `NONE` if the spot is a sensor's. */
  target: number;
  /** Whether the change may have made room here, so that the barred targets nearby are worth another try. */
  isEasing: boolean;
}

/** Repairs the plan after one change, window by window. */
export class Repairer {
  /** The uncovered targets that the change added, or may have made coverable. */
  private readonly pending = new Set<number>();
  /** The groups and sinks that may have gained room. */
  private readonly eased = new Set<number>();
  /** The sensors that have become usable, and that have not been free in any window yet. */
  private readonly arrivals = new Set<number>();

  constructor(
    private readonly state: State,
    private readonly context: Context,
  ) {}

  /** Returns false if even a window of the whole field fails. The caller must then repair the plan another way. */
  async run(effects: Effects): Promise<boolean> {
    this.record(effects);
    for (const node of this.state.doomed) if (!(await this.mendAtSensor(node, false))) return false;
    for (const target of this.pending) if (!(await this.mendAtTarget(target, false))) return false;
    for (const node of this.arrivals) if (!(await this.mendAtSensor(node, true))) return false;
    for (const target of effects.removedTargets) if (!(await this.mendAtTarget(target, true))) return false;
    for (const target of this.context.barred.released([...this.eased]))
      if (!(await this.mendAtTarget(target, false))) return false;
    return true;
  }

  private mendAtSensor(node: number, isEasing: boolean): Promise<boolean> {
    const { site } = this.state;
    return this.mend({ ball: site.sensors.ballAt(node, site.windowRadius), target: NONE, isEasing });
  }

  private mendAtTarget(target: number, isEasing: boolean): Promise<boolean> {
    const { site } = this.state;
    return this.mend({ ball: site.targets.ballAt(target, TARGET_WINDOW * site.windowRadius), target, isEasing });
  }

  /** Brings the site up to date, and lists what must be repaired. */
  private record(effects: Effects): void {
    const { site, live, doomed, inventory } = this.state;
    const { barred } = this.context;
    for (const node of effects.withdrawn) {
      if (live.duties[node]) doomed.add(node);
      else site.file(node, null);
    }
    for (const target of effects.removedTargets) {
      site.fileTarget(target, false);
      barred.delete(target);
    }
    for (const target of effects.addedTargets) {
      site.fileTarget(target, true);
      live.setCovered(target, false);
      this.pending.add(target);
    }
    for (const node of [...effects.restored, ...effects.addedSensors]) {
      if (!inventory.isUsable(node)) continue;
      this.arrivals.add(node);
      site.sensors.set("force", node, Number(inventory.sensors.rows[node]?.force === "on"));
      for (const sensor of admit(site, node))
        for (const target of site.targetIndex.within(site.ballOf(sensor)))
          if (live.uncovered.has(target)) this.pending.add(target);
    }
    if (barred.targets.size > 0 && !this.context.mayBar) for (const target of barred.targets) this.pending.add(target);
  }

  /** Repairs ever larger windows around a place, until one settles what becomes of every target that is at stake. */
  private async mend(spot: Spot): Promise<boolean> {
    const { ball: first, target } = spot;
    const { barred, pace } = this.context;
    // Larger windows have failed before on a target that is barred already, and `improve` will try them again.
    const barredGrowths = barred.targets.has(target) ? 0 : BARRED_GROWTHS;
    let blockers: Ball[] = [];
    for (let growths = 0; ; growths++) {
      if (pace.shouldYield) await pace.yield();
      const ball = { ...first, radius: first.radius * GROWTH ** growths };
      const window = new Window(this.state, [ball, ...blockers], growths === 0);
      const solution = await this.solve(window, spot);
      const unsettled = solution && this.unsettledIn(solution, target, window.isWhole || growths >= barredGrowths);
      if (solution && unsettled?.length === 0) {
        this.accept(solution, target);
        return true;
      }
      if (window.isWhole && ball.radius >= first.radius * GROWTH) return false;
      if (unsettled && this.state.memberships.hasGroups) blockers = barred.blockersOf(unsettled[0]);
    }
  }

  private solve(window: Window, { ball, target: ownTarget, isEasing }: Spot): Promise<Solution | null> {
    const { live, site } = this.state;
    const { barred } = this.context;
    let retried = 0;
    const retries = (target: number): boolean =>
      isEasing &&
      barred.targets.has(target) &&
      distance(ball, site.targets.ballAt(target, 0)) <= site.windowRadius &&
      retried++ < MOST_RETRIED;
    return Solution.find(this.state, window, {
      seed: this.context.nextSeed(),
      wants: (target) =>
        target === ownTarget || !live.uncovered.has(target) || this.pending.has(target) || retries(target),
      work: ownTarget === NONE ? SENSOR_WORK : TARGET_WORK,
      mostWork: MOST_TIDY_WORK,
      mayLeave: TIDY_CHANGES,
    });
  }

  /** The targets that a solution would lose or leave uncovered, although a larger window might cover them. */
  private unsettledIn({ window, findings }: Solution, ownTarget: number, acceptsBarred: boolean): number[] {
    return window.targets.filter((target, row) => {
      const finding = findings[row];
      if (finding === Finding.covered || (target !== ownTarget && this.state.live.uncovered.has(target))) return false;
      if (finding === Finding.hopeless) return !window.seesAllOf(target);
      return !(finding === Finding.barred && acceptsBarred && this.context.mayBar);
    });
  }

  private accept(solution: Solution, ownTarget: number): void {
    const { site, live } = this.state;
    const { barred, changed } = this.context;
    const { window, findings } = solution;
    const newlyBarred: number[] = [];
    let isAnyHopeless = false;
    window.targets.forEach((target, row) => {
      const isHopeless = findings[row] === Finding.hopeless && window.seesAllOf(target);
      const isAtStake = target === ownTarget || !live.uncovered.has(target);
      if (findings[row] === Finding.covered || isHopeless) barred.delete(target);
      else if (isAtStake) newlyBarred.push(target);
      else return;
      this.pending.delete(target);
      isAnyHopeless ||= isHopeless;
    });
    if (barred.targets.size > 0)
      for (const node of window.loose) for (const limit of barred.limitsOn(node)) this.eased.add(limit);
    solution.apply();
    if (isAnyHopeless) for (const node of solution.stranded) site.file(node, site.stranded);
    for (const target of newlyBarred) barred.add(target);
    for (const node of window.sensors.slice(0, window.freeCount)) {
      if (this.arrivals.size > 0) this.arrivals.delete(node);
      if (live.duties[node]) changed.add(node);
    }
  }
}
