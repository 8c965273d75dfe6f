import { copyInto, copyOf } from "../base/arrays";
import { IndexSet } from "../base/lists";
import { Random } from "../base/random";
import { Vector } from "../base/vector";
import { BackupScores } from "../coverage/backup-scores";
import { PartialScores } from "../coverage/partial-scores";
import { PlainScores } from "../coverage/plain-scores";
import { simplifyToQuorums } from "../coverage/quorum";
import { Scores } from "../coverage/scores";
import { ASLEEP, RELAY, Role, Roles, Selection, SENSE } from "../coverage/selection";
import { Field, FREE } from "../field/field";
import { policyOf } from "../policies/choose";
import { Network } from "../routing/network";
import { Routing } from "../routing/routing";
import { isOn } from "../steps";
import { Subproblem } from "../subproblem/subproblem";
import { SearchStep } from "../step-names";
import { Goal } from "./goal";

/** Two costs count as equal if they differ by less than this share of the window's cost, and by less than 0.25. */
const COST_ROUNDING: f64 = 1e-10;
const CHANGE_SIZE = 3;

function scoresOf(plan: Selection): Scores {
  const largestQuorum = simplifyToQuorums(plan);
  if (largestQuorum == 1 && isOn(SearchStep.plainScores)) return new PlainScores(plan);
  if (QUESTIONS && largestQuorum == 0 && plan.field.survives) return new BackupScores(plan);
  return new PartialScores(plan);
}

/**
 * The local search's state in one window: the current roles, and the best valid roles found so far. Every move makes
 * its changes through this class, which records them so that the move can be undone.
 */
@final
export class Trial {
  readonly field: Field;
  readonly plan: Selection;
  readonly awake: IndexSet;
  /** Null while trading. */
  readonly scores: Scores | null;
  /** Null if no routes are needed. */
  readonly routing: Routing | null;
  readonly bestRole: Roles;
  private firstCost: f64 = 0;
  bestCost: f64 = 0;
  bestMissed: f64 = 0;
  /** The highest cost at which the current roles may be kept as the best. */
  cap: f64 = Infinity;
  /** Costs that differ by less than this count as equal. */
  slack: f64 = 0;
  /** The work that the moves have counted themselves, apart from the work of the scores and the routing. */
  moveWork: i64 = 0;
  /**
   * The undo log of the current move. Each change is three numbers: the sensor, its previous role, and the routing's
   * rollback stamp. Undoing the changes in reverse order keeps the network connected.
   */
  private readonly changes: Vector<i32> = new Vector<i32>();

  constructor(
    readonly window: Subproblem,
    readonly goal: Goal,
    random: Random,
  ) {
    const field = window.field;
    const links = window.links;
    const plan = new Selection(field);
    const awake = new IndexSet(field.nodeCount);
    this.field = field;
    this.plan = plan;
    this.awake = awake;
    this.scores = goal.trades ? null : scoresOf(plan);
    this.routing = links ? policyOf(field).routing(plan, window, awake, random) : null;
    this.bestRole = copyOf<u16>(window.role);
    for (let i = 0; i < field.forced.size; i++) this.noteAwake(field.forced.at(i), true);
    this.returnToBest();
    this.bestCost = this.firstCost = this.cost;
    this.bestMissed = this.missed;
    this.slack = min(0.25, COST_ROUNDING * this.cost);
    this.cap = this.cost + goal.funds + this.slack;
  }

  @inline get cost(): f64 {
    return this.plan.cost;
  }

  /**
   * The penalty for a cost, in the units in which it is compared with covered weight. Unless trading, it is the cost.
   */
  @inline burdenAt(cost: f64): f64 {
    return this.goal.trades ? this.goal.burdenOf(cost - this.firstCost) : cost;
  }

  /** The mean cost of an awake sensor. */
  @inline get unit(): f64 {
    return this.cost / max(1, this.awake.size);
  }

  @inline get missed(): f64 {
    const scores = this.scores;
    return scores ? scores.shortCount : this.plan.missed;
  }

  /** The work so far, which is roughly the number of inner loop iterations. */
  get work(): i64 {
    const scores = this.scores;
    const routing = this.routing;
    return this.moveWork + (scores ? scores.work : 0) + (routing ? routing.work : 0);
  }

  /** Whether a vertex is an awake, unforced sensor that no covered target needs. */
  @inline isSpare(vertex: i32): bool {
    const scores = this.scores;
    if (vertex >= this.field.nodeCount || !this.isAwake(vertex)) return false;
    if (QUESTIONS && !scores) return this.plan.isSpare(vertex);
    return changetype<Scores>(scores).loss[vertex] == 0 && (!QUESTIONS || this.field.kind[vertex] == FREE);
  }

  /** The fraction of the cost that is spent on such sensors: on relays and sinks. */
  get spareFraction(): f64 {
    let spare: f64 = 0;
    for (let i = 0; i < this.awake.size; i++)
      if (this.isSpare(this.awake.items[i])) spare += this.plan.costOf(this.awake.items[i]);
    return spare > 0 ? spare / this.cost : 0;
  }

  @inline private isAwake(sensor: i32): bool {
    const routing = this.routing;
    return routing ? routing.network.isAwake[sensor] != 0 : this.plan.role[sensor] != ASLEEP;
  }

  @inline isPinned(sensor: i32): bool {
    const routing = this.routing;
    return routing != null && routing.pinned[sensor] > 0;
  }

  private assign(sensor: i32, role: Role): void {
    const plan = this.plan;
    const scores = this.scores;
    const before = plan.role[sensor];
    if (before == role) return;
    if (scores) {
      if (before >= SENSE) scores.remove(sensor, plan.viewOf(sensor));
      plan.assignUncounted(sensor, role);
      if (role >= SENSE) scores.add(sensor, plan.viewOf(sensor));
    } else {
      plan.assign(sensor, role);
      this.moveWork += 10 + 3 * this.field.seenBy.degree(this.field.firstView(sensor));
    }
    if (before == ASLEEP || role == ASLEEP) this.noteAwake(sensor, before == ASLEEP);
  }

  @inline private noteAwake(sensor: i32, isAwake: bool): void {
    const routing = this.routing;
    if (isAwake) this.awake.add(sensor);
    else this.awake.remove(sensor);
    if (routing && isAwake) routing.network.wake(sensor);
    else if (routing) routing.network.sleep(sensor);
  }

  @inline beginMove(): void {
    this.changes.size = 0;
    if (QUESTIONS && this.routing) this.routing!.beginMove();
  }

  @inline get changeCount(): i32 {
    return this.changes.size / CHANGE_SIZE;
  }

  @inline changed(index: i32): i32 {
    return this.changes.items[CHANGE_SIZE * index];
  }

  hasChanged(sensor: i32): bool {
    for (let i = 0; i < this.changeCount; i++) if (this.changed(i) == sensor) return true;
    return false;
  }

  /** Changes a sensor's role, and logs the change. The caller must keep the network connected. */
  change(sensor: i32, role: Role): void {
    this.changes.push(sensor);
    this.changes.push(this.plan.role[sensor]);
    this.assign(sensor, role);
    this.changes.push(QUESTIONS && this.routing ? this.routing!.follow(sensor) : 0);
  }

  /** Undoes all but the first `count` changes of the move. Always returns false, which a failed move can return. */
  undoTo(count: i32): bool {
    for (const changes = this.changes; changes.size > CHANGE_SIZE * count;) {
      const at = (changes.size -= CHANGE_SIZE);
      this.assign(changes.items[at], u16(changes.items[at + 1]));
      if (QUESTIONS && this.routing) this.routing!.rollBack(changes.items[at + 2]);
    }
    return false;
  }

  /** Like `change`, for any role other than `ASLEEP`. */
  @inline wake(sensor: i32, role: Role): void {
    this.change(sensor, role);
    if (QUESTIONS && this.routing) this.routing!.noteWoken(sensor);
  }

  /** Wakes the relays that the routing has just found. */
  wakeRelays(): void {
    const relays = this.routing!.paths.relays;
    for (let i = 0; i < relays.size; i++) this.wake(relays.at(i), this.plan.forwardingRole(relays.at(i)));
  }

  /**
   * Makes a sensor sense in a view, and wakes any relays that it needs. Returns false if the sensor cannot be routed. A
   * group may be left overfull.
   */
  take(view: i32): bool {
    const routing = this.routing;
    const sensor = this.field.nodeOf(view);
    const began = this.changeCount;
    if (routing && this.plan.role[sensor] == ASLEEP) {
      if (!routing.findWayIn(sensor)) return false;
      this.wakeRelays();
    }
    this.wake(sensor, this.plan.roleFor(view));
    return this.mendRoutes(Infinity) || this.undoTo(began);
  }

  /** Wakes relays until every vertex has the routes that it needs. Returns false if `funds` is not enough. */
  mendRoutes(funds: f64): bool {
    const routing = this.routing;
    const limit = this.cost + funds;
    for (let lacking: i32; QUESTIONS && routing && (lacking = routing.findLacking()) >= 0;) {
      if (!routing.findRelief(lacking, limit - this.cost)) return false;
      this.wakeRelays();
    }
    return true;
  }

  /**
   * Puts an unpinned sensor to sleep, along with any redundant sensors whose routes depended on it. If a sensor that is
   * still needed depends on it, the sensor stays awake and is pinned, and the result is false.
   */
  release(sensor: i32): bool {
    const routing = this.routing;
    const began = this.changeCount;
    if (!QUESTIONS || !routing) {
      this.change(sensor, ASLEEP);
      return true;
    }
    const dependent = routing.findDependent(sensor);
    let leaving = dependent < 0 || this.isSpare(dependent) ? sensor : -1;
    while (leaving >= 0 && !routing.network.hanging[leaving]) {
      this.change(leaving, ASLEEP);
      if ((leaving = routing.findLacking()) < 0) return true;
      if (!this.isSpare(leaving)) break;
    }
    routing.pinned[sensor] = 1;
    return this.undoTo(began);
  }

  /** Puts redundant sensors to sleep, until the only ones left are those that the routes need. */
  shed(): void {
    const awake = this.awake;
    for (let before = -1; before != this.changeCount; this.moveWork += 4 * awake.size) {
      before = this.changeCount;
      for (let i = awake.size - 1; i >= 0; i = min(i, awake.size) - 1) {
        const sensor = awake.items[i];
        if (!this.isSpare(sensor) || (!this.isPinned(sensor) && this.release(sensor))) continue;
        if (this.plan.role[sensor] >= SENSE && this.plan.forwardingRole(sensor) == RELAY) this.change(sensor, RELAY);
      }
    }
  }

  /** Records the current roles as the best if the goal accepts them. The routes must be valid. */
  keepIfBest(): void {
    if (QUESTIONS && (this.plan.overfull > 0 || this.cost > this.cap)) return;
    if (
      !this.goal.accepts(
        this.burdenAt(this.bestCost) - this.burdenAt(this.cost),
        this.bestMissed,
        this.missed,
        this.slack,
      )
    )
      return;
    if (CHECKED) this.audit();
    this.bestCost = this.missed == this.bestMissed ? min(this.cost, this.bestCost) : this.cost;
    this.bestMissed = this.missed;
    copyInto<u16>(this.bestRole, this.plan.role);
    if (QUESTIONS && this.routing) this.routing!.keep();
  }

  returnToBest(): void {
    const routing = this.routing;
    if (routing) routing.network.cutsKnown = false;
    for (let sensor = 0; sensor < this.bestRole.length; sensor++) {
      if (this.field.hasChoice(sensor)) this.assign(sensor, this.bestRole[sensor]);
      if (routing) routing.pinned[sensor] = 0;
    }
    if (routing) routing.restore();
  }

  /** Debug builds only: asserts that the incrementally updated state equals a recomputation. */
  private audit(): void {
    const mark = markArena();
    const scores = this.scores;
    const pairs = this.field.seenBy;
    const network = this.routing && !this.field.hasTree ? this.routing!.network : null;
    const fresh = network ? new Network(network.links, this.field.nodeCount) : null;
    for (let i = 0; i < this.awake.size; i++) {
      const sensor = this.awake.items[i];
      if (fresh) fresh.wake(sensor);
      if (!scores || this.plan.role[sensor] < SENSE) continue;
      let loss: i64 = 0;
      for (let view = this.plan.viewOf(sensor), e = pairs.start[view]; e < pairs.start[view + 1]; e++)
        loss += scores.lossOn(pairs.other[e], pairs.value[e]);
      assert(scores.loss[sensor] == loss);
    }
    if (network && fresh) {
      fresh.findCuts();
      for (let i = 0; i < this.awake.size && network.cutsKnown; i++) {
        assert(network.hanging[this.awake.items[i]] == fresh.hanging[this.awake.items[i]]);
      }
    }
    rewindArena(mark);
  }
}
