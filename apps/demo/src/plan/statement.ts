// States an answer: its headline, how far it can be from the best, and what the checker found.
import type { Plan, Schedule, TargetResult, Verdict } from "@wakeset/library";
import { words } from "@wakeset/library/explain";
import { counted, listed } from "@wakeset/library/page";
import { JOBS } from "../project/jobs";
import type { Answer } from "../project/project";
import type { Site } from "../site/site";
import { missingWallsIn } from "./notes";
import { Names } from "./numbers";
import { asBought, cheapestSensorIn } from "./priced";
import { excessOf, outsideOutlines, type Purchase, purchaseOf } from "./purchase";
import { listOf, money, percent, shortfallsIn, timeIn } from "./wording";

export interface Statement {
  headline: string;
  /** How far it can be from the best. */
  assurance: string;
  /** Set where the question is not fully answered. */
  fallsShort: boolean;
}

export interface Check {
  label: string;
  detail: string;
  /** Whether all that the plan claims is proved. */
  isWhole: boolean;
}

export const IS_REPAIR = "This repairs the last plan, so a new plan may be better.";
const BOUND_TOLERANCE = 1e-7;

function assuranceOf(
  site: Site,
  { cost, lowerBound, weight, weightBound, unproved, active, targets, algorithm, status, sinks = [] }: Plan,
  isRepair: boolean,
  subject: string,
): string {
  const { scenario, tables, pins, spend } = site;
  const isPinned = pins.size > 0 && (tables.sensor.force as unknown[] | undefined)?.includes("on");
  const placed = tables.sink.waived ? "gateways" : isPinned && "sensors";
  const isWholeArea = Boolean(scenario.areas?.length) && scenario.coverShare === undefined;
  const best = `the best plan${tables.sensor.isGrid || scenario.areas?.length ? " on these sites" : ""}${placed ? ` with the ${placed} that you placed` : ""}${status === "infeasible" ? " for what can be covered" : isWholeArea ? " that covers every grid point" : ""}`;
  // Where everything costs 1, the headline has already given the cost.
  const isCount =
    !scenario.annotations?.devices &&
    (cost === active.length || (scenario.sinkCost === 1 && cost <= sinks.length && Number.isInteger(cost)));
  const price = isCount ? "" : `${subject} costs ${money(scenario, cost)}. `;
  const unknown = isRepair ? IS_REPAIR : `The ${algorithm} algorithm does not say how far this is from the best.`;
  if (spend !== undefined) {
    const advice =
      spend === 0 && targets.some(({ covered }) => !covered) ? "To cover more, give “Money to spend”. " : "";
    return (
      price +
      (isRepair
        ? advice + IS_REPAIR
        : "This is a new plan, whose whole network may cost what the installed one is worth plus any “Money to spend”.")
    );
  }
  if (weight !== undefined) {
    const spent = `${subject} costs ${money(scenario, cost)} of ${money(scenario, scenario.budget ?? 0)}. `;
    if ((weightBound ?? null) === null) return spent + unknown;
    const cheapest = active.length === 0 ? cheapestSensorIn(site) : 0;
    if (Number.isFinite(cheapest) && cheapest > (scenario.budget ?? 0))
      return `The cheapest ${JOBS[site.project.job].noun} costs ${money(scenario, cheapest)}, which is more than the budget.`;
    // The bound counts the grid's points, and another plan may cover more of the ground between them.
    const points = scenario.areas?.length ? " of the area's grid points" : "";
    if (points && targets.every(({ covered }) => covered))
      return `${spent}It covers every grid point. To close the gaps between them too, choose “Cover a share”.`;
    if (weightBound === weight) return `${spent}No plan covers more${points} within the budget.`;
    const total = tables.target.weight
      ? targets.reduce((sum, _, row) => sum + Number(tables.target.weight?.[row] ?? 1), 0)
      : targets.length;
    const whole = points || (tables.target.weight ? " of the targets' weight" : " of the targets");
    const most = Math.ceil((1000 * (weightBound ?? total)) / total) / 1000;
    const reached = tables.target.weight ? `This one covers ${percent(weight / total)}.` : "";
    return most < 1
      ? `${spent}No plan within the budget covers more than ${percent(most)}${whole}. ${reached}`.trim()
      : `${spent}It is not known how much more another plan could cover.`;
  }
  if (unproved)
    return targets.some(({ reason }) => reason)
      ? `${price}No plan can cover all the rest, though another may cover more.`
      : `${price}No plan was found that covers the rest, though one may exist.`;
  if (lowerBound === null) return price + unknown;
  if (lowerBound === cost) return `${price}Proved to be ${best}.`;
  return lowerBound > 0
    ? `${price}At most ${words.gap(cost, lowerBound)} dearer than ${best}.`
    : `${price}It is not known how far this is from the best.`;
}

/** Such as "3 × dome and 1 × zoom". Empty where there is no catalogue. */
function devicesIn(site: Site, { active, sinks = [] }: Pick<Plan, "active" | "sinks">): string {
  const counts = new Map<unknown, number>();
  for (const [kind, used] of [
    ["sensor", active],
    ["sink", sinks],
  ] as const) {
    const { device } = site.tables[kind];
    for (const name of device ? used.map(({ id }) => device[site.rowOf(kind, id)]) : [])
      if (name) counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  return listOf([...counts].map(([name, count]) => `${words.figure(count)} × ${name}`));
}

/** Compares what is left to pay with the money to spend. Empty where there is no such limit. */
export function stateSpending(site: Site, purchase: Purchase): string {
  const { scenario, spend } = site;
  const excess = excessOf(site, purchase);
  if (excess > 0)
    return `What is left to pay is ${money(scenario, excess)} more than the ${money(scenario, spend ?? 0)} allowed for new devices.`;
  return spend ? `The limit for new devices is ${money(scenario, spend)}.` : "";
}

/** Says what must be added to the installed network, and what that costs once the spare devices are moved. */
function additionsIn(site: Site, purchase: Purchase): string {
  const { scenario, project } = site;
  const { active, sinks, cost, moved, saving, toPay } = purchase;
  const spending = stateSpending(site, purchase);
  const limit = spending && `${spending} `;
  if (active.length + sinks.length === 0) return `Nothing is left to buy. ${limit}`;
  const counts = listOf([
    active.length > 0 && counted(active.length, JOBS[project.job].noun),
    sinks.length > 0 && counted(sinks.length, "gateway"),
  ]);
  const devices = devicesIn(site, { active, sinks });
  const price = cost === active.length + sinks.length && !devices ? "" : `, for ${money(scenario, cost)}`;
  const rest = saving > 0 ? `, which leaves ${money(scenario, toPay)} to pay` : "";
  const reuse =
    moved > 0 ? `Of those, ${words.figure(moved)} can be moved from sites that are no longer needed${rest}. ` : "";
  return `To install: ${counts}${devices && ` (${devices})`}${price}. ${reuse}${limit}`;
}

/** Names the sensors that the plan uses although a new outline has left them behind. Empty where there are none. */
export function stateOutsiders(site: Site, { sites }: Answer, plan: Plan): string {
  const outside = site.reading.carried ? outsideOutlines(site, plan.active) : [];
  const names = new Names(site, sites);
  return outside.length > 0
    ? `Still in use outside the outline: ${listed(outside, ({ id }) => names.siteOf(id), 5)}.`
    : "";
}

/** Says whether the share that was asked for is met, by the targets' weight. */
function shareIn(site: Site, { targets, status }: Plan, areaShare = 1): string {
  const { coverShare } = site.scenario;
  // Otherwise the headline already shows that it is met.
  if (coverShare === undefined || (status !== "infeasible" && !site.tables.target.weight && areaShare >= coverShare))
    return "";
  const weigh = (counts: (target: TargetResult) => boolean): number =>
    targets.reduce((sum, target, row) => sum + (counts(target) ? Number(site.tables.target.weight?.[row] ?? 1) : 0), 0);
  const whole = site.tables.target.weight
    ? "the targets' weight"
    : site.tables.target.isGrid
      ? "the area's grid of points"
      : "the targets";
  const met = `That is ${percent(weigh(({ covered }) => covered) / weigh(() => true) || 0)} of ${whole}`;
  return status === "infeasible" ? `${met}, short of the ${percent(coverShare)} asked for. ` : `${met}. `;
}

/** Such as "3 new gateways (1 placed by you) and 2 of your own". */
function gatewaysIn(site: Site, sinks: NonNullable<Plan["sinks"]>): string {
  const rows = sinks.map(({ id }) => site.rowOf("sink", id));
  const placed = rows.filter((row) => site.waivedAt(row) > 0).length;
  const owned = rows.filter((row) => site.stands(row)).length - placed;
  return listOf([
    counted(rows.length - owned, owned > 0 ? "new gateway" : "gateway") +
      (placed > 0 ? ` (${words.figure(placed)} placed by you)` : ""),
    owned > 0 && `${words.figure(owned)} of your own`,
  ]);
}

/** Such as "99.2% of the area and all 3 targets". */
export function coverageIn(site: Site, { targets }: Plan, areaShare: number | undefined): string {
  const own = targets.filter((_, row) => areaShare === undefined || !site.isGrid({ kind: "target", row }));
  const covered = own.filter((target) => target.covered).length;
  const aims = [
    areaShare !== undefined && `${percent(areaShare)} of the area`,
    own.length > 0 &&
      (covered < own.length
        ? `${words.figure(covered)} of the ${counted(own.length, "target")}`
        : covered === 1
          ? "the target"
          : `all ${counted(covered, "target")}`),
  ];
  return listOf(aims);
}

export function headlineOf(site: Site, plan: Plan, areaShare: number | undefined): string {
  const { active, targets, sinks } = plan;
  const { job } = site.project;
  const { noun } = JOBS[job];
  const gateways = site.scenario.sinkCost === undefined ? undefined : gatewaysIn(site, sinks ?? []);
  if (targets.length === 0) {
    const total = site.count("sensor");
    return `Use ${gateways} for ${active.length < total ? `${words.figure(active.length)} of the` : "the"} ${counted(total, noun)}.`;
  }
  const used =
    areaShare !== undefined || job === "cameras" || site.tables.sensor.device
      ? `Use ${counted(active.length, noun)}`
      : `Keep ${words.figure(active.length)} of the ${counted(site.count("sensor"), noun)} awake`;
  return `${used}${gateways === undefined ? "" : `, with ${gateways},`} to cover ${coverageIn(site, plan, areaShare)}.`;
}

function stateSchedule(
  site: Site,
  { leftOut }: Answer,
  { shifts, lifetime, upperBound, uncovered }: Schedule,
): Statement {
  const since = site.elapsed > 0 ? `After ${timeIn(site, site.elapsed)}, the` : "The";
  if (shifts.length === 0)
    return {
      headline: `${since} network cannot run.`,
      assurance: "No shift covers the targets with the charge that the batteries have.",
      fallsShort: true,
    };
  const missed = uncovered.filter(({ covered }) => !covered).length;
  const scope = leftOut ? " without the flat batteries" : "";
  return {
    headline: `${since} network lasts ${site.elapsed > 0 ? "another " : ""}${timeIn(site, lifetime)}, in ${counted(shifts.length, "shift")}${missed > 0 ? `, without ${words.figure(missed)} of the ${counted(site.count("target"), "target")}` : ""}.`,
    assurance:
      upperBound <= lifetime * (1 + 1e-6)
        ? `Proved to be the longest schedule${scope}.`
        : `No schedule${scope} lasts over ${words.gap(upperBound, lifetime)} longer.`,
    fallsShort: uncovered.length > 0,
  };
}

export function stateAnswer(site: Site, answer: Answer, result: Plan | Schedule, owned?: Set<string>): Statement {
  const stated = "shifts" in result ? stateSchedule(site, answer, result) : statePlan(site, answer, result, owned);
  const hasClaim =
    "shifts" in result || (!result.certificate && (result.lowerBound ?? result.weightBound ?? null) !== null);
  if (answer.isGiven && hasClaim) stated.assurance = `Its file says, unchecked: ${stated.assurance}`;
  const missingWalls = missingWallsIn(site);
  if (missingWalls) stated.assurance = `${missingWalls} ${stated.assurance}`;
  const lacksSink =
    site.count("sink") === 0 && (["sensors", "life"].includes(site.project.job) || site.tables.sensor.radioRange);
  return lacksSink
    ? { ...stated, assurance: `${stated.assurance} There is no gateway, so no routes are planned.` }
    : stated;
}

function statePlan(site: Site, answer: Answer, result: Plan, owned: Set<string> | undefined): Statement {
  if (answer.leftOut && result.active.length === 0)
    return {
      headline: "No node can reach a gateway site.",
      assurance: "Check the ranges, and any warning under the files.",
      fallsShort: true,
    };
  // Every plan that has the gateways which the user placed pays for them, so they add to the bound as to the cost.
  const { cost } = asBought(site, site.scenario, result).plan;
  const lowerBound =
    result.lowerBound === result.cost ? cost : result.lowerBound && result.lowerBound + cost - result.cost;
  const [devices, outsiders] = [devicesIn(site, result), stateOutsiders(site, answer, result)];
  const purchase = owned && purchaseOf(site, result, owned);
  const shortfalls = shortfallsIn(result);
  const fragile = shortfalls.filter(({ covered }) => covered).length;
  const forwards =
    site.project.job === "gateways" && result.active.some(({ next }) => site.nodeOf(next ?? "").kind === "sensor");
  const meshing = forwards ? "Nodes forward for each other. If yours cannot, set “Most hops” to 1. " : "";
  const survival =
    !site.scenario.survive || result.active.length === 0
      ? ""
      : fragile > 0
        ? `${counted(fragile, "target")} cannot be backed up. `
        : `It survives any one sensor's failure${site.count("sink") > 0 ? ", if the others find new routes by themselves" : ""}. `;
  return {
    headline: headlineOf(site, result, answer.areaShare),
    assurance:
      shareIn(site, result, answer.areaShare) +
      (outsiders && `${outsiders} Remove any that must go. `) +
      survival +
      meshing +
      (purchase ? additionsIn(site, purchase) : devices && `It has ${devices}. `) +
      assuranceOf(site, { ...result, cost, lowerBound }, Boolean(answer.isRepair), owned ? "The whole network" : "It"),
    fallsShort:
      result.status === "infeasible" ||
      answer.leftOut !== undefined ||
      (purchase !== undefined && excessOf(site, purchase) > 0),
  };
}

/** What the checker found of a plan's certificate: the mark beside the gap, and what it means. */
export function stateCheck({ scenario, tables }: Site, plan: Plan, { problems, certifiedBound }: Verdict): Check {
  if (problems.length > 0) return { label: "Check failed", detail: problems[0], isWhole: false };
  const isOfWeight = plan.weight !== undefined;
  const claimed = (isOfWeight ? plan.weightBound : plan.lowerBound) ?? NaN;
  const proved = certifiedBound ?? NaN;
  const isWhole = isOfWeight ? proved <= claimed * (1 + BOUND_TOLERANCE) : proved >= claimed * (1 - BOUND_TOLERANCE);
  const targets = tables.target.isGrid ? "grid points" : "targets";
  const share = scenario.coverShare === undefined ? "the" : `${percent(scenario.coverShare)} of the`;
  const scope =
    plan.targets.length === 0
      ? ""
      : `for ${plan.status === "infeasible" ? `the ${targets} that can be covered` : `${share} ${targets}`} `;
  const bound = isOfWeight
    ? tables.target.weight
      ? `within the budget covers a weight above ${words.figure(proved)}`
      : `within the budget covers more than ${counted(Math.floor(proved), tables.target.isGrid ? "grid point" : "target")}`
    : `${scope}costs less than ${money(scenario, proved)}${tables.sink.waived ? ", apart from the gateways that you placed" : ""}`;
  const detail = `A checker that shares no code with the solver has verified this plan, and the proof that no plan ${bound}.`;
  return isWhole
    ? { label: "Checked", detail, isWhole }
    : { label: "Partly checked", detail: `${detail} The rest of the bound is the solver's word.`, isWhole };
}
