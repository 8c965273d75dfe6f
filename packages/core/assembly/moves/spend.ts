import { Bytes, filled, Floats, Ints, zeros } from "../base/arrays";
import { Heap } from "../base/heap";
import { List } from "../base/lists";
import { Pause } from "../base/pauses";
import { ASLEEP, Role, Selection, SENSE } from "../coverage/selection";
import { Flood } from "../field/flood";
import { Radio } from "../field/radio";
import { LAZINESS, TINY } from "../parameters";
import { Forest } from "../routing/forest";
import { policyOf } from "../policies/choose";
import { dropSpareSensors } from "./cover";

/**
 * A round ends after this many consecutive targets that do not fit the budget. A higher limit makes better use of the
 * last of the budget.
 */
const MAX_MISSES = 200;

/** A lazy greedy algorithm that covers the targets with the most weight per cost, including the cost of routes. */
@final
class Spending {
  /** For each sleeping sensor: its next hop toward the awake network, and the cost of the relays on that path. */
  private readonly nextHop: Ints;
  private readonly detour: Floats;
  /** For each view: the sum, over the uncovered targets that it sees, of the target's weight times the view's share. */
  private readonly benefit: Floats;
  private readonly wasUncovered: Bytes;
  /** The undo log for the current target: pairs of a node and its previous role. */
  private readonly changes: List;
  /** If routes have limits, `forest` finds them and `nextHop` is unused. */
  private readonly forest: Forest | null;

  constructor(private readonly plan: Selection) {
    const field = plan.field;
    this.nextHop = filled<i32>(field.nodeCount, -1);
    this.detour = filled<f64>(field.nodeCount, field.radio ? Infinity : 0);
    this.benefit = zeros<f64>(field.seenBy.ownerCount);
    this.wasUncovered = zeros<u8>(field.targetCount);
    this.changes = new List(4 * field.nodeCount);
    this.forest = field.hasTree ? new Forest(plan) : null;
    if (field.radio && !field.hasTree) this.findDetours(field.radio!);
    for (let target = 0; target < field.targetCount; target++) this.noteTarget(target);
  }

  private findDetours(radio: Radio): void {
    const plan = this.plan;
    const flood = new Flood(radio);
    flood.avoidUnusable(plan.field.kind);
    for (let node = 0; node < plan.role.length && plan.field.hasGroups; node++)
      if (plan.isBlocked(node)) radio.claim(node);
    flood.startAtAll(plan.listAwake());
    flood.spread(this.nextHop);
    for (let i = 0; i < flood.met.size; i++) {
      const hop = this.nextHop[flood.met.at(i)];
      this.detour[flood.met.at(i)] = hop < 0 || plan.role[hop] ? 0 : this.detour[hop] + plan.field.relayCost(hop);
    }
    radio.beginWalk();
  }

  private noteTarget(target: i32): void {
    const field = this.plan.field;
    const pairs = field.viewsOf;
    const change = i32(this.plan.left[target] > 0) - this.wasUncovered[target];
    this.wasUncovered[target] += u8(change);
    for (let e = pairs.start[target]; e < pairs.start[target + 1] && change != 0; e++)
      this.benefit[pairs.other[e]] += change * field.weight(target) * min(1, pairs.value[e] / field.need[target]);
  }

  @inline private detourOf(node: i32): f64 {
    if (!this.plan.field.hasTree) return this.detour[node];
    const ways = this.forest!.ways;
    return ways.openingCost(node);
  }

  /** What it costs to make a node sense, with the relays that it needs. */
  @inline private extraCostOf(node: i32): f64 {
    const plan = this.plan;
    return plan.field.cost(node) - plan.costOf(node) + (plan.role[node] ? 0 : this.detourOf(node));
  }

  @inline private costPerBenefit(view: i32): f64 {
    const plan = this.plan;
    const node = plan.field.nodeOf(view);
    if (plan.role[node] >= SENSE || !plan.field.hasChoice(node) || plan.isBlocked(node)) return Infinity;
    return (this.extraCostOf(node) + TINY) / (abs(this.benefit[view]) + TINY);
  }

  /**
   * The view with the lowest cost per benefit among those that fit the budget. If none seems to fit, it is the best of
   * all, since the cost of a route is only an estimate.
   */
  private bestViewOf(target: i32, budget: f64): i32 {
    const plan = this.plan;
    const pairs = plan.field.viewsOf;
    let best = -1;
    let least: f64 = Infinity;
    let bestFits = false;
    for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++) {
      const view = pairs.other[e];
      const ratio = this.costPerBenefit(view);
      if (ratio == Infinity || (bestFits && ratio >= least)) continue;
      const fits = plan.cost + this.extraCostOf(plan.field.nodeOf(view)) <= budget;
      if (!fits && (bestFits || ratio >= least)) continue;
      best = view;
      least = ratio;
      bestFits = fits;
    }
    return best;
  }

  private change(node: i32, role: Role): void {
    this.changes.push(node);
    this.changes.push(this.plan.role[node]);
    this.plan.assign(node, role);
  }

  private routeInTree(forest: Forest, node: i32): bool {
    forest.tree.wake(node);
    const isRouted = forest.route(node);
    for (let i = 0; i < forest.bought.size; i++) {
      this.changes.push(forest.bought.at(i));
      this.changes.push(ASLEEP);
    }
    return isRouted;
  }

  /** Wakes sensors and relays to cover a target. Returns false if that fails, or breaks the budget or a group limit. */
  private tryCover(target: i32, budget: f64): bool {
    const plan = this.plan;
    this.changes.size = 0;
    if (plan.field.hasTree) this.forest!.tree.journal.size = 0;
    while (plan.left[target] > 0 && plan.cost <= budget) {
      const view = this.bestViewOf(target, budget);
      if (view < 0) return false;
      const node = plan.field.nodeOf(view);
      for (let hop = plan.role[node] ? -1 : this.nextHop[node]; hop >= 0 && !plan.role[hop]; hop = this.nextHop[hop])
        this.change(hop, plan.forwardingRole(hop));
      const wasAsleep = plan.role[node] == ASLEEP;
      this.change(node, plan.roleFor(view));
      if (plan.field.hasTree && wasAsleep && !this.routeInTree(this.forest!, node)) return false;
    }
    return plan.cost <= budget && plan.overfull == 0;
  }

  private keep(): void {
    const plan = this.plan;
    const field = plan.field;
    const radio = field.radio;
    for (let i = 0; i < this.changes.size; i += 2) {
      const node = this.changes.at(i);
      for (let e = field.targetsOf.start[node]; e < field.targetsOf.start[node + 1]; e++)
        this.noteTarget(field.targetsOf.other[e]);
      for (let k = radio && !field.hasTree ? radio.claimAround(node) - 1 : -1; k >= 0; k--) {
        this.nextHop[radio!.found[k]] = node;
        this.detour[radio!.found[k]] = 0;
      }
    }
  }

  /** Covers targets until the cost exceeds `enough` or only `mostMissed` is missed, without ever exceeding `budget`. */
  run(enough: f64, budget: f64, mostMissed: f64): void {
    const plan = this.plan;
    const queue = new Heap(plan.field.targetCount + 1);
    for (let target = 0; target < plan.field.targetCount; target++) {
      Pause.after(100);
      const view = plan.left[target] > 0 ? this.bestViewOf(target, budget) : -1;
      if (view >= 0) queue.push(this.costPerBenefit(view), target);
    }
    for (let misses = 0; queue.size > 0 && plan.cost <= enough && plan.missed > mostMissed && misses < MAX_MISSES;) {
      Pause.after(1000);
      const key = queue.leastKey;
      const target = queue.pop();
      if (plan.left[target] <= 0) continue;
      const cost = plan.cost;
      const missed = plan.missed;
      const fits = this.tryCover(target, budget);
      const ratio = (plan.cost - cost) / (missed - plan.missed);
      misses = fits ? 0 : misses + 1;
      if (fits && !(queue.size > 0 && ratio > LAZINESS * max(key, queue.leastKey))) {
        this.keep();
        continue;
      }
      for (let i = this.changes.size - 2; i >= 0; i -= 2) plan.assign(this.changes.at(i), u16(this.changes.at(i + 1)));
      if (plan.field.hasTree) this.forest!.tree.rollBack(0);
      plan.cost = cost;
      plan.missed = missed;
      if (fits) queue.push(ratio, target);
    }
  }
}

function spendOnce(plan: Selection, enough: f64, budget: f64, mostMissed: f64): void {
  const mark = markArena();
  new Spending(plan).run(enough, budget, mostMissed);
  rewindArena(mark);
  if (plan.field.radio) policyOf(plan.field).prune(plan);
  else dropSpareSensors(plan);
  plan.recount();
}

/** Covers more targets in a valid plan, within the budget. Each round can reuse the routes of the earlier rounds. */
export function spend(plan: Selection, budget: f64, rounds: i32): void {
  for (; rounds > 0 && plan.missed > 0; rounds--)
    spendOnce(plan, plan.cost + (budget - plan.cost) / rounds, budget, -Infinity);
}

/** Covers more targets in a valid plan, at any cost, until it misses no more than this weight. */
export function spendUntil(plan: Selection, mostMissed: f64, rounds: i32): void {
  for (; rounds > 0 && plan.missed > mostMissed; rounds--)
    spendOnce(plan, Infinity, Infinity, mostMissed + ((plan.missed - mostMissed) * (rounds - 1)) / rounds);
}
