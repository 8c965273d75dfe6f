// Keeps the sites and the devices of a network in the field through a new grid or a new catalogue.
import type { Place, Scenario } from "@wakeset/library";
import { givesOrders, installedIn, planIn } from "../project/network";
import { type Answer, type Carried, currentAnswer, type Project, type UsedSite } from "../project/project";
import { PlaceIndex } from "./places";
import { insideOf, type Line, pointOf } from "./shapes";
import { appended, type Cell, idAt, rowAt, rowCount, rowOf, type Table, tableOf } from "./table";

/** The keys of a sensor that its device decides. */
export const DEVICE_KEYS = ["device", "cost", "relayCost", "range", "alpha", "fov", "heading", "height", "radioRange"];

const carriedByAnswer = new WeakMap<Answer, { isInstalled?: boolean; carried: Carried | undefined }>();

/** The ids that a site's sensors have had in plans. */
export function sensorIdsAt({ id, devices = [] }: UsedSite): string[] {
  return [id, ...devices.map((device) => String(device.id))];
}

function carriedFrom(project: Project, answer: Answer): Carried | undefined {
  const { sites, orders = [] } = answer;
  if (!sites) return undefined;
  const plan = planIn(answer);
  const entries = [...(plan?.active ?? []), ...orders.flatMap(({ reversal }) => reversal?.active ?? [])];
  const installed = installedIn(project, plan);
  const used = new Set(entries.map(({ id }) => id));
  return {
    sites: sites.filter(({ at, devices }) => at ?? devices),
    inUse: sites.filter((site) => !plan || sensorIdsAt(site).some((id) => used.has(id))).map(({ id }) => id),
    ...(installed && { installed }),
  };
}

/** What the project's reading takes over. It stays the same when the answer arrives, so the site is not read twice. */
export function carriedOf(project: Project): Carried | undefined {
  const { answer, isInstalled } = project;
  if (!answer || currentAnswer(project)) return answer?.carried;
  if (!givesOrders(project)) return undefined;
  let known = carriedByAnswer.get(answer);
  if (!known || known.isInstalled !== isInstalled)
    carriedByAnswer.set(answer, (known = { isInstalled, carried: carriedFrom(project, answer) }));
  return known.carried && withoutReplaced(known.carried, project);
}

/** A device that is being replaced no longer stands, so its successor must come from the present catalogue. */
function withoutReplaced(carried: Carried, { edits, answer }: Project): Carried {
  const sites = new Set(edits.flatMap((edit) => (edit.type === "restore" && edit.isNew ? edit.item.id : [])));
  const gone = new Set(answer?.sites?.filter(({ id }) => sites.has(id)).flatMap(sensorIdsAt));
  return gone.size > 0 && carried.installed
    ? { ...carried, installed: carried.installed.filter((id) => !gone.has(id)) }
    : carried;
}

/**
 * Gives each carried site its row and its id. A site that the table lacks is added if it is in use or inside an outline,
 * and `fits` allows its place. Any other row with such an id gets a letter after it.
 */
export function withCarriedSites(
  table: Table,
  { sites, inUse }: Carried,
  outlines: (readonly Line[])[],
  fits: (place: Place) => boolean,
): Table {
  const placed = sites.flatMap(({ id, at }) => (at && fits(at) ? { id, at } : []));
  if (placed.length === 0) return table;
  const [index, tests, used] = [new PlaceIndex(table), outlines.map(insideOf), new Set(inUse)];
  const reserved = new Set(sites.flatMap(({ id, at }) => (at ? id : [])));
  const ids = Array.from({ length: rowCount(table) }, (_, row) => {
    let id = idAt(table, row);
    if (reserved.has(id)) while (reserved.has(id) || rowOf(table, id) >= 0) id += "b";
    return id;
  });
  const missing = placed.filter(({ id, at }) => {
    const row = index.rowAt(at);
    if (row < 0 || reserved.has(ids[row])) return used.has(id) || tests.some((contains) => contains(pointOf(at)));
    ids[row] = id;
    return false;
  });
  return appended({ ...table, id: ids }, tableOf(missing.map(({ id, at }) => ({ id, ...at, isGrid: 1 }))));
}

/** Adds the installed sensors that the catalogue does not offer. Each stays an option at its own site only. */
export function withInstalledDevices(scenario: Scenario, carried: Carried | undefined): Scenario {
  const table = tableOf(scenario.sensors);
  const installed = new Set(carried?.installed);
  const sites = Array.from({ length: installed.size > 0 ? rowCount(table) : 0 }, (_, row) =>
    String(table.site?.[row] ?? idAt(table, row)),
  );
  const rowsBySite = new Map<string, number[]>();
  sites.forEach((site, row) => void (rowsBySite.get(site)?.push(row) ?? rowsBySite.set(site, [row])));
  const devicesBySite = new Map(carried?.sites.map(({ id, devices }) => [id, devices]));
  const extras = [...rowsBySite].flatMap(([site, rows]) =>
    [{ id: site } as Record<string, Cell>, ...(devicesBySite.get(site) ?? [])]
      .filter(({ id }) => installed.has(String(id)) && rowOf(table, String(id)) < 0)
      .map((device) => ({ site, rows, device })),
  );
  if (extras.length === 0) return scenario;
  // The devices of one site must have consecutive rows.
  const extraAfter = new Map(extras.map((extra) => [extra.rows.at(-1), extra]));
  const blank = Object.fromEntries(DEVICE_KEYS.map((key) => [key, null]));
  const sensors = sites.flatMap((site, row) => {
    const [own, extra] = [{ ...rowAt(table, row), site }, extraAfter.get(row)];
    return extra ? [own, { ...own, ...blank, ...extra.device }] : [own];
  });
  const groups = extras.map(({ rows, device }) => ({
    sensors: [...rows.map((row) => idAt(table, row)), String(device.id)],
    most: 1,
  }));
  const withdrawn = new Map(
    extras.flatMap(({ device: { device, cost } }) => (device ? [[String(device), Number(cost)]] : [])),
  );
  const devices = [...(scenario.annotations?.devices ?? []), ...[...withdrawn].map(([name, cost]) => ({ name, cost }))];
  return {
    ...scenario,
    sensors: tableOf(sensors),
    groups: [...(scenario.groups ?? []).filter((group) => !isReplaced(group, groups)), ...groups],
    annotations: { ...scenario.annotations, devices },
  };
}

type Group = NonNullable<Scenario["groups"]>[number];

/** Whether a group is the catalogue's own for a site that now has a further device. */
function isReplaced({ sensors, most }: Group, groups: Group[]): boolean {
  return most === 1 && groups.some((group) => sensors.every((id) => group.sensors.includes(id)));
}
