import { Bytes, Ints, zeros } from "../base/arrays";
import { List } from "../base/lists";
import { Selection } from "../coverage/selection";
import { Parcel } from "./parcel";

/**
 * Handles the routes that cross *seams*, the borders between tiles. Both ends of each crossing hop are held awake, and
 * each tile is told how its held nodes are connected outside the tile. Two tiles can still break the same long cycle in
 * two places; that is repaired after the wave.
 */
export abstract class Seams {
  readonly isHeld: Bytes;

  constructor(
    protected readonly plan: Selection,
    protected readonly tileOf: Ints,
  ) {
    this.isHeld = zeros<u8>(plan.field.nodeCount);
  }

  /** Whether a node is left out of its tile, even if it is awake. */
  excludes(_node: i32): bool {
    return false;
  }

  /** Adds to a tile's parcel what the tile must know about the routes. */
  abstract pack(parcel: Parcel, nodes: List, tile: i32): void;

  /** Copies the routes in a tile's result to the next plan, if the policy stores routes. */
  merge(_result: Parcel, _nodes: List, _next: Selection): void {}

  @inline protected holdIfCrossing(a: i32, b: i32): void {
    if (this.tileOf[a] != this.tileOf[b]) this.isHeld[a] = this.isHeld[b] = 1;
  }
}
