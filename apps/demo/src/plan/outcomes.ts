// Calls the library for a site's plan, schedule or repair.
import {
  type Options,
  type Orders,
  type Plan,
  type Progress,
  type Scenario,
  ScenarioError,
  type Schedule,
  schedule,
  type ScheduleProgress,
  solve,
} from "@wakeset/library";
import { solveArea, words } from "@wakeset/library/explain";
import { type NetworkState, withoutUnreachable } from "@wakeset/library/page";
import { LARGEST } from "../project/controls";
import { lastSets, planBefore } from "../project/network";
import type { Answer, OrderSet, Project } from "../project/project";
import { Site } from "../site/site";
import { tableOf } from "../site/table";
import { flatBatteriesIn } from "./charge";
import { type Bases, extendPlan, type Planned } from "./extension";
import { keptPlanFor } from "./keeper";
import { ordersIn, shiftOf } from "./orders";
import { algorithmOf } from "./strategy";

export const EXACT_SECONDS = 15;
/** Above this, a repair is not followed by a search, so that it still comes at once. */
const LARGEST_POLISHED = 30_000;
/** Up to this many sensors, a plan comes with a certificate of its bound. Beyond, that would take megabytes in every step of undo. */
const LARGEST_CERTIFIED = 30_000;

/** A repair's orders, and the project's whole list of orders with them. */
export interface EarlyRepair {
  orders: Orders;
  sets: OrderSet[];
}

export interface Watcher extends Pick<Options, "signal" | "finishSignal" | "threads"> {
  onProgress?: (progress: Progress | ScheduleProgress) => void;
  /** Given a first answer that a better one will follow. */
  onPreview?: (answer: Answer) => void;
  /** Given a repair's orders, which are ready long before the whole plan of a large field is. */
  onRepair?: (repair: EarlyRepair) => void;
}

export interface Outcome {
  result: Plan | Schedule;
  gaps?: string;
  leftOut?: string[];
}

export function optionsOf(
  project: Project,
  site: Site,
  { onPreview: _preview, onRepair: _repair, ...watcher }: Watcher,
): Options {
  const algorithm = algorithmOf(project);
  const most = LARGEST[algorithm as keyof typeof LARGEST];
  if (site.count("sensor") > most)
    throw new ScenarioError(
      `${algorithm} is offered up to ${words.figure(most)} sensors, and this field has ${words.figure(site.count("sensor"))}. Choose search.`,
      { code: "too-large", option: "algorithm" },
    );
  return {
    ...watcher,
    algorithm,
    ...(algorithm === "exact" ? { timeLimit: EXACT_SECONDS } : { effort: Number(project.settings.effort ?? 1) }),
  };
}

/** The nodes that no choice of gateways can serve. */
export function unreachableIn(site: Site): string[] {
  const { job, files, edits } = site.project;
  if (job !== "gateways") return [];
  // Where only a table of nodes is given, each can host its own gateway, which spares the search.
  const mayLackHosts = edits.length > 0 || files.length > 1 || files[0]?.slot !== "nodes";
  const { sensors } = withoutUnreachable(site.scenario, { nodes: true, sinks: mayLackHosts });
  return Array.from<unknown>(tableOf(sensors).force ?? []).flatMap((force, row) =>
    force === "off" && !site.hasFailed(row) ? site.idOf({ kind: "sensor", row }) : [],
  );
}

export async function scheduleFor(
  project: Project,
  site: Site,
  { onPreview: _preview, onRepair: _repair, ...watcher }: Watcher,
  before?: NetworkState,
): Promise<Outcome> {
  const { slot, effort = 1 } = project.settings as Partial<Record<string, number>>;
  const options = { ...watcher, slot, effort };
  const whole = await schedule(site.scenario, options);
  // Flat batteries around one target end a schedule for all. The other targets must still be watched.
  const flat = whole.shifts.length === 0 ? flatBatteriesIn(site) : [];
  const rest = site.scenarioWithout(flat);
  const coversSome = flat.length > 0 && (await solve(rest, { algorithm: "fast" })).active.length > 0;
  const partial = coversSome ? await schedule(rest, options) : whole;
  const [result, leftOut] = partial.shifts.length > 0 ? [partial, flat] : [whole, []];
  if (
    slot &&
    result.shifts.length === 0 &&
    site.elapsed === 0 &&
    (await schedule(site.scenario, { ...watcher, effort: 0 })).lifetime > 0
  )
    throw new ScenarioError(
      `The batteries run out before one step of ${slot}${site.scenario.timeUnit ? " hours" : ""} is over. Give a shorter step, or larger batteries.`,
      { code: "infeasible", option: "slot" },
    );
  if (!before) return { result, leftOut };
  // Shifts can run in any order, so the schedule goes on with the one that needs the fewest orders.
  const counts = result.shifts.map((_, shift) => {
    const { active, inactive } = ordersIn(site, before, shiftOf(result, shift));
    return active.length + inactive.length;
  });
  result.shifts.unshift(...result.shifts.splice(counts.indexOf(Math.min(...counts)), 1));
  return { result, leftOut };
}

/** A spacing that the user gave says which points matter, so the gaps between them are left. */
async function solvedFor({ project }: Site, scenario: Scenario, options: Options): Promise<Planned> {
  if (project.settings.targetSpacing !== undefined || !scenario.areas?.length)
    return { result: await solve(scenario, options) };
  const { plan, gaps } = await solveArea(scenario, options);
  return { result: plan, gaps };
}

export async function planFor(site: Site, leftOut: string[], asked: Options): Promise<Outcome & Planned> {
  const isCertified =
    (asked.algorithm === "search" || asked.algorithm === "exact") && site.count("sensor") <= LARGEST_CERTIFIED;
  const options = { ...asked, ...(isCertified && { certificate: true }) };
  return { ...(await solvedFor(site, site.scenarioWithout(leftOut), options)), leftOut };
}

function basesOf(last: Plan, sets: readonly OrderSet[] = []): Bases {
  const before = (test: (set: OrderSet) => unknown): Plan => planBefore(last, lastSets(sets, test)) ?? last;
  return {
    last,
    ordered: before(({ isRepair, isSent }) => isRepair && !isSent),
    installed: before(({ isRepair }) => isRepair),
  };
}

export async function repairFor(
  strategy: "extend" | "adapt" | "polish",
  { answer }: Project,
  site: Site,
  leftOut: string[],
  start: Plan,
  options: Options,
): Promise<Outcome & Planned> {
  if (strategy === "adapt") return { result: await keptPlanFor(site, leftOut, start), leftOut };
  if (strategy === "extend")
    return extendPlan(site, (scenario, own) => solvedFor(site, scenario, own), options, basesOf(start, answer?.orders));
  const searches = options.algorithm !== "fast" && site.count("sensor") <= LARGEST_POLISHED;
  return planFor(site, leftOut, { ...options, start, algorithm: searches ? "search" : "fast", effort: 0.3 });
}

/** Whether the plans share at least half the sensors of the smaller one. */
export function keepsMostOf(before: Plan, after: Plan): boolean {
  const earlier = new Set(before.active.map(({ id }) => id));
  const shared = after.active.filter(({ id }) => earlier.has(id));
  return 2 * shared.length >= Math.min(earlier.size, after.active.length);
}
