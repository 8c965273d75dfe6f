import { Bound } from "../../bound/bound";
import { Pricing } from "../../bound/pricing";
import { Patch } from "../../patch/patch";
import { ASLEEP, Selection } from "../../plan/selection";
import { Visit } from "./visit";
import { Workshop } from "./workshop";

/**
 * One pass over the clusters with routes ignored. Each that is not yet proved has its bound raised,
 * and then its cover improved: whole if it is small, or else window by window.
 */
@final
export class CoverPass {
  private cluster: i32 = -1;
  private clusterCost: f64 = 0;
  private mark: usize = 0;
  private whole: Patch | null = null;
  private pricing: Pricing | null = null;
  private roundsLeft: i32 = 0;
  /** The place in the clusters' list of the next node to seed a window. */
  private nextSeed: i32 = 0;
  private visit: Visit | null = null;
  private rounds: i32 = 0;
  private workPerSensor: f64 = 0;

  constructor(
    private readonly shop: Workshop,
    private readonly bound: Bound,
    private readonly covering: Selection,
  ) {}

  begin(rounds: i32, workPerSensor: f64): void {
    this.cluster = -1;
    this.nextSeed = 0;
    this.rounds = rounds;
    this.workPerSensor = workPerSensor;
    this.mark = markArena();
    this.shop.beginPass();
  }

  get isOver(): bool {
    return this.cluster == this.shop.clusters.count;
  }

  /** Returns the work done. */
  step(allowed: i64): i64 {
    const pricing = this.pricing;
    if (pricing) return this.raiseBound(pricing);
    const visit = this.visit;
    if (visit) {
      const work = visit.run(allowed);
      if (visit.isOver) this.endVisit();
      return work;
    }
    return this.nextSeed < this.shop.clusters.start[this.cluster + 1] ? this.beginVisit() : this.openNextCluster();
  }

  private get isProved(): bool {
    return this.bound.meets(this.bound.ofCluster[this.cluster], this.clusterCost);
  }

  private openNextCluster(): i64 {
    const clusters = this.shop.clusters;
    rewindArena(this.mark);
    const cluster = ++this.cluster;
    if (this.isOver) return 0;
    this.clusterCost = clusters.costIn(this.covering, cluster);
    if (this.isProved) {
      this.nextSeed = clusters.start[cluster + 1];
      return clusters.size(cluster);
    }
    const whole = this.shop.cutter.cut(this.covering, clusters.list(cluster));
    this.whole = whole;
    this.roundsLeft = this.rounds;
    if (this.bound.canRise(cluster)) this.pricing = this.bound.open(cluster, whole);
    return 20 * i64(whole.targetsOf.count);
  }

  private raiseBound(pricing: Pricing): i64 {
    pricing.work = 0;
    this.bound.raise(this.cluster, pricing);
    if (--this.roundsLeft <= 0 || this.isProved || !this.bound.canRise(this.cluster)) this.pricing = null;
    return pricing.work;
  }

  private beginVisit(): i64 {
    const shop = this.shop;
    const clusters = shop.clusters;
    if (this.isProved || clusters.size(this.cluster) <= 2 * shop.windowSize) {
      this.nextSeed = clusters.start[this.cluster + 1];
      if (!this.isProved)
        this.visit = new Visit(this.whole!, shop.random, this.workPerSensor, this.bound.ofCluster[this.cluster]);
      return 0;
    }
    const seed = clusters.nodes.at(this.nextSeed++);
    if (this.covering.role[seed] == ASLEEP) return 1;
    rewindArena(this.mark);
    const patch = shop.cutAround(this.covering, seed, false);
    if (!patch) return 1;
    this.visit = new Visit(patch, shop.random, this.workPerSensor / 2, 0);
    return 20 * i64(patch.targetsOf.count);
  }

  endVisit(): void {
    const visit = this.visit;
    if (!visit) return;
    this.shop.adopt(visit.trial, this.covering);
    this.visit = null;
  }
}
