// Words the library's orders, and the user's own edits, for the technician.
import type { ActiveSensor, Orders, Place } from "@wakeset/library";
import type { NetworkState } from "@wakeset/library/page";
import type { NamedPlace, OrderSet, Reference } from "../project/project";
import { isSamePlace } from "../site/shapes";
import type { Item, Site } from "../site/site";
import { placeAt } from "../site/table";
import type { Names } from "./numbers";
import { buysSensors } from "./purchase";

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
  /** The ids of the sites whose failed device the user replaced in this step. */
  renewedSites: ReadonlySet<string>;
  /** The ids of the new sensors at those sites. `orders` has them even if `before` does. */
  replaced: ReadonlySet<string>;
}

/** Undefined where a sensor only turns by less than the degree to which headings are given. */
function orderFor(
  { id, role, next, heading }: ActiveSensor,
  old: ActiveSensor | undefined,
  verb: string,
  names: Names,
): string | undefined {
  const [facing, faced] = [heading, old?.heading].map((own) => (own === undefined ? own : Math.round(own) % 360));
  const parts = [
    role !== (old?.role ?? (verb === "Wake" ? undefined : "sense")) && (role === "sense" ? "sense" : "only forward"),
    facing !== undefined && facing !== faced && `face ${facing}°`,
    facing === undefined && faced !== undefined && role === old?.role && "stop aiming",
    next !== (old?.next ?? null) && (next === null ? "stop sending" : `send to ${names.siteOf(next)}`),
  ].filter(Boolean);
  if (old && parts.length === 0) return undefined;
  if (old && parts.length === 1 && parts[0] === `face ${facing}°`)
    return `Turn ${names.sensorOf(id)} to face ${facing}°.`;
  return `${old ? "Tell" : verb} ${names.sensorOf(id)}${parts.length > 0 ? ` to ${parts.join(" and ")}` : ""}.`;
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
    const isLost = (id: string): boolean => this.isGone(id) || this.step.renewedSites.has(names.siteIdOf(id));
    const retired = orders.inactive.filter((id) => !isLost(id));
    const destinations = this.destinationsOf(retired);
    const isReplaced = (id: string): boolean => this.isSited && used.has(names.siteIdOf(id));
    // A device must come down before it can go elsewhere, or before another takes its place.
    const comesFirst = (id: string): boolean => destinations.has(id) || isReplaced(id);
    const retire = (id: string): string => this.retirement(id, isReplaced(id), destinations.get(id));
    const moves = moved.flatMap((item) => this.move(item) ?? []);
    const lines = [
      ...orders.inactive.filter(isLost).map((id) => this.loss(id)),
      ...[...this.step.replaced].filter((id) => earlier.has(id)).map((id) => this.loss(id)),
      ...lost.map((id) => `Target ${id} is not covered now.`),
      ...regained.map((id) => `Target ${id} is covered again.`),
      ...moves.map(({ name }) => `Move ${name} to its new place, unless it is there already.`),
      ...retired.filter(comesFirst).map(retire),
      ...addedSinks.map((id) => `Add the gateway ${id}.`),
      ...[false, true].flatMap((wasAwake) =>
        inTurn
          .filter(({ id }) => Boolean(this.standing(id)) === wasAwake)
          .flatMap((entry) => orderFor(entry, this.standing(entry.id), this.verbFor(entry.id), names) ?? []),
      ),
      ...retired.filter((id) => !comesFirst(id)).map(retire),
      ...this.step.restored
        .filter((id) => this.isSited && !used.has(id) && !this.isGone(id))
        .map(
          (id) =>
            `The plan does without ${names.siteOf(id)}${isLost(id) ? ", so it is not replaced." : ". If a device stands there, keep it as a spare."}`,
        ),
      ...[...oldSinks].filter((id) => !sinks.has(id)).map((id) => `The gateway ${id} is no longer needed.`),
    ];
    const places = [
      ...moves.flatMap(({ name, from, to }) => [
        { name: `${name}, before its move`, at: from },
        { name: `${name}, after its move`, at: to },
      ]),
      ...[...orders.active.map(({ id }) => id), ...orders.inactive, ...addedSinks].flatMap(
        (id) => this.placeOf(id) ?? [],
      ),
    ];
    const reversal = {
      active: [...earlier.values()],
      added: orders.active.map(({ id }) => id).filter((id) => !earlier.has(id)),
      lost,
      regained,
      ...(before.sinks && { sinks: before.sinks }),
      ...(moved.length > 0 && { moved }),
    };
    // A schedule's shifts change the network between the sets, so its orders cannot be reversed.
    return {
      lines,
      places: [...new Map(places.map((own) => [own.name, own])).values()],
      ...(site.project.settings.question !== "schedule" && { reversal }),
    };
  }

  /** A device that the catalogue no longer offers has no row, so its site's stands for it. Returns -1 where the site is gone too. */
  private rowOf(id: string): number {
    const { site, names } = this;
    return site.rowsAt("sensor", id).at(0) ?? site.rowsAt("sensor", names.siteIdOf(id)).at(0) ?? -1;
  }

  /** The earlier entry of a sensor whose device is still there. */
  private standing(id: string): ActiveSensor | undefined {
    return this.step.replaced.has(id) ? undefined : this.earlier.get(id);
  }

  private isGone(id: string): boolean {
    return this.rowOf(id) < 0 || this.site.hasFailed(this.rowOf(id));
  }

  private loss(id: string): string {
    const name = this.names.sensorOf(id);
    if (this.rowOf(id) < 0 && this.isSited) return `Take down ${name}: its site was removed.`;
    const failure = this.isSited ? "has failed: take it down" : "has failed";
    return `${name.replace(/^no\. /, "No. ")} ${this.rowOf(id) < 0 ? "was removed" : failure}.`;
  }

  private verbFor(id: string): string {
    if (!this.isSited) return "Wake";
    const { restored, replaced } = this.step;
    return restored.includes(this.names.siteIdOf(id)) && !replaced.has(id) ? "Reinstate" : "Install";
  }

  /** Pairs devices that are taken down with new sites for the same kind of device. */
  private destinationsOf(retired: string[]): Map<string, string> {
    const { names } = this;
    const waiting = new Map<string | undefined, string[]>();
    for (const { id } of this.step.orders.active)
      if (!this.standing(id) && this.verbFor(id) === "Install")
        if (!waiting.get(names.deviceOf(id))?.push(id)) waiting.set(names.deviceOf(id), [id]);
    return new Map(
      retired.flatMap((id) => (waiting.get(names.deviceOf(id))?.splice(0, 1) ?? []).map((to) => [id, to])),
    );
  }

  private retirement(id: string, isReplaced: boolean, destination: string | undefined): string {
    const { site, names } = this;
    const name = names.sensorOf(id);
    if (site.project.job === "gateways") return `${id} has lost its route.`;
    const why = site.isExcluded(this.rowOf(id))
      ? "it is in an excluded zone"
      : isReplaced
        ? "another device takes its place"
        : undefined;
    if (!this.isSited && !why) return `Let ${name} sleep.`;
    const reuse = destination === undefined ? "" : ` Use it for ${names.siteOf(destination)}.`;
    return `Take down ${name}: ${why ?? "the plan no longer uses that site"}.${reuse}`;
  }

  /** Undefined for a place where no device stands, and for a device that is back where it was. */
  private move({ kind, id, at }: Reference): { name: string; from: Place; to: Place } | undefined {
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
    return { name: kind === "sink" ? `the gateway ${id}` : names.siteOf(id), from: at, to };
  }

  /** A site that the user removed has the place that the edit recorded. */
  private placeOf(id: string): NamedPlace | undefined {
    const { site, names } = this;
    const item: Item = this.rowOf(id) >= 0 ? { kind: "sensor", row: this.rowOf(id) } : site.nodeOf(id);
    const removal = site.project.edits[item.row < 0 ? site.editedIds.lastIndexOf(names.siteIdOf(id)) : -1];
    const at =
      item.row >= 0 ? placeAt(site.tables[item.kind], item.row) : removal?.type === "remove" && removal.item.at;
    return at ? { name: names.siteOf(id), id, at } : undefined;
  }
}

/** One sentence for each order. The cause comes first, and nothing sleeps before its replacement is awake. */
export function stateOrders(site: Site, names: Names, step: Step): Stated {
  return new OrderWriter(site, names, step).write();
}
