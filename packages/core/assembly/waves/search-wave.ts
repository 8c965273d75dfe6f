import { Bytes, zeros } from "../base/arrays";
import { List } from "../base/lists";
import { ASLEEP, Roles, Selection } from "../coverage/selection";
import { UNUSABLE } from "../field/field";
import { PLACELESS_WINDOW } from "../parameters";
import { Parcel, Part, Task, Term } from "../subproblem/parcel";
import { Seams } from "../subproblem/seams";
import { packTile } from "../subproblem/tile";
import { pasteHops } from "../subproblem/tree-cutter";
import { Board } from "./board";
import { Wave } from "./wave";

/**
 * Sweeps every tile. They change side by side: only a target's owner may use up its surplus, each has its share of a
 * group's room and of the funds, and the routes that cross a seam are held.
 */
@final
export class SearchWave extends Wave {
  /** Sleeping sensors that are left out. */
  isIdle: Bytes | null = null;
  mostSaving: f64 = Infinity;
  windowScale: f64 = 1;
  /** An earlier plan to keep close to, and how many of its sensors may go to sleep. */
  earlierRole: Roles | null = null;
  mayLeave: f64 = 0;
  /** For trading: the price and the funds to start from, and by how much the tiles raised it on average. */
  price: f64 = 0;
  funds: f64 = 0;
  priceRise: f64 = 0;

  private readonly isDue: Bytes;
  private readonly seams: Seams | null;

  /** Without routes, it improves a bare cover. */
  constructor(
    board: Board,
    from: Selection,
    readonly task: Task,
    withRoutes: bool,
  ) {
    super(board, from);
    const field = board.field;
    this.isDue = zeros<u8>(field.nodeCount);
    this.seams = withRoutes && field.radio ? new Seams(from, board.tiling.tileOf) : null;
    // To lower the cost, targets that are missed anyway are let go.
    for (let target = 0; task < Task.pursue && from.missed > 0 && target < field.targetCount; target++)
      if (from.left[target] > 0) board.owner[target] = -1;
  }

  @inline isHeld(node: i32): bool {
    const seams = this.seams;
    return seams != null && seams.isHeld[node] != 0;
  }

  /** Asks for a window around a node. */
  @inline makeDue(node: i32, claim: f64): void {
    if (!this.isDue[node]) this.claims[this.board.tiling.tileOf[node]] += claim;
    this.isDue[node] = 1;
  }

  makeAwakeDue(): void {
    for (let node = 0; node < this.isDue.length; node++)
      if (this.from.role[node] != ASLEEP && this.mayChange(node)) this.makeDue(node, 1);
  }

  @inline mayChange(node: i32): bool {
    return this.board.field.isOpen(node) && !this.isHeld(node);
  }

  /** Asks for a window at each target that is short, in the tile that owns it. */
  makeShortDue(claim: f64): void {
    const board = this.board;
    const pairs = board.field.sensorsOf;
    for (let target = 0; target < pairs.ownerCount; target++) {
      for (let e = pairs.start[target]; e < pairs.start[target + 1] && this.from.left[target] > 0; e++) {
        if (board.tiling.tileOf[pairs.other[e]] != board.owner[target] || !this.mayChange(pairs.other[e])) continue;
        this.makeDue(pairs.other[e], claim);
        break;
      }
    }
  }

  private nodesOf(tile: i32): List {
    const nodes = this.board.tiling.list(tile, 0);
    const isIdle = this.isIdle;
    let kept = 0;
    for (let i = 0; i < nodes.size; i++) {
      const node = nodes.at(i);
      const isLeftOut = this.board.field.kind[node] == UNUSABLE || (isIdle != null && isIdle[node] != 0);
      if (this.seams && this.board.field.survives && this.board.field.isLeaf(node)) continue;
      if (!isLeftOut || this.from.role[node] != ASLEEP) nodes.items[kept++] = node;
    }
    nodes.size = kept;
    return nodes;
  }

  protected cut(tile: i32): Parcel {
    const field = this.board.field;
    const cutter = this.board.cutter;
    const seams = this.seams;
    const earlierRole = this.earlierRole;
    const nodes = this.nodesOf(tile);
    const share = this.claims[tile] / this.totalClaim;
    cutter.hasRivals = true;
    cutter.isCovered = this.task < Task.pursue;
    cutter.isHeld = seams ? seams.isHeld : null;
    const parcel = packTile(cutter.cutUnindexed(this.from, nodes), seams ? field.radio : null);
    parcel.set<u8>(Part.isDue, nodes.gather<u8>(this.isDue));
    parcel.setTerm(Term.task, this.task);
    parcel.setTerm(Term.mostSaving, this.mostSaving);
    parcel.setTerm(Term.windowScale, field.points ? this.windowScale : PLACELESS_WINDOW);
    parcel.setTerm(Term.price, this.price);
    parcel.setTerm(Term.funds, this.funds * share);
    parcel.setTerm(Term.mayLeave, floor(this.mayLeave * share));
    if (seams) seams.pack(parcel, nodes, tile);
    if (earlierRole) parcel.set<u16>(Part.earlierRole, nodes.gather<u16>(earlierRole));
    return parcel;
  }

  protected merge(tile: i32, result: Parcel): void {
    const nodes = this.nodesOf(tile);
    const role = result.get<u16>(Part.role);
    for (let i = 0; i < nodes.size; i++)
      if (role[i] != this.next.role[nodes.at(i)] && this.mayChange(nodes.at(i))) this.next.assign(nodes.at(i), role[i]);
    if (this.seams && this.board.field.hasTree) pasteHops(result.get<i32>(Part.nextHop), nodes, this.next.nextHop);
    this.priceRise += ((result.term(Term.price) - this.price) * this.claims[tile]) / this.totalClaim;
  }
}
