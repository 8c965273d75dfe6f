// Makes a project's answer of an outcome, with the sites' numbers and the list of orders.
import type { Orders, Plan } from "@wakeset/library";
import { areaShareOf, validate } from "@wakeset/library/page";
import { givesOrders, lastSets } from "../project/network";
import { type Answer, type Project, setupOf, type UsedSite } from "../project/project";
import { Site } from "../site/site";
import { Names, sitesAfter } from "./numbers";
import { stateOrders } from "./order-lines";
import { shiftOf, stateBefore, stepBetween, withMergedSets, withNextOrders } from "./orders";
import type { Outcome } from "./outcomes";
import { buysSensors } from "./purchase";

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
  const ordered = { ...answer, ...(sets.length > 0 && { orders: sets }), ...(isRepair && { isRepair }) };
  // Installing a sensor only to take it down again is dear, so orders that nobody has been given yet are kept as one set.
  const drafts = buysSensors(site) ? lastSets(sets, ({ isSent, reversal }) => reversal && !isSent) : [];
  return "active" in outcome.result ? withMergedSets(ordered, site, outcome.result, drafts) : ordered;
}

/** The answer for an outcome that does not repair the last one. */
export function freshAnswerOf(project: Project, site: Site, outcome: Outcome): Answer {
  return givesOrders(project) ? orderedAnswerOf(project, site, outcome, false) : answerOf(project, site, outcome);
}

/** A repair starts a list of orders, unless the sites are still being chosen and nothing stands that could take them. */
export function takesOrders(project: Project): boolean {
  return givesOrders(project) || !project.answer?.sites;
}

export function repairedAnswerOf(
  project: Project,
  site: Site,
  outcome: Outcome,
  before?: Plan,
  orders?: Orders,
): Answer {
  if (!takesOrders(project)) return { ...answerOf(project, site, outcome), isRepair: true };
  return orderedAnswerOf(project, site, outcome, true, before, orders);
}
