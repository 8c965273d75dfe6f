// Gives a project its answer. It knows nothing of the browser, so tests run it as the worker does.
import {
  type Algorithm,
  type Options,
  type Orders,
  type Plan,
  type Progress,
  ScenarioError,
  type Schedule,
  schedule,
  type ScheduleProgress,
  solve,
} from "@wakeset/library";
import { solveArea, words } from "@wakeset/library/explain";
import { areaShareOf, type NetworkState, validate, withoutUnreachable } from "@wakeset/library/page";
import { LARGEST } from "../project/controls";
import { type Answer, currentAnswer, type OrderSet, type Project, setupOf } from "../project/project";
import { withEquipment } from "../site/equipment";
import { readProject } from "../site/reading";
import { filesKeyOf, isEquipped, type Reading, readingKeyOf, Site } from "../site/site";
import { tableOf } from "../site/table";
import {
  givesOrders,
  isFailure,
  isInField,
  newEditsOf,
  ordersIn,
  shiftOf,
  stateBefore,
  stateOrders,
  withNextOrders,
} from "./orders";
import { flatBatteriesIn } from "./charge";
import { allowsRepair } from "./changes";
import { checkPrices } from "./priced";
import { Keeper, keptPlanFor, suitsPlanner } from "./keeper";

export const EXACT_SECONDS = 15;
/** From this many sensors, the plan of "fast" is shown while the search goes on. */
const PREVIEWED = 100_000;
/** Above this, a repair is not followed by a search, so that it still comes at once. */
const LARGEST_POLISHED = 30_000;
/** Up to this many sensors, a plan comes with a certificate of its bound. Beyond, that would take megabytes in every step of undo. */
const LARGEST_CERTIFIED = 30_000;
const REPAIRING: Algorithm[] = ["search", "fast", "exact"];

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

function algorithmOf({ settings }: Project): Algorithm {
  return (settings.algorithm ?? "search") as Algorithm;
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

export function answerOf(project: Project, site: Site, { result, gaps, leftOut = [] }: Outcome): Answer {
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

async function planFor(site: Site, leftOut: string[], asked: Options): Promise<Outcome & { result: Plan }> {
  const isCertified =
    (asked.algorithm === "search" || asked.algorithm === "exact") && site.count("sensor") <= LARGEST_CERTIFIED;
  const options = { ...asked, ...(isCertified && { certificate: true }) };
  const scenario = site.scenarioWithout(leftOut);
  // A spacing that the user gave says which points matter, so the gaps between them are left.
  if (site.project.settings.targetSpacing !== undefined || !scenario.areas?.length)
    return { result: await solve(scenario, options), leftOut };
  const { plan, gaps } = await solveArea(scenario, options);
  return { result: plan, gaps };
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
  before = stateBefore(project, site),
  orders?: Orders,
): Answer {
  const after = "shifts" in outcome.result ? shiftOf(outcome.result, 0) : outcome.result;
  const sets = withNextOrders(project, site, before && stateOrders(site, before, after, orders));
  return { ...answerOf(project, site, outcome), ...(sets.length > 0 && { orders: sets }) };
}

/** The answer for an outcome that does not repair the last one. */
export function freshAnswerOf(project: Project, site: Site, outcome: Outcome): Answer {
  return (givesOrders(project) ? orderedAnswerOf : answerOf)(project, site, outcome);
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
      this.latest = { key, reading: this.files.reading.then((reading) => withEquipment(reading, project)) };
    return this.latest.reading;
  }

  /** Repairs the project's last answer where only edits came since, or the network is in the field. Otherwise it solves afresh. */
  async answer(project: Project, watcher: Watcher = {}): Promise<Answer> {
    const site = new Site(await this.read(project), project);
    const last = project.answer?.setup === setupOf(project) ? project.answer : undefined;
    const edits = newEditsOf(project);
    const solvedAfresh = (outcome: Outcome, isRepeatable: boolean): Answer => ({
      ...freshAnswerOf(project, site, outcome),
      ...(isRepeatable && !watcher.finishSignal?.aborted && { isRepeatable }),
    });
    if (project.settings.question === "schedule") {
      const before = givesOrders(project) ? stateBefore(project, site) : undefined;
      return solvedAfresh(await scheduleFor(project, site, watcher, before), !before);
    }
    checkPrices(site);
    const options = optionsOf(project, site, watcher);
    const leftOut = unreachableIn(site);
    // A planner knows nothing of nodes that are left out.
    const changesNodes =
      leftOut.join() !== (last?.leftOut ?? []).join() ||
      site.editedIds.slice(last?.editCount).some((id) => leftOut.includes(id ?? ""));
    const repairs = REPAIRING.includes(algorithmOf(project));
    // It also sees only the grid of an area, and would let the sensors that close the gaps sleep.
    const isArea = Boolean(site.scenario.areas?.length);
    const isDesign = isArea || isEquipped(project) || site.scenario.sinkCost !== undefined;
    const suits = edits.every((edit) => (isDesign ? isFailure(edit) : suitsPlanner(edit, site)));
    if (last && repairs && suits && !changesNodes && !isArea && !isEquipped(project))
      return this.update(project, site, last, watcher);
    // Areas and gateways are still being designed, so most edits deserve a new plan. To adjust one sensor or gateway does not.
    const onlyAdjusts = edits.every(
      (edit) =>
        isFailure(edit) ||
        ("item" in edit && (edit.item.kind === "sink" ? edit.type === "move" : isArea && edit.item.kind === "sensor")),
    );
    // A network in the field is repaired for another file or setting too, since every order is work for someone.
    const isSettled = !isDesign || Boolean(project.isInstalled);
    const isDeployed = isSettled && isInField(project) && allowsRepair(project);
    const base = last ?? (isDeployed && stateBefore(project, site) ? project.answer : undefined);
    if (!base || !(isSettled || onlyAdjusts)) {
      if (watcher.onPreview && options.algorithm === "search" && site.count("sensor") >= PREVIEWED)
        watcher.onPreview(
          freshAnswerOf(project, site, await planFor(site, leftOut, { algorithm: "fast", signal: watcher.signal })),
        );
      return solvedAfresh(await planFor(site, leftOut, options), options.timeLimit === undefined);
    }
    const start = JSON.parse(base.result) as Plan;
    const polishes =
      !project.isInstalled && options.algorithm !== "fast" && !isArea && site.count("sensor") <= LARGEST_POLISHED;
    const repair: Options = { ...options, start, algorithm: polishes ? "search" : "fast", effort: 0.3 };
    // A planner keeps the routes that still work, and changes nothing in a plan that is still valid.
    const outcome =
      project.isInstalled && repairs && !isArea && !isEquipped(project)
        ? { result: await keptPlanFor(site, leftOut, start), leftOut }
        : await planFor(site, leftOut, repairs ? repair : options);
    // Some settings, such as a much smaller budget, leave little of the last plan. That is no repair, so a full search follows.
    if (!last && !keepsMostOf(start, outcome.result)) return solvedAfresh(await planFor(site, leftOut, options), false);
    return { ...orderedAnswerOf(project, site, outcome), ...(repairs && { isRepair: true }) };
  }

  /** Opens the planner ahead of time, so that the first failure in a large field is repaired at once. */
  async prepare(project: Project): Promise<void> {
    const answer = currentAnswer(project);
    if (
      !answer ||
      isEquipped(project) ||
      project.settings.question === "schedule" ||
      !REPAIRING.includes(algorithmOf(project))
    )
      return;
    await this.keeper.at(answer, project, await this.read(project)).planner;
  }

  private update(project: Project, site: Site, last: Answer, { onRepair }: Watcher): Promise<Answer> {
    const kept = this.keeper.at(last, project, site.reading);
    const before = kept.plan;
    return this.keeper.update(
      kept,
      site,
      (orders) => {
        // Only the whole plan says which gateways are in use.
        if (!before.sinks)
          onRepair?.({ orders, sets: withNextOrders(project, site, stateOrders(site, before, before, orders)) });
      },
      (result, orders) => ({
        ...orderedAnswerOf(project, site, { result, leftOut: last.leftOut }, before, orders),
        isRepair: true,
      }),
    );
  }
}
