import { blank, Bytes, copyInto, copyOf, Ints, valueAt } from "../base/arrays";
import { Random } from "../base/random";
import { Field } from "../field/field";
import { prune } from "../plan/prune";
import { ASLEEP, Selection } from "../plan/selection";
import { input, isSet, setting } from "../request";
import { Input, Setting } from "../wire";
import { byHops, byValue } from "./budget/orders";
import { Construction } from "./design/construct";
import { Design } from "./design/design";
import { Quotas } from "./design/quotas";
import { barSingleRouted, findBackable } from "./survive/backups";

/** What the request asks beyond the cheapest plan, as a design with its first valid roles. */
@final
export class Question {
  readonly design: Design;
  readonly budget: f64 = isNaN(setting(Setting.budget)) ? Infinity : setting(Setting.budget);
  readonly survives: bool = isSet(Setting.survives);
  /** A forced node that can have no route, or not two, or -1. */
  stranded: i32 = -1;
  /** The targets in the field's order. */
  readonly targets: Ints;

  constructor(
    private readonly field: Field,
    private readonly random: Random,
  ) {
    const weights = input(Input.weight);
    const worth = blank<f64>(field.targetCount);
    const targets = blank<i32>(field.targetCount);
    for (let target = 0; target < field.targetCount; target++) {
      worth[target] = field.demand[target] > 0 ? valueAt(weights, field.targetRow[target]) : 0;
      targets[target] = target;
    }
    const design = new Design(field, worth, new Quotas(field, input(Input.quotas)), isSet(Setting.survives));
    this.design = design;
    this.targets = targets;
    if (design.survives) {
      this.stranded = barSingleRouted(design);
      const isBackable = findBackable(design);
      for (let target = 0; target < field.targetCount; target++) worth[target] *= isBackable[target];
      design.recount();
    }
  }

  /** Builds the first design, from an earlier plan if there is one. */
  construct(earlierRole: Bytes | null): void {
    const design = this.design;
    const mark = markArena();
    const construction = new Construction(design, this.random);
    const site = construction.site;
    for (let vertex = 0; earlierRole && vertex < site.nodes.size; vertex++) {
      const node = site.nodes.at(vertex);
      const mayWake = !site.isLocked[vertex] && !design.isBarred[node] && design.quotas.barrierTo(node) < 0;
      if (earlierRole[node] != ASLEEP && mayWake) construction.builder.set(vertex, earlierRole[node]);
    }
    this.stranded = construction.connect();
    if (this.budget < Infinity) this.spend(construction, earlierRole != null);
    else if (this.stranded < 0) this.stranded = construction.serve(this.targets, Infinity);
    rewindArena(mark);
  }

  /** Tries each order of the targets, and keeps the best. An earlier plan that is over the budget is dropped. */
  private spend(construction: Construction, hasStart: bool): void {
    const design = this.design;
    let best = copyOf<u8>(design.plan.role);
    let least: f64 = Infinity;
    const valued = byValue(design);
    for (let turn = hasStart ? 0 : 1; turn < (this.field.radio ? 3 : 2); turn++) {
      if (turn > 0) construction.clear();
      if (turn > 0) this.stranded = construction.connect();
      if (this.stranded >= 0 || design.plan.cost > this.budget) continue;
      construction.serve(turn == 2 ? byHops(design) : valued, this.budget);
      if (design.missed >= least) continue;
      least = design.missed;
      best = copyOf<u8>(design.plan.role);
    }
    design.assignAll(best);
  }

  /** The design as a plan with nothing needless in it. Writes what each target gets: 0 too little, 1 cover, 2 a backup. */
  conclude(marks: Bytes): Selection {
    const design = this.design;
    const field = this.field;
    for (let target = 0; target < field.targetCount; target++)
      marks[target] = u8(this.survives && design.worth[target] > 0 && design.lackOf(target) <= 0);
    if (this.survives) this.serveUnbacked(marks);
    else this.pruneForMet();
    for (let target = 0; target < field.targetCount; target++)
      marks[target] += u8(field.demand[target] > 0 && design.plan.left[target] <= 0);
    return design.plan;
  }

  private pruneForMet(): void {
    const field = this.field;
    const design = this.design;
    const mark = markArena();
    const demand = field.demand;
    field.demand = copyOf<f64>(demand);
    for (let target = 0; target < field.targetCount; target++)
      if (design.lackOf(target) > 0 || design.worth[target] == 0) field.demand[target] = 0;
    const pruned = Selection.withRoles(field, design.plan.role);
    prune(pruned);
    field.demand = demand;
    design.assignAll(pruned.role);
    design.plan.recount();
    rewindArena(mark);
  }

  /** Targets with no backup are still covered, on any route. */
  private serveUnbacked(isBackedUp: Bytes): void {
    const design = this.design;
    const field = this.field;
    let count = 0;
    for (let target = 0; target < field.targetCount; target++)
      count += i32(!isBackedUp[target] && design.plan.left[target] > 0);
    if (count == 0) return;
    const mark = markArena();
    const worth = copyOf<f64>(design.worth);
    const isBarred = copyOf<u8>(design.isBarred);
    for (let target = 0; target < field.targetCount; target++) design.worth[target] = f64(field.demand[target] > 0);
    memory.fill(changetype<usize>(design.isBarred), 0, field.nodeCount);
    design.survives = false;
    design.recount();
    new Construction(design, this.random).serve(this.targets, Infinity);
    design.survives = true;
    copyInto<f64>(design.worth, worth);
    copyInto<u8>(design.isBarred, isBarred);
    design.recount();
    rewindArena(mark);
  }
}
