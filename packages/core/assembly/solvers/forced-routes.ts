import { copyInto, Floats, zeros } from "../base/arrays";
import { List } from "../base/lists";
import { Random } from "../base/random";
import { ASLEEP, RELAY, Roles, Selection } from "../coverage/selection";
import { Field, FREE, UNUSABLE } from "../field/field";
import { adopt } from "../moves/adopt";
import { connect } from "../moves/complete";
import { listUnrouted } from "../policies/choose";
import { Obstacle } from "./obstacle";
import { Options } from "./solver";

/**
 * The search gives up after this many rounds without progress, divided by the number of nodes, and clamped to the two
 * limits below. For example, 1,000 nodes get 20 rounds.
 */
const PATIENCE_NODES = 20_000;
const FEWEST_ROUNDS = 5;
const MOST_ROUNDS = 200;

/**
 * Routes the forced sensors without overfilling a group, by negotiated congestion (McMurchie and Ebeling, 1995). Each
 * round connects the sensors with the groups ignored. Random members of each overfull group are then put to sleep and
 * become more expensive. The rounds repeat until no group is overfull. All routing goes through `connect`, so every
 * routing policy is supported.
 */
@final
class Negotiation {
  /** The routes so far, in a field that has no groups and no targets. */
  private readonly routes: Selection;
  /** The same sensors in the real field, which counts the room in each group. */
  private readonly counted: Selection;
  /** How often each node has been awake in an overfull group. */
  private readonly conflicts: Floats;

  constructor(
    private readonly field: Field,
    private readonly random: Random,
  ) {
    const counted = new Selection(field);
    const relaxed = field.fork();
    for (let node = 0; node < field.nodeCount; node++) if (counted.isBlocked(node)) relaxed.kind[node] = UNUSABLE;
    relaxed.groups = null;
    relaxed.demand = zeros<f64>(field.targetCount);
    relaxed.costs = relaxed.relayCosts = zeros<f64>(field.nodeCount);
    this.routes = new Selection(relaxed);
    this.counted = counted;
    this.conflicts = zeros<f64>(field.nodeCount);
  }

  startFrom(earlierRole: Roles, options: Options): void {
    adopt(this.routes, earlierRole);
    if (options.earlierHop) copyInto<i32>(this.routes.nextHop, options.earlierHop!);
  }

  /** Returns null if no routes were found, and then `obstacle` holds the reason. */
  run(obstacle: Obstacle): Selection | null {
    const patience = max(FEWEST_ROUNDS, min(MOST_ROUNDS, PATIENCE_NODES / this.field.nodeCount));
    const mark = markArena();
    for (let round = 0, fewest = i32.MAX_VALUE, lastRound = 0; round <= lastRound; round++, rewindArena(mark)) {
      this.setPrices(round);
      connect(this.routes, null);
      const unrouted = this.dropUnrouted();
      if (unrouted.size > 0 && obstacle.examine(this.routes, unrouted)) return null;
      this.countGroups();
      const faults = unrouted.size + this.counted.overfull;
      if (faults == 0) return this.conclude();
      if (faults < fewest) lastRound = round + patience;
      fewest = min(fewest, faults);
      this.relieveGroups();
      this.dropUnrouted();
    }
    return null;
  }

  /** A node in a full group gets more expensive with each round, so that late rounds take any detour around it. */
  private setPrices(round: i32): void {
    const prices = this.routes.field.costs;
    for (let node = 0; node < prices.length; node++) {
      const markup = this.counted.isBlocked(node) ? 2 + round : 1;
      prices[node] = markup * (1 + this.conflicts[node]) * (0.5 + this.random.fraction());
    }
  }

  /** Puts unrouted relays to sleep. Returns the forced sensors that are unrouted. */
  private dropUnrouted(): List {
    const unrouted = listUnrouted(this.routes);
    const count = unrouted.size;
    unrouted.size = 0;
    for (let i = 0; i < count; i++) {
      if (this.field.kind[unrouted.at(i)] == FREE) this.routes.assign(unrouted.at(i), ASLEEP);
      else unrouted.push(unrouted.at(i));
    }
    return unrouted;
  }

  private countGroups(): void {
    for (let node = 0; node < this.field.nodeCount; node++)
      if (this.field.kind[node] == FREE) this.counted.assign(node, this.routes.role[node] ? RELAY : ASLEEP);
  }

  private relieveGroups(): void {
    const counted = this.counted;
    for (let group = 0; group < counted.room.length; group++) {
      const members = this.field.groups!.membersOf;
      while (counted.room[group] < 0) {
        const node = members.other[members.start[group] + this.random.below(members.degree(group))];
        if (this.field.kind[node] != FREE || counted.role[node] == ASLEEP) continue;
        counted.assign(node, ASLEEP);
        this.routes.assign(node, ASLEEP);
        this.conflicts[node]++;
      }
    }
  }

  private conclude(): Selection {
    const plan = new Selection(this.field);
    adopt(plan, this.counted.role);
    copyInto<i32>(plan.nextHop, this.routes.nextHop);
    return plan;
  }
}

/**
 * Returns a plan of only the forced sensors and their routes. Any target may be left uncovered, so a scenario has a
 * plan exactly when such routes exist. Returns null if no routes were found, and `options.obstacle` then says whether
 * they are proved impossible.
 */
export function routeForcedSensors(field: Field, options: Options): Selection | null {
  const negotiation = new Negotiation(field, options.random);
  if (options.earlierRole) negotiation.startFrom(options.earlierRole!, options);
  return negotiation.run(options.obstacle);
}
