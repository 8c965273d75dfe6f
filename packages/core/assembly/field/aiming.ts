import { blank, Floats, Ints, sequence, zeros } from "../base/arrays";
import { Heap } from "../base/heap";
import { Vector } from "../base/vector";
import { Pairs } from "./pairs";
import { Sight } from "./sight";
import { Views } from "./views";

/** Bearings that are the angle apart to within this many degrees fit one view. */
const MARGIN: f64 = 1e-8;
/** A role names its view in sixteen bits. */
const MOST_VIEWS = 65_000;

/**
 * Finds the headings that matter. With a sensor's targets sorted by bearing, a view is a run of them that fits the
 * angle and is part of no longer run. Its heading is the middle of the run.
 */
@final
export class Aiming {
  /** Each node's pairs by bearing, from `pairs.start`. Those with no bearing come last, from `plumbFrom`. */
  private readonly sorted: Ints;
  private readonly bearings: Floats;
  private readonly plumbFrom: Ints;
  private readonly byBearing: Heap;
  /** For each view, where its run begins among its node's pairs and how long it is. It may wrap around. */
  private readonly runFrom: Vector<i32> = new Vector<i32>();
  private readonly runLength: Vector<i32> = new Vector<i32>();
  private readonly headings: Vector<f64> = new Vector<f64>();
  private pairCount: i64 = 0;

  /** The pairs are each node's targets, whichever way it faces. */
  constructor(
    private readonly sight: Sight,
    private readonly pairs: Pairs,
    targetCount: i32,
  ) {
    this.sorted = sequence(pairs.count);
    this.bearings = blank<f64>(targetCount);
    this.plumbFrom = blank<i32>(pairs.ownerCount);
    this.byBearing = new Heap(targetCount + 1);
  }

  /** Null if the views would have more pairs than the limit. */
  findViews(pairLimit: i32): Views | null {
    const first = zeros<i32>(this.pairs.ownerCount + 1);
    for (let node = 0; node < this.pairs.ownerCount; node++) {
      const angle = this.sight.angleToAim(node);
      this.plumbFrom[node] = this.pairs.start[node];
      if (angle > 0) this.aim(node, this.sortByBearing(node), angle);
      else this.addView(node, 0, 0, NaN);
      first[node + 1] = this.headings.size;
      if (this.pairCount > pairLimit || first[node + 1] - first[node] > MOST_VIEWS) return null;
    }
    const views = new Views(first);
    views.headings = this.headings.toArray();
    return views;
  }

  /** Each view's targets, with the values of the given pairs. */
  listPairs(views: Views): Pairs {
    const pairs = this.pairs;
    const seen = Pairs.withRoom(views.nodeOf.length, i32(this.pairCount));
    for (let view = 0, count = 0; view < views.nodeOf.length; view++) {
      const node = views.nodeOf[view];
      const first = pairs.start[node];
      const around = this.plumbFrom[node] - first;
      const length = this.runLength.items[view];
      for (let i = 0; i < length + pairs.degree(node) - around; i++) {
        const pair = this.sorted[first + (i < length ? (this.runFrom.items[view] + i) % around : around + i - length)];
        seen.other[count] = pairs.other[pair];
        seen.value[count++] = pairs.value[pair];
      }
      seen.start[view + 1] = count;
    }
    return seen;
  }

  /** Returns how many of the node's targets have a bearing. */
  private sortByBearing(node: i32): i32 {
    const pairs = this.pairs;
    const heap = this.byBearing;
    let count = 0;
    for (let e = pairs.start[node]; e < pairs.start[node + 1]; e++) {
      const bearing = this.sight.bearing(node, pairs.other[e]);
      heap.push(isNaN(bearing) ? Infinity : bearing, e);
      count += i32(!isNaN(bearing));
    }
    for (let i = 0; heap.size > 0; i++) {
      this.bearings[i] = heap.leastKey;
      this.sorted[pairs.start[node] + i] = heap.pop();
    }
    this.plumbFrom[node] += count;
    return count;
  }

  @inline private bearingAt(index: i32, count: i32): f64 {
    return index < count ? this.bearings[index] : this.bearings[index - count] + 360;
  }

  /** Where the longest run from a bearing ends, which is not before `end`. */
  private endOfRun(from: i32, end: i32, count: i32, angle: f64): i32 {
    while (end < from + count && this.bearingAt(end, count) - this.bearings[from] <= angle + MARGIN) end++;
    return end;
  }

  private aim(node: i32, count: i32, angle: f64): void {
    if (count == 0) return this.addView(node, 0, 0, 0);
    // If one view can hold all the targets, it is the one that leaves out the widest gap.
    let narrowest = 0;
    for (let from = 1; from < count; from++)
      if (this.spanOf(from, count) < this.spanOf(narrowest, count)) narrowest = from;
    if (this.spanOf(narrowest, count) <= angle + MARGIN) return this.addRun(node, narrowest, narrowest + count, count);
    let end = this.endOfRun(count - 1, count, count, angle) - count;
    for (let from = 0; from < count; from++) {
      const before = end;
      end = this.endOfRun(from, max(end, from + 1), count, angle);
      if (end > before) this.addRun(node, from, end, count);
    }
  }

  private spanOf(from: i32, count: i32): f64 {
    return this.bearingAt(from + count - 1, count) - this.bearings[from];
  }

  private addRun(node: i32, from: i32, end: i32, count: i32): void {
    const middle = (this.bearings[from] + this.bearingAt(end - 1, count)) / 2;
    this.addView(node, from, end - from, nearest(((middle + 720) % 360) * 1e9) / 1e9);
  }

  private addView(node: i32, from: i32, length: i32, heading: f64): void {
    this.runFrom.push(from);
    this.runLength.push(length);
    this.headings.push(heading);
    this.pairCount += length + this.pairs.start[node + 1] - this.plumbFrom[node];
  }
}
