import { blank, Floats, Ints } from "../base/arrays";
import { Pairs } from "./pairs";
import { angleBetween } from "./sight";

/** The ways that the nodes can face. One that is not aimed has a single view. */
@final
export class Views {
  readonly nodeOf: Ints;
  /** Of the whole field only. NaN where the scenario gives the heading. */
  headings: Floats | null = null;

  /** Node v has the views from `first[v]` up to `first[v + 1]`. */
  constructor(readonly first: Ints) {
    const nodeOf = blank<i32>(first[first.length - 1]);
    for (let node = 0; node < first.length - 1; node++)
      for (let view = first[node]; view < first[node + 1]; view++) nodeOf[view] = node;
    this.nodeOf = nodeOf;
  }

  /** Makes each target's list of views, which must be rising, a list of their nodes. */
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

  /** Which of a node's views, counted from its first, faces most nearly this way. */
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
