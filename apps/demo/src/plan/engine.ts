// Gives a project its answer. It knows nothing of the browser, so tests run it as the worker does.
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
import { areaShareOf, type NetworkState, validate, withoutUnreachable } from "@wakeset/library/page";
import { LARGEST } from "../project/controls";
import { givesOrders, planBefore } from "../project/network";
import { type Answer, currentAnswer, type OrderSet, type Project, setupOf, type UsedSite } from "../project/project";
import { carriedOf } from "../site/carrying";
import { withEquipment } from "../site/equipment";
import { readProject, withCarried } from "../site/reading";
import { filesKeyOf, type Reading, readingKeyOf, Site } from "../site/site";
import { tableOf } from "../site/table";
import { flatBatteriesIn } from "./charge";
import { extendPlan, type Planned } from "./extension";
import { Keeper, keptPlanFor } from "./keeper";
import { Names, sitesAfter } from "./numbers";
import { stateOrders } from "./order-lines";
import { ordersIn, shiftOf, stateBefore, stepBetween, withNextOrders } from "./orders";
import { checkPrices } from "./priced";
import { algorithmOf, canRepair, strategyFor } from "./strategy";

export const EXACT_SECONDS = 15;
/** From this many sensors, the plan of "fast" is shown while the search goes on. */
const PREVIEWED = 100_000;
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

interface Outcome {
  result: Plan | Schedule;
  gaps?: string;
  leftOut?: string[];
}

function optionsOf(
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

/** `earlier` are the sites of the answers that orders lead from. */
function answerOf(
  project: Project,
  site: Site,
  { result, gaps, leftOut = [] }: Outcome,
  earlier: readonly UsedSite[] = [],
): Answer {
  const sites = sitesAfter(
    earlier,
    site,
    "active" in result ? result.active : result.shifts.flatMap(({ active }) => active),
  );
  const { carried } = site.reading;
  const { areas, detections } = site.scenario;
  const areaShare =
    areas?.length && !detections && "active" in result ? areaShareOf(validate(site.scenario), result) : undefined;
  // A plan that may be missing coverable targets claims no bound, so its certificate has nothing to prove.
  const kept = result.unproved ? { ...result, certificate: undefined } : result;
  return {
    setup: setupOf(project),
    editCount: project.edits.length,
    result: JSON.stringify(kept),
    ...(areaShare !== undefined && { areaShare }),
    ...(gaps && { gaps }),
    ...(leftOut.length > 0 && { leftOut }),
    ...(site.numbering && { numbering: site.numbering }),
    ...(sites && { sites }),
    ...(carried && { carried }),
  };
}

async function scheduleFor(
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

async function planFor(site: Site, leftOut: string[], asked: Options): Promise<Outcome & Planned> {
  const isCertified =
    (asked.algorithm === "search" || asked.algorithm === "exact") && site.count("sensor") <= LARGEST_CERTIFIED;
  const options = { ...asked, ...(isCertified && { certificate: true }) };
  return { ...(await solvedFor(site, site.scenarioWithout(leftOut), options)), leftOut };
}

/** The last plan as it was before the repairs at the end of its list of orders. */
function beforeRepairs(last: Plan, sets: readonly OrderSet[] = []): Plan {
  let first = sets.length;
  while (sets[first - 1]?.isRepair) first--;
  return planBefore(last, sets.slice(first)) ?? last;
}

async function repairFor(
  strategy: "extend" | "adapt" | "polish",
  { answer }: Project,
  site: Site,
  leftOut: string[],
  start: Plan,
  options: Options,
): Promise<Outcome & Planned> {
  if (strategy === "adapt") return { result: await keptPlanFor(site, leftOut, start), leftOut };
  if (strategy === "extend" && site.project.job !== "gateways")
    return extendPlan(
      site,
      (scenario, own) => solvedFor(site, scenario, own),
      options,
      start,
      beforeRepairs(start, answer?.orders),
    );
  const searches = strategy === "polish" && options.algorithm !== "fast" && site.count("sensor") <= LARGEST_POLISHED;
  return planFor(site, leftOut, { ...options, start, algorithm: searches ? "search" : "fast", effort: 0.3 });
}

/** Whether the plans share at least half the sensors of the smaller one. */
function keepsMostOf(before: Plan, after: Plan): boolean {
  const earlier = new Set(before.active.map(({ id }) => id));
  const shared = after.active.filter(({ id }) => earlier.has(id));
  return 2 * shared.length >= Math.min(earlier.size, after.active.length);
}

/** The answer, with the project's orders so far and those that lead to it. */
function orderedAnswerOf(
  project: Project,
  site: Site,
  outcome: Outcome,
  isRepair: boolean,
  before = stateBefore(project, site),
  orders?: Orders,
): Answer {
  const answer = answerOf(
    project,
    site,
    outcome,
    project.answer?.numbering === site.numbering ? project.answer?.sites : [],
  );
  const after = "shifts" in outcome.result ? shiftOf(outcome.result, 0) : outcome.result;
  const stated =
    before && stateOrders(site, new Names(site, answer.sites), stepBetween(project, site, before, after, orders));
  const sets = withNextOrders(project, site, stated && { ...stated, ...(isRepair && { isRepair }) });
  return { ...answer, ...(sets.length > 0 && { orders: sets }), ...(isRepair && { isRepair }) };
}

/** The answer for an outcome that does not repair the last one. */
export function freshAnswerOf(project: Project, site: Site, outcome: Outcome): Answer {
  return givesOrders(project) ? orderedAnswerOf(project, site, outcome, false) : answerOf(project, site, outcome);
}

/** A repair starts a list of orders, unless the sites are still being chosen and nothing stands that could take them. */
function takesOrders(project: Project): boolean {
  return givesOrders(project) || !project.answer?.sites;
}

function repairedAnswerOf(project: Project, site: Site, outcome: Outcome, before?: Plan, orders?: Orders): Answer {
  if (!takesOrders(project)) return { ...answerOf(project, site, outcome), isRepair: true };
  return orderedAnswerOf(project, site, outcome, true, before, orders);
}

/** Keeps the latest reading and the latest planner, so that an edit costs little more than its repair. */
export class Engine {
  private files: { key: string; reading: Promise<Reading> } | undefined;
  private latest: Engine["files"];
  private readonly keeper = new Keeper();

  read(project: Project): Promise<Reading> {
    const [filesKey, key] = [filesKeyOf(project), readingKeyOf(project)];
    if (this.files?.key !== filesKey) this.files = { key: filesKey, reading: readProject(project) };
    if (this.latest?.key !== key)
      this.latest = {
        key,
        reading: this.files.reading
          .then((reading) => withCarried(reading, project, carriedOf(project)))
          .then((reading) => withEquipment(reading, project)),
      };
    return this.latest.reading;
  }

  /** Repairs the project's last answer or solves afresh, as `strategyFor` decides. */
  async answer(project: Project, watcher: Watcher = {}): Promise<Answer> {
    const site = new Site(await this.read(project), project);
    const solvedAfresh = (outcome: Outcome, isRepeatable: boolean): Answer => ({
      ...freshAnswerOf(project, site, outcome),
      ...(isRepeatable && !site.reading.carried && !watcher.finishSignal?.aborted && { isRepeatable }),
    });
    if (project.settings.question === "schedule") {
      const before = givesOrders(project) ? stateBefore(project, site) : undefined;
      return solvedAfresh(await scheduleFor(project, site, watcher, before), !before);
    }
    checkPrices(site);
    const options = optionsOf(project, site, watcher);
    const leftOut = unreachableIn(site);
    const strategy = strategyFor(project, site, leftOut);
    if (strategy === "update") return this.update(project, site, project.answer as Answer, watcher);
    if (strategy === "fresh") {
      if (watcher.onPreview && options.algorithm === "search" && site.count("sensor") >= PREVIEWED)
        watcher.onPreview(
          freshAnswerOf(project, site, await planFor(site, leftOut, { algorithm: "fast", signal: watcher.signal })),
        );
      return solvedAfresh(await planFor(site, leftOut, options), options.timeLimit === undefined);
    }
    const start = stateBefore(project, site) as Plan;
    const outcome = await repairFor(strategy, project, site, leftOut, start, options);
    // Some settings, such as a much smaller budget, leave little of the last plan. That is no repair, so a full search follows.
    if (strategy !== "extend" && project.answer?.setup !== setupOf(project) && !keepsMostOf(start, outcome.result))
      return solvedAfresh(await planFor(site, leftOut, options), false);
    return repairedAnswerOf(project, site, outcome, start);
  }

  /** Opens the planner ahead of time, so that the first failure in a large field is repaired at once. */
  async prepare(project: Project): Promise<void> {
    const answer = currentAnswer(project);
    if (!answer || project.settings.question === "schedule" || !canRepair(project)) return;
    const reading = await this.read(project);
    if (!reading.equipped) await this.keeper.at(answer, project, reading).planner;
  }

  private update(project: Project, site: Site, last: Answer, { onRepair }: Watcher): Promise<Answer> {
    const kept = this.keeper.at(last, project, site.reading);
    const before = kept.plan;
    return this.keeper.update(
      kept,
      site,
      (orders) => {
        // Only the whole plan says which gateways are in use.
        if (before.sinks || !takesOrders(project)) return;
        const names = new Names(site, sitesAfter(last.sites ?? [], site, orders.active));
        const stated = {
          ...stateOrders(site, names, stepBetween(project, site, before, before, orders)),
          isRepair: true,
        };
        onRepair?.({ orders, sets: withNextOrders(project, site, stated) });
      },
      (result, orders) => repairedAnswerOf(project, site, { result, leftOut: last.leftOut }, before, orders),
    );
  }
}
