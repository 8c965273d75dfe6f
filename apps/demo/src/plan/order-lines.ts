// Words the library's orders, and the user's own edits, for the technician.
import type { ActiveSensor, Orders } from "@wakeset/library";
import type { NetworkState } from "@wakeset/library/page";
import type { OrderSet, Reference } from "../project/project";
import { isSamePlace } from "../site/shapes";
import type { Item, Site } from "../site/site";
import { placeAt } from "../site/table";
import type { Names } from "./numbers";
import { buysSensors } from "./purchase";
import { describePlace } from "./wording";

export type Stated = Pick<OrderSet, "lines" | "places" | "reversal" | "isRepair">;

/** What leads from one state of the network to the next. */
export interface Step {
  before: NetworkState;
  orders: Orders;
  /** The gateways in use afterwards. */
  sinks: NetworkState["sinks"];
  /** What the user moved, each with its earlier place. */
  moved: readonly Reference[];
  /** The ids of the sites that the user restored. */
  restored: readonly string[];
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

class OrderWriter {
  /** The earlier entries of the sensors that get an order. */
  private readonly earlier: Map<string, ActiveSensor>;
  private readonly isSited: boolean;

  constructor(
    private readonly site: Site,
    private readonly names: Names,
    private readonly step: Step,
  ) {
    const { before, orders } = step;
    const changed = new Set([...orders.active.map(({ id }) => id), ...orders.inactive]);
    this.earlier = new Map(before.active.filter(({ id }) => changed.has(id)).map((entry) => [entry.id, entry]));
    this.isSited = buysSensors(site);
  }

  write(): Stated {
    const { site, names, earlier } = this;
    const { before, orders, moved } = this.step;
    const [oldSinks, sinks] = [before.sinks, this.step.sinks].map((list = []) => new Set(list.map(({ id }) => id)));
    const addedSinks = [...sinks].filter((id) => !oldSinks.has(id));
    // The points of an area are too many to name, and the answer gives the share that is covered.
    const [lost, regained] = [orders.lost, orders.regained].map((ids) =>
      ids.filter((id) => !site.isGrid({ kind: "target", row: site.rowOf("target", id) })),
    );
    const inTurn = nextHopsFirst(orders.active);
    const used = new Set(orders.active.map(({ id }) => names.siteIdOf(id)));
    const lines = [
      ...orders.inactive.filter((id) => this.isGone(id)).map((id) => this.loss(id)),
      ...lost.map((id) => `Target ${id} is not covered now.`),
      ...regained.map((id) => `Target ${id} is covered again.`),
      ...moved.flatMap((item) => this.move(item) ?? []),
      ...addedSinks.map((id) => `Add the gateway ${id}.`),
      ...[false, true].flatMap((wasAwake) =>
        inTurn
          .filter(({ id }) => earlier.has(id) === wasAwake)
          .map((entry) => orderFor(entry, earlier.get(entry.id), this.isSited ? "Install" : "Wake", names)),
      ),
      ...orders.inactive
        .filter((id) => !this.isGone(id))
        .map((id) => this.retirement(id, used.has(names.siteIdOf(id)))),
      ...this.step.restored
        .filter((id) => this.isSited && !used.has(id) && !this.isGone(id))
        .map((id) => `The plan does without ${names.siteOf(id)}. If a device stands there, keep it as a spare.`),
      ...[...oldSinks].filter((id) => !sinks.has(id)).map((id) => `The gateway ${id} is no longer needed.`),
    ];
    const places = [...orders.active.map(({ id }) => id), ...orders.inactive, ...addedSinks].flatMap(
      (id) => this.placeOf(id) ?? [],
    );
    const reversal = {
      active: [...earlier.values()],
      added: orders.active.map(({ id }) => id).filter((id) => !earlier.has(id)),
      lost,
      regained,
      ...(before.sinks && { sinks: before.sinks }),
      ...(moved.length > 0 && { moved }),
    };
    // A schedule's shifts change the network between the sets, so its orders cannot be reversed.
    return { lines, places: [...new Set(places)], ...(site.project.settings.question !== "schedule" && { reversal }) };
  }

  /** A device that the catalogue no longer offers has no row, so its site's stands for it. Returns -1 where the site is gone too. */
  private rowOf(id: string): number {
    const { site, names } = this;
    return site.rowsAt("sensor", id).at(0) ?? site.rowsAt("sensor", names.siteIdOf(id)).at(0) ?? -1;
  }

  private isGone(id: string): boolean {
    return this.rowOf(id) < 0 || this.site.hasFailed(this.rowOf(id));
  }

  private loss(id: string): string {
    const name = this.names.sensorOf(id);
    if (this.rowOf(id) < 0 && this.isSited) return `Take down ${name}: its site was removed.`;
    return `${name.replace(/^no\. /, "No. ")} ${this.rowOf(id) < 0 ? "was removed" : "has failed"}.`;
  }

  private retirement(id: string, isReplaced: boolean): string {
    const { site } = this;
    const name = this.names.sensorOf(id);
    if (site.project.job === "gateways") return `${id} has lost its route.`;
    if (site.isExcluded(this.rowOf(id))) return `Take down ${name}: it is in an excluded zone.`;
    if (!this.isSited) return `Let ${name} sleep.`;
    return `Take down ${name}: ${isReplaced ? "the new device takes its place" : "it is no longer needed"}.`;
  }

  /** Undefined for a place where no device stands, and for a device that is back where it was. */
  private move({ kind, id, at }: Reference): string | undefined {
    const { site, names } = this;
    const { before, orders } = this.step;
    const rows = site.rowsAt(kind, id);
    const ids = new Set(rows.map((row) => site.idOf({ kind, row })));
    const to = rows.length > 0 ? placeAt(site.tables[kind], rows[0]) : undefined;
    const stands =
      kind === "sink"
        ? site.scenario.sinkCost === undefined || before.sinks?.some((own) => ids.has(own.id))
        : !this.isSited || before.active.some((own) => ids.has(own.id) && !orders.inactive.includes(own.id));
    if (!stands || !at || !to || isSamePlace(at, to)) return undefined;
    const name = kind === "sink" ? `the gateway ${id}` : names.siteOf(id);
    return `Move ${name} from ${describePlace(at)} to ${describePlace(to)}, unless it is there already.`;
  }

  /** A site that the user removed has the place that the edit recorded. */
  private placeOf(id: string): string | undefined {
    const { site, names } = this;
    const item: Item = this.rowOf(id) >= 0 ? { kind: "sensor", row: this.rowOf(id) } : site.nodeOf(id);
    const removal = site.project.edits[item.row < 0 ? site.editedIds.lastIndexOf(names.siteIdOf(id)) : -1];
    const at =
      item.row >= 0 ? placeAt(site.tables[item.kind], item.row) : removal?.type === "remove" && removal.item.at;
    return at ? `${names.siteOf(id)}: ${describePlace(at)}` : undefined;
  }
}

/** One sentence for each order. The cause comes first, and nothing sleeps before its replacement is awake. */
export function stateOrders(site: Site, names: Names, step: Step): Stated {
  return new OrderWriter(site, names, step).write();
}
