import type { Flat } from "@wakeset/model";
import Flatbush from "flatbush";

/** Straight pieces of walls or outlines, indexed by place. Piece i runs from (`ends[4i]`, `ends[4i + 1]`) to (`ends[4i + 2]`, `ends[4i + 3]`). */
export class Segments {
  private readonly index: Flatbush | null;

  constructor(private readonly ends: ArrayLike<number>) {
    this.index = ends.length > 0 ? new Flatbush(ends.length / 4) : null;
    for (let piece = 0; piece < ends.length / 4; piece++) {
      const [x, y, dx, dy] = this.vector(piece);
      this.index?.add(x + Math.min(0, dx), y + Math.min(0, dy), x + Math.max(0, dx), y + Math.max(0, dy));
    }
    this.index?.finish();
  }

  static of(lines: Flat[]): Segments {
    const ends: number[] = [];
    for (const { x, y } of lines) for (let i = 1; i < x.length; i++) ends.push(x[i - 1], y[i - 1], x[i], y[i]);
    return new Segments(ends);
  }

  /** Whether some piece passes within a distance of a point. */
  touches(x: number, y: number, tolerance: number): boolean {
    return this.near(x, y, tolerance).some(([fromX, fromY, dx, dy]) => {
      const share = Math.max(0, Math.min(1, ((x - fromX) * dx + (y - fromY) * dy) / (dx * dx + dy * dy) || 0));
      return Math.hypot(fromX + share * dx - x, fromY + share * dy - y) <= tolerance;
    });
  }

  /** How far a ray goes from a point on one piece, in a direction of length 1, until it meets another. The limit is `farthest`. */
  clearance(x: number, y: number, towardX: number, towardY: number, farthest: number): number {
    return this.near(x, y, farthest).reduce((least, [fromX, fromY, dx, dy]) => {
      const cross = towardX * dy - towardY * dx;
      const distance = ((fromX - x) * dy - (fromY - y) * dx) / cross;
      const share = ((fromX - x) * towardY - (fromY - y) * towardX) / cross;
      return share >= 0 && share <= 1 && distance > 1e-9 * Math.hypot(dx, dy) ? Math.min(least, distance) : least;
    }, farthest);
  }

  private near(x: number, y: number, reach: number): number[][] {
    return this.index?.search(x - reach, y - reach, x + reach, y + reach).map((piece) => this.vector(piece)) ?? [];
  }

  private vector(piece: number): number[] {
    const [{ ends }, at] = [this, 4 * piece];
    return [ends[at], ends[at + 1], ends[at + 2] - ends[at], ends[at + 3] - ends[at + 1]];
  }
}
