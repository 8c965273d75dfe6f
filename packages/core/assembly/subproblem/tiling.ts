import { blank, Floats, Ints, zeros } from "../base/arrays";
import { Heap } from "../base/heap";
import { List } from "../base/lists";
import { Random } from "../base/random";
import { ASLEEP, Selection } from "../coverage/selection";
import { Points } from "../field/points";
import { MOST_SEAM, SLEEPERS_PER_AWAKE, WHOLE_CLUSTER } from "../parameters";
import { Clusters } from "./clusters";

/** A cut is placed by this many nodes. The sample that they are drawn from has a quarter as many for each tile. */
const SAMPLES = 256;
/** A tile has at most about this many sensing pairs for each awake sensor that it may hold. More takes more memory. */
const PAIRS_PER_AWAKE: f64 = 1000;
/** Smaller tiles are asked for only to try the seams, so they are never merged. */
const TINY_TILE: f64 = 100;
/** A cut strays from the even one by up to half this share of the weight. More moves the seams further, and unbalances the tiles. */
const STRAY: f64 = 0.12;
/** Chords from which a cut's direction is chosen. More makes cuts shorter, and more alike. */
const CHORDS = 6;
/** A cut's numbers: three of its direction, its place along that, and where the next cut beyond it stands. The next before it follows it. */
const CUT = 5;
const PLACE = 3;
const BEYOND = 4;
/** Nodes are in spatial order, so a run of this many between two of one tile is taken to lie in it. More frays the seams. */
const RUN = 16;

/** Cuts a field into tiles of about equal weight, by straight cuts at random angles, so that the seams move each time.
 * The cuts are chosen on a sample, and form a tree in which each node then finds its tile. */
@final
export class Tiling {
  count: i32 = 0;
  readonly tileOf: Ints;
  /** Tile t has the nodes from `start[t]` up to `start[t + 1]`. */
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
    /** Awake sensors in a tile. */
    private readonly size: f64,
  ) {
    this.tileOf = zeros<i32>(nodeCount);
    this.nodes = blank<i32>(nodeCount);
    this.start = zeros<i32>(nodeCount + 2);
  }

  /** With clusters, the small ones are kept whole. A field with no places is one tile. */
  cut(selection: Selection, clusters: Clusters | null): void {
    const count = this.nodes.length;
    const mark = markArena();
    const weight = count + (SLEEPERS_PER_AWAKE - 1) * selection.listAwake().size;
    const size = max(f64(weight) / SLEEPERS_PER_AWAKE, selection.field.seenBy.count / PAIRS_PER_AWAKE);
    let parts = selection.field.points ? i32(nearest(size / this.size)) : 1;
    this.selection = selection;
    do {
      this.cuts = blank<f64>(CUT * (2 * parts + 1));
      this.cutCount = this.count = 0;
      this.drawSample(parts > 1 ? weight / max(SAMPLES, parts * (SAMPLES >> 2)) + 1 : weight + 1);
      this.split(0, this.sample.size, parts);
      this.place(clusters);
      parts >>= 2;
    } while (this.count > 1 && this.size >= TINY_TILE && this.seamShare() > MOST_SEAM);
    rewindArena(mark);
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

  /** Takes a node each time that the weight has grown by the stride. */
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

  /** Writes the tree for a run of the sample. A leaf has minus its tile's number, less 1, for the cut beyond it. */
  private split(first: i32, end: i32, parts: i32): void {
    const cut = CUT * this.cutCount++;
    const middle = parts > 1 && end > first ? this.divide(cut, first, end, f64(parts >> 1) / parts) : first;
    if (middle > first && middle < end) {
      this.split(first, middle, parts >> 1);
      this.cuts[cut + BEYOND] = CUT * this.cutCount;
      this.split(middle, end, parts - (parts >> 1));
    } else {
      this.cuts[cut + BEYOND] = ~this.count++;
    }
  }

  /** Moves about this share of the run to its front. Returns where that ends. */
  private divide(cut: i32, first: i32, end: i32, share: f64): i32 {
    const sample = this.sample.items;
    const sorted = this.sorted;
    this.chooseDirection(cut, first, end);
    sorted.size = 0;
    for (let i = first; i < end; i += max(1, (end - first) / SAMPLES)) sorted.push(this.along(cut, sample[i]), 0);
    for (let i = i32((share + STRAY * (this.random.fraction() - 0.5)) * sorted.size); i > 0; i--) sorted.pop();
    this.cuts[cut + PLACE] = sorted.leastKey;
    let middle = first;
    for (let i = first; i < end; i++) {
      const node = sample[i];
      if (!(this.along(cut, node) < sorted.leastKey)) continue;
      sample[i] = sample[middle];
      sample[middle++] = node;
    }
    return middle;
  }

  /** The longest of a few chords of the run, so that the cut is short. */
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
    while (cuts[cut + BEYOND] > 0)
      cut = this.along(cut, node) < cuts[cut + PLACE] ? cut + CUT : i32(cuts[cut + BEYOND]);
    return ~i32(cuts[cut + BEYOND]);
  }

  /** Finds each node's tile, and lists the nodes by tile. A small cluster goes where its first node does. */
  private place(clusters: Clusters | null): void {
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
    // Nodes come in long runs of one tile, so a count is written only where a run ends.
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
