import { Labels } from "@wakeset/files/labels";
import { counted, isOwned, isSchedule, type Plan, type Problem, type Scenario, type Schedule } from "@wakeset/model";
import { rowsUpTo } from "@wakeset/reference";
import { answerOf } from "./answer";
import { NEARLY_ALL, percentage, shadingOf, shareOf } from "./area";
import { assumptionsOf } from "./assumed";
import { askedShare, forwardedBy, leftOutOf, weightsOf } from "./figures";
import { failuresIfFew, Installation } from "./installation";
import { summariseSchedule } from "./life";
import { assumedRows, failures, listed, row } from "./lines";
import { certifiedPart } from "./proved";
import { duration, figure, gap, length, proof } from "./words";

export interface SummaryOptions {
  /** The plan that this one repairs. The changes are then listed in place of the sensors. */
  start?: Plan;
  /** With `survive`: the plan without it, to give the price of surviving. */
  plain?: Plan;
  /** What `solveArea` says of the gaps. */
  gaps?: string;
  seconds?: number;
}

function changesFrom({ sensors }: Problem, start: Plan, plan: Plan): string[] {
  const [before, after] = [start, plan].map(({ active }) => new Map(active.map(({ id, role }) => [id, role])));
  const dropped = [...before.keys()].filter((id) => !after.has(id));
  const isGone = (id: string): boolean => sensors.ids.rowOf(id) < 0;
  const recast = plan.active.filter(({ id, role }) => (before.get(id) ?? role) !== role);
  return [
    row("Wake", listed([...after.keys()].filter((id) => !before.has(id)))),
    row("Let sleep", listed(dropped.filter((id) => !isGone(id)))),
    ...(dropped.some(isGone) ? [row("Gone", listed(dropped.filter(isGone)))] : []),
    ...(recast.length > 0 ? [row("New role", listed(recast.map(({ id, role }) => `${id} (${role})`)))] : []),
  ];
}

function routesIn(labels: Labels, plan: Plan): string[] {
  const { active } = plan;
  if (!active.some(({ next }) => next !== null)) return [];
  const { carried, longest } = forwardedBy(plan);
  const busiest = carried.reduce((best, count, index) => (count > carried[best] ? index : best), 0);
  const relay =
    carried[busiest] > 0
      ? `; the busiest relay, ${labels.nameOf(active[busiest].id)}, forwards for ${figure(carried[busiest])}`
      : "";
  return [row("Routes", `the longest has ${counted(longest, "hop")}${relay}`)];
}

function sinksIn(labels: Labels, plan: Plan): string[] {
  const { problem } = labels;
  const { sensors, sinks, network } = problem;
  if (!plan.sinks) return [];
  const loads = listed(plan.sinks, ({ id, load }) => {
    const sink = sinks.ids.rowOf(id);
    const most = network.sinkCapacity?.[sink] ?? Infinity;
    return `${labels.nameOf(id)} (${figure(load)}${most < sensors.count ? ` of ${figure(most)}` : ""}${isOwned(problem, sink) ? ", owned" : ""})`;
  });
  const sites = rowsUpTo(sinks.count).filter((sink) => labels.isFirstAtSite({ group: sinks, row: sink })).length;
  const leftOut = leftOutOf(problem);
  return [
    row(
      "Gateways",
      `${figure(plan.sinks.length)} in use, of ${counted(sites, "possible site")}, with their loads: ${loads}`,
    ),
    ...(leftOut.length > 0 ? [row("Left out", listed(leftOut))] : []),
  ];
}

/** Without `survive`, every sensor of a minimal plan is needed, so there is nothing to tell. */
function weakPointsIn(problem: Problem, plan: Plan): string[] {
  const losses = problem.survives && plan.active.length > 0 ? failuresIfFew(new Installation(problem, plan)) : null;
  if (!losses) return [];
  const count = losses.detected.filter((_, node) => losses.targets[node] + losses.routes[node] > 0).length;
  const text =
    count === 0
      ? "no one sensor's failure loses a target or a route"
      : `the failure of any one of ${figure(count)} of the sensors would lose a target or a route`;
  return [row("Failures", text)];
}

/** How much of the areas is covered, and the rows that say so. */
function areaIn(
  { problem, isCertain }: Labels,
  plan: Plan,
  gaps: string | undefined,
): { share: string | null; rows: string[] } {
  const shading = problem.areas.length > 0 ? shadingOf(problem, plan) : null;
  if (!shading?.probability.length) return { share: null, rows: [] };
  const reached = shareOf(shading);
  const share = percentage(reached);
  const grid = length(Number(shading.spacing.toPrecision(2)), problem);
  const rows = [row("Area", `${share} ${isCertain ? "is covered" : "reaches ε"}, on a grid of ${grid}`)];
  if (gaps) rows.push(row("Gaps", gaps));
  else if (reached < NEARLY_ALL && plan.targets.every(({ covered }) => covered))
    rows.push(row("Gaps", "lie between the targets. A closer target spacing narrows them, and takes more sensors"));
  return { share, rows };
}

function costIn(labels: Labels, plan: Plan, plain: Plan | undefined): string[] {
  const { problem } = labels;
  const cost = labels.money(plan.cost);
  if (problem.budget !== null)
    return [
      row("Weight", `${figure(plan.weight ?? 0)} of ${figure(weightsOf(problem, plan).total)}, ${proof(plan)}`),
      row("Cost", `${cost} of a budget of ${labels.money(problem.budget)}`),
    ];
  const price =
    plain &&
    plan.cost >= plain.cost &&
    row(
      "Surviving",
      `costs ${figure(plan.cost - plain.cost)} (${gap(plan.cost, plain.cost)}) more than a plain plan of ${figure(plain.cost)}`,
    );
  return [row("Cost", `${cost}, ${proof(plan)}`), ...(price ? [price] : [])];
}

function sensorsIn(labels: Labels, { active, sinks = [] }: Plan): string[] {
  const { problem, isOfNodes, isSiting } = labels;
  const relays = active.filter(({ role }) => role === "relay").length;
  const roles = relays > 0 ? ` (${figure(active.length - relays)} sensing, ${figure(relays)} relaying)` : "";
  const counts = new Map<string, number>();
  for (const { id } of labels.annotations.devices ? [...active, ...sinks] : []) {
    const at = labels.find(id);
    const device = at && labels.deviceOf(at);
    if (device) counts.set(device, 1 + (counts.get(device) ?? 0));
  }
  const used = figure(active.length);
  const all = figure(problem.sensors.count);
  return [
    isOfNodes
      ? row("Nodes", `${used} of ${all} served`)
      : isSiting
        ? row("Sensors", `${used} of ${figure(labels.siteCount)} possible sites${roles}`)
        : row("Awake", `${used} of ${all} sensors${roles}`),
    ...(counts.size > 0
      ? [row("Devices", listed([...counts].map(([name, count]) => `${figure(count)} × ${name}`)))]
      : []),
  ];
}

function coverIn({ problem, isCertain }: Labels, plan: Plan): string[] {
  if (plan.targets.length === 0) return [];
  const covered = plan.targets.filter((target) => target.covered);
  const lowest = covered.reduce((least, { probability }) => Math.min(least, probability), 1);
  const weakest = covered.length > 0 && !isCertain ? `, the weakest with probability ${lowest.toFixed(3)}` : "";
  const rows = [row("Covered", `${figure(covered.length)} of ${figure(plan.targets.length)} targets${weakest}`)];
  if (problem.coverShare === null) return rows;
  const weights = weightsOf(problem, plan);
  const reached = percentage(weights.total > 0 ? weights.covered / weights.total : 1);
  return [
    ...rows,
    row(
      "Share",
      `${reached} of the targets${weights.isEven ? "" : "' weight"}, where ${askedShare(problem)} was asked`,
    ),
  ];
}

function rolesIn(labels: Labels, { active }: Plan): string[] {
  const { numberSites } = labels.annotations;
  const named = ({ id, heading }: Plan["active"][number]): string => {
    const at = labels.find(id);
    const notes = [at && labels.deviceOf(at), heading !== undefined && `${Math.round(heading) % 360}°`].filter(Boolean);
    return labels.nameOf(id) + (notes.length > 0 ? ` (${notes.join(", ")})` : "");
  };
  const [sensing, relaying] = ["sense", "relay"].map((wanted) =>
    labels.inOrder(active).filter(({ role }) => role === wanted),
  );
  if (relaying.length > 0) return [row("Sensing", listed(sensing, named)), row("Relaying", listed(relaying, named))];
  const areBare =
    numberSites && sensing.every(({ id, heading }, at) => heading === undefined && labels.numberOf(id) === `${at + 1}`);
  const names = areBare && sensing.length > 2 ? `1 to ${figure(sensing.length)}` : listed(sensing, named);
  const sites = names + (numberSites && sensing.length > 0 ? ", the numbers on the map and the waypoints" : "");
  return [row(labels.isSiting ? "Sites" : "Sensing", sites)];
}

/** A plan or a schedule in lines of plain text, as the command prints it. The wording may change between releases. */
export function summarise(
  scenario: Scenario,
  plan: Plan | Schedule,
  { start, plain, gaps, seconds }: SummaryOptions = {},
): string[] {
  const time = seconds === undefined ? "" : `, ${duration(seconds)}`;
  if (isSchedule(plan)) return summariseSchedule(scenario, plan, time);
  const labels = new Labels(scenario, plan);
  const { problem } = labels;
  const area = areaIn(labels, plan, gaps);
  const certified = certifiedPart(scenario, plan);
  return [
    answerOf(labels, plan, area.share),
    "",
    ...sensorsIn(labels, plan),
    ...coverIn(labels, plan),
    ...sinksIn(labels, plan),
    ...area.rows,
    ...costIn(labels, plan, plain),
    ...(certified ? [row("Bound", certified)] : []),
    ...(problem.network.maxHops > 1 ? routesIn(labels, plan) : []),
    ...weakPointsIn(problem, plan),
    ...assumedRows(assumptionsOf(labels, plan.active)),
    row("Algorithm", plan.algorithm + time),
    ...(start ? changesFrom(problem, start, plan) : plan.targets.length > 0 ? rolesIn(labels, plan) : []),
    ...failures(labels, plan.targets, plan.status),
  ];
}
