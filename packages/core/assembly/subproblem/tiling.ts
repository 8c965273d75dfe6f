import { blank, Floats, Ints, zeros } from "../base/arrays";
import { Heap } from "../base/heap";
import { List } from "../base/lists";
import { Random } from "../base/random";
import { ASLEEP, Selection } from "../coverage/selection";
import { Points } from "../field/points";
import { MOST_SEAM, SLEEPERS_PER_AWAKE, WHOLE_CLUSTER } from "../parameters";
import { Clusters } from "./clusters";

/** The number of nodes used to position one cut. They come from a sample that has a quarter as many nodes per tile. */
const SAMPLES = 256;
/** Limits a tile to about this many sensing pairs per awake sensor of its nominal size. More uses more memory. */
const PAIRS_PER_AWAKE: f64 = 1000;
/** Tiles smaller than this are only requested in order to test the seams, so they are never merged. */
const TINY_TILE: f64 = 100;
/**
 * A cut deviates from an even split by up to half this fraction of the weight. A larger value moves the seams further
 * between waves, but unbalances the tiles.
 */
const CUT_JITTER: f64 = 0.12;
/** How many random chords are tried for a cut's direction. More chords make the cuts shorter, but less varied. */
const CHORDS = 6;
/**
 * The layout of a cut in `cuts`: three components of its normal, its position along the normal, and the index of its
 * far child. The near child is stored directly after the cut.
 */
const CUT_SIZE = 5;
const POSITION = 3;
const FAR_CHILD = 4;
/**
 * Nodes are in spatial order, so if two nodes this far apart in that order share a tile, the nodes between them are
 * assumed to share it too. A larger value makes the seams more ragged.
 */
const RUN = 16;

/**
 * Divides a field into tiles of about equal weight. It uses straight cuts at random angles, so that the seams (the
 * borders between tiles) move each time. The cuts are chosen on a sample of the nodes and form a binary space
 * partition, in which each node then looks up its tile.
 */
@final
export class Tiling {
  count: i32 = 0;
  readonly tileOf: Ints;
  /** The nodes, grouped by tile: tile t has the nodes from index `start[t]` up to `start[t + 1]`. */
  private readonly nodes: Ints;
  private readonly start: Ints;
  private readonly sorted: Heap = new Heap(2 * SAMPLES + 2);
  private selection!: Selection;
  private sample!: List;
  private cuts!: Floats;
  private cutCount: i32 = 0;

  constructor(
    nodeCount: i32,
    private readonly random: Random,
    /** The desired number of awake sensors in a tile. */
    private readonly size: f64,
  ) {
    this.tileOf = zeros<i32>(nodeCount);
    this.nodes = blank<i32>(nodeCount);
    this.start = zeros<i32>(nodeCount + 2);
  }

  /** If `clusters` is given, no small cluster is split. A field without coordinates becomes a single tile. */
  cut(selection: Selection, clusters: Clusters | null): void {
    const count = this.nodes.length;
    const mark = markArena();
    const weight = count + (SLEEPERS_PER_AWAKE - 1) * selection.listAwake().size;
    const size = max(f64(weight) / SLEEPERS_PER_AWAKE, selection.field.seenBy.count / PAIRS_PER_AWAKE);
    let parts = selection.field.points ? i32(nearest(size / this.size)) : 1;
    this.selection = selection;
    do {
      this.cuts = blank<f64>(CUT_SIZE * (2 * parts + 1));
      this.cutCount = this.count = 0;
      this.drawSample(parts > 1 ? weight / max(SAMPLES, parts * (SAMPLES >> 2)) + 1 : weight + 1);
      this.split(0, this.sample.size, parts);
      this.placeNodesInTiles(clusters);
      parts >>= 2;
    } while (this.count > 1 && this.size >= TINY_TILE && this.seamShare() > MOST_SEAM);
    rewindArena(mark);
  }

  /** Whether a cluster with this many sensors is kept in one tile, so that its optimum can be proved. */
  @inline keepsWhole(clusterSize: i32): bool {
    return clusterSize <= WHOLE_CLUSTER * this.size;
  }

  /** Returns a tile's nodes, in a list with capacity for `room` more. */
  list(tile: i32, room: i32): List {
    const nodes = new List(this.start[tile + 1] - this.start[tile] + room);
    for (let i = this.start[tile]; i < this.start[tile + 1]; i++) nodes.push(this.nodes[i]);
    return nodes;
  }

  /** Samples one node each time the cumulative weight has grown by `stride`. */
  private drawSample(stride: i32): void {
    const role = this.selection.role;
    const sample = new List(role.length);
    for (let node = 0, weight = 0; node < role.length; node++) {
      weight += role[node] == ASLEEP ? 1 : SLEEPERS_PER_AWAKE;
      if (weight < stride) continue;
      sample.push(node);
      weight %= stride;
    }
    this.sample = sample;
  }

  /** Builds the tree of cuts for a range of the sample. A leaf stores `~tile` in place of the far child's index. */
  private split(first: i32, end: i32, parts: i32): void {
    const cut = CUT_SIZE * this.cutCount++;
    const middle = parts > 1 && end > first ? this.divide(cut, first, end, f64(parts >> 1) / parts) : first;
    if (middle > first && middle < end) {
      this.split(first, middle, parts >> 1);
      this.cuts[cut + FAR_CHILD] = CUT_SIZE * this.cutCount;
      this.split(middle, end, parts - (parts >> 1));
    } else {
      this.cuts[cut + FAR_CHILD] = ~this.count++;
    }
  }

  /**
   * Chooses a cut with about `share` of the range on its near side, and moves those nodes to the front of the range.
   * Returns the index at which they end.
   */
  private divide(cut: i32, first: i32, end: i32, share: f64): i32 {
    const sample = this.sample.items;
    const sorted = this.sorted;
    this.chooseDirection(cut, first, end);
    sorted.size = 0;
    for (let i = first; i < end; i += max(1, (end - first) / SAMPLES)) sorted.push(this.along(cut, sample[i]), 0);
    for (let i = i32((share + CUT_JITTER * (this.random.fraction() - 0.5)) * sorted.size); i > 0; i--) sorted.pop();
    this.cuts[cut + POSITION] = sorted.leastKey;
    let middle = first;
    for (let i = first; i < end; i++) {
      const node = sample[i];
      if (!(this.along(cut, node) < sorted.leastKey)) continue;
      sample[i] = sample[middle];
      sample[middle++] = node;
    }
    return middle;
  }

  /** Takes the longest of a few random chords of the range as the cut's normal, so that the cut itself is short. */
  private chooseDirection(cut: i32, first: i32, end: i32): void {
    const points = this.selection.field.points!;
    let longest: f64 = -1;
    for (let tries = 0; tries < CHORDS; tries++) {
      const a = this.sample.at(first + this.random.below(end - first));
      const b = this.sample.at(first + this.random.below(end - first));
      const square = points.squaredDistance(a, points.x[b], points.y[b], points.height(b));
      if (square <= longest) continue;
      longest = square;
      this.cuts[cut] = points.x[a] - points.x[b];
      this.cuts[cut + 1] = points.y[a] - points.y[b];
      this.cuts[cut + 2] = points.height(a) - points.height(b);
    }
  }

  @inline private along(cut: i32, node: i32): f64 {
    const points = changetype<Points>(this.selection.field.points);
    const cuts = this.cuts;
    return cuts[cut] * points.x[node] + cuts[cut + 1] * points.y[node] + cuts[cut + 2] * points.height(node);
  }

  private tileAt(node: i32): i32 {
    const cuts = this.cuts;
    let cut = 0;
    while (cuts[cut + FAR_CHILD] > 0)
      cut = this.along(cut, node) < cuts[cut + POSITION] ? cut + CUT_SIZE : i32(cuts[cut + FAR_CHILD]);
    return ~i32(cuts[cut + FAR_CHILD]);
  }

  /** Finds each node's tile, and groups the nodes by tile. A small cluster goes to the tile of its first node. */
  private placeNodesInTiles(clusters: Clusters | null): void {
    const start = this.start;
    const tileOf = this.tileOf;
    for (let first = 0, before = -1; first < tileOf.length; first += RUN) {
      const end = min(first + RUN, tileOf.length);
      const tile = this.tileAt(end - 1);
      for (let node = first; node < end; node++) tileOf[node] = tile == before ? tile : this.tileAt(node);
      before = tile;
    }
    for (let cluster = 0; clusters && this.count > 1 && cluster < clusters.count; cluster++) {
      if (!this.keepsWhole(clusters.size(cluster))) continue;
      for (let i = clusters.start[cluster] + 1; i < clusters.start[cluster + 1]; i++)
        tileOf[clusters.nodes.at(i)] = tileOf[clusters.nodes.at(clusters.start[cluster])];
    }
    for (let tile = 0; tile <= this.count; tile++) start[tile] = 0;
    // Consecutive nodes usually share a tile, so each count is updated only at the end of such a run.
    for (let first = 0, node = 1, count = tileOf.length; node <= count; node++) {
      if (node < count && tileOf[node] == tileOf[first]) continue;
      start[tileOf[first]] += node - first;
      first = node;
    }
    for (let tile = 1; tile <= this.count; tile++) start[tile] += start[tile - 1];
    for (let nodes = this.nodes, node = tileOf.length - 1; node >= 0;) {
      const tile = tileOf[node];
      let at = start[tile];
      while (node >= 0 && tileOf[node] == tile) nodes[--at] = node--;
      start[tile] = at;
    }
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
