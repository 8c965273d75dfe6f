import { copyInto, copyOf, filled, Ints } from "../base/arrays";
import { Vector } from "../base/vector";
import { Field } from "../field/field";
import { Reach } from "../field/reach";
import { ABSENT, Tree } from "./tree";

/** The work that a breadth-first search counts for each vertex that it visits. */
const FLOOD_WORK = 30;

/**
 * Maintains the hop distance from each vertex of a window to the nearest awake root (a vertex where a route may end),
 * while sinks open and close. A sink's *ball* is the set of vertices within the hop limit of that sink. Each ball is
 * computed once, by breadth-first search, and cached, so an update only takes the minimum over the open sinks' balls.
 */
@final
export class Balls {
  work: i64 = 0;
  /** Each vertex's hop distance from the roots that never sleep. */
  private readonly fixedHops: Ints;
  /** Where each sink's ball begins in `members`, or -1 if not yet computed. A ball is (vertex, hops) pairs, then -1. */
  private readonly start: Ints;
  private readonly members: Vector<i32> = new Vector<i32>();
  private readonly sinks: Vector<i32>;
  /**
   * The value of `tree.openRoots` (a hash of the awake roots) for which `reach.hops` was last computed.
   * A collision leaves stale distances, which can mislead a path search but never break a limit.
   */
  private rootsHash: i32 = 0;

  /** `reach` must be newly constructed, with no roots added. */
  constructor(
    field: Field,
    private readonly tree: Tree,
    private readonly reach: Reach,
  ) {
    const sinks = new Vector<i32>();
    for (let vertex = 0; vertex < tree.limits.count; vertex++) {
      if (!tree.limits.isRoot(vertex)) continue;
      if (vertex < field.nodeCount && field.hasChoice(vertex)) sinks.push(vertex);
      else reach.addRoot(vertex);
    }
    reach.spread();
    this.fixedHops = copyOf<i32>(reach.hops);
    this.start = filled<i32>(tree.limits.count, -1);
    this.sinks = sinks;
  }

  update(): void {
    if (this.rootsHash == this.tree.openRoots) return;
    const hops = this.reach.hops;
    const sinks = this.sinks.items;
    this.rootsHash = this.tree.openRoots;
    for (let i = 0; i < this.sinks.size; i++)
      if (this.tree.depth[sinks[i]] != ABSENT && this.start[sinks[i]] < 0) this.findBall(sinks[i]);
    copyInto<i32>(hops, this.fixedHops);
    this.work += this.sinks.size + (hops.length >> 3);
    for (let i = 0; i < this.sinks.size; i++) {
      if (this.tree.depth[sinks[i]] == ABSENT) continue;
      const members = this.members.items;
      let at = this.start[sinks[i]];
      for (hops[sinks[i]] = 0; members[at] >= 0; at += 2) hops[members[at]] = min(hops[members[at]], members[at + 1]);
      this.work += (at - this.start[sinks[i]]) >> 2;
    }
  }

  private findBall(sink: i32): void {
    const reach = this.reach;
    reach.clear();
    reach.addRoot(sink);
    reach.spreadAtOnce();
    this.start[sink] = this.members.size;
    for (let i = 0; i < reach.met.size; i++) {
      this.members.push(reach.met.at(i));
      this.members.push(reach.hops[reach.met.at(i)]);
    }
    this.members.push(-1);
    this.work += (reach.hops.length >> 1) + FLOOD_WORK * reach.met.size;
  }
}
