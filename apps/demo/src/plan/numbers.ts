// The numbers of the sites that plans use. While orders lead from one plan to the next, no number changes or is used twice.
import type { ActiveSensor } from "@wakeset/library";
import type { UsedSite } from "../project/project";
import { DEVICE_KEYS, sensorIdsAt } from "../site/carrying";
import type { Site } from "../site/site";
import { rowAt } from "../site/table";
import { buysSensors } from "./purchase";

const MOST_NUMBERED_IN_TURN = 99;

function siteIdsIn(site: Site): string[] {
  return [...new Set(Array.from({ length: site.count("sensor") }, (_, row) => site.siteIdOf({ kind: "sensor", row })))];
}

/** The earlier sites, and then those that `active` adds. Undefined where the sensors stand already and have only their ids. */
export function sitesAfter(
  earlier: readonly UsedSite[],
  site: Site,
  active: readonly ActiveSensor[],
): UsedSite[] | undefined {
  if (!buysSensors(site) && !site.scenario.annotations?.numberSites) return undefined;
  const sites = new Map(earlier.map((own) => [own.id, own]));
  // In a short list of named sites each takes its position as its number, so that "mount-4" is no. 4 in the report.
  const listed = site.scenario.annotations?.numberSites || earlier.length > 0 ? [] : siteIdsIn(site);
  for (const id of listed.length <= MOST_NUMBERED_IN_TURN ? listed : []) sites.set(id, { id });
  for (const row of [...new Set(active.map(({ id }) => site.rowOf("sensor", id)))].sort((a, b) => a - b)) {
    const id = site.siteIdOf({ kind: "sensor", row });
    const at = site.originOf(id);
    const known = sites.get(id) ?? { id, ...(at && { at }) };
    const cells = rowAt(site.tables.sensor, row);
    const device = Object.fromEntries(
      Object.entries(cells).filter(([key]) => key === "id" || DEVICE_KEYS.includes(key)),
    );
    const others = known.devices?.filter((other) => other.id !== cells.id) ?? [];
    sites.set(id, cells.id === undefined || cells.id === id ? known : { ...known, devices: [...others, device] });
  }
  return [...sites.values()];
}

/** What the map, the orders and the downloads call the sensors. */
export class Names {
  private readonly byId = new Map<string, { number: number; site: string; device?: string }>();
  private readonly isNumbered: boolean;

  constructor(
    { scenario }: Site,
    private readonly sites: readonly UsedSite[] = [],
  ) {
    this.isNumbered = Boolean(scenario.annotations?.numberSites);
    sites.forEach((own, at) =>
      sensorIdsAt(own).forEach((id, index) =>
        this.byId.set(id, { number: at + 1, site: own.id, device: own.devices?.[index - 1]?.device?.toString() }),
      ),
    );
  }

  /** Such as "no. 7", for the id of a sensor or of its site. Undefined where sites go by their ids, or no plan has used this one. */
  numberOf(id: string): string | undefined {
    const known = this.byId.get(id);
    return known && this.isNumbered ? `no. ${known.number}` : undefined;
  }

  /** The id of the site that has this number. */
  siteNumbered(number: number): string | undefined {
    return this.isNumbered ? this.sites[number - 1]?.id : undefined;
  }

  siteIdOf(id: string): string {
    return this.byId.get(id)?.site ?? id;
  }

  /** The site's number, or else its id. */
  siteOf(id: string): string {
    return this.numberOf(id) ?? this.siteIdOf(id);
  }

  /** The same, and after an id the number that the report's map has for it. */
  inFull(id: string): string {
    const known = this.byId.get(id);
    return this.siteOf(id) + (known && !this.isNumbered ? `, no. ${known.number} in the report` : "");
  }

  deviceOf(id: string): string | undefined {
    return this.byId.get(id)?.device;
  }

  /** The site with its device, as in "no. 7 (Dome)". */
  sensorOf(id: string): string {
    const device = this.deviceOf(id);
    return this.siteOf(id) + (device ? ` (${device})` : "");
  }
}
