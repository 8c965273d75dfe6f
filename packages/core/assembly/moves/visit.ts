import { Random } from "../base/random";
import { RELINK_FACTOR } from "../parameters";
import { Patch } from "../patch/patch";
import { Paths } from "../patch/paths";
import { Trial } from "../patch/trial";
import { Relink } from "./relink";
import { Swaps } from "./swaps";

const LONGEST_VISIT: f64 = 1e18;

/** The work spent on one patch: relinking as far as relays make up its cost, then swaps. It can pause at any step. */
@final
export class Visit {
  readonly trial: Trial;
  private readonly paths: Paths | null;
  private swaps: Swaps | null = null;
  private relink: Relink | null = null;
  /** The share of the visit that goes to relinking. */
  private relinkShare: f64 = 0;
  private readonly enough: f64;
  isOver: bool = false;

  /** The visit ends early once it has saved more than `mostSaving`. */
  constructor(
    patch: Patch,
    private readonly random: Random,
    mostSaving: f64,
  ) {
    const trial = new Trial(patch);
    const network = trial.network;
    const paths = network ? new Paths(patch.relayCost, network, random) : null;
    this.trial = trial;
    this.paths = paths;
    this.enough = trial.cost - mostSaving;
    if (network && paths) {
      network.findCuts();
      this.relink = new Relink(trial, network, paths, random);
      this.relinkShare = min(0.97, RELINK_FACTOR * this.spareFraction());
    }
  }

  private spareFraction(): f64 {
    const trial = this.trial;
    let spare: f64 = 0;
    for (let i = 0; i < trial.awake.size; i++) {
      if (trial.coverage.loss[trial.awake.items[i]] == 0) spare += trial.price(trial.awake.items[i]);
    }
    return spare > 0 ? spare / trial.cost : 0;
  }

  /** Works about as much as allowed, toward a total of `length`. Returns the work done. */
  run(allowed: f64, length: f64): f64 {
    const trial = this.trial;
    const began = trial.work;
    const end = i64(min(length, LONGEST_VISIT));
    const pause = min(end, began + i64(allowed) + 1);
    const relinkEnd = i64(f64(end) * this.relinkShare);
    while (!this.swaps && trial.work < min(pause, relinkEnd) && trial.bestCost > this.enough)
      this.relink!.step(1 - f64(trial.work) / f64(relinkEnd));
    if (!this.swaps && trial.work >= relinkEnd) {
      if (this.relinkShare > 0) trial.returnToBest();
      this.swaps = new Swaps(trial, this.paths, this.random);
    }
    const swaps = this.swaps;
    while (swaps && trial.work < pause && trial.bestCost > this.enough) swaps.step();
    this.isOver = trial.work >= end || trial.bestCost <= this.enough;
    return f64(trial.work - began);
  }
}
