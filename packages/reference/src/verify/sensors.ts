import { hasAimed, isAimed, nodeOf, type Plan, type Problem, show, valueAt } from "@wakeset/model";
import { linkTest } from "../field/radio";
import { Awake, type Report } from "./awake";
import { sinksInUse } from "./network";

export function checkRoles({ sensors }: Problem, plan: Pick<Plan, "active">, report: Report): Awake {
  const awake = new Awake(sensors.count);
  let lastRow = -1;
  for (const active of plan.active) {
    const row = sensors.ids.rowOf(active.id);
    if (row < 0) report(`sensor ${show(active.id)} is not in the scenario`);
    else if (awake.has(row)) report(`sensor ${show(active.id)} is listed twice`);
    else if (valueAt(sensors.force, row) < 0) report(`sensor ${show(active.id)} is forced off but awake`);
    else awake.add(row, active);
    if (row >= 0 && row < lastRow) report(`sensor ${show(active.id)} is out of input order`);
    if (row >= 0) lastRow = row;
  }
  for (let row = 0; row < sensors.count && sensors.force !== 0; row++) {
    if (valueAt(sensors.force, row) > 0 && !awake.senses(row))
      report(`sensor ${show(sensors.ids.at(row))} is forced on but does not sense`);
  }
  return awake;
}

export function checkRoutes(problem: Problem, awake: Awake, report: Report): void {
  if (problem.sinks.count === 0) {
    for (const { id, next } of awake.sensors)
      if (next !== null) report(`sensor ${show(id)} has a next hop, but there are no sinks`);
    return;
  }
  const areLinked = linkTest(problem);
  const nextPlace = new Int32Array(awake.rows.length).fill(-1);
  awake.sensors.forEach(({ id, next }, place) => {
    const hop = next === null ? -1 : nodeOf(problem, next);
    if (hop < problem.sensors.count && !awake.has(hop))
      report(`sensor ${show(id)} has no route: its next hop ${show(next)} is neither awake nor a sink`);
    else if (!areLinked(awake.rows[place], hop))
      report(`sensor ${show(id)} has no radio link to its next hop ${show(next)}`);
    else nextPlace[place] = awake.placeOf(hop);
  });
  const firstWalkThrough = new Int32Array(nextPlace.length).fill(-1);
  for (let start = 0; start < nextPlace.length; start++) {
    if (firstWalkThrough[start] >= 0) continue;
    let place = start;
    for (; place >= 0 && firstWalkThrough[place] < 0; place = nextPlace[place]) firstWalkThrough[place] = start;
    if (place >= 0 && firstWalkThrough[place] === start)
      report(`the route through sensor ${show(awake.sensors[place].id)} runs in a loop`);
  }
}

export function checkGroups({ quotas }: Problem, awake: Awake, report: Report): void {
  quotas.forEach(({ rows, most }, index) => {
    const count = rows.filter((row) => awake.has(row)).length;
    if (count > most) report(`groups[${index}] has ${count} sensors awake, but allows ${most}`);
  });
}

/** The problem with the sensors facing as the plan aims them. */
export function aimedAs(problem: Problem, awake: Awake, report: Report): Problem {
  if (!hasAimed(problem)) return problem;
  const heading = new Float64Array(problem.sensors.count).map((_, row) => valueAt(problem.sensors.heading, row));
  for (const [place, row] of awake.rows.entries()) {
    const active = awake.sensors[place];
    if (active.role !== "sense" || !isAimed(problem, row)) continue;
    if (active.heading === undefined) report(`sensor ${show(active.id)} senses, but is given no heading`);
    heading[row] = active.heading ?? 0;
  }
  return { ...problem, sensors: { ...problem.sensors, heading } };
}

export function checkCost(problem: Problem, plan: Plan, awake: Awake, report: Report): void {
  const { sensors, budget } = problem;
  const { sinkCost } = problem.network;
  const ofSinks = sinkCost ? sinksInUse(problem, plan, awake).reduce((sum, sink) => sum + sinkCost[sink], 0) : 0;
  const cost = awake.sensors.reduce(
    (sum, { role }, place) => sum + valueAt(role === "sense" ? sensors.cost : sensors.relayCost, awake.rows[place]),
    ofSinks,
  );
  const slack = 1e-9 * cost;
  if (Math.abs(plan.cost - cost) > slack)
    report(
      `the cost is given as ${plan.cost}, but the awake sensors${sinkCost ? " and their sinks" : ""} cost ${cost}`,
    );
  if (budget !== null && cost > budget + slack) report(`the cost ${cost} is over the budget of ${budget}`);
  if (plan.lowerBound !== null && plan.lowerBound > cost + slack)
    report(`the lower bound ${plan.lowerBound} is above the plan's own cost ${cost}`);
  if (budget === null && plan.status === "optimal" && (plan.lowerBound === null || plan.lowerBound < cost - slack)) {
    report(`the plan is called optimal, but its lower bound ${plan.lowerBound} does not reach its cost ${cost}`);
  }
}
