// The list of orders that each answer takes over from the one before it, and the wording of the library's orders.
import type { ActiveSensor, Orders, Plan, Schedule } from "@wakeset/library";
import { type NetworkState, ordersBetween } from "@wakeset/library/page";
import { type Edit, type OrderSet, type Project, setupOf } from "../project/project";
import type { Site } from "../site/site";
import { placeAt } from "../site/table";
import { describeChanges } from "./changes";
import { describeEdit, describePlace, timeIn } from "./wording";

export const SHIFT_FIRST = "If a change of shift is due at the same time, make that first.";
const MOST_CAUSES = 3;
const START_ANEW =
  "No orders lead from the last plan to this one. Undo the change, or set the network up anew from a download.";
const NEW_IDS = "The sites are numbered anew, so an id in the earlier orders may now mean another place.";

type Stated = Pick<OrderSet, "lines" | "places">;

export function isFailure({ type }: Edit): boolean {
  return type === "fail" || type === "restore";
}

export function shiftOf({ shifts, uncovered }: Schedule, shift: number): NetworkState {
  return { active: shifts[shift]?.active ?? [], targets: uncovered, cost: 0 };
}

export function ordersIn(site: Site, before: NetworkState, after: NetworkState): Orders {
  return ordersBetween(before, after, (id) => site.rowOf("target", id) >= 0);
}

/** The edits that the project's last answer does not take into account. */
export function newEditsOf({ edits, answer }: Project): Edit[] {
  return edits.slice(answer?.editCount);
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

/** Whether the network is deployed: the user marked the plan as installed, a sensor failed, or a schedule has run. */
export function isInField({ edits, isInstalled }: Project): boolean {
  return Boolean(isInstalled) || edits.some((edit) => isFailure(edit) || edit.type === "advance");
}

/** Once there is a list of orders, every answer adds to it, so that the list always leads to the plan on screen. */
export function givesOrders(project: Project): boolean {
  return Boolean(project.answer && (project.answer.orders ?? isInField(project)));
}

function orderFor({ id, role, next, heading }: ActiveSensor, old: ActiveSensor | undefined, verb: string): string {
  const task = role === "sense" ? "sense" : "only forward";
  const parts = [
    heading !== undefined && heading !== old?.heading && `face ${Math.round(heading) % 360}°`,
    heading === undefined && old?.heading !== undefined && role === old.role && "stop aiming",
    next !== (old?.next ?? null) && (next === null ? "stop sending" : `send to ${next}`),
  ].filter(Boolean);
  if (!old && verb === "Install" && role === "sense" && parts.length === 0) return `Install ${id}.`;
  return old
    ? `Tell ${id} to ${[...(old.role === role ? [] : [task]), ...parts].join(" and ")}.`
    : `${verb} ${id} to ${[task, ...parts].join(" and ")}.`;
}

/** Puts each sensor after its next hop, so that none is told to send to one that is still asleep. */
function nextHopsFirst(entries: ActiveSensor[]): ActiveSensor[] {
  const waiting = new Map<string | null, ActiveSensor>(entries.map((entry) => [entry.id, entry]));
  return entries.flatMap(({ id }) => {
    const route: ActiveSensor[] = [];
    for (let entry = waiting.get(id); entry; entry = waiting.get(entry.next)) {
      waiting.delete(entry.id);
      route.push(entry);
    }
    return route.reverse();
  });
}

/** One sentence for each order. The cause comes first, and nothing sleeps before its replacement is awake. */
export function stateOrders(
  site: Site,
  before: NetworkState,
  after: NetworkState,
  orders = ordersIn(site, before, after),
): Stated {
  const ordered = new Set(orders.active.map(({ id }) => id));
  const earlier = new Map(before.active.filter(({ id }) => ordered.has(id)).map((entry) => [entry.id, entry]));
  const [oldSinks, sinks] = [before, after].map(({ sinks = [] }) => new Set(sinks.map(({ id }) => id)));
  const { job } = site.project;
  const isSited = job === "area" || job === "cameras";
  const isGone = (id: string): boolean => site.rowOf("sensor", id) < 0 || site.hasFailed(site.rowOf("sensor", id));
  const isPoint = (id: string): boolean => site.isGrid({ kind: "target", row: site.rowOf("target", id) });
  const targets = (ids: string[], what: string): string[] =>
    ids.filter((id) => !isPoint(id)).map((id) => `Target ${id} is ${what}.`);
  const gained = orders.regained.filter(isPoint).length - orders.lost.filter(isPoint).length;
  const retire = (id: string): string => {
    if (job === "gateways") return `${id} has lost its route.`;
    if (site.isExcluded(site.rowOf("sensor", id))) return `${id} must leave its excluded zone.`;
    return isSited ? `${id} is no longer needed.` : `Let ${id} sleep.`;
  };
  const addedSinks = [...sinks].filter((id) => !oldSinks.has(id));
  const inTurn = nextHopsFirst(orders.active);
  const lines = [
    ...orders.inactive
      .filter(isGone)
      .map((id) => (site.rowOf("sensor", id) < 0 ? `${id} was removed.` : `${id} has failed.`)),
    ...targets(orders.lost, "not covered now"),
    ...targets(orders.regained, "covered again"),
    ...(gained === 0 ? [] : [`${gained > 0 ? "More" : "Less"} of the area is covered than before.`]),
    ...addedSinks.map((id) => `Add the gateway ${id}.`),
    ...[false, true].flatMap((wasAwake) =>
      inTurn
        .filter(({ id }) => earlier.has(id) === wasAwake)
        .map((entry) => orderFor(entry, earlier.get(entry.id), isSited ? "Install" : "Wake")),
    ),
    ...orders.inactive.filter((id) => !isGone(id)).map(retire),
    ...[...oldSinks].filter((id) => !sinks.has(id)).map((id) => `The gateway ${id} is no longer needed.`),
  ];
  const places = [...ordered, ...orders.inactive, ...addedSinks].flatMap((id) => {
    const item = site.nodeOf(id);
    const at = item.row >= 0 && placeAt(site.tables[item.kind], item.row);
    return at ? `${id}: ${describePlace(at)}` : [];
  });
  return { lines, places };
}

/** The project's orders, and then those that lead to its next answer. `stated` is undefined where there can be none. */
export function withNextOrders(project: Project, site: Site, stated: Stated | undefined): OrderSet[] {
  const { orders = [], setup, numbering } = project.answer ?? {};
  const causes = newEditsOf(project)
    .filter(({ type }) => type !== "advance")
    .map((edit) => describeEdit(edit, site));
  if (stated?.lines.length === 0 && causes.length === 0) return [...orders];
  if (setup !== setupOf(project)) causes.push(...describeChanges(project));
  const cause = causes.slice(0, MOST_CAUSES).join(". ") + (causes.length > MOST_CAUSES ? ", and more" : "");
  const isRenumbered = numbering !== site.numbering || orders.at(-1)?.lines[1] === NEW_IDS;
  const isRepeated = !stated && orders.at(-1)?.lines[0] === START_ANEW;
  return [
    ...orders.slice(0, isRepeated ? -1 : undefined),
    {
      cause,
      time: site.elapsed,
      editCount: project.edits.length,
      ...(stated ?? { lines: [START_ANEW, ...(isRenumbered ? [NEW_IDS] : [])] }),
    },
  ];
}

export function titleOf({ cause, time }: OrderSet, site: Site): string {
  return time > 0 ? `After ${timeIn(site, time)}: ${cause}` : cause;
}

export function linesOf({ lines }: OrderSet): readonly string[] {
  return lines.length > 0 ? lines : ["None. The network stays as it is."];
}
