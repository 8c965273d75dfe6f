import type { Outcome, Problem } from "@wakeset/model";
import type { Pace } from "../../base/pace";
import { noRoomError, noRouteError } from "../../core/refusal";
import type { Request } from "../../core/request";
import type { Cover } from "../cover/cover";
import { pick } from "../cover/grid";
import { indicesWhere } from "../cover/lists";
import { type CoverTask, solveCover } from "../cover/solve-cover";
import { Tally } from "../cover/tally";
import type { Links } from "./links";
import { Loads } from "./loads";
import type { Reach } from "./reach";

/** Free sinks are always open. Beyond this many pairs with the nodes, they are only candidates like the others. */
const MOST_FREE_PAIRS = 50_000_000;
/** If sinks have capacities, the cover gets this share of a time limit, and filling the sinks the rest. */
const COVER_SHARE = 0.7;

/** The sinks and the routes for some awake sensors. The cost and its bound are those of the sinks alone, in units. */
export interface Sites extends Pick<Outcome, "lowerBound"> {
  sinks: Int32Array;
  cost: number;
  /** By sensor's row. */
  nextNodes: Int32Array;
}

export interface SitingTask extends Reach, Pick<CoverTask, "survey" | "run" | "report"> {
  problem: Problem;
  links: Links;
  request: Request;
  pace: Pace;
}

/** The least that sinks with room for all the nodes could cost, if the last sink could be bought in part. */
function capacityBound(costs: Float64Array, capacities: Float64Array, nodeCount: number, isWhole: boolean): number {
  const roomByPrice = new Map<number, number>();
  costs.forEach((cost, sink) => {
    const room = Math.min(nodeCount, capacities[sink]);
    roomByPrice.set(cost / room, (roomByPrice.get(cost / room) ?? 0) + room);
  });
  let [bound, left] = [0, nodeCount];
  for (const price of Float64Array.from(roomByPrice.keys()).sort()) {
    const taken = Math.min(left, roomByPrice.get(price) ?? 0);
    [bound, left] = [bound + taken * price, left - taken];
  }
  return isWhole ? Math.ceil(bound * (1 - 1e-12)) : bound * (1 - 1e-12);
}

async function freeSinks({ cover, pace }: SitingTask): Promise<number[]> {
  const free: number[] = [];
  for (let sink = cover.costs.indexOf(0), pairs = 0; sink >= 0; sink = cover.costs.indexOf(0, sink + 1)) {
    const { length } = cover.rowsOf(sink);
    if (length > 0) free.push(sink);
    if ((pairs += length) > MOST_FREE_PAIRS) return [];
    if (pace.shouldYield) await pace.breathe();
  }
  return free;
}

/** The first plan keeps the sinks of an earlier plan, and adds others only for what those cannot serve. */
async function firstChoice(task: SitingTask, cover: Cover, free: number[]): Promise<number[]> {
  const { problem, links, request, pace } = task;
  const earlier = request.start?.roles.subarray(problem.sensors.count) ?? [];
  const tally = new Tally(cover, pace);
  await tally.addAll([
    ...free,
    ...[...(request.start ? links.sinkRows.keys() : [])].filter((sink) => earlier[links.sinkRows[sink]]),
  ]);
  const stranded = await tally.complete();
  if (stranded >= 0) throw noRouteError(problem, links.rows[stranded]);
  // An earlier sink that no node's reach needs may be needed for its room.
  if (!request.start || !problem.network.sinkCapacity) await tally.dropSpare();
  return tally.chosen;
}

/** Each node's next hop on a route of the fewest hops, given the sinks of the nodes that are linked to one. */
function routesOf({ problem, links, mesh }: SitingTask, sinkOf: Int32Array): Int32Array {
  const { rows } = links;
  const nextNodes = new Int32Array(problem.sensors.count);
  const beside = indicesWhere(rows.length, (node) => sinkOf[node] >= 0);
  (mesh?.spread(beside, Infinity) ?? beside).forEach((node, at) => {
    nextNodes[rows[node]] =
      mesh && sinkOf[node] < 0 ? rows[mesh.cameFrom[at]] : problem.sensors.count + links.sinkRows[sinkOf[node]];
  });
  return nextNodes;
}

/** Chooses the sinks for nodes that are all awake, as a covering problem. Only a star may have capacities. */
export async function chooseSites(task: SitingTask): Promise<Sites> {
  const { problem, cover, survey, links, request, pace, run } = task;
  const sinkCapacity = problem.network.sinkCapacity && pick(problem.network.sinkCapacity, links.sinkRows);
  const free = await freeSinks(task);
  const { chosen, lowerBound } = await solveCover({
    ...{ cover, survey, request, run },
    chooseFirst: (own) => firstChoice(task, own, free),
    keepsFirst: request.start !== null && !run,
    // A cover is not yet a plan if the sinks can fill up.
    ...(sinkCapacity ? { pace: pace.part(COVER_SHARE, request.prices) } : { pace, report: task.report }),
  });
  const loads = new Loads(links, cover.costs, sinkCapacity, pace);
  await loads.open([...new Set([...free, ...chosen])]);
  const crowd = sinkCapacity && (await loads.serveAll());
  if (crowd) throw noRoomError(problem, links.rows[crowd.node], crowd.count, crowd.room);

  let sinks = [
    ...indicesWhere(cover.costs.length, (sink) => loads.isOpen[sink] && (cover.quorum > 1 || loads.loads[sink] > 0)),
  ];
  if (cover.quorum > 1) {
    const tally = new Tally(cover, pace);
    await tally.addAll(sinks);
    await tally.dropSpare(sinks.filter((sink) => loads.loads[sink] === 0));
    sinks = tally.chosen;
  }
  const ofRoom =
    sinkCapacity && cover.rowCount > 0
      ? capacityBound(cover.costs, sinkCapacity, cover.rowCount, request.prices.isWhole)
      : 0;
  await pace.breathe();
  return {
    sinks: Int32Array.from(sinks, (sink) => links.sinkRows[sink]).sort(),
    cost: sinks.reduce((sum, sink) => sum + cover.costs[sink], 0),
    lowerBound: lowerBound === null ? null : Math.max(lowerBound, ofRoom),
    nextNodes: routesOf(task, loads.sinkOf),
  };
}
