import { blank, Floats, Ints, sequence, zeros } from "../base/arrays";
import { Heap } from "../base/heap";
import { Pause } from "../base/pauses";
import { Vector } from "../base/vector";
import { Pairs } from "./pairs";
import { Sight } from "./sight";
import { Views } from "./views";

/** The tolerance, in degrees, by which the bearings in one view may exceed the sensor's field of view. */
const MARGIN: f64 = 1e-8;
/** The most views per sensor. A role stores the index of its view in 16 bits. */
const MAX_VIEWS = 65_000;

/**
 * Finds the headings worth considering for each directional sensor. With the sensor's targets sorted by bearing, a
 * *view* is a maximal run of consecutive targets that fits in the field of view. The view's heading is the middle of
 * the run.
 */
@final
export class Aiming {
  /**
   * Each node's pairs in order of bearing, starting at `pairs.start[node]`. Targets straight above or below the node
   * have no bearing, and come last, starting at `noBearingFrom[node]`.
   */
  private readonly sorted: Ints;
  private readonly bearings: Floats;
  private readonly noBearingFrom: Ints;
  private readonly byBearing: Heap;
  /** For each view: where its run begins among the node's sorted pairs, and the run's length. A run may wrap around. */
  private readonly runFrom: Vector<i32> = new Vector<i32>();
  private readonly runLength: Vector<i32> = new Vector<i32>();
  private readonly headings: Vector<f64> = new Vector<f64>();
  private pairCount: i64 = 0;

  /** `pairs` lists the targets that each node could sense if it faced them. */
  constructor(
    private readonly sight: Sight,
    private readonly pairs: Pairs,
    targetCount: i32,
  ) {
    this.sorted = sequence(pairs.count);
    this.bearings = blank<f64>(targetCount);
    this.noBearingFrom = blank<i32>(pairs.ownerCount);
    this.byBearing = new Heap(targetCount + 1);
  }

  /**
   * Returns null if the views would have more than `pairLimit` pairs in total, or a sensor would have too many views.
   */
  findViews(pairLimit: i32): Views | null {
    const first = zeros<i32>(this.pairs.ownerCount + 1);
    for (let node = 0; node < this.pairs.ownerCount; node++) {
      const angle = this.sight.aimedFovOf(node);
      this.noBearingFrom[node] = this.pairs.start[node];
      if (angle > 0) this.aim(node, this.sortByBearing(node), angle);
      else this.addView(node, 0, 0, NaN);
      Pause.after(50 * this.pairs.degree(node));
      first[node + 1] = this.headings.size;
      if (this.pairCount > pairLimit || first[node + 1] - first[node] > MAX_VIEWS) return null;
    }
    const views = new Views(first);
    views.headings = this.headings.toArray();
    return views;
  }

  /** Lists each view's targets, with the values copied from the node's pairs. */
  listPairs(views: Views): Pairs {
    const pairs = this.pairs;
    const seen = Pairs.withRoom(views.nodeOf.length, i32(this.pairCount));
    for (let view = 0, count = 0; view < views.nodeOf.length; view++) {
      const node = views.nodeOf[view];
      const first = pairs.start[node];
      const around = this.noBearingFrom[node] - first;
      const length = this.runLength.items[view];
      for (let i = 0; i < length + pairs.degree(node) - around; i++) {
        const pair = this.sorted[first + (i < length ? (this.runFrom.items[view] + i) % around : around + i - length)];
        seen.other[count] = pairs.other[pair];
        seen.value[count++] = pairs.value[pair];
      }
      Pause.after(4 * length);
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
    this.noBearingFrom[node] += count;
    return count;
  }

  @inline private bearingAt(index: i32, count: i32): f64 {
    return index < count ? this.bearings[index] : this.bearings[index - count] + 360;
  }

  /** Returns the end of the longest run that starts at `from` and fits the angle. The search begins at `end`. */
  private endOfRun(from: i32, end: i32, count: i32, angle: f64): i32 {
    while (end < from + count && this.bearingAt(end, count) - this.bearings[from] <= angle + MARGIN) end++;
    return end;
  }

  private aim(node: i32, count: i32, angle: f64): void {
    if (count == 0) return this.addView(node, 0, 0, 0);
    // If all the targets fit in one view, that view is the run that skips the widest gap between bearings.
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
    this.pairCount += length + this.pairs.start[node + 1] - this.noBearingFrom[node];
  }
}
