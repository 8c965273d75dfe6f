import { Bytes, zeros } from "../../base/arrays";
import { Bound } from "../../bound/bound";
import { FREE } from "../../field/field";
import { Selection } from "../../plan/selection";
import { Backbone } from "./backbone";
import { Loyalty } from "./loyalty";
import { Visit } from "./visit";
import { Workshop } from "./workshop";

/** One pass over the real plan, routes included, with a window wherever it pays more than the bare cover does. */
@final
export class RoutePass {
  private readonly backbone: Backbone | null;
  private readonly overpays: Bytes;
  private visit: Visit | null = null;
  private mark: usize = 0;
  private seed: i32 = 0;
  private seedsLeft: i32 = 0;
  private workPerSensor: f64 = 0;
  private lowerBound: f64 = 0;

  constructor(
    private readonly shop: Workshop,
    private readonly bound: Bound,
    private readonly plan: Selection,
    private readonly covering: Selection,
    private readonly loyalty: Loyalty | null,
  ) {
    this.backbone = plan.field.radio ? new Backbone(plan) : null;
    this.overpays = zeros<u8>(shop.clusters.count);
  }

  begin(workPerSensor: f64): void {
    const clusters = this.shop.clusters;
    for (let cluster = 0; cluster < clusters.count; cluster++) {
      this.overpays[cluster] = u8(
        !this.bound.meets(clusters.costIn(this.covering, cluster), clusters.costIn(this.plan, cluster)),
      );
    }
    const backbone = this.backbone;
    if (backbone) backbone.rebuild();
    this.seedsLeft = this.plan.field.nodeCount;
    this.seed = this.shop.random.below(this.seedsLeft);
    this.workPerSensor = workPerSensor;
    this.lowerBound = this.bound.total;
    this.mark = markArena();
    this.shop.beginPass();
  }

  get isOver(): bool {
    return !this.visit && (this.seedsLeft == 0 || this.bound.meets(this.lowerBound, this.plan.cost));
  }

  /** Returns the work done. */
  step(allowed: i64): i64 {
    const visit = this.visit;
    if (!visit) return this.beginVisit();
    const work = visit.run(allowed);
    if (visit.isOver) this.endVisit();
    return work;
  }

  /** The plan's cost if the visit in hand ended now. */
  get cost(): f64 {
    const visit = this.visit;
    return this.plan.cost - (visit && !this.loyalty ? max(0, this.shop.saving(visit.trial, this.plan)) : 0);
  }

  private isWorthVisiting(node: i32): bool {
    if (this.plan.role[node] <= this.covering.role[node] || this.plan.field.kind[node] != FREE) return false;
    const cluster = this.shop.clusters.clusterOf[node];
    return cluster < 0 || this.overpays[cluster] != 0;
  }

  private beginVisit(): i64 {
    const shop = this.shop;
    this.seedsLeft--;
    if (++this.seed == this.plan.field.nodeCount) this.seed = 0;
    if (!this.isWorthVisiting(this.seed)) return 2;
    const patch = shop.cutAround(this.plan, this.seed, true);
    if (!patch) return 2;
    const backbone = this.backbone;
    if (backbone && !backbone.attach(patch, shop.window.contains)) {
      rewindArena(this.mark);
      return 100 * patch.sensorCount;
    }
    let outside = this.plan.cost;
    for (let sensor = 0; sensor < patch.sensorCount; sensor++) outside -= this.plan.price(patch.nodes.at(sensor));
    const loyalty = this.loyalty;
    if (loyalty) loyalty.bias(patch);
    this.visit = new Visit(patch, shop.random, this.workPerSensor, max(0, this.lowerBound - outside));
    return 500 * patch.sensorCount;
  }

  endVisit(): void {
    const visit = this.visit;
    if (!visit) return;
    const trial = visit.trial;
    const loyalty = this.loyalty;
    const backbone = this.backbone;
    const permitted = !loyalty || loyalty.permits(trial, this.shop.saving(trial, this.plan));
    if (permitted && this.shop.adopt(trial, this.plan) && backbone) backbone.rehang(trial.patch.sensorCount);
    this.visit = null;
    rewindArena(this.mark);
  }
}
