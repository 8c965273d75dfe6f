import { Bytes, zeros } from "../base/arrays";
import { List } from "../base/lists";
import { ASLEEP, Roles, Selection } from "../coverage/selection";
import { UNUSABLE } from "../field/field";
import { PLACELESS_WINDOW } from "../parameters";
import { policyOf } from "../policies/choose";
import { Parcel, Part, Task, Term } from "../subproblem/parcel";
import { Seams } from "../subproblem/seams";
import { packTile } from "../subproblem/tile";
import { Board } from "./board";
import { Wave } from "./wave";

/**
 * A wave of local search, with one `Sweep` per tile. The tiles change the plan concurrently, under three rules. Only
 * the tile that owns a target may use up the target's surplus coverage. Each tile gets a proportional part of the funds
 * and of each group's spare capacity. Routes that cross a border between tiles are held fixed.
 */
@final
export class SearchWave extends Wave {
  /** Sleeping sensors to leave out of the tiles. */
  isIdle: Bytes | null = null;
  mostSaving: f64 = Infinity;
  windowScale: f64 = 1;
  /** An earlier plan to stay close to, and how many of its sensors may be put to sleep. */
  earlierRole: Roles | null = null;
  mayLeave: f64 = 0;
  /**
   * For trading under a budget: the initial price and funds, and the mean amount by which the tiles raised the price.
   */
  price: f64 = 0;
  funds: f64 = 0;
  priceRise: f64 = 0;

  private readonly isDue: Bytes;
  private readonly seams: Seams | null;

  /** If `withRoutes` is false, the wave improves the cover and ignores routes. */
  constructor(
    board: Board,
    from: Selection,
    readonly task: Task,
    withRoutes: bool,
  ) {
    super(board, from);
    const field = board.field;
    this.isDue = zeros<u8>(field.nodeCount);
    this.seams = withRoutes && field.radio ? policyOf(field).seams(from, board.tiling.tileOf) : null;
    // A wave that only lowers the cost ignores the targets that are already uncovered.
    for (let target = 0; task < Task.pursue && from.missed > 0 && target < field.targetCount; target++)
      if (from.left[target] > 0) board.owner[target] = -1;
  }

  @inline isHeld(node: i32): bool {
    const seams = this.seams;
    return seams != null && seams.isHeld[node] != 0;
  }

  /** Requests a window around a node, and adds `claim` to the weight with which the node's tile gets work. */
  @inline makeDue(node: i32, claim: f64): void {
    if (!this.isDue[node]) this.claims[this.board.tiling.tileOf[node]] += claim;
    this.isDue[node] = 1;
  }

  makeAwakeDue(): void {
    for (let node = 0; node < this.isDue.length; node++)
      if (this.from.role[node] != ASLEEP && this.mayChange(node)) this.makeDue(node, 1);
  }

  @inline mayChange(node: i32): bool {
    return this.board.field.hasChoice(node) && !this.isHeld(node);
  }

  /** Requests a window at each uncovered target, in the tile that owns the target. */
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
      if (QUESTIONS && this.seams && this.seams!.excludes(node)) continue;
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
    if (this.seams) this.seams!.merge(result, nodes, this.next);
    this.priceRise += ((result.term(Term.price) - this.price) * this.claims[tile]) / this.totalClaim;
  }
}
