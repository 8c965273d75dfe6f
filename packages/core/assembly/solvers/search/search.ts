import { Bytes } from "../../base/arrays";
import { Random } from "../../base/random";
import { Bound } from "../../bound/bound";
import { prune } from "../../plan/prune";
import { Selection } from "../../plan/selection";
import { bareCover, connect } from "../fast";
import { Solver } from "../solver";
import { CoverPass } from "./cover-pass";
import { Loyalty } from "./loyalty";
import { RoutePass } from "./route-pass";
import { Workshop } from "./workshop";

const COVER_PASSES = 3;
/** What effort 1 buys: rounds of pricing for each cluster, and work for each awake sensor. */
const BOUND_ROUNDS: f64 = 60;
const COVER_WORK: f64 = 12_000;
const ROUTE_WORK: f64 = 150_000;
const SMALL_FIELD: f64 = 4000;
/** Windows are counted in sensors, and widen as the effort grows. */
const FIRST_WINDOW: f64 = 400;
const WIDEST_WINDOW: f64 = 32768;
/** Links by distance are found pair by pair, so their windows stay smaller. */
const WIDEST_WINDOW_BY_DISTANCE: f64 = 4096;

/**
 * Local search from a valid plan, in epochs that double in length until the effort is spent or the bound is met.
 * An epoch improves the bare cover and its bound, tries that cover with routes added, then works on the real plan.
 * Memory is linear in nodes and sensing pairs.
 */
@final
export class Search extends Solver {
  private readonly shop: Workshop;
  private readonly bound: Bound;
  /** The best cover found with routes ignored. */
  private readonly covering: Selection;
  private readonly coverPass: CoverPass;
  private readonly routePass: RoutePass;
  private readonly keepsToStart: bool;
  /** A large field gets less work for each sensor and fewer passes, so that the default stays quick. */
  private thrift: f64 = 1;
  private routePasses: i32 = 0;
  private effortSpent: f64 = 0;
  private epochEffort: f64 = 0;
  private pass: i32 = i32.MAX_VALUE - 1;
  private isOver: bool = false;

  constructor(
    private readonly plan: Selection,
    earlierRole: Bytes | null,
    seed: u64,
    private readonly effort: f64,
  ) {
    super();
    const shop = new Workshop(plan.field, new Random(seed));
    const bound = new Bound(plan.field, shop.clusters);
    const covering = bareCover(plan.field);
    this.shop = shop;
    this.bound = bound;
    this.covering = covering;
    this.keepsToStart = earlierRole != null;
    this.coverPass = new CoverPass(shop, bound, covering);
    this.routePass = new RoutePass(shop, bound, plan, covering, earlierRole ? new Loyalty(earlierRole, plan) : null);
    this.thrift = max(0.1, min(2.5, sqrt(SMALL_FIELD / plan.field.nodeCount)));
    this.routePasses = this.thrift < 0.5 ? 2 : 4;
    this.beginNextPass();
  }

  advance(work: i64): bool {
    while (work > 0 && !this.isOver) {
      if (this.pass < COVER_PASSES ? this.coverPass.isOver : this.routePass.isOver) {
        this.beginNextPass();
        work -= 10 * i64(this.plan.field.nodeCount) + 1000;
      } else {
        work -= 1 + (this.pass < COVER_PASSES ? this.coverPass.step(work) : this.routePass.step(work));
      }
    }
    return this.isOver;
  }

  private beginNextPass(): void {
    if (CHECKED) this.plan.audit();
    if (++this.pass == COVER_PASSES) {
      this.tryCovering();
      this.boundRoutes();
    }
    if (this.pass >= COVER_PASSES + this.routePasses) this.beginEpoch();
    this.plan.recount();
    this.isOver = this.epochEffort <= 0 || this.bound.meets(this.bound.total, this.plan.cost);
    if (this.isOver) return;

    const field = this.plan.field;
    const radio = field.radio;
    const growth = sqrt(max(1, this.effortSpent));
    if (this.pass < COVER_PASSES) {
      // Short passes come first, as they settle most clusters.
      const effort = (this.epochEffort * Math.pow(4, this.pass)) / 21;
      const routesDominate = this.effortSpent > 1 && this.plan.cost > 1.03 * this.covering.cost && !this.keepsToStart;
      this.shop.windowSize = i32(min(WIDEST_WINDOW, FIRST_WINDOW * growth));
      this.coverPass.begin(
        i32(Math.ceil(BOUND_ROUNDS * min(effort, 1e6))),
        (COVER_WORK * effort) / (routesDominate ? 8 : 1),
      );
    } else {
      this.shop.windowSize = i32(
        min(radio && !radio.table ? WIDEST_WINDOW_BY_DISTANCE : WIDEST_WINDOW, FIRST_WINDOW * growth),
      );
      this.routePass.begin((ROUTE_WORK * this.thrift * this.epochEffort) / this.routePasses);
    }
  }

  private beginEpoch(): void {
    this.pass = 0;
    this.epochEffort = min(this.effort - this.effortSpent, max(1, min(this.effortSpent, 1e6)));
    this.effortSpent += this.epochEffort;
  }

  private tryCovering(): void {
    const plan = this.plan;
    this.covering.recount();
    if (this.covering.cost < plan.cost && !this.keepsToStart) {
      const mark = markArena();
      const joined = new Selection(plan.field);
      joined.copyFrom(this.covering);
      if (connect(joined, null) && joined.cost < plan.cost) plan.copyFrom(joined);
      rewindArena(mark);
    }
  }

  private boundRoutes(): void {
    const plan = this.plan;
    if (!plan.field.radio || this.bound.meets(this.covering.cost, plan.cost)) return;
    // Where relays are most of the cost, the bound is worth a few walks over the field.
    const nodes = 3000 + (plan.cost > 2 * this.covering.cost ? 3 * f64(plan.field.nodeCount) : 0);
    this.bound.raiseForRoutes(i64(min(1e6, nodes * this.effortSpent)));
  }

  finish(): Selection {
    if (!this.isOver && this.pass < COVER_PASSES) {
      this.coverPass.endVisit();
      this.tryCovering();
    }
    this.routePass.endVisit();
    this.isOver = true;
    prune(this.plan);
    this.plan.recount();
    return this.plan;
  }

  cost(): f64 {
    return this.routePass.cost;
  }

  lowerBound(): f64 {
    const bound = this.bound.total;
    return this.bound.meets(bound, this.cost()) ? this.cost() : bound;
  }
}
