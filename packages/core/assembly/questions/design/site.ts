import { blank, Bytes, filled, Floats, Ints, zeros } from "../../base/arrays";
import { Edges, Graph } from "../../base/graph";
import { IndexSet, List, Marks } from "../../base/lists";
import { Random } from "../../base/random";
import { FORCED, SINK } from "../../field/field";
import { Network } from "../../patch/network";
import { Paths } from "../../patch/paths";
import { ASLEEP } from "../../plan/selection";
import { Design } from "./design";

/** A site takes in every sink, unless there are more than this. */
const FEW_SINKS = 64;

/**
 * The part of a design that is open to change: some sensors as vertices, and a last one for the sinks. Awake vertices
 * with an awake neighbour outside are locked. So if the site stays connected, or biconnected, the whole plan does.
 * Where the sinks are out of its reach, the last vertex is tied to locked ones in their place.
 */
@final
export class Site {
  readonly nodes: List;
  network: Network | null = null;
  paths: Paths | null = null;
  isLocked!: Bytes;
  /** Infinity for a vertex that may not wake. */
  relayCost!: Floats;
  /** The vertices that are awake and not locked. */
  loose!: IndexSet;
  private readonly isMember: Marks;
  private readonly numberOf: Ints;
  private readonly sinks: List;

  constructor(
    private readonly design: Design,
    private readonly random: Random,
  ) {
    const count = design.field.nodeCount;
    this.nodes = new List(count + FEW_SINKS);
    this.isMember = new Marks(count);
    this.numberOf = blank<i32>(count);
    this.sinks = new List(count);
  }

  /** -1 for a node outside. */
  @inline vertexOf(node: i32): i32 {
    return this.isMember.has(node) ? this.numberOf[node] : -1;
  }

  /** Its network need not be connected yet. */
  openWhole(): void {
    const field = this.design.field;
    this.clear();
    for (let node = 0; node < field.nodeCount; node++) if (field.kind[node] <= SINK) this.enrol(node);
    this.link();
  }

  /** A window's sleeping sensors, and the awake ones that its seed reaches, up to a number. */
  open(window: List, seed: i32, mostAwake: i32): void {
    const field = this.design.field;
    const radio = field.radio;
    const role = this.design.plan.role;
    this.clear();
    if (radio) this.enrolConnected(seed, mostAwake);
    const connected = this.nodes.size;
    for (let i = 0; i < window.size; i++) if (!radio || role[window.at(i)] == ASLEEP) this.enrol(window.at(i));
    this.link();
    const network = this.network;
    if (!radio || !network) return;
    network.findCuts();
    for (let vertex = connected - 1; vertex >= 0 && this.design.survives; vertex--)
      if (network.head[vertex] != this.nodes.size) this.isMember.remove(this.nodes.at(vertex));
    for (let vertex = 0; vertex < connected; vertex++) {
      if (!this.isMember.has(this.nodes.at(vertex))) this.shutOut(vertex, network);
      else if (this.hearsOutside(this.nodes.at(vertex))) this.lock(vertex);
    }
  }

  private clear(): void {
    this.isMember.clear();
    this.nodes.size = this.sinks.size = 0;
  }

  private enrol(node: i32): void {
    if (this.isMember.has(node)) return;
    this.isMember.add(node);
    this.numberOf[node] = this.nodes.size;
    if (this.design.field.kind[node] == SINK) this.sinks.push(node);
    else this.nodes.push(node);
  }

  private enrolConnected(seed: i32, most: i32): void {
    const field = this.design.field;
    const radio = field.radio!;
    this.enrol(seed);
    radio.beginWalk();
    for (let head = 0, sink = 0; this.nodes.size < most && (head < this.nodes.size || sink < this.sinks.size);) {
      for (let i = 0; this.sinks.size > 0 && field.sinks.size <= FEW_SINKS && i < field.sinks.size; i++)
        this.enrol(field.sinks.at(i));
      const from = sink < this.sinks.size ? this.sinks.at(sink++) : this.nodes.at(head++);
      for (let i = radio.claimAround(from) - 1; i >= 0; i--)
        if (this.design.plan.role[radio.found[i]] != ASLEEP) this.enrol(radio.found[i]);
    }
  }

  private link(): void {
    const design = this.design;
    const radio = design.field.radio;
    const nodes = this.nodes;
    const count = nodes.size;
    this.isLocked = zeros<u8>(count);
    this.relayCost = filled<f64>(count, Infinity);
    this.loose = new IndexSet(count);
    const edges = radio ? this.edgesAmong() : null;
    // With no sink, the first vertices stand in: one, or the two ends of a link where routes must be double.
    const ties = edges && this.sinks.size == 0 ? 1 + i32(design.survives) : 0;
    for (let vertex = 0; vertex < ties; vertex++) edges!.add(vertex, count);
    const network = edges ? new Network(Graph.of(count + 1, edges), count) : null;
    this.network = network;
    this.paths = network ? new Paths(this.relayCost, network, this.random) : null;
    for (let vertex = 0; vertex < count; vertex++) {
      const node = nodes.at(vertex);
      this.isLocked[vertex] = u8(design.field.kind[node] == FORCED || vertex < ties);
      if (!design.isBarred[node]) this.relayCost[vertex] = design.field.relayCost(node);
      if (design.plan.role[node] == ASLEEP) continue;
      if (network) network.wake(vertex);
      if (!this.isLocked[vertex]) this.loose.add(vertex);
    }
  }

  private edgesAmong(): Edges {
    const count = this.nodes.size;
    for (let i = 0; i < this.sinks.size; i++) this.nodes.push(this.sinks.at(i));
    const edges = this.design.field.radio!.linksAmong(this.nodes);
    this.nodes.size = count;
    for (let i = 0; i < 2 * edges.count; i++) edges.ends[i] = min(edges.ends[i], count);
    return edges;
  }

  private hearsOutside(node: i32): bool {
    const radio = this.design.field.radio!;
    for (let i = radio.neighbours(node) - 1; i >= 0; i--)
      if (this.design.plan.role[radio.found[i]] != ASLEEP && !this.isMember.has(radio.found[i])) return true;
    return false;
  }

  private lock(vertex: i32): void {
    if (!this.isLocked[vertex]) this.loose.remove(vertex);
    this.isLocked[vertex] = 1;
  }

  /** It stays awake in the plan, but the site does without it. */
  private shutOut(vertex: i32, network: Network): void {
    this.lock(vertex);
    this.relayCost[vertex] = Infinity;
    network.cutsKnown = false;
    network.sleep(vertex);
  }
}
