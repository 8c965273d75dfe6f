// The list of orders that each answer takes over from the one before it, and the wording of the library's orders.
import type { ActiveSensor, Orders, Plan, Schedule } from "@wakeset/library";
import { type NetworkState, ordersBetween } from "@wakeset/library/page";
import { newEditsOf, planBefore } from "../project/network";
import { type Answer, type OrderSet, type Project, setupOf } from "../project/project";
import type { Site } from "../site/site";
import { placeAt } from "../site/table";
import { describeChanges } from "./changes";
import { Names } from "./numbers";
import { buysSensors } from "./purchase";
import { describeEdit, describePlace, timeIn } from "./wording";

export const SHIFT_FIRST = "If a change of shift is due at the same time, make that first.";
const MOST_CAUSES = 3;
const START_ANEW =
  "No orders lead from the last plan to this one. Undo the change, or set the network up anew from a download.";
const NEW_IDS = "The sites are numbered anew, so a number or an id in the earlier orders may now mean another place.";

export type Stated = Pick<OrderSet, "lines" | "places" | "reversal" | "isRepair">;
export type TitledOrders = Stated & { title: string };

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

function orderFor(
  { id, role, next, heading }: ActiveSensor,
  old: ActiveSensor | undefined,
  verb: string,
  names: Names,
): string {
  const task = role === "sense" ? "sense" : "only forward";
  const parts = [
    heading !== undefined && heading !== old?.heading && `face ${Math.round(heading) % 360}°`,
    heading === undefined && old?.heading !== undefined && role === old.role && "stop aiming",
    next !== (old?.next ?? null) && (next === null ? "stop sending" : `send to ${names.siteOf(next)}`),
  ].filter(Boolean);
  const name = names.sensorOf(id);
  if (!old && verb === "Install" && role === "sense" && parts.length === 0) return `Install ${name}.`;
  return old
    ? `Tell ${name} to ${[...(old.role === role ? [] : [task]), ...parts].join(" and ")}.`
    : `${verb} ${name} to ${[task, ...parts].join(" and ")}.`;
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
  names: Names,
  before: NetworkState,
  after: NetworkState,
  orders = ordersIn(site, before, after),
): Stated {
  const changed = new Set([...orders.active.map(({ id }) => id), ...orders.inactive]);
  const earlier = new Map(before.active.filter(({ id }) => changed.has(id)).map((entry) => [entry.id, entry]));
  const [oldSinks, sinks] = [before, after].map(({ sinks = [] }) => new Set(sinks.map(({ id }) => id)));
  const { job } = site.project;
  const isSited = buysSensors(site);
  const subject = (id: string): string => names.sensorOf(id).replace(/^no\. /, "No. ");
  // A device that the catalogue no longer offers has no row, but its site has.
  const rowOf = (id: string): number =>
    site.rowsAt("sensor", id).at(0) ?? site.rowsAt("sensor", names.siteIdOf(id)).at(0) ?? -1;
  const isGone = (id: string): boolean => rowOf(id) < 0 || site.hasFailed(rowOf(id));
  // The points of an area are too many to name, and the answer gives the share that is covered.
  const [lost, regained] = [orders.lost, orders.regained].map((ids) =>
    ids.filter((id) => !site.isGrid({ kind: "target", row: site.rowOf("target", id) })),
  );
  const retire = (id: string): string => {
    if (job === "gateways") return `${id} has lost its route.`;
    if (site.isExcluded(rowOf(id))) return `${subject(id)} must leave its excluded zone.`;
    return isSited ? `${subject(id)} is no longer needed.` : `Let ${names.sensorOf(id)} sleep.`;
  };
  const addedSinks = [...sinks].filter((id) => !oldSinks.has(id));
  const inTurn = nextHopsFirst(orders.active);
  const lines = [
    ...orders.inactive.filter(isGone).map((id) => `${subject(id)} ${rowOf(id) < 0 ? "was removed" : "has failed"}.`),
    ...lost.map((id) => `Target ${id} is not covered now.`),
    ...regained.map((id) => `Target ${id} is covered again.`),
    ...addedSinks.map((id) => `Add the gateway ${id}.`),
    ...[false, true].flatMap((wasAwake) =>
      inTurn
        .filter(({ id }) => earlier.has(id) === wasAwake)
        .map((entry) => orderFor(entry, earlier.get(entry.id), isSited ? "Install" : "Wake", names)),
    ),
    ...orders.inactive.filter((id) => !isGone(id)).map(retire),
    ...[...oldSinks].filter((id) => !sinks.has(id)).map((id) => `The gateway ${id} is no longer needed.`),
  ];
  const places = [...changed, ...addedSinks].flatMap((id) => {
    const item = rowOf(id) >= 0 ? ({ kind: "sensor", row: rowOf(id) } as const) : site.nodeOf(id);
    const at = item.row >= 0 && placeAt(site.tables[item.kind], item.row);
    return at ? `${names.siteOf(id)}: ${describePlace(at)}` : [];
  });
  const added = orders.active.map(({ id }) => id).filter((id) => !earlier.has(id));
  const reversal = {
    active: [...earlier.values()],
    added,
    lost,
    regained,
    ...(before.sinks && { sinks: before.sinks }),
  };
  // A schedule's shifts change the network between the sets, so its orders cannot be reversed.
  return { lines, places: [...new Set(places)], ...(site.project.settings.question !== "schedule" && { reversal }) };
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

/** The orders that do the work of all the sets at once. Undefined for a single set, and for sets that cannot be reversed. */
export function netOrdersOf(site: Site, { orders = [], sites }: Answer, plan: Plan): TitledOrders | undefined {
  const before = orders.length > 1 && planBefore(plan, orders);
  const title = `Sets 1 to ${orders.length} as one, for a network on which none has been carried out`;
  return before ? { title, ...stateOrders(site, new Names(site, sites), before, plan) } : undefined;
}

export function titled(sets: readonly OrderSet[], site: Site): TitledOrders[] {
  return sets.map((set, at) => ({
    ...set,
    title: `${sets.length > 1 ? `${at + 1}. ` : ""}${set.time > 0 ? `After ${timeIn(site, set.time)}: ` : ""}${set.cause}`,
  }));
}

export function linesOf({ lines }: Stated): readonly string[] {
  return lines.length > 0 ? lines : ["None. The network stays as it is."];
}
