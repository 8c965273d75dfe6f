import { blank, Ints, zeros } from "../base/arrays";
import { Heap } from "../base/heap";
import { List } from "../base/lists";
import { Random } from "../base/random";
import { ASLEEP, Selection } from "../coverage/selection";
import { Points } from "../field/points";
import { MOST_SEAM, SLEEPERS_PER_AWAKE, WHOLE_CLUSTER } from "../parameters";
import { Clusters } from "./clusters";

const SAMPLES = 256;
/** Smaller tiles are asked for only to try the seams, so they are never merged. */
const TINY_TILE: f64 = 100;
/** A cut strays from the even one by up to half this share of the weight. More moves the seams further, and unbalances the tiles. */
const STRAY: f64 = 0.12;
/** Chords from which a cut's direction is chosen. More makes cuts shorter, and more alike. */
const CHORDS = 6;

/** Cuts a field into tiles of about equal weight, by straight cuts at random angles, so that the seams move each time. */
@final
export class Tiling {
  count: i32 = 0;
  readonly tileOf: Ints;
  /** Tile t has the nodes from `start[t]` up to `start[t + 1]`. */
  private readonly nodes: Ints;
  private readonly start: Ints;
  private readonly scratch: Ints;
  private readonly sample: List = new List(SAMPLES + 1);
  private readonly sorted: Heap = new Heap(SAMPLES + 2);
  private selection!: Selection;
  private clusters: Clusters | null = null;
  private east: f64 = 0;
  private north: f64 = 0;
  private up: f64 = 0;

  constructor(
    nodeCount: i32,
    private readonly random: Random,
    /** Awake sensors in a tile. */
    private readonly size: f64,
  ) {
    this.tileOf = zeros<i32>(nodeCount);
    this.nodes = blank<i32>(nodeCount);
    this.start = zeros<i32>(nodeCount + 2);
    this.scratch = blank<i32>(nodeCount);
  }

  /** With clusters, the small ones are kept whole. A field with no places is one tile. */
  cut(selection: Selection, clusters: Clusters | null): void {
    const count = this.nodes.length;
    this.selection = selection;
    this.clusters = clusters;
    let weight = 0;
    for (let node = 0; node < count; node++) weight += this.weightOf(node);
    let parts = selection.field.points ? i32(nearest(weight / (this.size * SLEEPERS_PER_AWAKE))) : 1;
    do {
      for (let node = 0; node < count; node++) this.nodes[node] = node;
      this.count = 0;
      this.split(0, count, parts);
      parts >>= 2;
    } while (this.count > 1 && this.size >= TINY_TILE && this.seamShare() > MOST_SEAM);
  }

  /** Whether a cluster of so many sensors is kept in one tile, so that it can be proved. */
  @inline keepsWhole(clusterSize: i32): bool {
    return clusterSize <= WHOLE_CLUSTER * this.size;
  }

  /** A tile's nodes, in a list with room for so many more. */
  list(tile: i32, room: i32): List {
    const nodes = new List(this.start[tile + 1] - this.start[tile] + room);
    for (let i = this.start[tile]; i < this.start[tile + 1]; i++) nodes.push(this.nodes[i]);
    return nodes;
  }

  @inline private weightOf(node: i32): i32 {
    return 1 + i32(this.selection.role[node] != ASLEEP) * (SLEEPERS_PER_AWAKE - 1);
  }

  private split(first: i32, end: i32, parts: i32): void {
    const middle = parts > 1 ? this.divide(first, end, f64(parts >> 1) / parts) : first;
    if (middle > first && middle < end) {
      this.split(first, middle, parts >> 1);
      this.split(middle, end, parts - (parts >> 1));
      return;
    }
    for (let i = first; i < end; i++) this.tileOf[this.nodes[i]] = this.count;
    this.start[++this.count] = end;
  }

  /** Moves about this share of the weight to the front, keeping the order on each side. Returns where it ends. */
  private divide(first: i32, end: i32, share: f64): i32 {
    const points = this.selection.field.points!;
    const nodes = this.nodes;
    this.drawSample(first, end);
    this.chooseDirection(points);
    const sorted = this.sorted;
    sorted.size = 0;
    for (let i = 0; i < this.sample.size; i++) sorted.push(this.along(points, this.sample.at(i)), 0);
    for (let i = i32((share + STRAY * (this.random.fraction() - 0.5)) * sorted.size); i > 0; i--) sorted.pop();
    const threshold = sorted.leastKey;
    let middle = first;
    let behind = 0;
    for (let i = first; i < end; i++) {
      const isInFront = this.along(points, this.anchorOf(nodes[i])) < threshold;
      this.scratch[behind] = nodes[middle] = nodes[i];
      middle += i32(isInFront);
      behind += i32(!isInFront);
    }
    for (let i = 0; i < behind; i++) nodes[middle + i] = this.scratch[i];
    return middle;
  }

  private drawSample(first: i32, end: i32): void {
    let total = 0;
    for (let i = first; i < end; i++) total += this.weightOf(this.nodes[i]);
    const stride = total / SAMPLES + 1;
    this.sample.size = 0;
    for (let i = first, weight = stride; i < end; i++) {
      for (weight += this.weightOf(this.nodes[i]); weight >= stride; weight -= stride) this.sample.push(this.nodes[i]);
    }
  }

  /** The longest of a few chords of the sample, so that the cut is short. */
  private chooseDirection(points: Points): void {
    let longest: f64 = -1;
    for (let tries = 0; tries < CHORDS; tries++) {
      const a = this.sample.at(this.random.below(this.sample.size));
      const b = this.sample.at(this.random.below(this.sample.size));
      const square = points.squaredDistance(a, points.x[b], points.y[b], points.height(b));
      if (square <= longest) continue;
      longest = square;
      this.east = points.x[a] - points.x[b];
      this.north = points.y[a] - points.y[b];
      this.up = points.height(a) - points.height(b);
    }
  }

  @inline private along(points: Points, node: i32): f64 {
    return this.east * points.x[node] + this.north * points.y[node] + this.up * points.height(node);
  }

  @inline private anchorOf(node: i32): i32 {
    const clusters = this.clusters;
    if (!clusters) return node;
    const cluster = clusters.clusterOf[node];
    return cluster >= 0 && this.keepsWhole(clusters.size(cluster)) ? clusters.nodes.at(clusters.start[cluster]) : node;
  }

  private seamShare(): f64 {
    const pairs = this.selection.field.sensorsOf;
    let onSeam = 0;
    for (let i = 0; i < SAMPLES && pairs.ownerCount > 0; i++) {
      const target = this.random.below(pairs.ownerCount);
      let e = pairs.start[target] + 1;
      while (e < pairs.start[target + 1] && this.tileOf[pairs.other[e]] == this.tileOf[pairs.other[e - 1]]) e++;
      onSeam += i32(e < pairs.start[target + 1]);
    }
    return f64(onSeam) / SAMPLES;
  }
}
