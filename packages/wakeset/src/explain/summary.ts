import {
  asksOnlyForSinks,
  isOwned,
  isSchedule,
  type Plan,
  type Problem,
  type Scenario,
  type Schedule,
  validate,
  valueAt,
} from "@wakeset/model";
import { forEachPair, rowsUpTo, soleRelays, soleSensors } from "@wakeset/reference";
import { answerOf } from "./answer";
import { asPlanned, NEARLY_ALL, percentage, shadingOf, shareOf } from "./area";
import { assumedIn } from "./assumed";
import { summariseSchedule } from "./life";
import { failures, listed, row } from "./lines";
import { duration, figure, gap, length, proof } from "./words";

/** With more awake sensors than this, finding the single points of failure would take longer than solving. */
const MOST_EXAMINED = 20_000;

export interface SummaryOptions {
  /** The plan that this one repairs. The changes are then listed in place of the sensors. */
  start?: Plan;
  /** With `survive`: the plan without it, to give the price of surviving. */
  plain?: Plan;
  /** What `solveArea` says of the gaps. */
  gaps?: string;
  seconds?: number;
}

function changesFrom(start: Plan, plan: Plan): string[] {
  const [before, after] = [start, plan].map(({ active }) => new Map(active.map(({ id, role }) => [id, role])));
  const recast = plan.active.filter(({ id, role }) => (before.get(id) ?? role) !== role);
  return [
    row("Wake", listed([...after.keys()].filter((id) => !before.has(id)))),
    row("Let sleep", listed([...before.keys()].filter((id) => !after.has(id)))),
    ...(recast.length > 0 ? [row("New role", listed(recast.map(({ id, role }) => `${id} (${role})`)))] : []),
  ];
}

function routesIn({ active }: Plan): string[] {
  const indexOf = new Map(active.map(({ id }, index) => [id, index]));
  const parent = Int32Array.from(active, ({ next }) => indexOf.get(next ?? "") ?? -1);
  const [waiting, carried, hops] = [0, 1, 2].map(() => new Int32Array(active.length));
  for (const index of parent) if (index >= 0) waiting[index]++;
  // From the leaves toward the sinks.
  const order = rowsUpTo(active.length).filter((index) => waiting[index] === 0);
  for (const index of order) {
    if (parent[index] < 0) continue;
    carried[parent[index]] += carried[index] + 1;
    hops[parent[index]] = Math.max(hops[parent[index]], hops[index] + 1);
    if (--waiting[parent[index]] === 0) order.push(parent[index]);
  }
  if (!active.some(({ next }) => next !== null)) return [];
  const busiest = carried.reduce((best, count, index) => (count > carried[best] ? index : best), 0);
  const longest = 1 + hops.reduce((most, count) => Math.max(most, count));
  const relay =
    carried[busiest] > 0 ? `; the busiest relay, ${active[busiest].id}, forwards for ${figure(carried[busiest])}` : "";
  return [row("Routes", `the longest has ${figure(longest)} ${longest === 1 ? "hop" : "hops"}${relay}`)];
}

function sinksIn(problem: Problem, plan: Plan): string[] {
  const { sensors, sinks, network } = problem;
  if (!plan.sinks) return [];
  const loads = plan.sinks.map(({ id, load }) => {
    const most = network.sinkCapacity?.[sinks.ids.rowOf(id)];
    return `${id} (${figure(load)}${most === undefined ? "" : ` of ${figure(most)}`}${isOwned(problem, sinks.ids.rowOf(id)) ? ", owned" : ""})`;
  });
  const leftOut = asksOnlyForSinks(problem)
    ? rowsUpTo(sensors.count).filter((at) => valueAt(sensors.force, at) < 0)
    : [];
  return [
    row("Gateways", `${figure(loads.length)} of ${figure(sinks.count)} in use, with their loads: ${listed(loads)}`),
    ...(leftOut.length > 0 ? [row("Left out", listed(leftOut.map((at) => sensors.ids.at(at))))] : []),
  ];
}

function weakPointsIn(problem: Problem, plan: Plan): string[] {
  // Another route may be too long, or end at a full sink, which this count would not see.
  if (problem.network.maxHops < Infinity || plan.sinks) return [];
  if (plan.active.length > MOST_EXAMINED || plan.active.length === 0) return [];
  const { aimed, awake, sensing } = asPlanned(problem, plan);
  const covered = rowsUpTo(plan.targets.length).filter((target) => plan.targets[target].covered);
  const count =
    new Set([-1, ...soleRelays(problem, awake).values(), ...failingSensors(aimed, sensing, covered)]).size - 1;
  return [
    row(
      "Failures",
      count === 0
        ? "no one sensor's failure loses a target or a route"
        : `${figure(count)} of the awake sensors are single points of failure`,
    ),
  ];
}

function failingSensors(problem: Problem, sensing: number[], covered: number[]): number[] {
  const fragile = [...soleSensors(problem, sensing, covered).keys()];
  const pairs = new Map(fragile.map((target): [number, [number, number][]] => [target, []]));
  forEachPair(problem, sensing, fragile, (sensor, target, gain) =>
    pairs.get(target)?.push([sensor, Math.min(gain, 1e3)]),
  );
  return [...pairs].flatMap(([target, own]) => {
    const surplus = own.reduce(
      (sum, [, gain]) => sum + gain,
      Math.log1p(-valueAt(problem.targets.epsilon, target)) + 1e-9,
    );
    return own.filter(([, gain]) => gain > surplus).map(([sensor]) => sensor);
  });
}

/** How much of the areas reaches ε, and the rows that say so. */
function areaIn(problem: Problem, plan: Plan, gaps: string | undefined): { share: string | null; rows: string[] } {
  const shading = problem.areas.length > 0 ? shadingOf(problem, plan) : null;
  if (!shading?.probability.length) return { share: null, rows: [] };
  const { spacing } = shading;
  const reached = shareOf(shading);
  const share = percentage(reached);
  const rows = [row("Area", `${share} reaches ε, on a grid of ${length(Number(spacing.toPrecision(2)), problem)}`)];
  if (gaps) rows.push(row("Gaps", gaps));
  else if (reached < NEARLY_ALL && plan.targets.every(({ covered }) => covered))
    rows.push(row("Gaps", "lie between the targets. A closer target spacing narrows them, and takes more sensors"));
  return { share, rows };
}

function costIn(problem: Problem, plan: Plan, plain: Plan | undefined): string[] {
  if (problem.budget !== null) {
    const total = rowsUpTo(problem.targets.count).reduce(
      (sum, target) => sum + valueAt(problem.targets.weight, target),
      0,
    );
    return [
      row("Weight", `${figure(plan.weight ?? 0)} of ${figure(total)}, ${proof(plan)}`),
      row("Cost", `${figure(plan.cost)} of a budget of ${figure(problem.budget)}`),
    ];
  }
  const price =
    plain && plan.cost >= plain.cost
      ? [
          row(
            "Surviving",
            `costs ${figure(plan.cost - plain.cost)} (${gap(plan.cost, plain.cost)}) more than a plain plan of ${figure(plain.cost)}`,
          ),
        ]
      : [];
  return [row("Cost", `${figure(plan.cost)}, ${proof(plan)}`), ...price];
}

/** A plan or a schedule in lines of plain text, as the command prints it. The wording may change between releases. */
export function summarise(
  scenario: Scenario,
  plan: Plan | Schedule,
  { start, plain, gaps, seconds }: SummaryOptions = {},
): string[] {
  const problem = validate(scenario);
  const time = seconds === undefined ? "" : `, ${duration(seconds)}`;
  if (isSchedule(plan)) return summariseSchedule(scenario, problem, plan, time);
  const named = ({ id, heading }: Plan["active"][number]): string =>
    heading === undefined ? id : `${id} (${Math.round(heading) % 360}°)`;
  const [sensing, relaying] = ["sense", "relay"].map((wanted) =>
    plan.active.filter(({ role }) => role === wanted).map(named),
  );
  const hasTargets = plan.targets.length > 0;
  const roles = hasTargets ? [row("Sensing", listed(sensing)), row("Relaying", listed(relaying))] : [];
  const covered = plan.targets.filter((target) => target.covered);
  const lowest = covered.reduce((least, { probability }) => Math.min(least, probability), 1);
  const area = areaIn(problem, plan, gaps);
  return [
    answerOf(problem, plan, area.share),
    "",
    row(
      "Awake",
      `${figure(plan.active.length)} of ${figure(problem.sensors.count)} sensors (${figure(sensing.length)} sensing, ${figure(relaying.length)} relaying)`,
    ),
    ...(hasTargets
      ? [
          row(
            "Covered",
            `${figure(covered.length)} of ${figure(plan.targets.length)} targets${covered.length > 0 ? `, the weakest with probability ${lowest.toFixed(3)}` : ""}`,
          ),
        ]
      : []),
    ...sinksIn(problem, plan),
    ...area.rows,
    ...costIn(problem, plan, plain),
    ...routesIn(plan),
    ...weakPointsIn(problem, plan),
    ...assumedIn(problem),
    row("Algorithm", plan.algorithm + time),
    ...(start ? changesFrom(start, plan) : roles),
    ...failures(problem, plan.targets),
  ];
}
