import { List } from "../base/lists";
import { Random } from "../base/random";
import { ASLEEP, SENSE } from "../coverage/selection";
import { FREE } from "../field/field";
import { TINY } from "../parameters";
import { Limited } from "../routing/limited";
import { Trial } from "./trial";

/** The mean rise in cost that a move may keep at first, in sensors. Hotter roams further, and settles worse. */
const REGROW_TEMPERATURE: f64 = 0.2;
/** Moves of a sink are this much hotter, since what is built around a new one is rough at first. */
const SINK_HEAT: f64 = 5;
/** The most sensors that a move takes out. */
const WIDEST_CUT = 3;
/** One move in this many is of a sink. Fewer leave more work for the sensors. */
const SINK_ODDS = 4;
/** Of those, one in this many only closes a sink, and as many only open one. */
const ONE_SIDED_ODDS = 6;
/** The steps of the random walk on which a sink to open is sought. */
const LONGEST_WALK = 12;
/** A move is given up once it is this many sensors too dear, as little of that is ever shed again. */
const MOST_OVERDRAFT: f64 = 8;
/** A view is chosen among at most this many of a target's, and its worth is raised at random by up to this share. */
const MOST_CHOICES = 32;
const CHOICE_NOISE: f64 = 0.6;
/** What finishing a target is worth, beside the share that it takes. */
const FINISH_BONUS: f64 = 0.6;
/** A sensor that has nothing to hang on looks this many relays dearer. */
const DETOUR_RELAYS: f64 = 1.2;

/**
 * Annealing over a tree, where `Relink` has only links to keep: take out a few sensors, or move a sink. What that leaves
 * loose gets new relays or sleeps, and the targets that fall short get other sensors. Every target is covered in the end.
 */
@final
export class Regrow {
  private readonly torn: List = new List(WIDEST_CUT);
  private readonly unit: f64;
  /** The move in hand fails above this cost. */
  private ceiling: f64 = 0;

  constructor(
    private readonly trial: Trial,
    private readonly random: Random,
  ) {
    const routing = changetype<Limited>(trial.routing);
    let cost: f64 = 0;
    let count = 0;
    for (let i = 0; i < trial.awake.size; i++) {
      if (routing.tree.limits.isRoot(trial.awake.items[i])) continue;
      cost += trial.plan.costOf(trial.awake.items[i]);
      count++;
    }
    this.unit = cost > 0 ? cost / count : trial.unit;
  }

  /** A field of this type would pull its code into the plain question's module. */
  @inline private get routing(): Limited {
    return changetype<Limited>(this.trial.routing);
  }

  /** `heat` falls from 1 to 0 over a visit. */
  step(heat: f64): void {
    const trial = this.trial;
    const random = this.random;
    trial.moveWork += 40;
    if (trial.awake.size == 0) return;
    const temperature = REGROW_TEMPERATURE * heat * this.unit;
    const centre = trial.awake.items[random.below(trial.awake.size)];
    const isSinkDrawn = this.routing.tree.limits.isRoot(centre) || random.below(SINK_ODDS) == 0;
    const movesSink = isSinkDrawn && this.routing.mayOpen && this.routing.tree.limits.hasPrices;
    const limit = trial.cost + trial.slack + temperature * (movesSink ? SINK_HEAT : 1) * random.exponential();
    trial.beginMove();
    this.ceiling = limit + MOST_OVERDRAFT * this.unit;
    this.torn.size = 0;
    if (movesSink) this.moveSink(centre);
    else this.tearAround(centre);
    if (this.mendLoose() && this.coverAgain()) {
      trial.shed();
      if (trial.cost <= limit && trial.plan.overfull == 0) return trial.keepIfBest();
    }
    trial.undoTo(0);
  }

  @inline private isFree(vertex: i32): bool {
    return vertex < this.trial.field.nodeCount && this.trial.field.kind[vertex] == FREE;
  }

  private tearAround(centre: i32): void {
    const network = this.routing.network;
    const count = 1 + this.random.below(1 + this.random.below(WIDEST_CUT));
    for (let i = 0, vertex = centre; i < count; i++) {
      const heard = network.heard[vertex];
      const next = heard > 0 ? network.peers[network.links.start[vertex] + this.random.below(heard)] : -1;
      if (this.isFree(vertex) && !this.routing.tree.limits.isRoot(vertex)) {
        this.torn.push(vertex);
        this.trial.change(vertex, ASLEEP);
      }
      if ((vertex = next) < 0) return;
    }
  }

  /** Opens a sink near the one that a sensor hangs on, or near the sensor itself, and closes the old one. */
  private moveSink(centre: i32): void {
    const trial = this.trial;
    const parent = this.routing.tree.parent;
    const kind = this.random.below(ONE_SIDED_ODDS);
    let old = centre;
    while (parent[old] >= 0) old = parent[old];
    const fresh = kind == 0 ? -1 : this.sleepingSinkNear(kind == 1 || this.random.below(4) == 0 ? centre : old);
    if (fresh >= 0) trial.wake(fresh, trial.plan.forwardingRole(fresh));
    if (kind != 1 && this.isFree(old)) trial.change(old, ASLEEP);
    // Many relays may be needless afterward.
    if (fresh >= 0) this.ceiling += trial.field.costs[fresh];
  }

  private sleepingSinkNear(vertex: i32): i32 {
    const network = this.routing.network;
    const links = network.links;
    for (let step = 0; step < LONGEST_WALK && links.start[vertex + 1] > links.start[vertex]; step++) {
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

  /** The loose that targets need get relays first, so that the spare ones can be of use to them. */
  private mendLoose(): bool {
    const trial = this.trial;
    const routing = this.routing;
    const loose = routing.tree.loose;
    const sleepShare = this.random.fraction();
    while (routing.findLacking() >= 0) {
      let vertex = -1;
      for (let i = 0, first = this.random.below(loose.size); i < loose.size; i++)
        if (!trial.isSpare((vertex = loose.items[(first + i) % loose.size]))) break;
      trial.moveWork += 10 + loose.size;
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

  /** The target's view that does most for what it and its route add to the cost, with some noise, or -1. */
  private chooseView(target: i32): i32 {
    const trial = this.trial;
    const field = trial.field;
    const pairs = field.viewsOf;
    const count = pairs.degree(target);
    let best = -1;
    let bestWorth: f64 = 0;
    this.routing.countHooks();
    for (let i = 0, first = this.random.below(count); i < min(count, MOST_CHOICES); i++) {
      const view = pairs.other[pairs.start[target] + (first + i < count ? first + i : first + i - count)];
      const sensor = field.nodeOf(view);
      if (trial.plan.role[sensor] >= SENSE || trial.plan.isBlocked(sensor)) continue;
      const extra = field.costs[sensor] - trial.plan.costOf(sensor) + this.detourOf(sensor) + TINY;
      // The sensor that the move began with comes last, or most moves would end where they began.
      const noise = this.torn.size > 0 && sensor == this.torn.at(0) ? -0.9 : CHOICE_NOISE * this.random.fraction();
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
