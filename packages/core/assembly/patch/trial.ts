import { Bytes, copyInto, copyOf, zeros } from "../base/arrays";
import { IndexSet } from "../base/lists";
import { ASLEEP, RELAY, SENSE } from "../plan/selection";
import { Coverage } from "./coverage";
import { Network } from "./network";
import { PartialCoverage } from "./partial-coverage";
import { Patch } from "./patch";
import { PlainCoverage } from "./plain-coverage";

function coverageOf(patch: Patch): Coverage {
  for (let target = 0; target < patch.demand.length; target++)
    if (!patch.isPlain(target)) return new PartialCoverage(patch);
  return new PlainCoverage(patch);
}

/** The roles being tried on a patch, and the cheapest valid ones met so far. */
@final
export class Trial {
  readonly role: Bytes;
  readonly awake: IndexSet;
  readonly coverage: Coverage;
  readonly network: Network | null;
  cost: f64 = 0;
  readonly bestRole: Bytes;
  bestCost: f64 = 0;
  /** Costs closer than this are equal. */
  slack: f64 = 0;
  /** Counted by the moves. */
  moveWork: i64 = 0;

  constructor(readonly patch: Patch) {
    const links = patch.links;
    this.role = zeros<u8>(patch.sensorCount);
    this.awake = new IndexSet(patch.sensorCount);
    this.coverage = coverageOf(patch);
    this.network = links ? new Network(links, patch.sensorCount) : null;
    this.bestRole = copyOf<u8>(patch.role);
    this.returnToBest();
    this.bestCost = this.cost;
    this.slack = min(0.25, 1e-10 * this.cost);
  }

  /** Roughly, the turns of inner loops so far. */
  get work(): i64 {
    const network = this.network;
    return this.moveWork + this.coverage.work + (network ? network.work : 0);
  }

  @inline price(sensor: i32): f64 {
    const role = this.role[sensor];
    return role == SENSE ? this.patch.cost[sensor] : role == RELAY ? this.patch.relayCost[sensor] : 0;
  }

  /** A relay senses too if that costs no more. */
  @inline forwardingRole(sensor: i32): u8 {
    return this.patch.relayCost[sensor] < this.patch.cost[sensor] ? RELAY : SENSE;
  }

  assign(sensor: i32, role: u8): void {
    const before = this.role[sensor];
    if (before == role) return;
    const network = this.network;
    this.cost -= this.price(sensor);
    this.role[sensor] = role;
    this.cost += this.price(sensor);
    if (before == SENSE) this.coverage.remove(sensor);
    if (role == SENSE) this.coverage.add(sensor);
    if (before == ASLEEP) {
      this.awake.add(sensor);
      if (network) network.wake(sensor);
    } else if (role == ASLEEP) {
      this.awake.remove(sensor);
      if (network) network.sleep(sensor);
    }
  }

  /** An equal cost is kept too, so that the next patch here starts from somewhere new. The network must be connected. */
  keepIfBest(): void {
    if (this.coverage.shortCount > 0 || this.cost > this.bestCost + this.slack) return;
    if (CHECKED) this.audit();
    this.bestCost = min(this.cost, this.bestCost);
    copyInto<u8>(this.bestRole, this.role);
  }

  returnToBest(): void {
    const network = this.network;
    if (network) network.cutsKnown = false;
    for (let sensor = 0; sensor < this.role.length; sensor++) this.assign(sensor, this.bestRole[sensor]);
  }

  private audit(): void {
    const mark = markArena();
    const network = this.network;
    const fresh = network ? new Network(network.links, this.role.length) : null;
    for (let i = 0; i < this.awake.size; i++) {
      const sensor = this.awake.items[i];
      if (this.role[sensor] == SENSE) assert(this.coverage.loss[sensor] == this.coverage.recount(sensor));
      if (fresh) fresh.wake(sensor);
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
