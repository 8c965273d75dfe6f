import { Floats, gather, Ints } from "../base/arrays";

/** The output array of `sift` needs this many spare elements. */
export const SIFT_ROOM = 4;

/** A squared distance that is only used as a prefilter is multiplied by this, so that rounding loses no point. */
export const HAIR: f64 = 1 + 1e-9;
/** For each 4-bit mask, the indices of its set bits, padded to four. Used to compact the lanes of a SIMD vector. */
// prettier-ignore
const LANES_OF = memory.data<i32>([
  0, 0, 0, 0,  0, 0, 0, 0,  1, 0, 0, 0,  0, 1, 0, 0,  2, 0, 0, 0,  0, 2, 0, 0,  1, 2, 0, 0,  0, 1, 2, 0,
  3, 0, 0, 0,  0, 3, 0, 0,  1, 3, 0, 0,  0, 1, 3, 0,  2, 3, 0, 0,  0, 2, 3, 0,  1, 2, 3, 0,  0, 1, 2, 3,
], 16);

/** Coordinates, stored as one array per axis. `z` is empty for a two-dimensional field. */
@final
export class Points {
  constructor(
    readonly x: Floats,
    readonly y: Floats,
    readonly z: Floats,
  ) {}

  @inline get count(): i32 {
    return this.x.length;
  }

  @inline height(point: i32): f64 {
    return this.z.length ? this.z[point] : 0;
  }

  @inline squaredDistance(point: i32, x: f64, y: f64, z: f64): f64 {
    const dx = this.x[point] - x;
    const dy = this.y[point] - y;
    if (!this.z.length) return dx * dx + dy * dy;
    const dz = this.z[point] - z;
    return dx * dx + dy * dy + dz * dz;
  }

  /**
   * Appends to `found` the points from `first` up to `end` whose squared distance from (x, y, z) is at most `limit`.
   * Skips a point that is clearly beyond its own entry in `ranges`, or whose entry in `stamps` equals `stamp`. Returns
   * the new count. The loop does not branch on individual points, because such branches are often mispredicted.
   */
  @inline sift(
    first: i32,
    end: i32,
    x: f64,
    y: f64,
    z: f64,
    limit: f64,
    ranges: Floats | null,
    stamps: Ints | null,
    stamp: i32,
    found: Ints,
    count: i32,
  ): i32 {
    if (!ASC_FEATURE_SIMD) {
      for (let point = first; point < end; point++) {
        const square = this.squaredDistance(point, x, y, z);
        const isInRange = !ranges || square <= HAIR * ranges[point] * ranges[point];
        found[count] = point;
        count += i32(square <= limit && isInRange) & i32(!stamps || stamps[point] != stamp);
      }
    } else {
      const xs = changetype<usize>(this.x);
      const ys = changetype<usize>(this.y);
      const zs = this.z.length ? changetype<usize>(this.z) : 0;
      for (let point = first; point < end; point += 4) {
        const at = usize(point) << 3;
        let low = f64x2.add(Points.squaredOffsets(xs + at, x), Points.squaredOffsets(ys + at, y));
        let high = f64x2.add(Points.squaredOffsets(xs + at + 16, x), Points.squaredOffsets(ys + at + 16, y));
        if (zs) {
          low = f64x2.add(low, Points.squaredOffsets(zs + at, z));
          high = f64x2.add(high, Points.squaredOffsets(zs + at + 16, z));
        }
        let lanes =
          i64x2.bitmask(f64x2.le(low, f64x2.splat(limit))) | (i64x2.bitmask(f64x2.le(high, f64x2.splat(limit))) << 2);
        if (ranges) {
          const own = changetype<usize>(ranges) + at;
          lanes &= Points.lanesWithin(low, own) | (Points.lanesWithin(high, own + 16) << 2);
        }
        if (stamps)
          lanes &= ~i32x4.bitmask(i32x4.eq(v128.load(changetype<usize>(stamps) + (at >> 1)), i32x4.splat(stamp)));
        lanes &= (1 << min(4, end - point)) - 1;
        if (CHECKED) assert(count + SIFT_ROOM <= found.length);
        v128.store(
          changetype<usize>(found) + (usize(count) << 2),
          i32x4.add(i32x4.splat(point), v128.load(LANES_OF + (usize(lanes) << 4))),
        );
        count += popcnt(lanes);
      }
    }
    return count;
  }

  @inline private static lanesWithin(squares: v128, ranges: usize): i32 {
    return i64x2.bitmask(f64x2.le(squares, f64x2.mul(Points.squaredOffsets(ranges, 0), f64x2.splat(HAIR))));
  }

  @inline private static squaredOffsets(address: usize, from: f64): v128 {
    const offsets = f64x2.sub(v128.load(address), f64x2.splat(from));
    return f64x2.mul(offsets, offsets);
  }

  select(order: Ints, count: i32): Points {
    return new Points(gather(this.x, order, count), gather(this.y, order, count), gather(this.z, order, count));
  }
}
