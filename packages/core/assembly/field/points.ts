import { Floats, gather, Ints } from "../base/arrays";

/** Places as columns. `z` is empty on flat ground. */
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

  select(order: Ints, count: i32): Points {
    return new Points(gather(this.x, order, count), gather(this.y, order, count), gather(this.z, order, count));
  }
}
