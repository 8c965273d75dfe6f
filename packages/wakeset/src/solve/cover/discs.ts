import { type Outcome, type Places, type Problem, REASONS, SENSE, valueAt } from "@wakeset/model";
import { checkBound } from "../../base/bounds";
import type { Pace } from "../../base/pace";
import type { Request } from "../../core/request";
import { surveyOf } from "./cells";
import { type Cover, typical } from "./cover";
import { Grid, onPlane, pick } from "./grid";
import { indicesWhere } from "./lists";
import { solveCover } from "./solve-cover";
import { Tally } from "./tally";

/** The least number above a positive one. A sensor detects at exactly its range, and the grid finds what is strictly closer. */
function justAbove(value: number): number {
  const bits = new BigInt64Array(Float64Array.of(value).buffer);
  if (value < Infinity) bits[0]++;
  return new Float64Array(bits.buffer)[0];
}

/** Solves a problem of plain discs, with no routes and no other question, as a covering problem whose pairs are not written out. */
export async function solveForDiscs(problem: Problem, request: Request, pace: Pace): Promise<Outcome> {
  const { sensors, targets } = problem;
  const { prices } = request;
  const near = sensors.places as Places;
  const ranges = new Float64Array(sensors.count);
  if (typeof sensors.range === "number") ranges.fill(justAbove(sensors.range));
  else await pace.forEach(sensors.count, (row) => (ranges[row] = justAbove(valueAt(sensors.range, row))));
  const [usual, longest] = [typical(ranges), ranges.reduce((most, range) => Math.max(most, range), 0)];
  const sites = await pace.run(Grid.of(onPlane(near, near), usual));
  const siteRanges = pick(ranges, sites.order);
  const ownRanges = typeof sensors.range === "number" ? null : siteRanges;
  await pace.breathe();
  const all = onPlane(targets.places as Places, near);
  const reasons = new Uint8Array(targets.count);
  await pace.forEach(targets.count, (row) => {
    if (sites.near(all, row, longest, ownRanges).length === 0) reasons[row] = REASONS.indexOf("out-of-range");
  });
  const coverable = indicesWhere(targets.count, (row) => !reasons[row]);
  const points = await pace.run(Grid.of(all, usual, coverable));
  const cover: Cover = {
    rowCount: coverable.length,
    quorum: 1,
    costs: ranges.map((_, slot) => valueAt(prices.cost, sites.order[slot])),
    places: {
      rows: { x: points.points.across, y: points.points.down },
      candidates: { x: sites.points.across, y: sites.points.down },
    },
    origin: { candidates: sites.order, rows: points.order, isOfSinks: false },
    strength: (site) => siteRanges[site],
    ease: () => 0,
    rowsOf: (site) => points.near(sites.points, site, siteRanges[site], null),
    candidatesOf: (row) => sites.near(points.points, row, longest, ownRanges),
  };
  const chooseFirst = async (own: Cover): Promise<number[]> => {
    const tally = new Tally(own, pace);
    await tally.complete();
    await tally.dropSpare();
    return tally.chosen;
  };
  const report = (cost: number, bound: number | null): void => (pace.isWatched ? pace.report(cost, bound) : undefined);
  const { chosen, lowerBound } = await solveCover({
    cover,
    request,
    pace,
    survey: await surveyOf(cover, pace),
    chooseFirst,
    keepsFirst: false,
    report,
  });
  const rows = Int32Array.from(chosen, (site) => sites.order[site]).sort();
  const cost = rows.reduce((sum, row) => sum + valueAt(prices.cost, row), 0);
  checkBound(lowerBound ?? 0, cost, prices.slack);
  return {
    rows,
    roles: new Uint8Array(rows.length).fill(SENSE),
    nextNodes: new Int32Array(rows.length).fill(-1),
    gains: new Float64Array(targets.count).map((_, row) => (reasons[row] ? 0 : Infinity)),
    reasons,
    bestGains: new Float64Array(targets.count),
    lowerBound,
    isOptimal: lowerBound !== null && cost - lowerBound <= prices.slack,
  };
}
