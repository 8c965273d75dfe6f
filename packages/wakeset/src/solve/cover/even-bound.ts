// The simplest lower bound: each candidate's cost is shared evenly among its rows, and each row pays the least share that
// it is offered. These payments are a feasible solution of the dual program. The core begins with the same bound, but it
// sees only a sample of the rows. On a regular lattice, a sample loses much of this bound, and little else can be proved.
import type { Pace } from "../../base/pace";
import { type Cover, sampleOf } from "./cover";

const SAMPLES = 16;

/** About what `evenBound` would give, from a sample of the rows. */
export async function estimateEvenBound(cover: Cover, pace: Pace): Promise<number> {
  const sample = sampleOf(cover.rowCount, SAMPLES);
  let sum = 0;
  for (const row of sample) {
    const candidates = cover.candidatesOf(row);
    let least = Infinity;
    await pace.forEach(candidates.length, (at) => {
      least = Math.min(least, cover.costs[candidates[at]] / cover.rowsOf(candidates[at]).length);
    });
    sum += least;
  }
  return (cover.quorum * cover.rowCount * sum) / sample.length;
}

/** Visits every pair once, and stores none. Each row must have a candidate. */
export async function evenBound(cover: Cover, pace: Pace): Promise<number> {
  const payments = new Float64Array(cover.rowCount).fill(Infinity);
  await pace.forEach(cover.costs.length, (candidate) => {
    const rows = cover.rowsOf(candidate);
    const share = cover.costs[candidate] / rows.length;
    for (let i = 0; i < rows.length; i++) payments[rows[i]] = Math.min(payments[rows[i]], share);
  });
  // The last factor allows for the rounding of a sum of millions of terms.
  return cover.quorum * payments.reduce((sum, payment) => sum + payment, 0) * (1 - 1e-8);
}
