import { blank, Bytes, Ints, zeros } from "../base/arrays";
import { Heap } from "../base/heap";
import { Pause } from "../base/pauses";
import { ASLEEP, Selection } from "../coverage/selection";
import { UNUSABLE } from "../field/field";
import { Blocks } from "./blocks";
import { sparseCertificate } from "./certificate";
import { Subnet } from "./subnet";

/**
 * The cost of passing through an awake sensor, as a fraction of that sensor's relay cost. A lower value finds longer
 * ears, but each search explores further.
 */
const AWAKE_COST_FACTOR: f64 = 0.02;

/**
 * Gives every sensor a second route, by building an ear decomposition. Sensors are processed from the sinks outward.
 * For each sensor with only one route, we wake the cheapest path (an *ear*) that avoids the sensor's next hop and ends
 * at a sink or at a sensor that already has two routes. Every sensor on that path then has two routes.
 */
@final
class Ears {
  private readonly hasTwoRoutes: Bytes;
  private readonly cameFrom: Ints;
  private readonly frontier: Heap;

  constructor(private readonly selection: Selection) {
    const count = selection.field.nodeCount;
    this.hasTwoRoutes = zeros<u8>(count);
    this.cameFrom = blank<i32>(count);
    this.frontier = new Heap(count + 1);
  }

  /** Returns false if no ear was found for some sensor. */
  addAll(): bool {
    let isDone = true;
    const field = this.selection.field;
    const subnet = Subnet.awakeIn(this.selection);
    const blocks = new Blocks(field, sparseCertificate(subnet), field.nodeCount);
    const nextHop = blank<i32>(field.nodeCount);
    for (let member = 0; member < subnet.nodes.size; member++)
      this.hasTwoRoutes[subnet.nodes.at(member)] = u8(
        subnet.isSink(member) || blocks.hasTwoRoutes(subnet.nodes.at(member)),
      );
    subnet.route(nextHop, false);
    for (let i = 0; i < subnet.flood.met.size; i++) {
      const node = subnet.nodes.at(subnet.flood.met.at(i));
      while (!this.hasTwoRoutes[node] && this.hasTwoRoutes[nextHop[node]] && this.tryEar(node, nextHop[node]));
      if (!this.hasTwoRoutes[node]) isDone = false;
    }
    return isDone;
  }

  /** Finds the cheapest ear from `start` with Dijkstra's algorithm, and wakes it. Returns false if there is no ear. */
  private tryEar(start: i32, avoided: i32): bool {
    const selection = this.selection;
    const field = selection.field;
    const radio = field.radio!;
    const frontier = this.frontier;
    radio.beginWalk();
    radio.claim(avoided);
    radio.claim(start);
    frontier.size = 0;
    frontier.push(0, start);
    this.cameFrom[start] = -1;
    while (frontier.size > 0) {
      Pause.after(100);
      const distance = frontier.leastKey;
      const from = frontier.pop();
      for (let i = radio.claimAround(from) - 1; i >= 0; i--) {
        const node = radio.found[i];
        if (this.hasTwoRoutes[node]) {
          this.commitEar(from);
          return true;
        }
        if (field.kind[node] == UNUSABLE || field.isLeaf(node) || selection.isBlocked(node)) continue;
        this.cameFrom[node] = from;
        frontier.push(
          distance + field.relayCost(node) * (selection.role[node] == ASLEEP ? 1 : AWAKE_COST_FACTOR),
          node,
        );
      }
    }
    return false;
  }

  /**
   * Wakes the relays of the ear that ends at `last`. If two of them belong to a group with room for only one, this
   * stops early, and the next search avoids the second relay.
   */
  private commitEar(last: i32): void {
    const selection = this.selection;
    for (let node = last; node >= 0; node = this.cameFrom[node]) {
      if (selection.isBlocked(node)) return;
      if (selection.role[node] == ASLEEP) selection.assign(node, selection.forwardingRole(node));
    }
    for (let node = last; node >= 0; node = this.cameFrom[node]) this.hasTwoRoutes[node] = 1;
  }
}

/**
 * Wakes relays until every awake sensor has two routes. The awake nodes must already be connected. Returns false if
 * no ear was found for some sensor.
 */
export function addEars(selection: Selection): bool {
  return new Ears(selection).addAll();
}
