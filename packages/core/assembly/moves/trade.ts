import { Graph } from "../base/graph";
import { Random } from "../base/random";
import { RELAY, SENSE } from "../coverage/selection";
import { FREE } from "../field/field";
import { TINY } from "../parameters";
import { Annealing } from "./annealing";
import { Trial } from "./trial";
import { weightRelyingOn } from "./trim";

/**
 * The initial annealing temperature: the mean loss that a move may keep, in mean sensor costs. A higher temperature
 * explores further, but converges less well.
 */
const TRADE_TEMPERATURE: f64 = 0.1;
/** The largest random fraction by which a view's score is raised. More noise tries more unusual covers. */
const CHOICE_NOISE: f64 = 0.1;
/**
 * With more work than this per awake sensor, the temperature and the noise grow in proportion to the work, by a factor
 * of up to `MAX_BOLDNESS`. Higher values need more work to converge.
 */
const CALM_WORK: f64 = 250_000;
const MAX_BOLDNESS: f64 = 3.6;
/**
 * The number of a target's views that are compared: `MIN_CHOICES` plus `CHOICE_SHARE` of all its views. Fewer is
 * faster, but chooses worse.
 */
const MIN_CHOICES: f64 = 12;
const CHOICE_SHARE: f64 = 0.125;
/** Discounts a share that leaves a target other than the chosen one uncovered. More favours dense groups of targets. */
const UNFINISHED_WORTH: f64 = 0.5;
/** The most targets that one move sets out to cover. More can justify a longer route, but is undone more often. */
const MAX_ADDED_TARGETS = 4;
/** Every view is charged this fraction of a sensor's cost extra, so that views that cost nothing rank by weight. */
const MIN_EXTRA_COST: f64 = 0.05;
/**
 * One move in this many only adds targets, and about as many only drop a sensor. Fewer such moves converge sooner, but
 * react to the price more slowly.
 */
const ONE_SIDED_ODDS = 6;
/** One time in this many, a move goes on to cover a further target, which may share the new route. */
const FURTHER_ODDS = 5;
/**
 * One random target in `FAR_ODDS` is drawn from the whole window, and the others from within `MAX_WALK_STEPS` hops of
 * the network. Nearer draws waste fewer moves, but explore less.
 */
const FAR_ODDS = 4;
const MAX_WALK_STEPS = 6;
const TARGET_DRAWS = 8;

/**
 * Simulated annealing on the choice of which targets to cover under a budget. A move drops a sensor, or covers a few
 * nearby targets, or does both. Sensors that no covered target and no route needs are then put to sleep.
 */
@final
export class Trade extends Annealing {
  /** The view that the current move dropped, which the same move may not choose again. */
  private tabuView: i32 = -1;
  private readonly meanCost: f64;
  private readonly boldness: f64;

  constructor(
    private readonly trial: Trial,
    private readonly random: Random,
    /** The total work that this search will get. */
    length: f64,
  ) {
    super();
    this.boldness = max(1, min(MAX_BOLDNESS, length / (CALM_WORK * (trial.awake.size + 1))));
    this.meanCost = trial.cost > 0 ? trial.unit : trial.field.costs[0];
  }

  private get energy(): f64 {
    return this.trial.burdenAt(this.trial.cost) + this.trial.goal.price * this.trial.missed;
  }

  step(heat: f64): void {
    const trial = this.trial;
    const random = this.random;
    const limit =
      this.energy + trial.slack + TRADE_TEMPERATURE * this.boldness * heat * this.meanCost * random.exponential();
    trial.moveWork += 40;
    trial.beginMove();
    this.tabuView = -1;
    if (trial.awake.size > 0 && random.below(ONE_SIDED_ODDS) > 0) {
      if (!this.dropSensor(trial.awake.items[random.below(trial.awake.size)])) return;
      if (random.below(ONE_SIDED_ODDS) > 0) this.tryToCover(this.pickUncoveredTargetOf(this.tabuView));
    } else {
      this.tryToCover(this.anyUncoveredTarget());
    }
    if (trial.changeCount == 0) return;
    trial.shed();
    while (trial.cost > trial.cap && this.dropSensor(this.leastUseful())) trial.shed();
    if (this.energy <= limit && trial.cost <= trial.cap && trial.plan.overfull == 0) trial.keepIfBest();
    else trial.undoTo(0);
  }

  /** Puts a sensor to sleep, or makes it a relay if it must stay awake. Returns false if it cannot stop sensing. */
  private dropSensor(sensor: i32): bool {
    const trial = this.trial;
    if (sensor < 0 || trial.plan.role[sensor] < SENSE || !trial.field.hasChoice(sensor)) return false;
    this.tabuView = trial.plan.viewOf(sensor);
    if (trial.isPinned(sensor) || trial.field.kind[sensor] != FREE) trial.change(sensor, RELAY);
    else trial.release(sensor);
    return true;
  }

  private tryToCover(target: i32): void {
    const trial = this.trial;
    for (let taken = 0; target >= 0 && taken < MAX_ADDED_TARGETS; taken++) {
      let view = -1;
      while (trial.plan.left[target] > 0) if ((view = this.chooseView(target)) < 0 || !trial.take(view)) return;
      target = trial.routing && this.random.below(FURTHER_ODDS) == 0 ? this.pickUncoveredTargetOf(view) : -1;
    }
  }

  /**
   * Draws a random uncovered target, or returns -1. Most draws are near the network, because in a wide window few
   * distant targets are worth the cost of their routes.
   */
  private anyUncoveredTarget(): i32 {
    const field = this.trial.field;
    const pairs = field.targetsOf;
    const links = this.random.below(FAR_ODDS) > 0 ? this.trial.window.links : null;
    for (let draw = 0; draw < TARGET_DRAWS && field.targetCount > 0; draw++) {
      let target = this.random.below(field.targetCount);
      if (links) {
        const sensor = this.nearbyVertex(links);
        if (sensor >= field.nodeCount || pairs.degree(sensor) == 0) continue;
        target = pairs.other[pairs.start[sensor] + this.random.below(pairs.degree(sensor))];
      }
      if (this.trial.plan.left[target] > 0) return target;
    }
    return -1;
  }

  /** Returns the end of a short random walk that starts at an awake sensor or at the root. */
  private nearbyVertex(links: Graph): i32 {
    const awake = this.trial.awake;
    const from = this.random.below(awake.size + 1);
    let vertex = from < awake.size ? awake.items[from] : links.start.length - 2;
    for (let steps = 1 + this.random.below(MAX_WALK_STEPS); steps > 0; steps--) {
      const count = links.start[vertex + 1] - links.start[vertex];
      if (count > 0) vertex = links.to[links.start[vertex] + this.random.below(count)];
      this.trial.moveWork += 5;
    }
    return vertex;
  }

  private pickUncoveredTargetOf(view: i32): i32 {
    const pairs = this.trial.field.seenBy;
    const count = pairs.degree(view);
    for (let i = 0, first = this.random.below(count); i < count; i++) {
      const target = pairs.other[pairs.start[view] + ((first + i) % count)];
      if (this.trial.plan.left[target] > 0) return target;
    }
    return this.anyUncoveredTarget();
  }

  /** Returns the target's view with the best randomised ratio of covered weight to extra cost, or -1. */
  private chooseView(target: i32): i32 {
    const trial = this.trial;
    const field = trial.field;
    const routing = trial.routing;
    const pairs = field.viewsOf;
    const count = pairs.degree(target);
    let best = -1;
    let bestWorth: f64 = 0;
    const choices = min(count, i32(MIN_CHOICES + CHOICE_SHARE * count));
    for (let i = 0, first = this.random.below(count); i < choices; i++) {
      const view = pairs.other[pairs.start[target] + (first + i < count ? first + i : first + i - count)];
      const sensor = field.nodeOf(view);
      if (trial.plan.role[sensor] >= SENSE || view == this.tabuView || trial.plan.isBlocked(sensor)) continue;
      const detour = routing && routing.heard[sensor] == 0 ? field.relayCosts[sensor] : 0;
      const extra = field.costs[sensor] - trial.plan.costOf(sensor) + detour + MIN_EXTRA_COST * this.meanCost + TINY;
      const worth =
        (this.weightFrom(view, target) * (1 + CHOICE_NOISE * this.boldness * this.random.fraction())) / extra;
      if (worth > bestWorth) best = view;
      bestWorth = max(worth, bestWorth);
    }
    return best;
  }

  private weightFrom(view: i32, wanted: i32): f64 {
    const field = this.trial.field;
    const pairs = field.seenBy;
    let weight: f64 = 0;
    for (let e = pairs.start[view]; e < pairs.start[view + 1]; e++) {
      const target = pairs.other[e];
      const left = this.trial.plan.left[target];
      if (left <= 0) continue;
      const part = pairs.value[e] >= left ? 1 : (pairs.value[e] / left) * (target == wanted ? 1 : UNFINISHED_WORTH);
      weight += part * field.weight(target);
    }
    this.trial.moveWork += 10 + 3 * pairs.degree(view);
    return weight;
  }

  /** Returns the sensor that covers the least weight per cost, among those that the move has not changed, or -1. */
  private leastUseful(): i32 {
    const trial = this.trial;
    const plan = trial.plan;
    let worst = -1;
    let least: f64 = Infinity;
    for (let i = 0; i < trial.awake.size; i++) {
      const sensor = trial.awake.items[i];
      const saving = plan.costOf(sensor) - (trial.isPinned(sensor) ? trial.field.relayCosts[sensor] : 0);
      if (plan.role[sensor] < SENSE || saving <= 0 || trial.hasChanged(sensor)) continue;
      const use =
        (weightRelyingOn(plan, sensor) * (1 + CHOICE_NOISE * this.boldness * this.random.fraction())) / saving;
      if (use < least) worst = sensor;
      least = min(use, least);
      trial.moveWork += 10 + 2 * trial.field.seenBy.degree(plan.viewOf(sensor));
    }
    return worst;
  }
}
