import { blank, copyInto, Ints, invert, zeros } from "../base/arrays";
import { Edges, Graph } from "../base/graph";
import { List } from "../base/lists";
import { Grid } from "./grid";
import { Points } from "./points";

/** In longer runs of slots it pays to jump over the claimed ones. */
const SHORT_RUN = 96;

/** The largest squared distance whose rounded square root is below the range. */
function squaredLimit(range: f64): f64 {
  let bits = reinterpret<i64>(range * range) + 2;
  while (bits > 0 && !(sqrt(reinterpret<f64>(bits)) < range)) bits--;
  return reinterpret<f64>(bits);
}

/**
 * Who can hear whom, from a table of links or from a grid. Links by distance are never written out.
 * A walk *claims* each node once, and claimed nodes are not offered again, so a crowd of nodes that all
 * hear each other costs their number and not its square.
 */
@final
export class Radio {
  /** What the last `claimAround` found. */
  readonly found: Ints;
  table: Graph | null = null;
  range: f64 = 0;

  private grid: Grid | null = null;
  /** Null where the grid's slots are the nodes themselves. */
  private slotOf: Ints | null = null;
  private limit: f64 = 0;
  private readonly claimedIn: Ints;
  /** For a claimed slot: a later slot, with only claimed ones between. */
  private readonly skipTo: Ints;
  private walk: i32 = 1;

  constructor(readonly nodeCount: i32) {
    this.found = blank<i32>(nodeCount + 1);
    this.claimedIn = zeros<i32>(nodeCount);
    this.skipTo = blank<i32>(nodeCount);
  }

  static fromTable(nodeCount: i32, links: Edges): Radio {
    const radio = new Radio(nodeCount);
    radio.table = Graph.of(nodeCount, links);
    return radio;
  }

  /** The nodes are the grid's slots. */
  static fromGrid(grid: Grid, range: f64): Radio {
    const radio = new Radio(grid.points.count);
    radio.grid = grid;
    radio.range = range;
    radio.limit = squaredLimit(range);
    return radio;
  }

  /** The nodes are the points as given. */
  static fromPoints(points: Points, range: f64): Radio {
    const grid = Grid.over(points, range);
    const radio = Radio.fromGrid(grid, range);
    radio.slotOf = invert(grid.order);
    return radio;
  }

  /** The same links, with walks of its own. */
  fork(): Radio {
    const radio = new Radio(this.nodeCount);
    radio.table = this.table;
    radio.grid = this.grid;
    radio.slotOf = this.slotOf;
    radio.range = this.range;
    radio.limit = this.limit;
    return radio;
  }

  /** The links among some nodes. Reorders the list, so that node i of the result is the list's item i. */
  among(nodes: List): Radio {
    const count = nodes.size;
    if (this.table) return Radio.fromTable(count, this.linksAmong(nodes));
    const grid = Grid.over(this.pointsOf(nodes), this.range);
    const reordered = blank<i32>(count);
    for (let i = 0; i < count; i++) reordered[i] = nodes.at(grid.order[i]);
    copyInto<i32>(nodes.items, reordered);
    return Radio.fromGrid(grid, this.range);
  }

  /** Writes out the links among a few nodes, numbered by their place in the list. Ends the current walk. */
  linksAmong(nodes: List): Edges {
    const count = nodes.size;
    const links = new Edges(8 * count);
    const table = this.table;
    if (table) {
      const position = this.skipTo;
      this.beginWalk();
      for (let i = 0; i < count; i++) {
        const node = nodes.at(i);
        for (let e = table.start[node]; e < table.start[node + 1]; e++) {
          if (this.isClaimed(table.to[e])) links.add(i, position[table.to[e]]);
        }
        this.claim(node);
        position[node] = i;
      }
      return links;
    }
    const grid = Grid.over(this.pointsOf(nodes), this.range);
    const points = grid.points;
    for (let slot = 0; slot < count; slot++) {
      const x = points.x[slot];
      const y = points.y[slot];
      const z = points.height(slot);
      for (let run = grid.around(x, y, z, this.range) - 1; run >= 0; run--) {
        const end = min(slot, grid.runs[2 * run + 1]);
        links.makeRoom(max(0, end - grid.runs[2 * run]) + 1);
        for (let other = grid.runs[2 * run]; other < end; other++)
          links.addIf(points.squaredDistance(other, x, y, z) <= this.limit, grid.order[slot], grid.order[other]);
      }
    }
    return links;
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
    this.claimSlot(this.slot(node));
  }

  @inline private claimSlot(slot: i32): void {
    this.claimedIn[slot] = this.walk;
    this.skipTo[slot] = slot + 1;
  }

  /** Puts all of a node's neighbours in `found`, and returns how many. Ends the current walk. */
  neighbours(node: i32): i32 {
    this.beginWalk();
    this.claim(node);
    return this.claimAround(node);
  }

  /** Claims a node's unclaimed neighbours, puts them in `found`, and returns how many. */
  claimAround(node: i32): i32 {
    const found = this.found;
    const table = this.table;
    let count = 0;
    if (table) {
      for (let e = table.start[node], end = table.start[node + 1]; e < end; e++) {
        found[count] = table.to[e];
        count += i32(this.claimedIn[table.to[e]] != this.walk);
      }
    } else {
      count = this.scan(this.slot(node));
    }
    for (let i = 0; i < count; i++) this.claimSlot(found[i]);
    if (this.slotOf) {
      const nodeAt = changetype<Grid>(this.grid).order;
      for (let i = 0; i < count; i++) found[i] = nodeAt[found[i]];
    }
    return count;
  }

  private scan(centre: i32): i32 {
    const grid = changetype<Grid>(this.grid);
    const points = grid.points;
    const found = this.found;
    const claimedIn = this.claimedIn;
    const walk = this.walk;
    const limit = this.limit;
    const x = points.x[centre];
    const y = points.y[centre];
    const z = points.height(centre);
    let count = 0;
    for (let run = 0, runCount = grid.around(x, y, z, this.range); run < runCount; run++) {
      let slot = grid.runs[2 * run];
      const end = grid.runs[2 * run + 1];
      if (end - slot <= SHORT_RUN) {
        for (; slot < end; slot++) {
          found[count] = slot;
          count += i32(claimedIn[slot] != walk) & i32(points.squaredDistance(slot, x, y, z) <= limit);
        }
      }
      while (slot < end) {
        if (claimedIn[slot] == walk) {
          slot = this.nextUnclaimed(slot, end);
        } else {
          found[count] = slot;
          count += i32(points.squaredDistance(slot++, x, y, z) <= limit);
        }
      }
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
