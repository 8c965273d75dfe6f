import { List } from "../base/lists";
import { Random } from "../base/random";
import { ASLEEP, SENSE } from "../coverage/selection";
import { FREE } from "../field/field";
import { MAX_ANNEALING_SHARE, TINY } from "../parameters";
import { Limited } from "../routing/limited";
import { Annealing } from "./annealing";
import { Trial } from "./trial";

/**
 * Regrowing's fraction of the work is `REGROW_FACTOR` times the fraction of the window's cost that is relays and sinks.
 * It is reduced where there are more than `FEW_TARGETS_EACH` targets per awake sensor, which greedy choices cover poorly.
 */
const REGROW_FACTOR: f64 = 5;
const FEW_TARGETS_EACH: f64 = 1.3;
/**
 * The initial annealing temperature: the mean increase in cost that a move may keep, in mean sensor costs. A higher
 * temperature explores further, but converges less well.
 */
const REGROW_TEMPERATURE: f64 = 0.2;
/** Multiplies the temperature for a sink move, because the routes first built around a new sink are poor. */
const SINK_HEAT: f64 = 5;
/** The most sensors that one move picks for removal. Small numbers are drawn most often. */
const MAX_PICKED = 8;
/** To find a cheap link, the walk that picks those sensors compares this fraction of a sensor's neighbours. */
const COMPARED_LINKS: f64 = 0.2;
/** One move in this many moves a sink. Fewer sink moves leave more work for the sensors. */
const SINK_ODDS = 4;
/** One sink move in this many only closes a sink, and another one only opens a sink. */
const ONE_SIDED_ODDS = 6;
/** The length of the random walk that looks for a sink to open. */
const MAX_WALK_STEPS = 12;
/** A move is abandoned once it exceeds its cost limit by this many sensors, as pruning rarely recovers so much. */
const MAX_EXCESS_COST: f64 = 8;
/**
 * At most this many of a target's views are compared. Each view's score is raised by a random fraction of up to
 * `CHOICE_NOISE`.
 */
const MAX_CHOICES = 32;
const CHOICE_NOISE: f64 = 0.6;
/** The bonus for completing a target's coverage, on top of the share that the sensor contributes. */
const FINISH_BONUS: f64 = 0.6;
/** The penalty, in relays, for a sensor that has no possible parent in the tree. */
const DETOUR_RELAYS: f64 = 1.2;

/**
 * Simulated annealing by ruin and recreate, used instead of `Relink` when the routes are an explicit tree with limits.
 * A move removes a few sensors or moves a sink. Each sensor that becomes unrouted then gets new relays or goes to
 * sleep, and each target that becomes uncovered gets other sensors. A move is kept only if every target is covered
 * again.
 */
@final
export class Regrow extends Annealing {
  private readonly picked: List = new List(MAX_PICKED);
  private readonly meanCost: f64;
  /** The current move fails if its cost exceeds this. */
  private ceiling: f64 = 0;

  constructor(
    private readonly trial: Trial,
    private readonly random: Random,
  ) {
    super();
    const routing = changetype<Limited>(trial.routing);
    let cost: f64 = 0;
    let count = 0;
    for (let i = 0; i < trial.awake.size; i++) {
      if (routing.tree.limits.isRoot(trial.awake.items[i])) continue;
      cost += trial.plan.costOf(trial.awake.items[i]);
      count++;
    }
    this.meanCost = cost > 0 ? cost / count : trial.unit;
    const targetsEach = max(1, f64(trial.field.targetCount) / (trial.awake.size + 1) / FEW_TARGETS_EACH);
    this.share = min(MAX_ANNEALING_SHARE, REGROW_FACTOR * trial.spareFraction) / targetsEach;
  }

  /** A getter, because a field of type `Limited` would pull that class's code into the module without `QUESTIONS`. */
  @inline private get routing(): Limited {
    return changetype<Limited>(this.trial.routing);
  }

  step(heat: f64): void {
    const trial = this.trial;
    const random = this.random;
    trial.moveWork += 40;
    if (trial.awake.size == 0) return;
    const temperature = REGROW_TEMPERATURE * heat * this.meanCost;
    const centre = trial.awake.items[random.below(trial.awake.size)];
    const isSinkDrawn = this.routing.tree.limits.isRoot(centre) || random.below(SINK_ODDS) == 0;
    const movesSink = isSinkDrawn && this.routing.mayOpen && this.routing.tree.limits.hasPrices;
    const limit = trial.cost + trial.slack + temperature * (movesSink ? SINK_HEAT : 1) * random.exponential();
    trial.beginMove();
    this.ceiling = limit + MAX_EXCESS_COST * this.meanCost;
    if (movesSink) this.moveSink(centre);
    else this.takeOutAround(centre);
    if (this.fixUnrouted() && this.coverAgain()) {
      trial.shed();
      if (trial.cost <= limit && trial.plan.overfull == 0) return trial.keepIfBest();
    }
    trial.undoTo(0);
  }

  @inline private isFree(vertex: i32): bool {
    return vertex < this.trial.field.nodeCount && this.trial.field.kind[vertex] == FREE;
  }

  /**
   * Removes a few sensors along a random walk from `centre`. A forced sensor cannot be removed, so it is cut out of the
   * tree instead, by removing its awake neighbours. It may then join another sink's tree.
   */
  private takeOutAround(centre: i32): void {
    const network = this.routing.network;
    const picked = this.picked;
    picked.size = 0;
    picked.push(centre);
    for (let steps = this.random.below(1 + this.random.below(MAX_PICKED)); steps > 0; steps--) {
      const next = this.awakeVertexNear(picked.at(picked.size - 1));
      if (next >= 0) picked.push(next);
    }
    for (let i = 0; i < picked.size; i++) {
      const vertex = picked.at(i);
      if (this.isFree(vertex)) this.remove(vertex);
      else if (!this.routing.tree.limits.isRoot(vertex))
        for (let k = network.heard[vertex] - 1; k >= 0; k--)
          this.remove(network.peers[network.links.start[vertex] + k]);
    }
  }

  /** Puts a vertex to sleep if it is a free sensor that is still awake. */
  private remove(vertex: i32): void {
    const routing = this.routing;
    if (!this.isFree(vertex) || !routing.network.isAwake[vertex] || routing.tree.limits.isRoot(vertex)) return;
    this.trial.change(vertex, ASLEEP);
  }

  /**
   * Returns an awake vertex that one cheap relay could join to `vertex`, or -1. The relay may be asleep, so the walk
   * also crosses into the neighbouring branches and trees.
   */
  private awakeVertexNear(vertex: i32): i32 {
    const field = this.trial.field;
    const network = this.routing.network;
    const links = network.links;
    const degree = links.start[vertex + 1] - links.start[vertex];
    let relay = -1;
    for (let draws = i32(COMPARED_LINKS * degree); draws > 0; draws--) {
      const other = links.to[links.start[vertex] + this.random.below(degree)];
      if (other < field.nodeCount && (relay < 0 || field.relayCosts[other] < field.relayCosts[relay])) relay = other;
      this.trial.moveWork += 4;
    }
    if (relay < 0)
      return network.heard[vertex] > 0
        ? network.peers[links.start[vertex] + this.random.below(network.heard[vertex])]
        : -1;
    const count = links.start[relay + 1] - links.start[relay];
    for (let i = 0, first = this.random.below(count); i < count; i++) {
      const other = links.to[links.start[relay] + ((first + i) % count)];
      if (other != vertex && network.isAwake[other]) return other;
    }
    return -1;
  }

  /** Opens a sink near the sink that `centre` routes to, or near `centre` itself, and closes the old sink. */
  private moveSink(centre: i32): void {
    const trial = this.trial;
    const parent = this.routing.tree.parent;
    const kind = this.random.below(ONE_SIDED_ODDS);
    let old = centre;
    while (parent[old] >= 0) old = parent[old];
    const newSink = kind == 0 ? -1 : this.sleepingSinkNear(kind == 1 || this.random.below(4) == 0 ? centre : old);
    if (newSink >= 0) trial.wake(newSink, trial.plan.forwardingRole(newSink));
    if (kind != 1 && this.isFree(old)) trial.change(old, ASLEEP);
    // Allow for the new sink's cost, since the sink may make many relays redundant.
    if (newSink >= 0) this.ceiling += trial.field.costs[newSink];
  }

  private sleepingSinkNear(vertex: i32): i32 {
    const network = this.routing.network;
    const links = network.links;
    for (let step = 0; step < MAX_WALK_STEPS && links.start[vertex + 1] > links.start[vertex]; step++) {
      const count = links.start[vertex + 1] - links.start[vertex];
      const first = this.random.below(count);
      for (let i = 0; i < count && (step > 0 || (first & 1) == 0); i++) {
        const other = links.to[links.start[vertex] + ((first + i) % count)];
        if (this.routing.tree.limits.isRoot(other) && !network.isAwake[other]) return other;
      }
      this.trial.moveWork += 2 * count;
      vertex = links.to[links.start[vertex] + first];
    }
    return -1;
  }

  /**
   * Routes each unrouted sensor or puts it to sleep. Sensors that a target needs go first, so that their routes can use
   * the redundant sensors before those are put to sleep.
   */
  private fixUnrouted(): bool {
    const trial = this.trial;
    const routing = this.routing;
    const unrouted = routing.tree.loose;
    const sleepShare = this.random.fraction();
    while (routing.findLacking() >= 0) {
      let vertex = -1;
      for (let i = 0, first = this.random.below(unrouted.size); i < unrouted.size; i++)
        if (!trial.isSpare((vertex = unrouted.items[(first + i) % unrouted.size]))) break;
      trial.moveWork += 10 + unrouted.size;
      const sleeps = trial.isSpare(vertex) || !routing.isInReach(vertex) || this.random.fraction() < sleepShare;
      if (!(sleeps && this.isFree(vertex)) && routing.findRelief(vertex, this.ceiling - trial.cost)) trial.wakeRelays();
      else if (this.isFree(vertex)) trial.change(vertex, ASLEEP);
      else return false;
    }
    return true;
  }

  private coverAgain(): bool {
    const trial = this.trial;
    const pairs = trial.field.targetsOf;
    for (let i = 0, count = trial.changeCount, first = this.random.below(count); i < count; i++) {
      const sensor = trial.changed((first + i) % count);
      for (let e = pairs.start[sensor]; e < pairs.start[sensor + 1]; e++) {
        while (trial.plan.left[pairs.other[e]] > 0) {
          const view = this.chooseView(pairs.other[e]);
          if (view < 0 || !trial.take(view) || trial.cost > this.ceiling) return false;
        }
      }
    }
    return true;
  }

  /** Returns the target's view with the best randomised benefit per extra cost, including its route's cost, or -1. */
  private chooseView(target: i32): i32 {
    const trial = this.trial;
    const field = trial.field;
    const pairs = field.viewsOf;
    const count = pairs.degree(target);
    let best = -1;
    let bestWorth: f64 = 0;
    this.routing.countHooks();
    for (let i = 0, first = this.random.below(count); i < min(count, MAX_CHOICES); i++) {
      const view = pairs.other[pairs.start[target] + (first + i < count ? first + i : first + i - count)];
      const sensor = field.nodeOf(view);
      if (trial.plan.role[sensor] >= SENSE || trial.plan.isBlocked(sensor)) continue;
      const extra = field.costs[sensor] - trial.plan.costOf(sensor) + this.detourOf(sensor) + TINY;
      const noise = CHOICE_NOISE * this.random.fraction();
      const worth = (trial.plan.benefitOf(view, FINISH_BONUS) * (1 + noise)) / extra;
      trial.moveWork += 12 + 2 * field.seenBy.degree(view);
      if (worth > bestWorth) best = view;
      bestWorth = max(worth, bestWorth);
    }
    return best;
  }

  private detourOf(sensor: i32): f64 {
    const routing = this.routing;
    if (routing.heard[sensor] > 0 || routing.network.isAwake[sensor]) return 0;
    if (routing.isInReach(sensor)) return DETOUR_RELAYS * this.trial.field.relayCosts[sensor];
    return routing.mayOpen ? routing.ways.cheapestSink : Infinity;
  }
}
