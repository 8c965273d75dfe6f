import { blank, copyInto, Ints, invert, zeros } from "../base/arrays";
import { Edges, Graph } from "../base/graph";
import { List } from "../base/lists";
import { Pause } from "../base/pauses";
import { Grid } from "./grid";
import { Hills } from "./hills";
import { Points, SIFT_ROOM } from "./points";

/**
 * A run of grid slots longer than `SHORT_RUN` is scanned `STRETCH` slots at a time, skipping claimed slots in between.
 */
const SHORT_RUN = 160;
const STRETCH = 16;
/** The cell size of the radio's own grid, in radio ranges. With this size a query reads only two rows of cells. */
const CELL_RANGES: f64 = 2;

/** The largest squared distance whose rounded square root is below the range. */
function squaredLimit(range: f64): f64 {
  let bits = reinterpret<i64>(range * range) + 2;
  while (bits > 0 && !(sqrt(reinterpret<f64>(bits)) < range)) bits--;
  return reinterpret<f64>(bits);
}

/**
 * Answers neighbour queries on the radio network, from an adjacency list (`table`) or from a spatial grid. With a grid,
 * the links are never stored.
 *
 * A *walk* is one traversal of the network. It *claims* (marks as visited) each node once, and queries do not return
 * claimed nodes. So traversing n nodes that are all in range of each other takes O(n) time, not O(n²).
 */
@final
export class Radio {
  /** The nodes returned by the last neighbour query. */
  readonly found: Ints;
  table: Graph | null = null;
  /** Set if the ground may block some of the links in `table`. */
  hills: Hills | null = null;
  range: f64 = 0;

  private grid: Grid | null = null;
  /** Each node's slot in the grid, or null if node numbers and slots are the same. */
  private slotOf: Ints | null = null;
  private limit: f64 = 0;
  private readonly claimedIn: Ints;
  /** For a claimed slot: a later slot such that all slots in between are claimed too. */
  private readonly skipTo: Ints;
  private walk: i32 = 1;

  constructor(readonly nodeCount: i32) {
    this.found = blank<i32>(nodeCount + SIFT_ROOM);
    this.claimedIn = zeros<i32>(nodeCount);
    this.skipTo = blank<i32>(nodeCount);
  }

  static fromTable(nodeCount: i32, links: Edges): Radio {
    const radio = new Radio(nodeCount);
    radio.table = Graph.of(nodeCount, links);
    return radio;
  }

  /** Node i of the radio is slot i of the grid. */
  static fromGrid(grid: Grid, range: f64): Radio {
    const radio = new Radio(grid.points.count);
    radio.grid = grid;
    radio.range = range;
    radio.limit = squaredLimit(range);
    return radio;
  }

  /** Node i of the radio is point i. */
  static fromPoints(points: Points, range: f64): Radio {
    const grid = Grid.over(points, CELL_RANGES * range);
    const radio = Radio.fromGrid(grid, range);
    radio.slotOf = invert(grid.order);
    return radio;
  }

  /** Returns a radio with the same links, whose walks are independent of this radio's. */
  fork(): Radio {
    const radio = new Radio(this.nodeCount);
    radio.table = this.table;
    radio.hills = this.hills;
    radio.grid = this.grid;
    radio.slotOf = this.slotOf;
    radio.range = this.range;
    radio.limit = this.limit;
    return radio;
  }

  /** Returns a radio for a subset of the nodes. Node i of the result is item i of the list. */
  among(nodes: List): Radio {
    if (this.table) return Radio.fromTable(nodes.size, this.linksAmong(nodes));
    return Radio.fromPoints(this.pointsOf(nodes), this.range);
  }

  /** Like `among`, but may reorder `nodes` into grid order, which makes walks faster. */
  amongSorted(nodes: List): Radio {
    const count = nodes.size;
    if (this.table) return this.among(nodes);
    const grid = Grid.over(this.pointsOf(nodes), CELL_RANGES * this.range);
    const reordered = blank<i32>(count);
    for (let i = 0; i < count; i++) reordered[i] = nodes.at(grid.order[i]);
    copyInto<i32>(nodes.items, reordered);
    return Radio.fromGrid(grid, this.range);
  }

  /**
   * Lists the links among a small set of nodes, numbering each node by its index in the list. Ends the current walk.
   */
  linksAmong(nodes: List): Edges {
    const count = nodes.size;
    const links = new Edges(8 * count);
    const table = this.table;
    if (table) {
      const position = this.skipTo;
      this.beginWalk();
      for (let i = 0; i < count; i++) {
        const node = nodes.at(i);
        Pause.after(50);
        for (let e = table.start[node]; e < table.start[node + 1]; e++) {
          if (this.isClaimed(table.to[e]) && this.isClear(node, e)) links.add(i, position[table.to[e]]);
        }
        this.claim(node);
        position[node] = i;
      }
      return links;
    }
    const near = this.among(nodes);
    for (let i = 0; i < count; i++) {
      near.claim(i);
      for (let k = near.findAround(i) - 1; k >= 0; k--) links.add(near.found[k], i);
    }
    return links;
  }

  @inline private isClear(node: i32, link: i32): bool {
    return QUESTIONS ? !this.hills || this.hills!.isClear(node, link) : true;
  }

  pointsOf(nodes: List): Points {
    const slots = blank<i32>(nodes.size);
    for (let i = 0; i < nodes.size; i++) slots[i] = this.slot(nodes.at(i));
    return changetype<Grid>(this.grid).points.select(slots, slots.length);
  }

  @inline private slot(node: i32): i32 {
    const slotOf = this.slotOf;
    return slotOf ? slotOf[node] : node;
  }

  @inline beginWalk(): void {
    this.walk++;
  }

  @inline isClaimed(node: i32): bool {
    return this.claimedIn[this.slot(node)] == this.walk;
  }

  @inline claim(node: i32): void {
    const slot = this.slot(node);
    this.claimedIn[slot] = this.walk;
    this.skipTo[slot] = slot + 1;
  }

  /** Puts all of a node's neighbours in `found`, and returns how many. Ends the current walk. */
  neighbours(node: i32): i32 {
    this.beginWalk();
    this.claim(node);
    return this.findAround(node);
  }

  /** Claims a node's unclaimed neighbours, puts them in `found`, and returns how many. */
  claimAround(node: i32): i32 {
    const found = this.found;
    const claimedIn = this.claimedIn;
    const skipTo = this.skipTo;
    const walk = this.walk;
    const count = this.findSlots(this.slot(node));
    for (let i = 0; i < count; i++) {
      const slot = found[i];
      claimedIn[slot] = walk;
      skipTo[slot] = slot + 1;
    }
    return this.nameFound(count);
  }

  /** Like `claimAround`, but does not claim the neighbours. */
  @inline findAround(node: i32): i32 {
    return this.nameFound(this.findSlots(this.slot(node)));
  }

  @inline private nameFound(count: i32): i32 {
    if (!this.slotOf) return count;
    const found = this.found;
    const nodeAt = changetype<Grid>(this.grid).order;
    for (let i = 0; i < count; i++) found[i] = nodeAt[found[i]];
    return count;
  }

  private findSlots(centre: i32): i32 {
    const found = this.found;
    const claimedIn = this.claimedIn;
    const walk = this.walk;
    const table = this.table;
    let count = 0;
    if (table) {
      const to = table.to;
      for (let e = table.start[centre], end = table.start[centre + 1]; e < end; e++) {
        found[count] = to[e];
        count += i32(claimedIn[to[e]] != walk && this.isClear(centre, e));
      }
      return count;
    }
    const grid = changetype<Grid>(this.grid);
    const points = grid.points;
    const runs = grid.runs;
    const x = points.x[centre];
    const y = points.y[centre];
    const z = points.height(centre);
    for (let run = 0, lastRun = 2 * grid.around(x, y, z, this.range); run < lastRun; run += 2) {
      let slot = runs[run];
      const end = runs[run + 1];
      while (end - slot > SHORT_RUN) {
        slot = this.nextUnclaimed(slot, end);
        count = points.sift(slot, min(end, slot + STRETCH), x, y, z, this.limit, null, claimedIn, walk, found, count);
        slot += STRETCH;
      }
      count = points.sift(slot, end, x, y, z, this.limit, null, claimedIn, walk, found, count);
    }
    return count;
  }

  private nextUnclaimed(from: i32, end: i32): i32 {
    const skipTo = this.skipTo;
    let next = from;
    while (next < end && this.claimedIn[next] == this.walk) next = skipTo[next];
    for (let slot = from; slot != next;) {
      const following = skipTo[slot];
      skipTo[slot] = next;
      slot = following;
    }
    return next;
  }
}
