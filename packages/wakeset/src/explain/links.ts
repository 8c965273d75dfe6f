// The links among a plan's sensors that decide what one failure cuts off.
import type { Problem } from "@wakeset/model";
import { linkTest, neighbourFinder, pointAt, Space } from "@wakeset/reference";

const SAMPLED_SENSORS = 50;

/** Without the sinks' ranges, a search among the sensors looks no further than their own radios reach. */
function finderAmong(problem: Problem, rows: number[]): (row: number) => number[] {
  const find = neighbourFinder({ ...problem, network: { ...problem.network, sinkRange: null } }, rows);
  return (row) => find(row).filter((other) => other !== row);
}

/** By row, each sensor's parent in a breadth-first forest that uses no link of `other`. A root has -1. */
function forestOf(problem: Problem, rows: number[], other?: Int32Array): Int32Array {
  const { sensors, radioRange } = problem;
  const parent = new Int32Array(sensors.count).fill(-1);
  if (!sensors.places) return parent;
  const areLinked = linkTest(problem);
  const space = new Space(rows, sensors.places, radioRange);
  const isReached = new Uint8Array(rows.length);
  for (let root = 0; root < rows.length; root++) {
    const queue = isReached[root] ? [] : [space.rows[root]];
    isReached[root] = 1;
    for (const row of queue)
      for (const slot of space.found.subarray(
        0,
        space.within(...pointAt(sensors.places, row), radioRange, isReached),
      )) {
        const found = space.rows[slot];
        if (other?.[found] === row || other?.[row] === found || !areLinked(row, found)) continue;
        isReached[slot] = 1;
        parent[found] = row;
        queue.push(found);
      }
  }
  return parent;
}

/** With a hop limit, the lengths of routes matter, and with leaves their directions. Measured links are few anyway. */
function needsAllLinks({ network, links }: Problem): boolean {
  return network.maxHops < Infinity || network.leaves !== null || links !== null;
}

/**
 * For each of some sensors, its neighbours among them, by row. Where only connectivity matters, two breadth-first
 * forests stand for all links, since they fall apart at the same single failures.
 */
export function linksAmong(problem: Problem, rows: number[]): number[][] {
  if (problem.network.maxHops === 1) return rows.map(() => []);
  if (needsAllLinks(problem)) return rows.map(finderAmong(problem, rows));
  const first = forestOf(problem, rows);
  const lists = new Map(rows.map((row): [number, number[]] => [row, []]));
  for (const parent of [first, forestOf(problem, rows, first)])
    for (const row of rows.filter((own) => parent[own] >= 0)) {
      lists.get(row)?.push(parent[row]);
      lists.get(parent[row])?.push(row);
    }
  return [...lists.values()];
}

/** About how many entries `linksAmong` would give. */
export function estimateLinks(problem: Problem, rows: number[]): number {
  if (problem.sinks.count === 0 || problem.network.maxHops === 1 || !needsAllLinks(problem)) return rows.length;
  const stride = Math.ceil(rows.length / SAMPLED_SENSORS);
  return stride * rows.filter((_, at) => at % stride === 0).flatMap(finderAmong(problem, rows)).length;
}
