import { type Flat, forEachRow, type Steps } from "@wakeset/model";
import type { Pace } from "../../base/pace";
import { type Cover, sampleOf } from "./cover";

/** Estimates look at this many candidates. */
const SAMPLES = 128;
/** Candidates share a cell only if their costs are within this factor of each other. */
const COST_STEP = 1.2;
/** The size of the cells is corrected at most this often, and no further once the pairs are this near to their limit. */
const [MOST_CORRECTIONS, NEAR_ENOUGH] = [12, 0.7];

/** A division of items into groups, which are numbered in the order of their first members. */
export interface Partition {
  groupOf: Int32Array;
  count: number;
}

export type PlacedCover = Cover & { places: NonNullable<Cover["places"]> };

/** Groups points by square cells, whose corners are moved by `shift` cells. Points of different kinds never share a group. */
function* cellsOf({ x, y }: Flat, size: number, shift: number, kindOf: (point: number) => number): Steps<Partition> {
  const groupOf = new Int32Array(x.length);
  // An open hash table of each group's first point. A Map of a million keys would take longer than the search.
  const mask = (2 << (32 - Math.clz32(x.length))) - 1;
  const slots = new Int32Array(mask + 1).fill(-1);
  const cellAt = (coordinate: number): number => Math.floor(coordinate / size + shift);
  let count = 0;
  yield* forEachRow(x.length, (point) => {
    const across = cellAt(x[point]);
    const down = cellAt(y[point]);
    const kind = kindOf(point);
    const hash = Math.imul(Math.imul(across, 0x9e3779b1) ^ down ^ (kind << 20), 0x85ebca6b);
    let slot = (hash ^ (hash >>> 15)) & mask;
    let first = slots[slot];
    while (first >= 0 && (cellAt(x[first]) !== across || cellAt(y[first]) !== down || kindOf(first) !== kind))
      first = slots[(slot = (slot + 1) & mask)];
    if (first < 0) slots[slot] = point;
    groupOf[point] = first < 0 ? count++ : groupOf[first];
  });
  return { groupOf, count };
}

/** For each group, its member with the highest score. */
export async function bestOfEach(
  { groupOf, count }: Partition,
  scoreOf: (member: number) => number,
  pace: Pace,
): Promise<number[]> {
  const best = new Array<number>(count).fill(-1);
  const scores = new Float64Array(count);
  await pace.forEach(groupOf.length, (member) => {
    const group = groupOf[member];
    const score = scoreOf(member);
    if (best[group] >= 0 && score <= scores[group]) return;
    best[group] = member;
    scores[group] = score;
  });
  return best;
}

function distanceToFurthest(fromX: number, fromY: number, { x, y }: Flat, points: Int32Array): number {
  let most = 0;
  for (let i = 0; i < points.length; i++)
    most = Math.max(most, (x[points[i]] - fromX) ** 2 + (y[points[i]] - fromY) ** 2);
  return Math.sqrt(most);
}

/** Estimates from a sample of the candidates: the number of pairs, and how far a candidate usually reaches. */
export interface Survey {
  pairs: number;
  reach: number;
}

export async function surveyOf(cover: Cover, pace: Pace): Promise<Survey> {
  const sample = sampleOf(cover.costs.length, SAMPLES);
  const reaches = new Float64Array(sample.length);
  let pairs = 0;
  for (const [at, candidate] of sample.entries()) {
    const rows = cover.rowsOf(candidate);
    pairs += (rows.length * cover.costs.length) / sample.length;
    if (!cover.places) continue;
    const { rows: to, candidates: from } = cover.places;
    reaches[at] = distanceToFurthest(from.x[candidate], from.y[candidate], to, rows);
    if (pace.shouldYield) await pace.breathe();
  }
  const positive = reaches.filter((reach) => reach > 0).sort();
  return { pairs, reach: positive[positive.length >> 1] ?? 1 };
}

export interface Cells {
  rows: Partition;
  candidates: Partition;
}

export interface CellShape {
  /** The size of a row's cell from which the fitting begins. */
  size: number;
  /** The least size that a row's cell may have. */
  finest: number;
  /** A candidate's cell is this many times as wide as a row's. */
  ratio: number;
  shift: number;
  mostPairs: number;
}

/** About how many pairs there are between one candidate of each cell and the cells of rows. */
async function pairsBetween(cover: Cover, { rows, candidates }: Cells, pace: Pace): Promise<number> {
  const members = await bestOfEach(candidates, () => 0, pace);
  const sample = sampleOf(members.length, SAMPLES);
  const seenBy = new Int32Array(rows.count).fill(-1);
  let pairs = 0;
  for (const group of sample) {
    for (const row of cover.rowsOf(members[group])) {
      if (seenBy[rows.groupOf[row]] !== group) pairs++;
      seenBy[rows.groupOf[row]] = group;
    }
    await pace.breathe();
  }
  return (pairs * members.length) / sample.length;
}

/** About the finest cells between which there are at most `mostPairs` pairs. */
export async function fitCells(cover: PlacedCover, shape: CellShape, pace: Pace): Promise<Cells & { size: number }> {
  const { finest, ratio, shift, mostPairs } = shape;
  const costStep = Math.log(COST_STEP);
  const kinds = cover.costs.map((cost) => (cost > 0 ? Math.floor(Math.log(cost) / costStep) : -1e6));
  for (let { size } = shape, corrections = 0, hasFitted = false; ; corrections++) {
    const rows = await pace.run(cellsOf(cover.places.rows, size, shift, () => 0));
    const candidates = await pace.run(cellsOf(cover.places.candidates, ratio * size, shift, (at) => kinds[at]));
    const cells = { rows, candidates, size };
    const load = (await pairsBetween(cover, cells, pace)) / mostPairs;
    if (corrections === MOST_CORRECTIONS || (load <= 1 && (load >= NEAR_ENOUGH || hasFitted || size === finest)))
      return cells;
    hasFitted ||= load > 1;
    // Pairs fall with the fourth power of the size if cells are crowded, and more slowly if not.
    size = Math.max(finest, size * Math.max(0.5, (load / 0.85) ** (1 / 3.5)));
  }
}
