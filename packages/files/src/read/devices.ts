// Offers each device of a catalogue at each site, as a sensor or as a candidate gateway.
import { counted, idText, isRecord, LIMITS, option, ScenarioError, show, showCount, type Warn } from "@wakeset/model";
import { isKept, KEPT_PREFIX, keyAt, keysIn } from "../annotations";
import type { Catalogue, Device } from "./catalogue";
import { countOf } from "./sinks";
import type { Values } from "./values";

type Draft = Record<string, unknown>;
type Row = Record<string, unknown>;

/** For each site that was offered devices: the ids that stand in its place. */
type Offers = Map<string | null, string[]>;

function idOf(site: unknown, device: Device): string {
  return `${idText(site)}:${device.name}`;
}

/** A cost that is no number is left for validation to name. */
function sumOf(ofSite: unknown, ofDevice: number): unknown {
  return typeof ofSite === "number" && ofSite >= 0 ? Number((ofSite + ofDevice).toPrecision(15)) : ofSite;
}

function checkSize({ name, devices }: Catalogue, sites: number, limit: number): void {
  if (sites * devices.length <= limit) return;
  throw new ScenarioError(
    `${name} offers ${counted(devices.length, "device")} at each of ${showCount(sites)} sites, and the limit is ${showCount(limit)} in all. Leave out some devices or sites.`,
    { code: "too-large", option: "catalogue" },
  );
}

function warnOfReplaced({ name }: Catalogue, ofDevices: Set<string>, ofSites: Set<string>, warn: Warn): void {
  for (const key of ofDevices)
    if (ofSites.has(key) && !isKept(key))
      warn(
        `${name}: a device's ${key} replaces that of its site. To use the sites' own, give ${option("columns", { [`catalogue.${key}`]: "none" })}.`,
        { code: "ignored" },
      );
}

function idsIn(offers: Offers, id: unknown): unknown[] {
  return offers.get(idText(id)) ?? [id];
}

/** What names a site now names each of its devices. Malformed entries are left for validation. */
function renameIn(draft: Draft, offers: Offers): void {
  const renamed = (ids: unknown[]): unknown[] => ids.flatMap((id) => idsIn(offers, id));
  const { links, leaves, groups, detections } = draft;
  if (Array.isArray(links))
    draft.links = links.flatMap((link) =>
      Array.isArray(link) && link.length === 2
        ? idsIn(offers, link[0]).flatMap((from) => idsIn(offers, link[1]).map((to) => [from, to]))
        : [link],
    );
  if (Array.isArray(leaves)) draft.leaves = renamed(leaves);
  if (Array.isArray(groups))
    draft.groups = groups.map((group) =>
      Array.isArray(group?.sensors) ? { ...group, sensors: renamed(group.sensors) } : group,
    );
  if (Array.isArray(detections))
    draft.detections = detections.flatMap((pair) =>
      isRecord(pair) ? idsIn(offers, pair.sensor).map((sensor) => ({ ...pair, sensor })) : [pair],
    );
}

/** A table of pairs, with each site's rows repeated for each of the sensors that a catalogue made of it. */
export function forEachDevice(values: Record<string, Values>, offers: Offers): Record<string, Values> {
  const ids = (values.sensor as string[]).map((site) => offers.get(site) ?? [site]);
  const repeated = Object.entries(values).map(([field, own]) => [
    field,
    ids.flatMap((all, row) => all.map(() => own[row])),
  ]);
  return { ...Object.fromEntries(repeated), sensor: ids.flat() };
}

/**
 * Replaces each sensor by one for each device, of which a group lets at most one be awake. A sensor that is forced on
 * stands already, so it stays as it is unless there is only one device. `origins` has the former row of each sensor,
 * and `devices` has the relay costs that were applied.
 */
export function offerSensors(
  draft: Draft,
  catalogue: Catalogue,
  warn: Warn,
): { origins: number[]; offers: Offers; devices: Device[] } {
  const { sensors } = draft;
  const { devices } = catalogue;
  const count = countOf(sensors);
  checkSize(catalogue, count, LIMITS.sensors);
  const siteOf = (row: number): unknown => keyAt(sensors, "id", row) ?? `${row}`;
  const stands = (row: number): boolean => devices.length > 1 && keyAt(sensors, "force", row) === "on";
  const offers: Offers = new Map();
  const origins: number[] = [];
  const fitted: (Device | undefined)[] = [];
  for (let row = 0; row < count; row++) {
    if (!stands(row)) offers.set(idText(siteOf(row)), []);
    for (const device of stands(row) ? [undefined] : devices) {
      origins.push(row);
      fitted.push(device);
      if (device) offers.get(idText(siteOf(row)))?.push(idOf(siteOf(row), device));
    }
  }
  const column = (valueOf: (row: number, device?: Device) => unknown): unknown[] =>
    origins.map((row, at) => valueOf(row, fitted[at]) ?? null);
  const [ofSites, ofDevices] = [keysIn(sensors), keysIn(devices.map(({ keys }) => keys))];
  ofDevices.delete("capacity");
  warnOfReplaced(catalogue, ofDevices, ofSites, warn);
  const costAt = (row: number): unknown => keyAt(sensors, "cost", row) ?? draft.cost ?? 0;
  const relayCostOf = ({ cost, relayCost }: Device): number =>
    relayCost ?? Math.min(cost, typeof draft.relayCost === "number" ? draft.relayCost : cost);
  const hasRelayCosts =
    ofSites.has("relayCost") || [draft, ...devices].some(({ relayCost }) => relayCost !== undefined);
  draft.sensors = {
    ...Object.fromEntries([
      ...[...ofSites, ...ofDevices].map((key) => [
        key,
        column((row, device) => device?.keys[key] ?? keyAt(sensors, key, row)),
      ]),
      // The user's own keys of these names are about to be replaced.
      ...["site", "device"].flatMap((key) =>
        ofSites.has(key) ? [[KEPT_PREFIX + key, column((row) => keyAt(sensors, key, row))]] : [],
      ),
    ]),
    id: column((row, device) => (device ? idOf(siteOf(row), device) : siteOf(row))),
    site: column((row) => idText(siteOf(row))),
    device: column((_, device) => device?.name),
    cost: column((row, device) => sumOf(costAt(row), device?.cost ?? 0)),
    ...(hasRelayCosts && {
      relayCost: column((row, device) =>
        sumOf(keyAt(sensors, "relayCost", row) ?? costAt(row), device ? relayCostOf(device) : 0),
      ),
    }),
  };
  const priced = devices.map((device) => (hasRelayCosts ? { ...device, relayCost: relayCostOf(device) } : device));
  renameIn(draft, offers);
  const groups = [...offers.values()].map((ids) => ({ sensors: ids, most: 1 }));
  if (devices.length > 1 && Array.isArray((draft.groups ??= []))) draft.groups = [draft.groups, groups].flat();
  const standing = fitted.indexOf(undefined);
  if (standing >= 0)
    warn(
      `Sensors that are forced on, such as ${show(siteOf(origins[standing]))}, are taken to stand already. They get no device from ${catalogue.name}, so each needs a range of its own, or ${option("range")}.`,
      { code: "assumed", path: ["sensors", standing] },
    );
  return { origins, offers, devices: priced };
}

/** A gateway has only a radio, so a device's `range` is the radio's. */
function asGateway({ keys: { range, radioRange = range, ...keys } }: Device): Row {
  const own = Object.entries({ ...keys, radioRange });
  return Object.fromEntries(
    own.filter(([key, value]) => value !== undefined && (isKept(key) || /^(radioRange|capacity|height)$/.test(key))),
  );
}

/** Whether of any two gateways at one site, one does all that the other does. A plan then never needs both. */
function areNested(draft: Draft, gateways: Row[], hasGround: boolean): boolean {
  const exceeds = (a: Row, b: Row, key: string): boolean => Number(a[key] ?? 0) > Number(b[key] ?? 0);
  const crosses = (a: Row): boolean => gateways.some((b) => exceeds(a, b, "radioRange") && exceeds(b, a, "height"));
  return gateways.length === 1 || (draft.sinkCapacity === undefined && !(hasGround && gateways.some(crosses)));
}

/** Replaces each candidate sink by one for each device. `stands` tells those that exist already, which stay as they are. */
export function offerGateways(
  draft: Draft,
  catalogue: Catalogue,
  { stands, hasGround, warn }: { stands: (sink: Row) => boolean; hasGround: boolean; warn: Warn },
): void {
  const { name, devices } = catalogue;
  const sinks = draft.sinks as Row[];
  checkSize(catalogue, sinks.length, LIMITS.sinks);
  if (devices.length > 1 && Number(draft.minSinks) > 1)
    throw new ScenarioError(
      `${name} has several devices, so ${option("minSinks")} could count two gateways at one site as each other's backup. Give a catalogue of one device, or leave one of the two options out.`,
      { code: "conflict", option: "catalogue" },
    );
  const gateways = devices.map(asGateway);
  const ofDevices = keysIn(gateways);
  warnOfReplaced(catalogue, ofDevices, keysIn(sinks.filter((sink) => !stands(sink))), warn);
  // The cost 1 is the default for a table of nodes, where it only counts the gateways.
  const usualCost = draft.sinkCost === 1 ? 0 : draft.sinkCost;
  const offers: Offers = new Map();
  draft.sinks = sinks.flatMap((sink) => {
    if (stands(sink)) return sink;
    const ids = devices.map((device) => idOf(sink.id, device));
    offers.set(idText(sink.id), ids);
    return devices.map((device, at) => ({
      ...sink,
      ...gateways[at],
      ...{ id: ids[at], site: idText(sink.id), device: device.name, cost: sumOf(sink.cost ?? usualCost, device.cost) },
    }));
  });
  renameIn(draft, offers);
  // A sink's own capacity and range are read only if the scenario has a default for them.
  if (ofDevices.has("capacity")) draft.sinkCapacity ??= Math.max(1, countOf(draft.sensors));
  if (ofDevices.has("radioRange") && draft.sinkRange === undefined && !draft.links) {
    draft.sinkRange = draft.radioRange ?? Math.min(...gateways.map(({ radioRange }) => Number(radioRange ?? Infinity)));
    const open = (draft.sinks as Row[]).find(({ radioRange }) => radioRange === undefined);
    if (open && draft.radioRange === undefined)
      warn(
        `Gateways with no range of their own, such as ${show(open.id)}, get the shortest in ${name}. Give theirs with ${option("sinkRange")}.`,
        { code: "assumed" },
      );
  }
  if (!areNested(draft, gateways, hasGround))
    warn(
      `${name}: where gateways fill up, or the higher one has the shorter range, two at one site can do more than either. The plan may then put both there.`,
      { code: "assumed", option: "catalogue" },
    );
}
