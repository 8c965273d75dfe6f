import { blank, Bytes } from "../../base/arrays";
import { List, Marks } from "../../base/lists";
import { Random } from "../../base/random";
import { Network } from "../../patch/network";
import { Paths } from "../../patch/paths";
import { Trial } from "../../patch/trial";
import { ASLEEP } from "../../plan/selection";

/** The mean rise in cost that a step may keep, as a fraction of an awake sensor's price. */
const TEMPERATURE: f64 = 0.15;
const WIDEST_TEAR = 8;

/**
 * Annealing over routes alone: take out the relays around a random one, join the pieces again at noisy prices,
 * and undo it if that came out much dearer. Every target stays covered throughout.
 */
@final
export class Relink {
  /** The sensors that this step has changed, and their roles before it. */
  private readonly changed: List;
  private readonly isChanged: Marks;
  private readonly roleBefore: Bytes;
  private readonly around: List;
  private readonly isAround: Marks;

  constructor(
    private readonly trial: Trial,
    private readonly network: Network,
    private readonly paths: Paths,
    private readonly random: Random,
  ) {
    const count = network.heard.length;
    this.changed = new List(count);
    this.isChanged = new Marks(count);
    this.roleBefore = blank<u8>(count);
    this.around = new List(count);
    this.isAround = new Marks(count);
  }

  step(): void {
    const trial = this.trial;
    trial.moveWork += 30;
    if (trial.awake.size == 0) return;
    const centre = trial.awake.items[this.random.below(trial.awake.size)];
    if (!this.isSpare(centre)) return;
    const allowance = -TEMPERATURE * (trial.cost / trial.awake.size) * Math.log(1 - this.random.fraction());
    const limit = trial.cost + allowance + trial.slack;
    this.changed.size = 0;
    this.isChanged.clear();

    this.tearAround(centre, 1 + this.random.below(1 + this.random.below(WIDEST_TEAR)));
    const joined = this.rejoin(limit);
    if (joined) this.dropSpareRelays();
    if (joined && trial.cost <= limit) {
      trial.keepIfBest();
    } else {
      for (let i = this.changed.size - 1; i >= 0; i--)
        trial.assign(this.changed.at(i), this.roleBefore[this.changed.at(i)]);
      this.network.cutsKnown = false;
    }
  }

  @inline private isSpare(vertex: i32): bool {
    return (
      vertex < this.trial.role.length && this.network.isAwake[vertex] != 0 && this.trial.coverage.loss[vertex] == 0
    );
  }

  private change(sensor: i32, role: u8): void {
    if (!this.isChanged.has(sensor)) {
      this.isChanged.add(sensor);
      this.changed.push(sensor);
      this.roleBefore[sensor] = this.trial.role[sensor];
    }
    this.trial.assign(sensor, role);
  }

  /** Takes out the spare ones among the nearest awake vertices, and the chains that are left dangling. */
  private tearAround(centre: i32, reach: i32): void {
    const network = this.network;
    const around = this.around;
    around.size = 0;
    around.push(centre);
    this.isAround.clear();
    this.isAround.add(centre);
    for (let head = 0; head < around.size; head++) {
      const vertex = around.at(head);
      const goes = this.isSpare(vertex) && (head < reach || network.heard[vertex] <= 1);
      if (!goes && head >= reach) continue;
      for (let e = network.links.start[vertex], end = e + network.heard[vertex]; e < end; e++) {
        if (this.isAround.has(network.peers[e])) continue;
        this.isAround.add(network.peers[e]);
        around.push(network.peers[e]);
      }
      if (goes) this.change(vertex, ASLEEP);
    }
    network.cutsKnown = false;
  }

  /** Every piece holds one of the vertices around the tear. */
  private rejoin(limit: f64): bool {
    const paths = this.paths;
    const noise = this.random.fraction();
    while (true) {
      paths.startAtPieceOf(this.someVertexAround(false));
      if (paths.piece.size == this.network.awakeCount) return true;
      if (2 * paths.piece.size > this.network.awakeCount) paths.startAtPieceOf(this.someVertexAround(true));
      const margin = this.trial.bestCost / this.network.awakeCount;
      if (!paths.find(noise, (limit - this.trial.cost + margin) * (1 + noise))) return false;
      for (let i = 0; i < paths.relays.size; i++)
        this.change(paths.relays.at(i), this.trial.forwardingRole(paths.relays.at(i)));
    }
  }

  private someVertexAround(unreached: bool): i32 {
    const around = this.around;
    let i = this.random.below(around.size);
    while (!this.network.isAwake[around.at(i)] || (unreached && this.paths.isReached.has(around.at(i))))
      i = (i + 1) % around.size;
    return around.at(i);
  }

  private dropSpareRelays(): void {
    const trial = this.trial;
    while (true) {
      this.network.findCuts();
      let dearest = -1;
      for (let i = 0; i < trial.awake.size; i++) {
        const sensor = trial.awake.items[i];
        if (trial.coverage.loss[sensor] > 0 || this.network.pieces[sensor] > 1) continue;
        if (dearest < 0 || trial.price(sensor) > trial.price(dearest)) dearest = sensor;
      }
      trial.moveWork += trial.awake.size;
      if (dearest < 0) return;
      this.change(dearest, ASLEEP);
    }
  }
}
