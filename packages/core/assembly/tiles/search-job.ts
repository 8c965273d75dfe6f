import { Bytes } from "../base/arrays";
import { List } from "../base/lists";
import { Random } from "../base/random";
import { Backbone } from "../moves/backbone";
import { ChangeLimit } from "../moves/change-limit";
import { Visit } from "../moves/visit";
import { WindowFinder } from "../moves/window";
import { ROUTE_REACH, TARGETS_WINDOW_POWER, WINDOW_AWAKE, WINDOW_INTERIOR, WINDOW_WORK } from "../parameters";
import { PatchCutter } from "../patch/patch";
import { Selection } from "../plan/selection";
import { Parcel, Part, Term } from "./parcel";
import { Job, unpackTile } from "./tile";

/** One sweep of windows over a tile. Each gets work in proportion to the due sensors that are well inside it. */
@final
export class SearchJob extends Job {
  private readonly plan: Selection;
  private readonly random: Random;
  private readonly cutter: PatchCutter;
  private readonly window: WindowFinder;
  private readonly backbone: Backbone | null;
  private readonly changeLimit: ChangeLimit | null;
  private readonly isDue: Bytes;
  private readonly seeds: List;
  private windowScale: f64 = 1;
  private dueCount: i32 = 0;
  private awakeCount: i32 = 0;
  /** About how many awake sensors the windows will hold. */
  private searchedCount: f64 = 0;
  private mostSaving: f64;
  private visit: Visit | null = null;
  private visitBegan: f64 = 0;
  /** The visit's share of what was left of the budget. */
  private visitShare: f64 = 0;
  private mark: usize = 0;

  constructor(parcel: Parcel) {
    super();
    const plan = unpackTile(parcel);
    const field = plan.field;
    const random = new Random(u64(parcel.term(Term.seed)));
    const earlierRole = parcel.get<u8>(Part.earlierRole);
    this.plan = plan;
    this.random = random;
    this.cutter = new PatchCutter(field);
    this.window = new WindowFinder(field, random);
    this.backbone = field.radio ? new Backbone(plan, parcel.get<i32>(Part.nextHop)) : null;
    this.changeLimit = earlierRole.length ? new ChangeLimit(earlierRole, i32(parcel.term(Term.mayLeave))) : null;
    this.isDue = parcel.get<u8>(Part.isDue);
    this.seeds = new List(field.nodeCount);
    this.mostSaving = parcel.term(Term.mostSaving);
    for (let i = 0, first = random.below(field.nodeCount); i < field.nodeCount; i++) {
      const node = (first + i) % field.nodeCount;
      if (this.isDue[node]) this.seeds.push(node);
      if (plan.role[node]) this.awakeCount++;
    }
    const targetsEach = max(1, f64(field.targetCount) / (this.awakeCount + 1));
    this.windowScale = max(parcel.term(Term.windowScale), Math.pow(targetsEach, TARGETS_WINDOW_POWER));
    this.dueCount = this.seeds.size;
    this.searchedCount = min<f64>(this.awakeCount, ROUTE_REACH * this.dueCount);
    this.spent = 20.0 * field.nodeCount + 6.0 * field.targetsOf.count;
    this.mark = markArena();
  }

  advance(work: f64): bool {
    for (const pause = this.spent + work; this.spent < pause;) {
      const visit = this.visit;
      if (visit) {
        const length = this.visitShare * (this.budget - this.visitBegan);
        this.spent += visit.run(pause - this.spent, length);
        if (visit.isOver) this.endVisit(visit);
      } else if (this.dueCount == 0 || this.spent >= this.budget || this.mostSaving <= this.plan.field.slack) {
        return true;
      } else {
        this.beginVisit(this.seeds.pop());
      }
    }
    return false;
  }

  private beginVisit(seed: i32): void {
    if (!this.isDue[seed]) return;
    const window = this.window;
    const backbone = this.backbone;
    const dueBefore = this.dueCount;
    const workEach = this.budget / this.searchedCount;
    const awake = WINDOW_AWAKE * this.windowScale * sqrt(max(0.25, workEach / WINDOW_WORK));
    this.settle(seed);
    if (!window.grow(this.plan, seed, i32(min(1e5, 1.5 * awake > this.awakeCount ? 1e5 : awake)))) return;
    const nodes = window.nodes;
    for (let i = window.isFull ? i32(WINDOW_INTERIOR * nodes.size) : nodes.size - 1; i >= 0; i--)
      this.settle(nodes.at(i));
    const patch = this.cutter.cut(this.plan, nodes);
    this.spent += 20.0 * nodes.size + 10.0 * patch.targetsOf.count + 500;
    if (backbone && !backbone.attach(patch, window.contains)) {
      rewindArena(this.mark);
      return;
    }
    if (backbone) this.spent += 100.0 * nodes.size + 12.0 * patch.links!.start[nodes.size];
    const changeLimit = this.changeLimit;
    if (changeLimit) changeLimit.bias(patch);
    this.visit = new Visit(patch, this.random, changeLimit ? Infinity : this.mostSaving - this.plan.field.slack);
    this.visitBegan = this.spent;
    this.visitShare = f64(dueBefore - this.dueCount) / dueBefore;
  }

  @inline private settle(node: i32): void {
    this.dueCount -= this.isDue[node];
    this.isDue[node] = 0;
  }

  private endVisit(visit: Visit): void {
    const plan = this.plan;
    const trial = visit.trial;
    const nodes = trial.patch.nodes;
    const changeLimit = this.changeLimit;
    const backbone = this.backbone;
    // Summed afresh over the sensors that differ, as rounding may have made the trial look good.
    let saving: f64 = 0;
    for (let i = 0; i < nodes.size; i++)
      saving += plan.price(nodes.at(i)) - plan.priceAs(nodes.at(i), trial.bestRole[i]);
    if (saving >= -trial.slack && (!changeLimit || changeLimit.permits(trial, saving))) {
      for (let i = 0; i < nodes.size; i++) plan.assign(nodes.at(i), trial.bestRole[i]);
      if (backbone) backbone.rehang(nodes.size);
      this.mostSaving -= saving;
    }
    this.visit = null;
    rewindArena(this.mark);
  }

  finish(): Parcel {
    if (this.visit) this.endVisit(this.visit!);
    if (CHECKED) this.plan.audit();
    const result = new Parcel();
    result.set<u8>(Part.role, this.plan.role);
    return result;
  }
}
