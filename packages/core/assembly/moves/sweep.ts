import { Bytes } from "../base/arrays";
import { List } from "../base/lists";
import { power } from "../base/numbers";
import { Random } from "../base/random";
import { Selection } from "../coverage/selection";
import {
  ROUTE_REACH,
  SLEEPERS_PER_AWAKE,
  TARGETS_WINDOW_POWER,
  TINY,
  WINDOW_AWAKE,
  WINDOW_INTERIOR,
  WINDOW_WORK,
} from "../parameters";
import { policyOf } from "../policies/choose";
import { Cutter } from "../subproblem/cutter";
import { Parcel, Part, Task, Term } from "../subproblem/parcel";
import { Surroundings } from "../subproblem/surroundings";
import { Job, unpackTile } from "../subproblem/tile";
import { WindowFinder } from "../subproblem/window";
import { ChangeLimit } from "./change-limit";
import { Goal } from "./goal";
import { Visit } from "./visit";

/** A window that would hold more than this fraction of a tile's awake sensors is widened to the whole tile. */
const NEARLY_WHOLE: f64 = 2.0 / 3.0;
const LARGEST_WINDOW: f64 = 1e5;
/** Windows are sized as if each sensor got at least this fraction of `WINDOW_WORK`, however little work there is. */
const MIN_WINDOW_WORK: f64 = 0.6;
/**
 * The price changes by a factor of e when the funds are over or under by this fraction of the tile's cost. A lower
 * value keeps to the budget more strictly.
 */
const PRICE_STIFFNESS: f64 = 0.06;

/**
 * The search job for one tile: runs the local search on one window after another. The wave marks some sensors as *due*,
 * meaning that they still have to be searched. Each window gets work in proportion to the due sensors in its interior.
 */
@final
export class Sweep extends Job {
  private readonly plan: Selection;
  private readonly random: Random;
  private readonly cutter: Cutter;
  private readonly finder: WindowFinder;
  private readonly surroundings: Surroundings | null;
  private readonly changeLimit: ChangeLimit | null;
  private readonly goal: Goal = new Goal();
  private readonly isDue: Bytes;
  private readonly seeds: List;
  private windowScale: f64 = 1;
  private dueCount: i32 = 0;
  private awakeCount: i32 = 0;
  /** An estimate of how many awake sensors the windows will hold in total. */
  private searchedCount: f64 = 0;
  /** What the windows have saved so far. */
  private saved: f64 = 0;
  private visit: Visit | null = null;
  private visitBegan: f64 = 0;
  /** The current window's fraction of the work allowance that was left when its search began. */
  private visitShare: f64 = 0;
  private mark: usize = 0;

  constructor(private readonly parcel: Parcel) {
    super();
    const plan = unpackTile(parcel);
    const field = plan.field;
    const random = new Random(u64(parcel.term(Term.seed)));
    const earlierRole = parcel.get<u16>(Part.earlierRole);
    this.plan = plan;
    this.random = random;
    this.cutter = new Cutter(field);
    this.finder = new WindowFinder(field, random);
    this.surroundings = field.radio ? policyOf(field).surroundings(plan, parcel) : null;
    this.changeLimit = earlierRole.length ? new ChangeLimit(earlierRole, i32(parcel.term(Term.mayLeave))) : null;
    this.isDue = parcel.get<u8>(Part.isDue);
    this.seeds = new List(field.nodeCount);
    this.cutter.isCovered = parcel.task < Task.pursue;
    this.goal.task = parcel.task;
    this.goal.movesSinks = earlierRole.length == 0;
    for (let i = 0, first = random.below(field.nodeCount); i < field.nodeCount; i++) {
      const node = (first + i) % field.nodeCount;
      if (this.isDue[node]) this.seeds.push(node);
      if (plan.role[node]) this.awakeCount++;
    }
    const targetsEach = max(1, f64(field.targetCount) / (this.awakeCount + 1));
    this.windowScale = max(parcel.term(Term.windowScale), power(targetsEach, TARGETS_WINDOW_POWER));
    if (this.goal.trades) this.windowScale = parcel.term(Term.windowScale);
    this.dueCount = this.seeds.size;
    this.searchedCount = max(1, min<f64>(this.awakeCount, ROUTE_REACH * this.dueCount));
    this.countUnpacking(field);
    this.mark = markArena();
  }

  private get mostSaving(): f64 {
    return this.parcel.term(Term.mostSaving) - this.saved - this.plan.field.slack;
  }

  /** With a budget: what the tile may still spend. */
  private get funds(): f64 {
    return this.parcel.term(Term.funds) + this.saved;
  }

  private get stiffness(): f64 {
    return (PRICE_STIFFNESS + 4.0 / (this.awakeCount + 1)) * this.plan.cost + TINY;
  }

  /** The price of target weight. It rises while there are funds to spare, and falls while the tile has overspent. */
  private get price(): f64 {
    return this.parcel.term(Term.price) * Math.exp(max<f64>(-1, min<f64>(1, this.funds / this.stiffness)));
  }

  advance(work: f64): bool {
    for (const pause = this.spent + work; this.spent < pause;) {
      const visit = this.visit;
      if (visit) {
        const length = this.visitShare * (this.allowance - this.visitBegan);
        this.spent += visit.run(pause - this.spent, length);
        if (visit.isOver) this.endVisit(visit);
      } else if (
        this.dueCount == 0 ||
        this.mostSaving <= 0 ||
        (this.spent >= this.allowance && this.goal.task != Task.tidy)
      ) {
        return true;
      } else {
        this.beginVisit(this.seeds.pop());
      }
    }
    return false;
  }

  private beginVisit(seed: i32): void {
    if (!this.isDue[seed]) return;
    const finder = this.finder;
    const surroundings = this.surroundings;
    const dueBefore = this.dueCount;
    const workEach = this.allowance / this.searchedCount;
    const awake = WINDOW_AWAKE * this.windowScale * sqrt(max(MIN_WINDOW_WORK, workEach / WINDOW_WORK));
    // Routes may need any sleeping sensor. For a cover alone, a window's sample of the strongest sensors works better.
    const whole = this.awakeCount + (surroundings ? 0 : this.plan.role.length / SLEEPERS_PER_AWAKE);
    const size = awake > NEARLY_WHOLE * whole ? LARGEST_WINDOW : min(LARGEST_WINDOW, awake);
    this.clearDue(seed);
    if (!finder.grow(this.plan, seed, i32(size))) return;
    const nodes = finder.nodes;
    for (let i = finder.isFull ? i32(WINDOW_INTERIOR * nodes.size) : nodes.size - 1; i >= 0; i--)
      this.clearDue(nodes.at(i));
    const window = this.cutter.cut(this.plan, nodes);
    this.spent += 20.0 * nodes.size + 10.0 * window.field.seenBy.count + 500;
    if (nodes.size == 0 || (surroundings && !surroundings.attach(window, finder.contains))) {
      rewindArena(this.mark);
      return;
    }
    if (surroundings) this.spent += surroundings.work + 100.0 * nodes.size + 12.0 * window.links!.start[nodes.size];
    this.visitBegan = this.spent;
    this.visitShare = f64(dueBefore - this.dueCount) / dueBefore;
    const changeLimit = this.changeLimit;
    if (changeLimit) changeLimit.bias(window);
    else this.goal.mostSaving = this.mostSaving;
    if (this.goal.trades) this.setTradeGoal();
    this.visit = new Visit(window, this.goal, this.random);
  }

  /**
   * Sets the goal's funds and price for the next window. No later window can make up for overspending by the last one,
   * so the last window must keep within the funds whatever the task.
   */
  private setTradeGoal(): void {
    const goal = this.goal;
    const isCapped = goal.task == Task.tradeWithin || this.dueCount == 0;
    goal.funds = isCapped ? max(0, this.funds) : Infinity;
    goal.stiffness = isCapped ? Infinity : this.stiffness;
    goal.price = this.price * (isCapped ? 1 + 2 * this.random.fraction() : 1);
  }

  @inline private clearDue(node: i32): void {
    this.dueCount -= this.isDue[node];
    this.isDue[node] = 0;
  }

  private endVisit(visit: Visit): void {
    const plan = this.plan;
    const trial = visit.trial;
    const nodes = trial.window.nodes;
    const changeLimit = this.changeLimit;
    const surroundings = this.surroundings;
    // Recompute the saving from the sensors that changed, as rounding errors may have made the trial look better.
    let saving: f64 = 0;
    for (let i = 0; i < nodes.size; i++)
      saving += plan.costOf(nodes.at(i)) - plan.costAs(nodes.at(i), trial.bestRole[i]);
    const isBetter = this.goal.task >= Task.pursue || saving >= -trial.slack;
    if (isBetter && (!changeLimit || changeLimit.permits(trial, saving))) {
      for (let i = 0; i < nodes.size; i++) plan.assign(nodes.at(i), trial.bestRole[i]);
      if (surroundings) surroundings.update(nodes.size);
      this.saved += saving;
    }
    this.visit = null;
    rewindArena(this.mark);
  }

  finish(): Parcel {
    if (this.visit) this.endVisit(this.visit!);
    if (CHECKED) this.plan.audit();
    const result = new Parcel();
    result.set<u16>(Part.role, this.plan.role);
    result.set<i32>(Part.nextHop, this.plan.nextHop);
    result.setTerm(Term.spent, this.spent);
    if (this.goal.trades) result.setTerm(Term.price, this.price);
    return result;
  }
}
