import { Finding } from "@wakeset/core/live-wire";
import type { ImproveOptions } from "../api";
import { type Ball, distance } from "./ball-index";
import {
  IMPROVE_AWAKE,
  IMPROVE_WORK,
  INTERIOR,
  MOST_IMPROVE_SENSORS,
  MOST_IMPROVE_WORK,
  MOST_RETRIED,
} from "./parameters";
import type { Context } from "./repairer";
import { Solution } from "./solution";
import type { State } from "./state";
import { Window } from "./window";

/** A window's radius grows by this factor until the window is large enough. */
const WIDENING = 1.25;
/** A saving smaller than this fraction of the cost may be only a rounding error. */
const LEAST_SAVING = 1e-12;

/**
 * One call of `improve`. It searches one window after another, and keeps a window's result only if that is cheaper or
 * covers more. A *round* is one pass over the places that have changed, or over the whole plan.
 */
export class Improver {
  private readonly maxChanges: number;
  /** The work for each awake sensor in each round, and the number of rounds. */
  private readonly work: number;
  private readonly rounds: number;
  private readonly isTimed: boolean;

  constructor(
    private readonly state: State,
    private readonly context: Context,
    { effort, timeLimit, maxChanges = Infinity }: ImproveOptions,
  ) {
    this.maxChanges = maxChanges;
    this.isTimed = effort === undefined && timeLimit !== undefined;
    // An update waits for a whole window, so more effort means more rounds, not longer windows.
    this.rounds = this.isTimed ? Infinity : Math.ceil(effort ?? 1);
    this.work = this.isTimed ? IMPROVE_WORK : (IMPROVE_WORK * (effort ?? 1)) / this.rounds;
  }

  private get isOver(): boolean {
    return this.context.pace.isOver || (this.state.live.switchCount >= this.maxChanges && this.maxChanges > 0);
  }

  async run(): Promise<void> {
    const { changed, barred } = this.context;
    const { site } = this.state;
    let places: Iterable<number> | null = changed.size > 0 ? changed : null;
    for (let round = 0; round < this.rounds && !this.isOver; round++) {
      const searched = await this.searchRound(places ?? this.state.live.duties.keys());
      for (const target of round === 0 ? barred.targets : []) {
        if (this.isOver) break;
        await this.search(this.ballAround(site.targets.ballAt(target, 0)), barred.blockersOf(target));
      }
      if (!places && searched.size === 0) return;
      places = places && !this.isTimed ? searched : null;
    }
  }

  /** Searches around these nodes, and returns the awake sensors that were in the interior of a window. */
  private async searchRound(nodes: Iterable<number>): Promise<Set<number>> {
    const { live, site } = this.state;
    const { changed } = this.context;
    const searched = new Set<number>();
    for (const seed of nodes) {
      if (!live.duties[seed]) changed.delete(seed);
      if (!live.duties[seed] || searched.has(seed)) continue;
      if (this.isOver) break;
      const ball = this.ballAround(site.sensors.ballAt(seed, 0));
      const { window, isThorough } = await this.search(ball);
      for (const node of [seed, ...window.sensors]) {
        const isInterior = window.isWhole || distance(ball, site.sensors.ballAt(node, 0)) <= INTERIOR * ball.radius;
        if (!live.duties[node] || !isInterior) continue;
        searched.add(node);
        if (isThorough) changed.delete(node);
      }
    }
    return searched;
  }

  private ballAround(centre: Ball): Ball {
    const { site, live } = this.state;
    for (let radius = site.windowRadius; ;) {
      const inside = site.usable.within({ ...centre, radius });
      const awakeCount = inside.filter((node) => live.duties[node]).length;
      const isFull = awakeCount >= IMPROVE_AWAKE || inside.length >= Math.min(MOST_IMPROVE_SENSORS, site.usable.size);
      if (isFull) return { ...centre, radius };
      radius *= 4 * awakeCount < IMPROVE_AWAKE && 4 * inside.length < MOST_IMPROVE_SENSORS ? 2 : WIDENING;
    }
  }

  /** A search is thorough unless `maxChanges` held it back. */
  private async search(ball: Ball, others: Ball[] = []): Promise<{ window: Window; isThorough: boolean }> {
    const { live, log } = this.state;
    const { pace, barred } = this.context;
    const window = new Window(this.state, [ball, ...others], true);
    const changesLeft = this.maxChanges - live.switchCount;
    const isThorough = changesLeft >= 2 * window.loose.size;
    let retried = 0;
    const solution = await Solution.find(this.state, window, {
      seed: this.context.nextSeed(),
      wants: (target) => !live.uncovered.has(target) || (barred.targets.has(target) && retried++ < MOST_RETRIED),
      work: this.work,
      mostWork: MOST_IMPROVE_WORK,
      mayLeave: isThorough ? Infinity : Math.ceil(changesLeft / 2),
    });
    const isCovered = (row: number): boolean => solution?.findings[row] === Finding.covered;
    if (solution && window.targets.every((target, row) => isCovered(row) || live.uncovered.has(target))) {
      const [mark, cost, uncoveredCount] = [log.mark, live.cost, live.uncovered.size];
      solution.apply();
      window.targets.forEach((target, row) => isCovered(row) && barred.delete(target));
      const isBetter = live.uncovered.size < uncoveredCount || live.cost < cost * (1 - LEAST_SAVING);
      if (!isBetter || live.switchCount > this.maxChanges) log.rollBack(mark);
      else pace.tell({ cost: live.cost, lowerBound: null });
      live.gatherOrders();
    }
    await pace.yield();
    return { window, isThorough };
  }
}
