import { hasAimed, type Outcome, type Problem, SENSE, valueAt } from "@wakeset/model";
import { checkBound } from "../../base/bounds";
import type { Pace } from "../../base/pace";
import type { Request } from "../../core/request";
import type { Run } from "../../core/run";
import { surveyOf } from "../cover/cells";
import { indicesWhere } from "../cover/lists";
import { isDense } from "../cover/solve-cover";
import { linksOf } from "./links";
import { meshOf, starOf } from "./reach";
import { chooseSites } from "./siting";

/** Whether the sinks are all that a plan chooses, and a hop limit alone says which nodes each can serve. */
function isCoverBySinks(problem: Problem): boolean {
  const { sensors, targets, sinks, network, budget, quotas } = problem;
  if (targets.count > 0 || sinks.count === 0 || !network.sinkCost || typeof sensors.force === "number") return false;
  if (budget !== null || quotas.length > 0 || hasAimed(problem)) return false;
  // A free sensor could relay, and a capacity would make a route depend on the routes of others.
  return network.maxHops === 1 || (network.maxHops < Infinity && !network.sinkCapacity && !sensors.force.includes(0));
}

/**
 * Places gateways for nodes that are all awake, by solving a covering problem in which the sinks cover the nodes. Returns
 * null where the core's search of the routes does better. `prove` is given for the algorithm "exact".
 */
export async function solveForNodes(
  problem: Problem,
  request: Request,
  pace: Pace,
  prove?: Run,
): Promise<Outcome | null> {
  if (!isCoverBySinks(problem)) return null;
  const { sensors, network } = problem;
  const { prices } = request;
  const rows = indicesWhere(sensors.count, (row) => valueAt(sensors.force, row) > 0);
  await pace.breathe();
  const links = await linksOf(problem, rows, request, pace);
  const reach =
    network.maxHops === 1
      ? starOf(problem, links, prices.sinkCost)
      : await meshOf(problem, links, prices.sinkCost, pace);
  if (!reach) return null;
  // The core's search packs full sinks more tightly, and its repair keeps the earlier routes.
  const suitsCore = network.sinkCapacity ?? (!prove && request.start);
  const survey = await surveyOf(reach.cover, pace);
  if (isDense(survey, request) ? !links.places && reach.mesh : suitsCore) return null;

  const ofNodes = rows.reduce((sum, row) => sum + valueAt(prices.cost, row), 0);
  const report = (cost: number, bound: number | null): void =>
    pace.isWatched ? pace.report(ofNodes + cost, bound === null ? null : ofNodes + bound) : undefined;
  const { sinks, cost, lowerBound, nextNodes } = await chooseSites({
    ...reach,
    survey,
    problem,
    links,
    request,
    pace,
    run: prove,
    report,
  });
  checkBound(lowerBound ?? 0, cost, prices.slack);
  return {
    rows,
    roles: new Uint8Array(rows.length).fill(SENSE),
    nextNodes: rows.map((row) => nextNodes[row]),
    sinks,
    gains: new Float64Array(),
    reasons: new Uint8Array(),
    bestGains: new Float64Array(),
    lowerBound: lowerBound === null ? null : (ofNodes + lowerBound) * (prices.isWhole ? 1 : 1 - 1e-12),
    isOptimal: lowerBound !== null && cost - lowerBound <= prices.slack,
  };
}
