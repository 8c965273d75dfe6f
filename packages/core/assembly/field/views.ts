import { blank, Floats, Ints } from "../base/arrays";
import { Pairs } from "./pairs";
import { angleBetween } from "./sight";

/** The directions in which the nodes can face. A node whose heading the plan does not choose has a single view. */
@final
export class Views {
  readonly nodeOf: Ints;
  /** Each view's heading, or NaN if the scenario fixes it. Set only for the whole field, not for subproblems. */
  headings: Floats | null = null;

  /** Node v has the views from `first[v]` up to `first[v + 1]`. */
  constructor(readonly first: Ints) {
    const nodeOf = blank<i32>(first[first.length - 1]);
    for (let node = 0; node < first.length - 1; node++)
      for (let view = first[node]; view < first[node + 1]; view++) nodeOf[view] = node;
    this.nodeOf = nodeOf;
  }

  /**
   * Converts each target's list of views, which must be in ascending order, to a list of distinct nodes. A node gives a
   * target the same value in every view that contains the target.
   */
  mergeByNode(viewsOf: Pairs): Pairs {
    const merged = Pairs.withRoom(viewsOf.ownerCount, viewsOf.count);
    for (let target = 0, count = 0; target < viewsOf.ownerCount; target++) {
      for (let e = viewsOf.start[target], last = -1; e < viewsOf.start[target + 1]; e++) {
        const node = this.nodeOf[viewsOf.other[e]];
        merged.other[count] = node;
        merged.value[count] = viewsOf.value[e];
        count += i32(node != last);
        last = node;
      }
      merged.start[target + 1] = count;
    }
    return merged;
  }

  /**
   * Returns the view of an aimed node whose heading is closest to `heading`, as an index from the node's first view.
   * Only the whole field has headings.
   */
  nearestTo(node: i32, heading: f64): i32 {
    let best = 0;
    let least: f64 = Infinity;
    for (let view = this.first[node]; view < this.first[node + 1]; view++) {
      const turn = angleBetween(this.headings![view], heading);
      if (turn < least) best = view - this.first[node];
      least = min(least, turn);
    }
    return best;
  }
}
