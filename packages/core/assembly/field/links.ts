import { blank, filled, Ints, invert } from "../base/arrays";
import { Edges } from "../base/graph";
import { Heap } from "../base/heap";
import { Pause } from "../base/pauses";
import { Input, Setting } from "../wire";
import { Grid } from "./grid";
import { Points, SIFT_ROOM } from "./points";
import { Request } from "./request";
import { Walls } from "./walls";

const RANGE_SAMPLES = 15;

/**
 * Lists the links explicitly, for fields in which a single range does not determine them. Each link is found from the
 * end with the shorter range, so one long-range radio costs no more than its own links. A sink with a range of its own
 * finds all its links itself. Returns null if the number of links exceeds the limit.
 */
export function listLinks(request: Request, points: Points, nodeRow: Ints, walls: Walls | null): Edges | null {
  const count = points.count;
  const limit = request.count(Setting.pairLimit);
  const ranges = filled<f64>(count, request.setting(Setting.radioRange));
  const own = request.column(Input.radioRange);
  for (let node = 0; node < count && own.length > 0; node++) ranges[node] = min(ranges[node], own[nodeRow[node]]);
  const sensorCount = request.count(Setting.sensorCount);
  const sinkRanges = request.column(Input.sinkRange);
  for (let node = 0; node < count && sinkRanges.length > 0; node++)
    if (nodeRow[node] >= sensorCount) ranges[node] = sinkRanges[nodeRow[node] - sensorCount];
  // With one hop, no route has a link between two sensors.
  const isStar = request.setting(Setting.maxHops) == 1;
  const sinksFindLinks = isStar || sinkRanges.length > 0;

  const sample = new Heap(RANGE_SAMPLES + 1);
  for (let i = 0; i < RANGE_SAMPLES; i++) sample.push(ranges[i32((i64(i) * count) / RANGE_SAMPLES)], i);
  while (sample.size > 1 + (RANGE_SAMPLES >> 1)) sample.pop();
  const grid = Grid.over(points, sample.leastKey);

  const slots = blank<i32>(count + SIFT_ROOM);
  const links = new Edges(4 * count);
  for (let node = 0; node < count && links.count <= limit; node++) {
    const isSink = nodeRow[node] >= sensorCount;
    if (isStar && !isSink) continue;
    Pause.after(20);
    const x = points.x[node];
    const y = points.y[node];
    const z = points.height(node);
    for (let i = grid.within(x, y, z, ranges[node], null, slots) - 1; i >= 0; i--) {
      Pause.after(walls ? 100 : 4);
      const other = grid.order[slots[i]];
      if (sinksFindLinks && nodeRow[other] >= sensorCount) continue;
      const isFoundHere = ranges[other] > ranges[node] || (ranges[other] == ranges[node] && other < node);
      if (!isFoundHere && !(sinksFindLinks && isSink)) continue;
      const range = isSink && sinkRanges.length > 0 ? ranges[node] : min(ranges[node], ranges[other]);
      if (!(sqrt(points.squaredDistance(other, x, y, z)) < range)) continue;
      if (!walls || !walls.parts(nodeRow[node], nodeRow[other])) links.add(node, other);
    }
  }
  return links.count <= limit ? links : null;
}

/** The links that the request lists. */
export function readLinks(request: Request, nodeRow: Ints): Edges {
  const ends = request.column(Input.linkEnds);
  const nodeOf = invert(nodeRow);
  const links = new Edges(ends.length >> 1);
  for (let i = 0; i < ends.length; i += 2) {
    Pause.after(4);
    links.add(nodeOf[i32(ends[i])], nodeOf[i32(ends[i + 1])]);
  }
  return links;
}
