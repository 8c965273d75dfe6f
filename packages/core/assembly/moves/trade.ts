import { Graph } from "../base/graph";
import { Random } from "../base/random";
import { RELAY, SENSE } from "../coverage/selection";
import { FREE } from "../field/field";
import { TINY } from "../parameters";
import { Trial } from "./trial";
import { weightRelyingOn } from "./trim";

/** The mean loss that a trade may keep at first, in sensors. Hotter roams further, and settles worse. */
const TRADE_TEMPERATURE: f64 = 0.1;
/** How much a view's worth is raised at random, at most. More tries odder covers. */
const CHOICE_NOISE: f64 = 0.1;
/** With more work than this for each awake sensor, both grow with it, up to a factor. Bolder needs longer to settle. */
const CALM_WORK: f64 = 250_000;
const MOST_BOLDNESS: f64 = 3.6;
/** A view is chosen among this many of a target's, and this share of them more. Fewer is quicker, and picks worse. */
const LEAST_CHOICES: f64 = 12;
const CHOICE_SHARE: f64 = 0.125;
/** What a share counts for if it leaves some other target short. More favours places where targets crowd. */
const UNFINISHED_WORTH: f64 = 0.5;
/** A move takes up at most this many targets. More can pay for a longer route, and is undone more often. */
const MOST_TAKEN = 4;
/** A view that adds nothing to the cost still counts for this share of a sensor, so that its weight decides. */
const LEAST_EXTRA: f64 = 0.05;
/** One move in this many only takes up, and about as many only give up. Fewer settles sooner, but follows the price later. */
const ONE_SIDED_ODDS = 6;
/** One time in this many, a move goes on to a further target, which may share its route. */
const FURTHER_ODDS = 5;
/** One draw of a target in this many is from anywhere, and the others within so many hops. Nearer wastes less, and sees less. */
const FAR_ODDS = 4;
const LONGEST_WALK = 6;
const TARGET_DRAWS = 8;

/**
 * Annealing over which targets are covered, for a budget. A move gives up a sensor, or takes up a few targets that
 * lie together, or both. What no covered target or route then needs goes to sleep.
 */
@final
export class Trade {
  /** The view that the move gave up, which it may not take again. */
  private taboo: i32 = -1;
  private readonly unit: f64;
  private readonly boldness: f64;

  constructor(
    private readonly trial: Trial,
    private readonly random: Random,
    /** The work that it will get. */
    length: f64,
  ) {
    this.boldness = max(1, min(MOST_BOLDNESS, length / (CALM_WORK * (trial.awake.size + 1))));
    this.unit = trial.cost > 0 ? trial.unit : trial.field.costs[0];
  }

  private get energy(): f64 {
    return this.trial.burdenAt(this.trial.cost) + this.trial.goal.price * this.trial.missed;
  }

  /** `heat` falls from 1 to 0 over a visit. */
  step(heat: f64): void {
    const trial = this.trial;
    const random = this.random;
    const limit =
      this.energy + trial.slack + TRADE_TEMPERATURE * this.boldness * heat * this.unit * random.exponential();
    trial.moveWork += 40;
    trial.beginMove();
    this.taboo = -1;
    if (trial.awake.size > 0 && random.below(ONE_SIDED_ODDS) > 0) {
      if (!this.giveUp(trial.awake.items[random.below(trial.awake.size)])) return;
      if (random.below(ONE_SIDED_ODDS) > 0) this.takeUp(this.shortTargetOf(this.taboo));
    } else {
      this.takeUp(this.anyShortTarget());
    }
    if (trial.changeCount == 0) return;
    trial.shed();
    while (trial.cost > trial.cap && this.giveUp(this.leastUseful())) trial.shed();
    if (this.energy <= limit && trial.cost <= trial.cap && trial.plan.overfull == 0) trial.keepIfBest();
    else trial.undoTo(0);
  }

  /** A sensor that must stay awake only stops sensing. */
  private giveUp(sensor: i32): bool {
    const trial = this.trial;
    if (sensor < 0 || trial.plan.role[sensor] < SENSE || !trial.field.isOpen(sensor)) return false;
    this.taboo = trial.plan.viewOf(sensor);
    if (trial.isPinned(sensor) || trial.field.kind[sensor] != FREE) trial.change(sensor, RELAY);
    else trial.release(sensor);
    return true;
  }

  private takeUp(target: i32): void {
    const trial = this.trial;
    for (let taken = 0; target >= 0 && taken < MOST_TAKEN; taken++) {
      let view = -1;
      while (trial.plan.left[target] > 0) if ((view = this.chooseView(target)) < 0 || !trial.take(view)) return;
      target = trial.routing && this.random.below(FURTHER_ODDS) == 0 ? this.shortTargetOf(view) : -1;
    }
  }

  /** Most draws are near the network, since in a wide window few others could pay for their routes. */
  private anyShortTarget(): i32 {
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

  /** The end of a short random walk from an awake sensor or the root. */
  private nearbyVertex(links: Graph): i32 {
    const awake = this.trial.awake;
    const from = this.random.below(awake.size + 1);
    let vertex = from < awake.size ? awake.items[from] : links.start.length - 2;
    for (let steps = 1 + this.random.below(LONGEST_WALK); steps > 0; steps--) {
      const count = links.start[vertex + 1] - links.start[vertex];
      if (count > 0) vertex = links.to[links.start[vertex] + this.random.below(count)];
      this.trial.moveWork += 5;
    }
    return vertex;
  }

  private shortTargetOf(view: i32): i32 {
    const pairs = this.trial.field.seenBy;
    const count = pairs.degree(view);
    for (let i = 0, first = this.random.below(count); i < count; i++) {
      const target = pairs.other[pairs.start[view] + ((first + i) % count)];
      if (this.trial.plan.left[target] > 0) return target;
    }
    return this.anyShortTarget();
  }

  /** The target's view that brings most weight for what it adds to the cost, with some noise, or -1. */
  private chooseView(target: i32): i32 {
    const trial = this.trial;
    const field = trial.field;
    const routing = trial.routing;
    const pairs = field.viewsOf;
    const count = pairs.degree(target);
    let best = -1;
    let bestWorth: f64 = 0;
    const choices = min(count, i32(LEAST_CHOICES + CHOICE_SHARE * count));
    for (let i = 0, first = this.random.below(count); i < choices; i++) {
      const view = pairs.other[pairs.start[target] + (first + i < count ? first + i : first + i - count)];
      const sensor = field.nodeOf(view);
      if (trial.plan.role[sensor] >= SENSE || view == this.taboo || trial.plan.isBlocked(sensor)) continue;
      const detour = routing && routing.heard[sensor] == 0 ? field.relayCosts[sensor] : 0;
      const extra = field.costs[sensor] - trial.plan.costOf(sensor) + detour + LEAST_EXTRA * this.unit + TINY;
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

  /** The sensor that covers least weight for its cost, among those that the move has left alone, or -1. */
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
