import { Ints } from "../base/arrays";
import { List, Marks } from "../base/lists";
import { Random } from "../base/random";
import { ASLEEP } from "../coverage/selection";
import { MAX_ANNEALING_SHARE, MOST_SOURCES, RELINK_FACTOR, TEMPERATURE, WIDEST_TEAR } from "../parameters";
import { Network } from "../routing/network";
import { Paths } from "../routing/paths";
import { Pieces } from "../routing/pieces";
import { Routing } from "../routing/routing";
import { Annealing } from "./annealing";
import { Trial } from "./trial";

/**
 * Simulated annealing on the routes alone, by key-path and key-vertex exchange as in Steiner tree local search. A move
 * removes the relays around a random relay, and reconnects the pieces by shortest paths with randomised costs. Every
 * target stays covered throughout.
 *
 * Most moves find the same relays again, or far more expensive ones. So a move is first simulated by changing only
 * `network.isAwake`, and is applied to the trial only if it looks promising.
 */
@final
export class Relink extends Annealing {
  private readonly network: Network;
  private readonly paths: Paths;
  private readonly pinned: Ints;
  private readonly pieces: Pieces;
  private readonly around: List;
  private readonly isAround: Marks;
  private readonly removed: List;
  private readonly isRemoved: Marks;
  private readonly added: List;

  constructor(
    private readonly trial: Trial,
    routing: Routing,
    private readonly random: Random,
  ) {
    super();
    const network = routing.network;
    const count = network.heard.length;
    this.network = network;
    this.paths = routing.paths;
    this.pinned = routing.pinned;
    this.pieces = new Pieces(network);
    this.around = new List(count);
    this.isAround = new Marks(count);
    this.removed = new List(count);
    this.isRemoved = new Marks(count);
    this.added = new List(count);
    this.share = min(MAX_ANNEALING_SHARE, RELINK_FACTOR * trial.spareFraction);
  }

  step(heat: f64): void {
    const trial = this.trial;
    trial.moveWork += 20;
    if (trial.awake.size == 0) return;
    const centre = trial.awake.items[this.random.below(trial.awake.size)];
    if (!this.trial.isSpare(centre)) return;
    const unit = trial.unit;
    const allowance = trial.slack + TEMPERATURE * heat * unit * this.random.exponential();
    const saved = this.takeOutAround(centre, 1 + this.random.below(1 + this.random.below(WIDEST_TEAR)));
    // New relays may make others redundant, so allow the reconnection to exceed the limit by one sensor's cost.
    const isJoined = this.rejoin(saved + allowance + unit);
    let kept = 0;
    for (let i = 0; i < this.added.size; i++) {
      kept += i32(this.isRemoved.has(this.added.at(i)));
      this.network.isAwake[this.added.at(i)] = 0;
    }
    for (let i = 0; i < this.removed.size; i++) this.network.isAwake[this.removed.at(i)] = 1;
    if (isJoined && kept < this.removed.size) this.applyMove(trial.cost + allowance);
  }

  /**
   * Removes the sensors that no target needs among the `reach` awake vertices nearest to `centre`, and any chains of
   * such sensors that are left dangling. Returns the cost of the removed sensors.
   */
  private takeOutAround(centre: i32, reach: i32): f64 {
    const network = this.network;
    const around = this.around;
    let saved: f64 = 0;
    around.size = this.removed.size = 0;
    around.push(centre);
    this.isAround.clear();
    this.isRemoved.clear();
    this.isAround.add(centre);
    for (let head = 0; head < around.size; head++) {
      const vertex = around.at(head);
      const isRemovable = this.trial.isSpare(vertex) && (head < reach || this.peersLeft(vertex) <= 1);
      if (!isRemovable && head >= reach) continue;
      for (let e = network.links.start[vertex], end = e + network.heard[vertex]; e < end; e++) {
        if (this.isAround.has(network.peers[e])) continue;
        this.isAround.add(network.peers[e]);
        around.push(network.peers[e]);
      }
      if (!isRemovable) continue;
      network.isAwake[vertex] = 0;
      this.removed.push(vertex);
      this.isRemoved.add(vertex);
      saved += this.trial.plan.costOf(vertex);
    }
    this.trial.moveWork += 30 + 10 * around.size;
    return saved;
  }

  @inline private peersLeft(vertex: i32): i32 {
    const network = this.network;
    let count = 0;
    for (let e = network.links.start[vertex], end = e + network.heard[vertex]; e < end; e++)
      count += network.isAwake[network.peers[e]];
    return count;
  }

  private rejoin(funds: f64): bool {
    const pieces = this.pieces;
    const paths = this.paths;
    const noise = this.random.fraction();
    this.added.size = 0;
    pieces.flood(this.around);
    for (let i = 0, first = this.random.below(pieces.count); i < pieces.count; i++) {
      const piece = (first + i) % pieces.count;
      if (!pieces.isLoose(piece)) continue;
      paths.clear();
      for (let k = pieces.met.size - this.added.size; k < pieces.met.size; k++) this.startFrom(pieces.met.at(k), piece);
      for (let k = 0; k < pieces.met.size - this.added.size; k++) this.startFrom(pieces.met.at(k), piece);
      this.trial.moveWork += 3 * pieces.met.size;
      if (!paths.find(noise, funds * (1 + noise / 2), MOST_SOURCES)) return false;
      for (let k = 0; k < paths.relays.size; k++) {
        const relay = paths.relays.at(k);
        funds -= this.trial.field.relayCosts[relay];
        this.network.isAwake[relay] = 1;
        this.added.push(relay);
        pieces.add(relay, piece);
      }
      pieces.join(piece, paths.end);
    }
    return funds >= 0;
  }

  @inline private startFrom(vertex: i32, piece: i32): void {
    if (this.pieces.pieceOf(vertex) == piece) this.paths.startAt(vertex);
  }

  private applyMove(limit: f64): void {
    const trial = this.trial;
    trial.beginMove();
    this.network.forgetFreed();
    this.isAround.clear();
    for (let i = 0; i < this.added.size; i++) {
      const relay = this.added.at(i);
      this.isAround.add(relay);
      if (!this.isRemoved.has(relay)) trial.wake(relay, trial.plan.forwardingRole(relay));
    }
    // Put the removed relays to sleep first. Otherwise pruning might drop the new relays instead.
    for (let before = -1; before != trial.changeCount;) {
      before = trial.changeCount;
      for (let i = 0; i < this.removed.size; i++) {
        const sensor = this.removed.at(i);
        if (!this.isAround.has(sensor) && trial.isSpare(sensor) && !this.network.hanging[sensor])
          trial.change(sensor, ASLEEP);
      }
    }
    const isRouted = trial.mendRoutes(limit - trial.cost + trial.unit);
    if (isRouted && QUESTIONS && !trial.routing!.pinsCutVertices) trial.shed();
    else if (isRouted) this.dropSpareRelays();
    if (isRouted && trial.cost <= limit && trial.plan.overfull == 0) trial.keepIfBest();
    else trial.undoTo(0);
  }

  private dropSpareRelays(): void {
    const trial = this.trial;
    const freed = this.network.freed;
    while (freed.size > 0) {
      let costliest = 0;
      for (let i = 1; i < freed.size; i++)
        if (this.savingOf(freed.at(i)) > this.savingOf(freed.at(costliest))) costliest = i;
      const sensor = freed.at(costliest);
      trial.moveWork += 3 * freed.size;
      if (this.savingOf(sensor) < 0) return;
      trial.release(sensor);
    }
  }

  @inline private savingOf(vertex: i32): f64 {
    return this.trial.isSpare(vertex) && !this.pinned[vertex] ? this.trial.plan.costOf(vertex) : -1;
  }
}
