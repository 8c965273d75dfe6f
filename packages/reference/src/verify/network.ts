import { listsSinks, nodeOf, type Plan, type Problem, show } from "@wakeset/model";
import { linkedToEnough } from "../field/radio";
import type { Awake, Report } from "./awake";

/** Where each awake sensor's route ends, as a sink counted from 0, and after how many hops. Broken routes end at -1. */
export function routeEnds(problem: Problem, awake: Awake): { sinks: Int32Array; hops: Int32Array } {
  const next = awake.sensors.map((sensor) => (sensor.next === null ? -1 : nodeOf(problem, sensor.next)));
  const [sinks, hops] = [new Int32Array(next.length).fill(-1), new Int32Array(next.length)];
  for (let start = 0; start < next.length; start++) {
    const walked: number[] = [];
    for (let place = start; place >= 0 && hops[place] === 0; place = awake.placeOf(next[place])) {
      hops[place] = 1;
      walked.push(place);
    }
    for (const place of walked.reverse()) {
      const above = awake.placeOf(next[place]);
      sinks[place] = above >= 0 ? sinks[above] : Math.max(-1, next[place] - problem.sensors.count);
      if (above >= 0) hops[place] = hops[above] + 1;
    }
  }
  return { sinks, hops };
}

/** How many routes end at each sink. */
function sinkLoads(problem: Problem, awake: Awake): Int32Array {
  const loads = new Int32Array(problem.sinks.count);
  for (const sink of routeEnds(problem, awake).sinks) if (sink >= 0) loads[sink]++;
  return loads;
}

export function checkNetwork(problem: Problem, awake: Awake, report: Report): void {
  const { maxHops, leaves, sinkCapacity } = problem.network;
  const ends = maxHops < Infinity ? routeEnds(problem, awake) : null;
  awake.sensors.forEach(({ id, next }, place) => {
    if (ends && ends.sinks[place] >= 0 && ends.hops[place] > maxHops)
      report(`the route from sensor ${show(id)} has ${ends.hops[place]} hops, but maxHops is ${maxHops}`);
    if (leaves && next !== null && leaves[nodeOf(problem, next)])
      report(`sensor ${show(next)} is a leaf, but forwards for ${show(id)}`);
  });
  if (!sinkCapacity) return;
  sinkLoads(problem, awake).forEach((load, sink) => {
    if (load > sinkCapacity[sink])
      report(
        `sink ${show(problem.sinks.ids.at(sink))} serves ${load} sensors, but its capacity is ${sinkCapacity[sink]}`,
      );
  });
}

/** The sinks at which a route ends and, with `minSinks`, any others that the plan lists. They are counted from 0. */
export function sinksInUse(problem: Problem, plan: Plan, awake: Awake): number[] {
  const listed = new Set(
    problem.network.minSinks === null ? [] : plan.sinks?.map(({ id }) => problem.sinks.ids.rowOf(id)),
  );
  const loads = sinkLoads(problem, awake);
  return [...loads.keys()].filter((sink) => loads[sink] > 0 || listed.has(sink));
}

/** Each awake sensor is linked to `minSinks` of these sinks. A single link is checked with the routes. */
export function checkMinSinks(problem: Problem, sinks: number[], awake: Awake, report: Report): void {
  const { minSinks } = problem.network;
  if (minSinks === null || minSinks === 1 || problem.sinks.count === 0) return;
  const nodes = sinks.map((sink) => problem.sensors.count + sink);
  const served = new Set(linkedToEnough(problem, awake.rows, nodes));
  awake.sensors.forEach(({ id }, place) => {
    if (!served.has(awake.rows[place])) report(`sensor ${show(id)} is linked to fewer than ${minSinks} sinks in use`);
  });
}

/** The plan's list of sinks says what its routes do. */
export function checkSinkList(problem: Problem, plan: Plan, awake: Awake, report: Report): void {
  if (!listsSinks(problem)) return;
  if (!plan.sinks) return report("the plan does not list its sinks");
  const loads = sinkLoads(problem, awake);
  const used = sinksInUse(problem, plan, awake);
  used.forEach((sink, index) => {
    const [id, stated] = [problem.sinks.ids.at(sink), plan.sinks?.[index]];
    if (stated?.id !== id) report(`sink ${show(id)} is in use, and should stand at position ${index} of the sinks`);
    else if (stated.load !== loads[sink]) report(`sink ${show(id)} serves ${loads[sink]} sensors, not ${stated.load}`);
  });
  for (const { id } of plan.sinks.slice(used.length)) report(`sink ${show(id)} is listed past the sinks in use`);
  checkMinSinks(problem, used, awake, report);
}
