import type { Flat } from "@wakeset/model";

/**
 * A covering problem whose pairs are not written out: choose the cheapest *candidates* so that each *row* is covered by
 * `quorum` of them. For gateways, the candidates are the sinks and the rows are the nodes.
 */
export interface Cover {
  rowCount: number;
  quorum: number;
  /** By candidate, in the solvers' units. */
  costs: Float64Array;
  /** Where the rows and the candidates lie on a plane. Without places, the problem cannot be coarsened. */
  places: { rows: Flat; candidates: Flat } | null;
  /** For a certificate: each candidate's and each row's position in the scenario, as sinks and sensors or else as sensors and targets. */
  origin: { candidates: Int32Array; rows: Int32Array; isOfSinks: boolean };
  /** A number that is larger for a candidate that probably covers more than its neighbours, such as its range. */
  strength(candidate: number): number;
  /** A whole number that is smaller for a row that probably has fewer candidates than its neighbours. */
  ease(row: number): number;
  /** The result of either query holds only until the next call of the same query. */
  rowsOf(candidate: number): Int32Array;
  candidatesOf(row: number): Int32Array;
}

/** Chosen candidates, rising, that cover every row. The bound is on the cost of any such choice. */
export interface Choice {
  chosen: number[];
  lowerBound: number | null;
}

export function costOf({ costs }: Cover, chosen: number[]): number {
  return chosen.reduce((sum, candidate) => sum + costs[candidate], 0);
}

/** Up to `most` indices below `count`, spread over all of them without a period that could match the input's. */
export function sampleOf(count: number, most: number): number[] {
  if (count <= most) return Array.from({ length: count }, (_, index) => index);
  return Array.from({ length: most }, (_, step) => Math.floor(((step + ((step * 0.618034) % 1)) * count) / most));
}

/** The median of a small sample. */
export function typical(values: Float64Array): number {
  const sample = Float64Array.from(sampleOf(values.length, 15), (at) => values[at]).sort();
  return sample[sample.length >> 1] ?? 1;
}
