import { blank, Bytes, copyOf, filled, Floats, Ints, shorten, zeros } from "../base/arrays";
import { List, Marks } from "../base/lists";
import { allowsSplits, isCertifying } from "../bound/proof-log";
import { ASLEEP, Roles, Selection } from "../coverage/selection";
import { UNUSABLE } from "../field/field";
import { Parcel, Part, Task, Term } from "../subproblem/parcel";
import { Subproblem } from "../subproblem/subproblem";
import { packTile } from "../subproblem/tile";
import { Board } from "./board";
import { Wave } from "./wave";

/** The share of a sum of tiles' bounds that may be rounding error. */
export const SUM_ROUNDING: f64 = 1e-11;
export const MOST_SEPARATOR_NODES = 100_000;

/**
 * A wave that computes a lower bound on the cost of the free sensors: either of their covers alone, or the *joint* cost
 * of covers and routes. Each tile gets its own targets with all their sensors. If several tiles need a sensor, its cost
 * is split among them in proportion to its targets in each, so that the tiles' bounds sum to a valid bound (Lagrangian
 * decomposition).
 */
@final
export class BoundWave extends Wave {
  /** A part counts as solved to optimality once its bound is this close to its cost. */
  slack: f64;
  /** For each node: a lower bound on the number of sensing sensors in the node's cluster. */
  fewest: Floats | null = null;
  /** For a single tile: a lower bound on the number of paid sinks in use, and the first multiplier of that row. */
  fewestSinks: f64 = 0;
  sinkMultiplier: f64 = 0;
  /** For several tiles: the fraction of each sink's cost that the caller accounts for, and the tiles leave out. */
  sinkDiscount: f64 = 0;
  /** With a budget: what a unit of missed weight adds to the cost. */
  price: f64 = 0;

  /** Debug builds only: a solution against which each job checks its work. */
  knownRole: Roles | null = null;
  /** How much the jobs raised their bounds in the second half of their work. */
  rise: f64 = 0;
  /** The bound of each part (a cluster, or a whole tile), stored at one of the part's nodes. */
  readonly proved: Floats;
  /** The relaxation's values, rounded. A budget's search builds a fresh plan from them. */
  readonly suggestedRole: Roles;
  /** The sensors that are in no solution cheaper than `next`, and the sensors in the core, chosen by reduced cost. */
  readonly isRuledOut: Bytes;
  readonly isPromising: Bytes;
  /** Whether any job ran long enough to choose a core, so that `isPromising` is meaningful. */
  hasCore: bool = false;
  /** Sets of nodes, each followed by -1. Every plan wakes a node in each set. Sets that do not fit are dropped. */
  readonly separators: List = new List(MOST_SEPARATOR_NODES);

  private readonly isListed: Marks;
  /** Each tile's targets form a list through `nextTarget`. */
  private readonly firstTarget: Ints;
  private readonly nextTarget: Ints;

  /**
   * A part's cost in `from` is the upper limit for its bound. If `isIncluded` is null, all usable nodes are included.
   */
  constructor(
    board: Board,
    from: Selection,
    private readonly isJoint: bool,
    private readonly isIncluded: Bytes | null,
  ) {
    super(board, from);
    const field = board.field;
    this.series = board.series + i32(isJoint);
    this.slack = field.slack / (2 * board.tiling.count);
    this.proved = zeros<f64>(field.nodeCount);
    this.suggestedRole = zeros<u16>(QUESTIONS ? field.nodeCount : 0);
    this.isRuledOut = zeros<u8>(field.nodeCount);
    this.isPromising = zeros<u8>(field.nodeCount);
    this.isListed = new Marks(field.nodeCount);
    this.firstTarget = filled<i32>(board.tiling.count, -1);
    this.nextTarget = blank<i32>(field.targetCount);
    // With a budget the bound must also show that the rest of the field is not worth covering.
    for (let node = 0; node < field.nodeCount; node++)
      if ((from.role[node] != ASLEEP || field.weights != null) && this.includes(node))
        this.claims[board.tiling.tileOf[node]]++;
    for (let target = field.targetCount - 1; target >= 0; target--) {
      if (board.owner[target] < 0) continue;
      this.nextTarget[target] = this.firstTarget[board.owner[target]];
      this.firstTarget[board.owner[target]] = target;
    }
  }

  get total(): f64 {
    let total: f64 = 0;
    for (let node = 0; node < this.proved.length; node++) total += this.proved[node];
    return total;
  }

  @inline private includes(node: i32): bool {
    const isIncluded = this.isIncluded;
    return isIncluded ? isIncluded[node] != 0 : this.board.field.kind[node] != UNUSABLE;
  }

  private nodesOf(tile: i32): List {
    const board = this.board;
    const pairs = board.field.sensorsOf;
    const nodes = board.tiling.list(tile, board.field.nodeCount);
    const own = nodes.size;
    this.isListed.clear();
    nodes.size = 0;
    for (let i = 0; i < own; i++) this.enrol(nodes, nodes.at(i));
    for (let target = this.firstTarget[tile]; target >= 0 && board.tiling.count > 1; target = this.nextTarget[target]) {
      for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++)
        if (board.field.hasChoice(pairs.other[e])) this.enrol(nodes, pairs.other[e]);
    }
    return nodes;
  }

  @inline private enrol(nodes: List, node: i32): void {
    if (this.isListed.has(node) || !this.includes(node)) return;
    this.isListed.add(node);
    nodes.push(node);
  }

  protected cut(tile: i32): Parcel {
    const board = this.board;
    const nodes = this.nodesOf(tile);
    board.cutter.hasRivals = board.cutter.isCovered = false;
    board.cutter.isHeld = null;
    const part = board.cutter.cutUnindexed(board.base, nodes);
    part.role = nodes.gather<u16>(this.from.role);
    for (let i = 0; QUESTIONS && this.sinkDiscount > 0 && i < nodes.size; i++)
      if (board.field.isRoot(nodes.at(i))) part.field.relayCosts[i] = part.field.costs[i] *= 1 - this.sinkDiscount;
    const parcel = packTile(part, this.isJoint ? board.field.radio : null);
    parcel.setTerm(Term.task, Task.bound);
    parcel.setTerm(Term.slack, this.slack);
    parcel.setTerm(Term.price, this.price);
    parcel.set<u8>(Part.isShared, this.splitCosts(part, tile));
    if (this.isJoint) parcel.set<u8>(Part.hearsOutside, this.findBorderNodes(nodes));
    if (this.isJoint && board.field.hasLimits) this.packLimits(parcel, nodes);
    if (CHECKED && this.knownRole) parcel.set<u16>(Part.knownRole, nodes.gather<u16>(this.knownRole!));
    if (this.fewest) parcel.set<f64>(Part.fewest, nodes.gather<f64>(this.fewest!));
    if (isCertifying()) this.packRows(parcel, nodes);
    return parcel;
  }

  private packRows(parcel: Parcel, nodes: List): void {
    const board = this.board;
    parcel.set<i32>(Part.nodeRows, nodes.gather<i32>(board.field.nodeRow));
    parcel.set<i32>(Part.targetRows, board.cutter.targets.gather<i32>(board.field.targetRow));
    parcel.set<i32>(Part.groupRows, shorten<i32>(copyOf<i32>(board.cutter.groups.items), board.cutter.groups.size));
    parcel.setTerm(Term.allowsSplits, f64(allowsSplits()));
    parcel.setTerm(Term.sinkDiscount, this.sinkDiscount);
  }

  /** The relaxation uses the hop limit, and which nodes can forward or are sinks. It ignores the sinks' capacities. */
  private packLimits(parcel: Parcel, nodes: List): void {
    const limits = this.board.field.limits!;
    parcel.set<u8>(Part.isLeaf, nodes.gather<u8>(limits.isLeaf));
    parcel.set<i32>(Part.rootDepth, nodes.gather<i32>(limits.rootDepth));
    parcel.setTerm(Term.mostHops, limits.mostHops);
    parcel.setTerm(Term.fewestSinks, this.fewestSinks);
    parcel.setTerm(Term.sinkMultiplier, this.sinkMultiplier);
  }

  /**
   * Scales each sensor's cost by the fraction of its open targets that this tile owns. A sensor with no open target is
   * paid for in its own tile. Returns which sensors are shared with other tiles.
   */
  private splitCosts(part: Subproblem, tile: i32): Bytes {
    const board = this.board;
    const pairs = board.field.targetsOf;
    const isShared = zeros<u8>(part.nodes.size);
    for (let i = 0; i < part.nodes.size && board.tiling.count > 1; i++) {
      const node = part.nodes.at(i);
      let open = 0;
      let own = 0;
      for (let e = pairs.start[node]; e < pairs.start[node + 1]; e++) {
        open += i32(board.owner[pairs.other[e]] >= 0);
        own += i32(board.owner[pairs.other[e]] == tile);
      }
      isShared[i] = u8(this.isJoint || own < open);
      if (own == open) continue;
      part.field.costs[i] *= f64(own) / open;
      part.field.relayCosts[i] *= f64(own) / open;
    }
    return isShared;
  }

  /** Marks the nodes with a link to a usable node outside the tile. `isListed` must be as `nodesOf` left it. */
  private findBorderNodes(nodes: List): Bytes {
    const field = this.board.field;
    const radio = field.radio!;
    const hearsOutside = zeros<u8>(nodes.size);
    for (let i = 0; i < nodes.size && this.board.tiling.count > 1; i++) {
      for (let k = radio.neighbours(nodes.at(i)) - 1; k >= 0 && !hearsOutside[i]; k--)
        if (!this.isListed.has(radio.found[k]) && field.kind[radio.found[k]] != UNUSABLE) hearsOutside[i] = 1;
    }
    return hearsOutside;
  }

  protected merge(tile: i32, result: Parcel): void {
    const nodes = this.nodesOf(tile);
    const role = result.get<u16>(Part.role);
    const found = result.get<i32>(Part.separators);
    this.rise += result.term(Term.rise);
    for (let i = 0; i < nodes.size; i++) {
      const node = nodes.at(i);
      this.proved[node] += result.get<f64>(Part.proved)[i];
      if (!this.board.field.hasChoice(node)) continue;
      if (role[i] != this.from.role[node]) this.next.assign(node, role[i]);
      if (QUESTIONS) this.suggestedRole[node] = max(this.suggestedRole[node], result.get<u16>(Part.suggestedRole)[i]);
      this.isRuledOut[node] |= result.get<u8>(Part.isRuledOut)[i];
      if (result.get<u8>(Part.isUnpromising)[i]) this.hasCore = true;
      else this.isPromising[node] = 1;
    }
    if (this.separators.size + found.length > MOST_SEPARATOR_NODES) return;
    for (let i = 0; i < found.length; i++) this.separators.push(found[i] < 0 ? -1 : nodes.at(found[i]));
  }
}
