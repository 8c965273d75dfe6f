import { Bytes } from "../../base/arrays";
import { Random } from "../../base/random";
import { REBUILD_TEMPERATURE, WIDEST_RUIN } from "../../parameters";
import { ASLEEP, RELAY, SENSE } from "../../plan/selection";
import { Builder } from "./builder";
import { Design } from "./design";
import { Site } from "./site";

/** What a visit to a site strives for. */
@final
export class Aim {
  budget: f64 = Infinity;
  /** The worth that one unit of cost is taken to equal. */
  price: f64 = 0;
  /** The cost of a typical awake sensor. */
  unit: f64 = 1;
  /** Whether the best is judged at that price, or by worth first and then by cost. */
  trades: bool = false;
}

/**
 * Annealing by ruin and rebuilding: take out a few related sensors, serve the targets again at noisy prices, mend the
 * routes, and let the needless sleep. With a budget it also takes up new targets, and gives up the least rewarding.
 */
@final
export class Rebuild {
  /** The site before the first step. */
  readonly firstRole: Bytes;
  readonly firstMissed: f64;
  readonly firstCost: f64;
  private readonly builder: Builder;
  private readonly bestRole: Bytes;
  private bestMissed: f64 = 0;
  private bestCost: f64 = 0;

  constructor(
    private readonly design: Design,
    private readonly site: Site,
    private readonly aim: Aim,
    private readonly random: Random,
  ) {
    const builder = new Builder(design, site, random);
    builder.dropSpare(true);
    this.builder = builder;
    this.bestRole = site.nodes.gather<u8>(design.plan.role);
    this.firstRole = site.nodes.gather<u8>(design.plan.role);
    this.bestMissed = this.firstMissed = design.missed;
    this.bestCost = this.firstCost = design.plan.cost;
  }

  get work(): f64 {
    return this.builder.work;
  }

  /** `heat` falls from 1 to 0 over a visit. */
  step(heat: f64): void {
    const design = this.design;
    const builder = this.builder;
    const aim = this.aim;
    const missed = design.missed;
    const cost = design.plan.cost;
    const allowance = -REBUILD_TEMPERATURE * (0.15 + heat) * aim.unit * Math.log(1 - this.random.fraction());
    builder.begin();
    builder.noise = this.random.fraction();
    builder.evictions = 4;
    builder.forgetCuts();
    const grows = missed > 0 && this.random.below(2) == 0 && this.takeUpTarget();
    if (!grows || this.random.below(2) == 0) this.ruin();
    for (let i = 0; i < builder.touched.size && i < 400; i++) this.serveOneFrom(i, grows);
    builder.dropLooseEnds();
    if (builder.connect() < 0) {
      builder.dropSpare(false);
      while (design.plan.cost > aim.budget && this.giveUpLeastRewarding()) builder.dropSpare(false);
      if (
        design.plan.cost <= aim.budget &&
        design.plan.cost - cost + (design.missed - missed) / aim.price <= allowance
      ) {
        this.keepIfBest();
        return;
      }
    }
    builder.undoTo(0);
  }

  /** Returns the site to its best. */
  end(): void {
    const nodes = this.site.nodes;
    for (let vertex = 0; vertex < nodes.size; vertex++) this.design.assign(nodes.at(vertex), this.bestRole[vertex]);
  }

  private takeUpTarget(): bool {
    const pairs = this.design.field.targetsOf;
    for (let tries = 0; tries < 10 && this.site.nodes.size > 0; tries++) {
      const node = this.site.nodes.at(this.random.below(this.site.nodes.size));
      if (pairs.degree(node) == 0) continue;
      const target = pairs.other[pairs.start[node] + this.random.below(pairs.degree(node))];
      if (this.design.isWanting(target)) return this.builder.serve(target, false);
    }
    return false;
  }

  private ruin(): void {
    const loose = this.site.loose;
    const builder = this.builder;
    if (loose.size == 0) return;
    const first = builder.changes.size;
    builder.change(loose.items[this.random.below(loose.size)], ASLEEP);
    for (let more = 2 * this.random.below(1 + this.random.below(WIDEST_RUIN)); more > 0; more--) {
      const torn = builder.changes.items[first + 2 * this.random.below((builder.changes.size - first) >> 1)];
      const vertex = this.someRelativeOf(torn);
      if (vertex >= 0 && vertex < this.site.nodes.size && !this.site.isLocked[vertex]) builder.change(vertex, ASLEEP);
    }
  }

  /** An awake vertex that it hears, or that senses one of its targets; or -1. */
  private someRelativeOf(vertex: i32): i32 {
    const field = this.design.field;
    const network = this.site.network;
    const node = this.site.nodes.at(vertex);
    if (network && (field.targetsOf.degree(node) == 0 || this.random.below(2) == 0)) {
      const first = network.links.start[vertex];
      for (
        let i = 0, count = network.links.start[vertex + 1] - first, offset = this.random.below(count);
        i < count;
        i++
      )
        if (network.isAwake[network.links.to[first + ((offset + i) % count)]])
          return network.links.to[first + ((offset + i) % count)];
    }
    if (field.targetsOf.degree(node) == 0) return -1;
    const target = field.targetsOf.other[field.targetsOf.start[node] + this.random.below(field.targetsOf.degree(node))];
    for (let i = 0, count = field.sensorsOf.degree(target), offset = this.random.below(count); i < count; i++) {
      const other = field.sensorsOf.other[field.sensorsOf.start[target] + ((offset + i) % count)];
      if (this.design.plan.role[other] == SENSE) return this.site.vertexOf(other);
    }
    return -1;
  }

  /** Draws one of the touched targets from a position on. Within a budget, the further from met the likelier it is left. */
  private serveOneFrom(position: i32, hasGrown: bool): void {
    const touched = this.builder.touched;
    const at = position + this.random.below(touched.size - position);
    const target = touched.items[at];
    touched.items[at] = touched.items[position];
    touched.items[position] = target;
    if (!this.design.isWanting(target)) return;
    const isOver = this.design.plan.cost > this.aim.budget + (hasGrown ? 2 : 1) * this.aim.unit;
    if (this.aim.budget < Infinity && (isOver || this.random.fraction() < 0.1 + 0.5 * this.design.lackOf(target)))
      return;
    this.builder.serve(target, false);
  }

  private giveUpLeastRewarding(): bool {
    const site = this.site;
    const network = site.network;
    let chosen = -1;
    let least: f64 = Infinity;
    for (let i = 0; i < site.loose.size; i++) {
      const vertex = site.loose.items[i];
      const node = site.nodes.at(vertex);
      const saving = this.design.plan.price(node) - (network && network.hanging[vertex] ? site.relayCost[vertex] : 0);
      const regret = saving > 0 ? (this.design.lossOf(node) / saving) * (1 + 2 * this.random.fraction()) : Infinity;
      if (regret < least) chosen = vertex;
      least = min(least, regret);
    }
    this.builder.ownWork += 20 * site.loose.size;
    if (chosen >= 0) this.builder.change(chosen, network && network.hanging[chosen] ? RELAY : ASLEEP);
    return chosen >= 0;
  }

  private keepIfBest(): void {
    const design = this.design;
    const saved = this.bestCost - design.plan.cost;
    let gained = this.bestMissed - design.missed;
    if (abs(gained) <= 1e-12 * this.bestMissed) gained = 0;
    if (this.aim.trades ? saved + gained / this.aim.price < 0 : gained < 0 || (gained == 0 && saved < 0)) return;
    this.bestCost = design.plan.cost;
    this.bestMissed = design.missed;
    for (let vertex = 0; vertex < this.site.nodes.size; vertex++) this.bestRole[vertex] = this.builder.roleOf(vertex);
    this.builder.ownWork += this.site.nodes.size;
  }
}
