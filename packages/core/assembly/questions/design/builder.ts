import { Marks } from "../../base/lists";
import { Random } from "../../base/random";
import { Vector } from "../../base/vector";
import { ASLEEP, RELAY, SENSE } from "../../plan/selection";
import { Design } from "./design";
import { Site } from "./site";

/** Any way at all, short of a vertex that may not wake. */
const ANY_PRICE: f64 = 1e300;

/** The changes that make a site whole: sensors for a target, routes, second routes, and sleep for the needless. */
@final
export class Builder {
  /** Each change as a vertex and its role before. */
  readonly changes: Vector<i32> = new Vector<i32>();
  /** Targets that lost a sensor or gained one. */
  readonly touched: Vector<i32> = new Vector<i32>();
  /** Vertices that may have become needless. */
  private readonly suspects: Vector<i32> = new Vector<i32>();
  private readonly barred: Vector<i32> = new Vector<i32>();
  private readonly isTried: Marks;
  /** How far prices are raised at random, and how many sensors may yet be put out of a full quota. */
  noise: f64 = 0;
  evictions: i32 = 0;
  ownWork: f64 = 0;

  constructor(
    private readonly design: Design,
    private readonly site: Site,
    private readonly random: Random,
  ) {
    this.isTried = new Marks(site.nodes.size + 1);
  }

  get work(): f64 {
    const network = this.site.network;
    return this.ownWork + (network ? f64(network.work) : 0);
  }

  begin(): void {
    this.changes.size = this.touched.size = this.suspects.size = 0;
    this.ownWork += 100;
  }

  @inline roleOf(vertex: i32): u8 {
    return this.design.plan.role[this.site.nodes.at(vertex)];
  }

  change(vertex: i32, role: u8): void {
    const pairs = this.design.field.targetsOf;
    const node = this.site.nodes.at(vertex);
    const network = this.site.network;
    this.changes.push(vertex);
    this.changes.push(this.roleOf(vertex));
    if (role == SENSE || this.roleOf(vertex) == SENSE)
      for (let e = pairs.start[node]; e < pairs.start[node + 1]; e++) this.touched.push(pairs.other[e]);
    this.set(vertex, role);
    this.suspects.push(vertex);
    for (let i = 0; network && i < network.heard[vertex]; i++)
      this.suspects.push(network.peers[network.links.start[vertex] + i]);
  }

  /** Leaves no record. */
  set(vertex: i32, role: u8): void {
    const site = this.site;
    const network = site.network;
    const wakes = i32(role != ASLEEP) - i32(this.roleOf(vertex) != ASLEEP);
    this.design.assign(site.nodes.at(vertex), role);
    this.ownWork += 15 + 6 * this.design.field.targetsOf.degree(site.nodes.at(vertex));
    if (wakes > 0) site.loose.add(vertex);
    if (wakes < 0) site.loose.remove(vertex);
    if (network && wakes > 0) network.wake(vertex);
    if (network && wakes < 0) network.sleep(vertex);
  }

  undoTo(size: i32): void {
    const changes = this.changes;
    this.forgetCuts();
    for (; changes.size > size; changes.size -= 2)
      this.set(changes.items[changes.size - 2], u8(changes.items[changes.size - 1]));
  }

  /** Keeping the blocks up to date is not worth it over a run of changes. */
  forgetCuts(): void {
    const network = this.site.network;
    if (network) network.cutsKnown = false;
  }

  /** Wakes sensors until a target is met, and gives each a route if asked. Changes nothing if it cannot. */
  serve(target: i32, withRoutes: bool): bool {
    const network = this.site.network;
    const size = this.changes.size;
    while (this.design.lackOf(target) > 0) {
      const vertex = this.bestSensorFor(target);
      const isWoken = vertex >= 0 && this.makeRoomFor(vertex);
      if (isWoken) this.change(vertex, SENSE);
      if (isWoken && !(withRoutes && network != null && network.heard[vertex] == 0 && !this.leadOut(vertex, -1)))
        continue;
      this.undoTo(size);
      return false;
    }
    return true;
  }

  private bestSensorFor(target: i32): i32 {
    const design = this.design;
    const site = this.site;
    const network = site.network;
    const pairs = design.field.sensorsOf;
    let best = -1;
    let bestWorth: f64 = 0;
    for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++) {
      const node = pairs.other[e];
      const vertex = site.vertexOf(node);
      const role = design.plan.role[node];
      if (vertex < 0 || role == SENSE || site.relayCost[vertex] == Infinity) continue;
      let price = design.field.cost(node) - design.plan.price(node) + 1e-100;
      if (network) price += 0.6 * site.relayCost[vertex] * max(0, 1 + i32(design.survives) - network.heard[vertex]);
      if (role == ASLEEP && design.quotas.barrierTo(node) >= 0) price *= this.evictions > 0 ? 1.3 : Infinity;
      const worth = (design.benefitOf(node) / price) * (1 + this.noise * this.random.fraction());
      this.ownWork += 10 + 3 * design.field.targetsOf.degree(node);
      if (worth > bestWorth) best = vertex;
      bestWorth = max(bestWorth, worth);
    }
    this.ownWork += 2 * pairs.degree(target);
    return best;
  }

  private makeRoomFor(vertex: i32): bool {
    const quotas = this.design.quotas;
    const members = quotas.membersOf;
    while (this.roleOf(vertex) == ASLEEP) {
      const quota = quotas.barrierTo(this.site.nodes.at(vertex));
      if (quota < 0) break;
      const count = members.degree(quota);
      let other = -1;
      for (let i = 0, first = this.random.below(count); i < min(count, 5000) && other < 0; i++) {
        other = this.site.vertexOf(members.other[members.start[quota] + ((first + i) % count)]);
        if (other >= 0 && (this.site.isLocked[other] || this.roleOf(other) == ASLEEP)) other = -1;
      }
      if (other < 0 || this.evictions-- <= 0) return false;
      this.change(other, ASLEEP);
    }
    return true;
  }

  /** Wakes the cheapest relays from a vertex's piece to any other, passing by one vertex. */
  private leadOut(vertex: i32, avoided: i32): bool {
    const site = this.site;
    const paths = site.paths!;
    const design = this.design;
    // A relay that its quota bars is found only on the way, and then the path is sought again without it.
    const size = this.changes.size;
    const barred = this.barred;
    for (barred.size = 0; barred.size < 20; this.undoTo(size)) {
      paths.clear();
      if (avoided >= 0) paths.avoid(avoided);
      for (let i = 0; i < barred.size; i++) paths.avoid(barred.items[i]);
      paths.startAtPieceOf(vertex);
      if (!paths.find(this.noise, ANY_PRICE, i32.MAX_VALUE)) return false;
      let i = 0;
      for (; i < paths.relays.size && design.quotas.barrierTo(site.nodes.at(paths.relays.at(i))) < 0; i++) {
        const node = site.nodes.at(paths.relays.at(i));
        this.change(paths.relays.at(i), design.field.relayCost(node) < design.field.cost(node) ? RELAY : SENSE);
      }
      if (i == paths.relays.size) return true;
      barred.push(paths.relays.at(i));
    }
    return false;
  }

  /** Gives every awake vertex a route, or two that share no sensor. Returns a vertex for which it cannot, or -1. */
  connect(): i32 {
    const network = this.site.network;
    if (!network) return -1;
    const paths = this.site.paths!;
    const root = this.site.nodes.size;
    let vertex = this.random.below(root + 1);
    while (true) {
      paths.clear();
      if (paths.startAtPieceOf(root) == network.awakeCount) break;
      while (!network.isAwake[vertex] || paths.isReached.has(vertex)) vertex = vertex == root ? 0 : vertex + 1;
      this.ownWork += root >> 2;
      if (!this.leadOut(vertex, -1)) return vertex;
    }
    network.findCuts();
    for (let i = 0, first = this.random.below(root + 1); this.design.survives && i < 2 * root; i++) {
      const vertex = (first + i) % root;
      // The first turn takes only the ends of branches, whose pieces are small.
      while (network.isAwake[vertex] && network.head[vertex] != root && (i >= root || !network.hanging[vertex])) {
        if (!this.leadOut(vertex, network.head[vertex])) return vertex;
        network.findCuts();
      }
    }
    if (this.design.survives) this.ownWork += 3 * root;
    return -1;
  }

  /** Lets sleep the needless vertices at the loose ends of a ruin. */
  dropLooseEnds(): void {
    const network = this.site.network;
    for (let i = 0; network && i < this.suspects.size; i++) {
      const vertex = this.suspects.items[i];
      if (this.isSpare(vertex) && network.heard[vertex] <= 1) this.change(vertex, ASLEEP);
    }
  }

  @inline private isSpare(vertex: i32): bool {
    if (vertex >= this.site.nodes.size || this.site.isLocked[vertex] || this.roleOf(vertex) == ASLEEP) return false;
    return this.design.lossOf(this.site.nodes.at(vertex)) == 0;
  }

  /** The site must be connected. Tries every loose vertex, or only those near a change. */
  dropSpare(triesAll: bool): void {
    const site = this.site;
    const suspects = this.suspects;
    const pairs = this.design.field.sensorsOf;
    const network = site.network;
    for (let i = 0; i < site.loose.size && triesAll; i++) suspects.push(site.loose.items[i]);
    for (let i = 0; i < this.touched.size && !triesAll; i++) {
      for (let e = pairs.start[this.touched.items[i]]; e < pairs.start[this.touched.items[i] + 1]; e++)
        if (this.design.plan.role[pairs.other[e]] == SENSE && site.vertexOf(pairs.other[e]) >= 0)
          suspects.push(site.vertexOf(pairs.other[e]));
      this.ownWork += pairs.degree(this.touched.items[i]);
    }
    if (network) network.findCuts();
    this.isTried.clear();
    while (suspects.size > 0) {
      const at = this.random.below(suspects.size);
      const vertex = suspects.items[at];
      suspects.items[at] = suspects.items[--suspects.size];
      this.ownWork += 20;
      if (this.isTried.has(vertex) || !this.isSpare(vertex) || this.trySleep(vertex)) continue;
      if (this.design.survives) this.isTried.add(vertex);
      const node = site.nodes.at(vertex);
      if (this.design.plan.price(node) > this.design.field.relayCost(node)) this.change(vertex, RELAY);
    }
  }

  private trySleep(vertex: i32): bool {
    const network = this.site.network;
    const root = this.site.nodes.size;
    if (network && network.hanging[vertex]) return false;
    if (network && this.design.survives) {
      for (let e = network.links.start[vertex], end = e + network.heard[vertex]; e < end; e++)
        if (network.heard[network.peers[e]] <= 2 && !this.hearsRoot(network.peers[e])) return false;
      network.sleep(vertex);
      let isWhole = true;
      for (let e = network.links.start[vertex], end = e + network.heard[vertex]; e < end; e++)
        isWhole = isWhole && network.head[network.peers[e]] == root;
      network.wake(vertex);
      if (!isWhole) return false;
    }
    this.change(vertex, ASLEEP);
    return true;
  }

  private hearsRoot(vertex: i32): bool {
    const network = this.site.network!;
    const root = this.site.nodes.size;
    for (let e = network.links.start[vertex], end = e + network.heard[vertex]; e < end; e++)
      if (network.peers[e] == root) return true;
    return vertex == root;
  }
}
