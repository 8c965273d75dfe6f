import { Bytes, copyInto, copyOf, zeros } from "../../base/arrays";
import { List } from "../../base/lists";
import { Random } from "../../base/random";
import { FREE } from "../../field/field";
import { WindowFinder } from "../../moves/window";
import {
  CHURN,
  LEAST_REBUILD_WORK,
  QUESTION_BOUND_WORK,
  REBUILD_WORK,
  SITE_AWAKE,
  SURVIVAL_RING,
} from "../../parameters";
import { ASLEEP } from "../../plan/selection";
import { DesignBound } from "./bound";
import { Design } from "./design";
import { Aim, Rebuild } from "./rebuild";
import { Site } from "./site";

/** Passes over the sites at effort 1: of a field in many, and of a field that is one. */
const PASSES: f64 = 4;
const WHOLE_PASSES: f64 = 12;
/** Where every target is wanted, one counts for this many sensors. */
const TARGET_PRICE: f64 = 30;

/** Improves a valid design: first the bound, whose price guides a budget, and then pass after pass of sites. */
@final
export class Designer {
  readonly bestRole: Bytes;
  totalWorth: f64 = 0;
  bestMissed: f64 = Infinity;
  bestCost: f64 = Infinity;
  /** Of the cost, or with a budget of the worth missed. */
  proved: f64 = 0;

  private readonly aim: Aim = new Aim();
  private readonly site: Site;
  private readonly window: WindowFinder;
  private readonly isSettled: Bytes;
  private readonly seeds: List;
  private bound: DesignBound | null = null;
  private rebuild: Rebuild | null = null;
  private forcedCost: f64 = 0;
  private fairPrice: f64 = 0;
  private awakeCount: f64 = 0;
  private passes: f64 = 0;
  private visitLength: f64 = 0;
  private mayLeave: i32 = 0;
  private mark: usize = 0;
  private hasWholeWorths: bool = true;

  /** With no effort there is one pass that only lets the needless sleep, and a bound only if it is wanted. */
  constructor(
    private readonly design: Design,
    budget: f64,
    private readonly effort: f64,
    wantsBound: bool,
    private readonly earlierRole: Bytes | null,
    private readonly random: Random,
  ) {
    const field = design.field;
    this.bestRole = copyOf<u8>(design.plan.role);
    this.site = new Site(design, random);
    this.window = new WindowFinder(field, random);
    this.isSettled = zeros<u8>(field.nodeCount);
    this.seeds = new List(field.nodeCount);
    this.aim.budget = budget;
    this.takeStock();
    this.mayLeave = max(2, i32(CHURN * this.awakeCount));
    let total: f64 = 0;
    for (let target = 0; target < field.targetCount; target++) {
      total += design.worth[target];
      if (design.worth[target] != floor(design.worth[target])) this.hasWholeWorths = false;
    }
    for (let i = 0; i < field.forced.size; i++) this.forcedCost += field.cost(field.forced.at(i));
    this.totalWorth = total;
    const cost = design.plan.cost - this.forcedCost;
    this.aim.unit = cost > 0 ? cost / max(1, this.awakeCount - field.forced.size) : 1;
    this.fairPrice = (total - design.missed + total / (1 + field.targetCount) + 1e-100) / (cost + this.aim.unit);
    this.aim.price = budget < Infinity ? this.fairPrice : 1 / (TARGET_PRICE * this.aim.unit);
    this.mark = markArena();
    const ceiling = design.missed > 0 ? Infinity : cost;
    if (wantsBound)
      this.bound = new DesignBound(design, budget - this.forcedCost, ceiling, this.aim.unit, 0.6 * this.fairPrice);
  }

  get isProved(): bool {
    if (this.aim.budget < Infinity) return this.bestMissed <= this.proved;
    return this.bestMissed == 0 && this.bestCost - this.proved <= this.design.field.slack;
  }

  private get isWhole(): bool {
    return this.awakeCount <= 2 * SITE_AWAKE && this.design.field.nodeCount <= 3000;
  }

  /** Returns true when there is no more to do. `progress` is the share of any time limit that has passed. */
  advance(work: f64, progress: f64): bool {
    const bound = this.bound;
    const rebuild = this.rebuild;
    if (bound) {
      this.raise(bound, progress);
    } else if (rebuild) {
      for (const pause = min(this.visitLength, rebuild.work + work); rebuild.work < pause;)
        rebuild.step(1 - rebuild.work / this.visitLength);
      if (rebuild.work >= this.visitLength) this.endVisit();
    } else if (this.seeds.size > 0) {
      this.beginVisit(progress);
    } else {
      this.takeStock();
      if (this.passes > 0 && (this.isProved || this.passes >= this.passCount)) return true;
      this.beginPass(progress);
    }
    return false;
  }

  private get passCount(): f64 {
    return this.effort == 0 ? 1 : ceil((this.isWhole ? WHOLE_PASSES : PASSES) * sqrt(max(1, this.effort)));
  }

  private raise(bound: DesignBound, progress: f64): void {
    const effort = min(this.effort, 4);
    bound.step();
    const isRounded = this.aim.budget < Infinity && this.hasWholeWorths;
    this.proved = isRounded
      ? ceil(bound.proved)
      : this.aim.budget < Infinity
        ? bound.proved
        : bound.proved + this.forcedCost;
    const length = effort * (QUESTION_BOUND_WORK * bound.relaxation.patch.targetsOf.count + 0.05 * LEAST_REBUILD_WORK);
    if (!bound.isOver && f64(bound.relaxation.program.work) < length && progress < 0.25) return;
    if (this.aim.budget < Infinity && bound.relaxation.rounds > 10)
      this.aim.price = this.fairPrice = min(bound.price, this.fairPrice);
    this.bound = null;
    rewindArena(this.mark);
  }

  private takeStock(): void {
    const design = this.design;
    design.recount();
    this.awakeCount = 0;
    for (let node = 0; node < this.bestRole.length; node++) this.awakeCount += i32(design.plan.role[node] != ASLEEP);
    this.awakeCount -= design.field.sinks.size;
    if (design.missed > this.bestMissed || (design.missed == this.bestMissed && design.plan.cost > this.bestCost))
      return;
    this.bestMissed = design.missed;
    this.bestCost = design.plan.cost;
    copyInto<u8>(this.bestRole, design.plan.role);
  }

  private beginPass(progress: f64): void {
    const field = this.design.field;
    const count = field.nodeCount;
    // Sites trade the budget among themselves at a price, and the last pass spends what is left.
    const isLast = ++this.passes >= this.passCount || progress > 0.7 || this.passes % 8 == 0;
    this.aim.trades = this.aim.budget < Infinity && !this.isWhole && !isLast;
    for (let i = 0, first = this.random.below(count); i < count; i++) {
      const node = (first + i) % count;
      this.isSettled[node] = 0;
      const isSeed = field.radio ? this.design.plan.role[node] != ASLEEP : field.kind[node] == FREE;
      if (isSeed && !(this.isWhole && this.seeds.size > 0)) this.seeds.push(node);
    }
  }

  private beginVisit(progress: f64): void {
    const design = this.design;
    const aim = this.aim;
    const seed = this.seeds.pop();
    if (this.isSettled[seed] || (design.field.radio != null && design.plan.role[seed] == ASLEEP)) return;
    let share: f64 = 1;
    if (this.isWhole) {
      this.site.openWhole();
    } else {
      const window = this.window;
      window.grow(design.plan, seed, SITE_AWAKE);
      this.site.open(window.nodes, seed, SITE_AWAKE * (design.survives ? SURVIVAL_RING : 1));
      let settled = 1;
      for (let i = 0; i < window.nodes.size; i++) {
        const node = window.nodes.at(i);
        if (this.isSettled[node] || this.site.vertexOf(node) < 0 || (window.isFull && 5 * i > 4 * window.nodes.size))
          continue;
        this.isSettled[node] = 1;
        settled += i32(design.plan.role[node] != ASLEEP);
      }
      share = settled / (this.awakeCount + 1);
    }
    if (aim.budget < Infinity) {
      const reserve = 0.005 * aim.budget + 2 * aim.unit;
      if (aim.trades)
        aim.price = max(0.25 * this.fairPrice, aim.price * (aim.budget - design.plan.cost > reserve ? 0.98 : 1.02));
      else aim.price = this.fairPrice * (0.2 + 0.6 * this.random.fraction());
    }
    const effort =
      this.effort < Infinity ? this.effort / this.passCount : progress > 0 ? min(2, 0.02 * 2 ** this.passes) : 1;
    this.visitLength = share * effort * max(LEAST_REBUILD_WORK, REBUILD_WORK * this.awakeCount);
    this.rebuild = new Rebuild(design, this.site, aim, this.random);
  }

  /** From an earlier plan, a site's changes stand only if they meet more, or send few of its sensors away. */
  private endVisit(): void {
    const earlierRole = this.earlierRole;
    const nodes = this.site.nodes;
    const rebuild = this.rebuild!;
    rebuild.end();
    let leaving = 0;
    for (let i = 0; earlierRole && this.aim.budget == Infinity && i < nodes.size; i++)
      if (earlierRole[nodes.at(i)]) leaving += i32(!this.design.plan.role[nodes.at(i)]) - i32(!rebuild.firstRole[i]);
    const isKept =
      leaving <= 0 ||
      this.design.missed < rebuild.firstMissed ||
      (leaving <= this.mayLeave && this.design.plan.cost < rebuild.firstCost);
    if (isKept) this.mayLeave -= leaving;
    else for (let i = 0; i < nodes.size; i++) this.design.assign(nodes.at(i), rebuild.firstRole[i]);
    this.rebuild = null;
    rewindArena(this.mark);
  }

  /** Leaves the design at its best. */
  finish(): void {
    if (this.rebuild) this.endVisit();
    this.takeStock();
    this.design.assignAll(this.bestRole);
    this.design.recount();
  }
}
