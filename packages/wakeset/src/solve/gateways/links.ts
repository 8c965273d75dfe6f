import { forEachRow, type Places, type Problem, type Steps, valueAt } from "@wakeset/model";
import type { Pace } from "../../base/pace";
import { withCore } from "../../core/modules";
import type { Request } from "../../core/request";
import { findLinks } from "../../core/run";
import { typical } from "../cover/cover";
import { Grid, onPlane, pick, type Points } from "../cover/grid";

/** Gives what one item is linked to. The result holds until the next call. */
export type Query = (item: number) => Int32Array;

/** The radio links of the *nodes*, which are the sensors that need a sink. Nodes and sinks are numbered in spatial order, which keeps searches in the cache. */
export interface Links {
  /** Each node's row among the sensors. */
  rows: Int32Array;
  /** Each sink's row among the sinks. */
  sinkRows: Int32Array;
  places: { nodes: Points; sinks: Points } | null;
  nodesOfSink: Query;
  sinksOfNode: Query;
  nodesOfNode: Query;
}

/** Links by distance alone, which are found when they are asked for and are never stored. */
async function linksByDistance(problem: Problem, rows: Int32Array, pace: Pace): Promise<Links> {
  const { sensors, sinks, network, radioRange } = problem;
  const near = sensors.places as Places;
  const sinkRanges = network.sinkRange ?? new Float64Array(sinks.count).fill(radioRange);
  const usual = typical(sinkRanges);
  const longest = sinkRanges.reduce((most, range) => Math.max(most, range), 0);
  const nodeGrid = await pace.run(Grid.of(onPlane(near, near), usual, rows));
  const sinkGrid = await pace.run(Grid.of(onPlane(sinks.places as Places, near), usual));
  const [nodePoints, sinkPoints] = [nodeGrid.points, sinkGrid.points];
  const sorted = nodeGrid.order;
  const { radioRange: own } = sensors;
  const nodeRanges = typeof own === "number" ? null : pick(own, sorted);
  const ranges = pick(sinkRanges, sinkGrid.order);
  const differing = ranges.some((range) => range < longest) ? ranges : null;
  return {
    rows: sorted,
    sinkRows: sinkGrid.order,
    places: { nodes: nodePoints, sinks: sinkPoints },
    nodesOfSink: (sink) => nodeGrid.near(sinkPoints, sink, ranges[sink], network.sinkRange ? null : nodeRanges),
    nodesOfNode: (node) => nodeGrid.near(nodePoints, node, valueAt(own, sorted[node]), nodeRanges),
    sinksOfNode: (node) =>
      sinkGrid.near(nodePoints, node, network.sinkRange ? longest : valueAt(own, sorted[node]), differing),
  };
}

/** Groups links by one end. `ownerOf` and `itemOf` number the two ends, and are -1 for a node of the wrong kind. */
function* adjacency(ends: Int32Array, ownerCount: number, ownerOf: Int32Array, itemOf: Int32Array): Steps<Query> {
  const start = new Int32Array(ownerCount + 1);
  const counts = (end: number): boolean => ownerOf[ends[end]] >= 0 && itemOf[ends[end ^ 1]] >= 0;
  yield* forEachRow(ends.length, (end) => counts(end) && start[ownerOf[ends[end]]]++);
  for (let owner = 1; owner <= ownerCount; owner++) start[owner] += start[owner - 1];
  const items = new Int32Array(start[ownerCount]);
  yield* forEachRow(ends.length, (end) => {
    if (counts(end)) items[--start[ownerOf[ends[end]]]] = itemOf[ends[end ^ 1]];
  });
  return (owner) => items.subarray(start[owner], start[owner + 1]);
}

/** Links that are measured, or that walls or ground may block. The core works them out. */
async function listedLinks(problem: Problem, rows: Int32Array, request: Request, pace: Pace): Promise<Links> {
  const { sensors, sinks } = problem;
  const ends = await withCore(request.module, (core) => findLinks(core, problem, request, pace));
  const grid =
    sensors.places && (await pace.run(Grid.of(onPlane(sensors.places, sensors.places), problem.radioRange, rows)));
  const sorted = grid?.order ?? rows;
  const nodeOf = new Int32Array(sensors.count + sinks.count).fill(-1);
  const sinkOf = nodeOf.slice();
  const sinkGrid =
    sensors.places &&
    sinks.places &&
    (await pace.run(Grid.of(onPlane(sinks.places, sensors.places), problem.radioRange)));
  const sinkRows = sinkGrid?.order ?? new Int32Array(sinks.count).map((_, row) => row);
  sinkRows.forEach((row, sink) => (sinkOf[sensors.count + row] = sink));
  sorted.forEach((row, node) => (nodeOf[row] = node));
  return {
    rows: sorted,
    sinkRows,
    places: grid && sinkGrid && { nodes: grid.points, sinks: sinkGrid.points },
    nodesOfSink: await pace.run(adjacency(ends, sinks.count, sinkOf, nodeOf)),
    sinksOfNode: await pace.run(adjacency(ends, rows.length, nodeOf, sinkOf)),
    nodesOfNode: await pace.run(adjacency(ends, rows.length, nodeOf, nodeOf)),
  };
}

/** The links of some sensors, which must not be forced off. */
export function linksOf(problem: Problem, rows: Int32Array, request: Request, pace: Pace): Promise<Links> {
  const isListed = problem.links ?? (problem.ground?.blocksRadio || problem.walls?.blocksRadio.includes(1));
  return isListed ? listedLinks(problem, rows, request, pace) : linksByDistance(problem, rows, pace);
}
