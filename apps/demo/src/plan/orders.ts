// The list of orders that each answer takes over from the one before it.
import type { Orders, Plan, Schedule } from "@wakeset/library";
import { type NetworkState, ordersBetween } from "@wakeset/library/page";
import { newEditsOf, planBefore } from "../project/network";
import { type Answer, type Edit, type OrderSet, type Project, type Reference, setupOf } from "../project/project";
import type { Site } from "../site/site";
import { describeChanges } from "./changes";
import { Names } from "./numbers";
import { type Stated, stateOrders, type Step } from "./order-lines";
import type { Purchase } from "./purchase";
import { describeEdit, timeIn } from "./wording";

export const SHIFT_FIRST = "If a change of shift is due at the same time, make that first.";
const MOST_CAUSES = 3;
const LONGEST_CAUSE = 160;
export const UNDOES_ITSELF =
  "Carried out in turn, these sets of orders do needless work, and may cost more than what is left to buy. If none is done yet, merge them into one.";
const START_ANEW =
  "No orders lead from the last plan to this one. Undo the change, or set the network up anew from a download.";
const NEW_IDS = "The sites are numbered anew, so a number or an id in the earlier orders may now mean another place.";

export function shiftOf({ shifts, uncovered }: Schedule, shift: number): NetworkState {
  return { active: shifts[shift]?.active ?? [], targets: uncovered, cost: 0 };
}

export function ordersIn(site: Site, before: NetworkState, after: NetworkState): Orders {
  return ordersBetween(before, after, (id) => site.rowOf("target", id) >= 0);
}

/** What the network is doing, by the project's last answer. Undefined where orders cannot lead from that to the site's answer. */
export function stateBefore(project: Project, site: Site): NetworkState | undefined {
  const { answer, settings } = project;
  if (!answer || answer.isVoid || answer.numbering !== site.numbering) return undefined;
  const last = JSON.parse(answer.result) as Plan | Schedule;
  if ("shifts" in last !== (settings.question === "schedule")) return undefined;
  if ("active" in last) return last;
  return shiftOf(last, newEditsOf(project).find((edit) => edit.type === "advance")?.shift ?? 0);
}

/** Of several moves of one item, the first has the place where it stood. */
function firstMoves(moves: Reference[]): Reference[] {
  return moves.filter((own, at) => moves.findIndex(({ kind, id }) => kind === own.kind && id === own.id) === at);
}

/** The ids of a state's sensors that stand at these sites. */
function idsAt(site: Site, { active }: NetworkState, sites: Set<string>): Set<string> {
  const ids = sites.size > 0 ? active.map(({ id }) => id) : [];
  return new Set(ids.filter((id) => sites.has(site.siteIdOf(site.nodeOf(id)))));
}

function without(state: NetworkState, ids: Set<string>): NetworkState {
  return ids.size > 0 ? { ...state, active: state.active.filter(({ id }) => !ids.has(id)) } : state;
}

/** What leads from a state to the next, by way of the project's new edits. */
export function stepBetween(
  project: Project,
  site: Site,
  before: NetworkState,
  after: NetworkState,
  orders?: Orders,
): Step {
  const first = project.edits.length - newEditsOf(project).length;
  const renewedSites = site.replacedSince(first);
  const replaced = idsAt(site, after, renewedSites);
  const itemsOf = (type: "move" | "restore"): Reference[] =>
    newEditsOf(project).flatMap((edit, at) => {
      const id = site.editedIds[first + at];
      return edit.type === type && edit.item.kind !== "target" && id !== undefined ? { ...edit.item, id } : [];
    });
  return {
    before,
    orders: orders ?? ordersIn(site, without(before, replaced), after),
    replaced,
    renewedSites,
    sinks: after.sinks,
    moved: firstMoves(itemsOf("move")),
    restored: itemsOf("restore").map(({ id }) => id),
  };
}

function causeOf(causes: string[]): string {
  return causes.slice(0, MOST_CAUSES).join(". ") + (causes.length > MOST_CAUSES ? ", and more" : "");
}

/** The project's orders, and then those that lead to its next answer. `stated` is undefined where there can be none. */
export function withNextOrders(project: Project, site: Site, stated: Stated | undefined): OrderSet[] {
  const { orders = [], setup, numbering, sites } = project.answer ?? {};
  const names = new Names(site, sites);
  const causes = newEditsOf(project)
    .filter(({ type }) => type !== "advance")
    .map((edit) => describeEdit(edit, site, names));
  if (stated?.lines.length === 0 && causes.length === 0) return [...orders];
  if (setup !== setupOf(project)) causes.push(...describeChanges(project));
  const isRenumbered = numbering !== site.numbering || orders.at(-1)?.lines[1] === NEW_IDS;
  const isRepeated = !stated && orders.at(-1)?.lines[0] === START_ANEW;
  return [
    ...orders.slice(0, isRepeated ? -1 : undefined),
    {
      cause: causeOf(causes),
      time: site.elapsed,
      editCount: project.edits.length,
      ...(stated ?? { lines: [START_ANEW, ...(isRenumbered ? [NEW_IDS] : [])] }),
    },
  ];
}

export function canMerge(sets: readonly OrderSet[]): boolean {
  return sets.length > 1 && sets.every(({ reversal }) => reversal);
}

/** Replaces the answer's last sets of orders by one that does the work of them all. `plan` is the answer's. */
export function withMergedSets(answer: Answer, site: Site, plan: Plan, sets = answer.orders ?? []): Answer {
  const before = canMerge(sets) && planBefore(plan, sets);
  if (!before) return answer;
  const moved = firstMoves(sets.flatMap(({ reversal }) => reversal?.moved ?? []));
  const renewedSites = site.replacedSince(answer.orders?.at(-sets.length - 1)?.editCount ?? 0);
  const replaced = idsAt(site, plan, renewedSites);
  const orders = ordersIn(site, without(before, replaced), plan);
  const step = { before, orders, sinks: plan.sinks, moved, restored: [], replaced, renewedSites };
  const causes = sets.map(({ cause }) => cause);
  const merged: OrderSet = {
    cause: causes.join(". ").length > LONGEST_CAUSE ? `Several changes, then: ${causes.at(-1)}` : causes.join(". "),
    time: 0,
    editCount: answer.editCount,
    ...stateOrders(site, new Names(site, answer.sites), step),
    ...(sets.every(({ isRepair }) => isRepair) && { isRepair: true }),
  };
  return { ...answer, orders: [...(answer.orders ?? []).slice(0, -sets.length), merged] };
}

/**
 * Whether carrying out the sets in turn takes more work or money than their merged set, for which the purchase is worked
 * out. That is so if a sensor comes down in one set and goes up in another, or if a later set frees a device that an earlier one buys.
 */
export function undoesItself(site: Site, sets: readonly OrderSet[], plan: Plan, { moved }: Purchase): boolean {
  if (!canMerge(sets)) return false;
  const states = [...sets.map((_, at) => planBefore(plan, sets.slice(at)) as Plan), plan].map(
    ({ active }) => new Set(active.map(({ id }) => id)),
  );
  const siteOf = (id: string): string => (site.rowOf("sensor", id) < 0 ? id : site.siteIdOf(site.nodeOf(id)));
  const [installed, takenDown] = [new Set<string>(), new Set<string>()];
  return sets.some(({ editCount }, at) => {
    const [before, after] = states.slice(at);
    const sitesWith = (test: (edit: Edit) => unknown): Set<string | undefined> =>
      new Set(
        site.editedIds.filter(
          (_, index) => index >= (sets[at - 1]?.editCount ?? 0) && index < editCount && test(site.project.edits[index]),
        ),
      );
    const [failed, replaced] = [
      sitesWith(({ type }) => type === "fail"),
      sitesWith((edit) => "isNew" in edit && edit.isNew),
    ];
    const removed = [...before].filter((id) => !after.has(id) && !failed.has(siteOf(id)));
    const added = [...after].filter((id) => !before.has(id) || replaced.has(siteOf(id)));
    const isFreedLate = moved > 0 && installed.size > 0 && removed.length > 0;
    const isUndone = removed.some((id) => installed.has(id)) || added.some((id) => takenDown.has(id));
    for (const id of removed) takenDown.add(id);
    for (const id of added) installed.add(id);
    return isUndone || isFreedLate;
  });
}

export function titleOf({ cause, time }: OrderSet, site: Site): string {
  return time > 0 ? `After ${timeIn(site, time)}: ${cause}` : cause;
}

export function linesOf({ lines }: OrderSet): readonly string[] {
  return lines.length > 0 ? lines : ["None. The network stays as it is."];
}
