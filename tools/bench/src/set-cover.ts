// The two usual ways to choose among candidate sites: a greedy script, and the textbook set cover in a MILP solver.
import { solveModel, type ModelResult } from "./highs";

/** Takes the site that covers the most uncovered points until none is left, and then drops the redundant ones. */
export function countGreedily(pointsOf: number[][], pointCount: number): number {
  const seenBy = new Int32Array(pointCount);
  const chosen: number[][] = [];
  for (;;) {
    const gains = pointsOf.map((points) => points.filter((point) => seenBy[point] === 0).length);
    const best = Math.max(...gains);
    if (best === 0) break;
    chosen.push(pointsOf[gains.indexOf(best)]);
    for (const point of pointsOf[gains.indexOf(best)]) seenBy[point]++;
  }
  let count = chosen.length;
  for (const points of chosen) {
    if (points.some((point) => seenBy[point] === 1)) continue;
    for (const point of points) seenBy[point]--;
    count--;
  }
  return count;
}

export function solveSetCover(pointsOf: number[][], pointCount: number, seconds: number): ModelResult {
  const names = pointsOf.map((_, site) => `x${site}`);
  const rows = Array.from({ length: pointCount }, (): string[] => []);
  pointsOf.forEach((points, site) => points.forEach((point) => rows[point].push(names[site])));
  const covering = rows.filter((sites) => sites.length > 0).map((sites) => `${sites.join(" + ")} >= 1`);
  const model = ["Minimize", names.join(" + "), "Subject To", ...covering, "Binary", ...names, "End"];
  return solveModel(model.join("\n"), seconds);
}
