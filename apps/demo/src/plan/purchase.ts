// What is installed of a plan, and what is still to be bought.
import type { ActiveSensor, Plan, Scenario } from "@wakeset/library";
import { reusedAmong } from "@wakeset/library/page";
import { choosesSites } from "../project/jobs";
import { installedIn } from "../project/network";
import type { Project, UsedSite } from "../project/project";
import { sensorIdsAt } from "../site/carrying";
import { insideOf, pointOf } from "../site/shapes";
import type { Site } from "../site/site";
import { placeAt } from "../site/table";
import { costOfSensors, priceOfSink } from "./priced";

type Device = NonNullable<UsedSite["devices"]>[number];

/** What a plan adds to the installed network. */
export interface Purchase extends Required<Pick<Plan, "active" | "sinks">> {
  /** The price of all additions, as if each were bought. */
  cost: number;
  /** How many of them can be taken from sites that the plan no longer uses, and what that saves. */
  moved: number;
  saving: number;
  toPay: number;
}

/** Whether a plan's sensors are bought and put up. Otherwise they stand already, and are only woken. */
export function buysSensors({ project, tables }: Site): boolean {
  return choosesSites(project.job) || tables.sensor.device !== undefined;
}

/**
 * The ids of the sensors and gateways that need not be bought, including working ones that the plan no longer uses.
 * Undefined unless the plan is installed and buys something.
 */
export function ownedIn(project: Project, site: Site, plan: Plan | undefined): Set<string> | undefined {
  const installed = (buysSensors(site) || site.scenario.sinkCost !== undefined) && installedIn(project, plan);
  if (!installed || !plan) return undefined;
  const working = installed.filter((id) => !site.isLost(site.rowOf("sensor", id)));
  return new Set([...working, ...(buysSensors(site) ? [] : plan.active.map(({ id }) => id))]);
}

export function purchaseOf(site: Site, plan: Plan, owned: Set<string>): Purchase {
  const active = plan.active.filter(({ id }) => !owned.has(id));
  const sinks = (plan.sinks ?? []).filter(({ id }) => !owned.has(id) && priceOfSink(site, id) > 0);
  const used = new Set(plan.active.map(({ id }) => id));
  const devicesOf = (ids: string[]): unknown[] =>
    ids.map((id) => site.rowOf("sensor", id)).flatMap((row) => (row < 0 ? [] : [site.tables.sensor.device?.[row]]));
  const reused = reusedAmong(
    devicesOf(active.map(({ id }) => id)),
    devicesOf([...owned].filter((id) => !used.has(id))),
  );
  const devices = site.scenario.annotations?.devices ?? [];
  const saving = devices.reduce((sum, { name, cost }) => sum + cost * (reused.get(name) ?? 0), 0);
  const cost = costOfSensors(site, active) + sinks.reduce((sum, { id }) => sum + priceOfSink(site, id), 0);
  const moved = [...reused.values()].reduce((sum, count) => sum + count, 0);
  return { active, sinks, cost, moved, saving, toPay: Math.max(0, cost - saving) };
}

/** By how much a purchase exceeds the money to spend. 0 if it does not, or if there is no limit. */
export function excessOf({ spend = Infinity }: Site, { toPay }: Purchase): number {
  return toPay > spend * (1 + 1e-9) ? toPay - spend : 0;
}

/** Of the devices on sale at a site, the row of the one that stood there, or else of the one whose range is nearest to its own. */
function successorAt(site: Site, id: string, { device, range }: Device = {}): number | undefined {
  const { sensor } = site.tables;
  const installed = new Set(site.reading.carried?.installed);
  // A device that the catalogue no longer has is an option only where it is installed.
  const isOnSale = (row: number): boolean =>
    !sensor.device ||
    Array.from<unknown>(sensor.device).some(
      (own, other) => own === sensor.device?.[row] && !installed.has(site.idOf({ kind: "sensor", row: other })),
    );
  const differenceAt = (row: number): number =>
    sensor.device?.[row] === device
      ? -1
      : Math.abs(site.valueOf(row, "range", 0) - Number(range ?? site.scenario.range ?? 0));
  return site
    .rowsAt("sensor", id)
    .filter(isOnSale)
    .sort((a, b) => differenceAt(a) - differenceAt(b))
    .at(0);
}

/** What would be bought to replace the sensor that last stood at a site. */
export function replacementAt(
  site: Site,
  { answer }: Project,
  id: string,
): { name?: string; price: number } | undefined {
  const row = successorAt(site, id, answer?.sites?.find((own) => own.id === id)?.devices?.at(-1));
  return row === undefined
    ? undefined
    : { name: site.tables.sensor.device?.[row]?.toString(), price: site.valueOf(row, "cost", 1) };
}

/** The entry itself, unless its device is being replaced and is no longer sold. */
export function withSuccessor(site: Site, entry: ActiveSensor): ActiveSensor {
  if (site.rowOf("sensor", entry.id) >= 0) return entry;
  const used = site.reading.carried?.sites.find((own) => sensorIdsAt(own).includes(entry.id));
  if (!used || !site.replaced.has(used.id)) return entry;
  const row = successorAt(
    site,
    used.id,
    used.devices?.find(({ id }) => id === entry.id),
  );
  return row === undefined ? entry : { ...entry, id: site.idOf({ kind: "sensor", row }) };
}

/** The sensors on points of an earlier grid that no outline holds any more. */
export function outsideOutlines(site: Site, entries: readonly ActiveSensor[]): ActiveSensor[] {
  const tests = site.outlines.map(insideOf);
  return entries.filter(({ id }) => {
    const item = site.nodeOf(id);
    const places = [site.originOf(site.siteIdOf(item)), placeAt(site.tables.sensor, item.row)];
    return places.every((place) => place && !tests.some((contains) => contains(pointOf(place))));
  });
}

/** Tells the library's outputs the sites' numbers, and what is installed. */
export function annotated(scenario: Scenario, { answer }: Project, owned: Set<string> | undefined): Scenario {
  const siteOrder = answer?.sites?.map(({ id }) => id);
  const annotations = {
    ...scenario.annotations,
    ...(siteOrder && { siteOrder }),
    ...(owned && { installed: [...owned] }),
  };
  return siteOrder || owned ? { ...scenario, annotations } : scenario;
}
