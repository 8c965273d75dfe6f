import { Ints } from "../../base/arrays";
import { Random } from "../../base/random";
import { FORCED } from "../../field/field";
import { ASLEEP } from "../../plan/selection";
import { Builder } from "./builder";
import { Design } from "./design";
import { Site } from "./site";

/** Builds designs on the whole field, target by target. */
@final
export class Construction {
  readonly site: Site;
  readonly builder: Builder;

  constructor(
    private readonly design: Design,
    random: Random,
  ) {
    const site = new Site(design, random);
    site.openWhole();
    this.site = site;
    this.builder = new Builder(design, site, random);
  }

  clear(): void {
    const loose = this.site.loose;
    this.builder.begin();
    this.builder.forgetCuts();
    while (loose.size > 0) this.builder.set(loose.items[loose.size - 1], ASLEEP);
  }

  /** Gives routes to what is awake. A free sensor that can have none sleeps. Returns a forced node that can have none, or -1. */
  connect(): i32 {
    const builder = this.builder;
    for (let vertex = builder.connect(); vertex >= 0; vertex = builder.connect()) {
      if (this.design.field.kind[this.site.nodes.at(vertex)] == FORCED) return this.site.nodes.at(vertex);
      builder.forgetCuts();
      builder.set(vertex, ASLEEP);
      // Or it might be woken as a relay again and again.
      this.site.relayCost[vertex] = Infinity;
    }
    builder.forgetCuts();
    return -1;
  }

  /** Serves these targets in turn, while that keeps within a budget. The site must be connected. Returns as `connect`. */
  serve(targets: Ints, budget: f64): i32 {
    const builder = this.builder;
    for (let i = 0, refused = 0; i < targets.length && refused < 200; i++) {
      if (!this.design.isWanting(targets[i])) continue;
      builder.begin();
      builder.serve(targets[i], true);
      if (this.design.plan.cost <= budget) continue;
      builder.undoTo(0);
      refused++;
    }
    return this.design.survives ? this.connect() : -1;
  }
}
