import type { Flat, Places, Walls } from "@wakeset/model";
import Flatbush from "flatbush";
import { placed } from "./space";

/** Whether walls stand between two rows of places. */
export type WallTest = (from: Places | null, fromRow: number, to: Places | null, toRow: number) => boolean;

const indexes = new WeakMap<Walls, Flatbush>();

function indexOf(walls: Walls): Flatbush {
  const { ends } = walls;
  const index = new Flatbush(ends.length / 4);
  for (let at = 0; at < ends.length; at += 4) {
    const [x, y, farX, farY] = ends.subarray(at, at + 4);
    index.add(Math.min(x, farX), Math.min(y, farY), Math.max(x, farX), Math.max(y, farY));
  }
  index.finish();
  indexes.set(walls, index);
  return index;
}

function flatOf(places: Places | null): Flat {
  return placed(places).flat ?? placed(places);
}

/** A ray is stopped where it passes from one side of a wall to the other, even through its very end. */
export function wallTest(walls: Walls | null, forRadio: boolean): WallTest {
  if (!walls || (forRadio && !walls.blocksRadio.includes(1))) return () => false;
  const { ends, blocksRadio, tolerance } = walls;
  const index = indexes.get(walls) ?? indexOf(walls);
  /** -1 or 1, or 0 on the line from p to q. */
  const sideOf = (px: number, py: number, qx: number, qy: number, x: number, y: number): number => {
    const area = (qx - px) * (y - py) - (qy - py) * (x - px);
    return Math.abs(area) > tolerance * Math.hypot(qx - px, qy - py) ? Math.sign(area) : 0;
  };
  return (from, fromRow, to, toRow) => {
    const [sx, sy, tx, ty] = [
      flatOf(from).x[fromRow],
      flatOf(from).y[fromRow],
      flatOf(to).x[toRow],
      flatOf(to).y[toRow],
    ];
    const near = index.search(
      Math.min(sx, tx) - tolerance,
      Math.min(sy, ty) - tolerance,
      Math.max(sx, tx) + tolerance,
      Math.max(sy, ty) + tolerance,
    );
    return near.some((wall) => {
      const [ax, ay, bx, by] = ends.subarray(4 * wall, 4 * wall + 4);
      const isCrossed = sideOf(ax, ay, bx, by, sx, sy) * sideOf(ax, ay, bx, by, tx, ty) < 0;
      return (
        isCrossed &&
        (!forRadio || blocksRadio[wall] > 0) &&
        sideOf(sx, sy, tx, ty, ax, ay) * sideOf(sx, sy, tx, ty, bx, by) <= 0
      );
    });
  };
}
