import { Random } from "../../base/random";
import { Patch } from "../../patch/patch";
import { Paths } from "../../patch/paths";
import { Trial } from "../../patch/trial";
import { Relink } from "./relink";
import { Swaps } from "./swaps";

/** Steps are counted in 32 bits. */
const LONGEST_VISIT: f64 = 2e10;

/** The work spent on one patch: relinking as far as relays make up its cost, then swaps. It can pause at any step. */
@final
export class Visit {
  readonly trial: Trial;
  private readonly swaps: Swaps;
  private relink: Relink | null = null;
  private relinkUntil: i64 = 0;
  private end: i64 = 0;

  /** The visit ends early if the patch comes to cost no more than `enough`. */
  constructor(
    patch: Patch,
    random: Random,
    workPerSensor: f64,
    private readonly enough: f64,
  ) {
    const trial = new Trial(patch);
    const network = trial.network;
    const paths = network ? new Paths(trial, network, random) : null;
    this.trial = trial;
    this.swaps = new Swaps(trial, paths, random);
    // A step costs more where each sensor sees many targets.
    const density = max(1, sqrt(f64(patch.targetsOf.count) / patch.sensorCount / 3));
    const budget = min(LONGEST_VISIT, workPerSensor * density * patch.awakeCount);
    this.end = trial.work + i64(budget);
    if (network && paths) {
      this.relink = new Relink(trial, network, paths, random);
      this.relinkUntil = trial.work + i64(budget * min(0.97, 2 * this.spareFraction()));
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

  get isOver(): bool {
    return this.trial.work >= this.end || this.trial.bestCost <= this.enough + this.trial.slack;
  }

  /** Returns the work done, which is about as much as allowed. */
  run(allowed: i64): i64 {
    const trial = this.trial;
    const began = trial.work;
    while (!this.isOver && trial.work < began + allowed) {
      if (trial.work < this.relinkUntil) {
        this.relink!.step();
        if (trial.work >= this.relinkUntil) trial.returnToBest();
      } else {
        this.swaps.step();
      }
    }
    return trial.work - began;
  }
}
