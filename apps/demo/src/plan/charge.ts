// Follows a schedule through time.
import type { Schedule } from "@wakeset/library";
import type { Edit } from "../project/project";
import type { Site } from "../site/site";

/** Where shifts may have any length, a charge that lasts less than this is only a rounding error. */
const SHORTEST_STEP = 1e-9;

export type Moment = Extract<Edit, { type: "advance" }>;

/** The place finds the battery again in a list that spells its id in another way. */
function withPlace(site: Site, id: string, charge: number): Moment["drawn"][number] {
  const { at } = site.referenceTo(site.nodeOf(id));
  return at ? [id, charge, at] : [id, charge];
}

/** The shift that is on at a time, and the charge that each sensor has drawn by then. */
export function momentAt(site: Site, { shifts }: Schedule, time: number): Moment {
  const drawn = new Map<string, number>();
  let [shift, left] = [0, time];
  for (; shift < shifts.length; left -= shifts[shift++].duration) {
    const { active, duration } = shifts[shift];
    for (const { id, role } of left > 0 ? active : []) {
      const row = site.rowOf("sensor", id);
      const cost = site.valueOf(row, "cost", 1);
      const current = role === "sense" ? cost : Math.min(cost, site.valueOf(row, "relayCost", cost));
      drawn.set(id, (drawn.get(id) ?? 0) + (current * Math.min(left, duration)) / site.reading.chargeScale);
    }
    if (left < duration || shift === shifts.length - 1) break;
  }
  return { type: "advance", time, shift, drawn: [...drawn].map(([id, charge]) => withPlace(site, id, charge)) };
}

/** The ids of the working sensors whose batteries cannot pay for one step of sensing. */
export function flatBatteriesIn(site: Site): string[] {
  const step = Number(site.project.settings.slot ?? SHORTEST_STEP);
  return Array.from({ length: site.count("sensor") }, (_, row) => row)
    .filter((row) => !site.hasFailed(row) && site.valueOf(row, "battery", 1) < step * site.valueOf(row, "cost", 1))
    .map((row) => site.idOf({ kind: "sensor", row }));
}

/** A battery at some time. `share` is its charge over the reading's `fullCharge`, or over its own first charge if that was larger. */
export interface Battery {
  charge: number;
  share: number;
}

/** By row. Batteries that were never used are left out. */
export function chargesAt(site: Site, { drawn }: Moment): Map<number, Battery> {
  const before = site.batteries.drawn;
  const since = new Map(drawn.map(([id, charge]) => [id, charge]));
  const charges = new Map<number, Battery>();
  for (const id of new Set([...before.keys(), ...since.keys()])) {
    const row = site.rowOf("sensor", id);
    const held = site.valueOf(row, "battery", 1);
    const charge = Math.max(0, held - (since.get(id) ?? 0) * site.reading.chargeScale);
    const full = Math.max(held + (before.get(id) ?? 0), site.reading.fullCharge ?? 0);
    if (row >= 0) charges.set(row, { charge, share: charge / full || 0 });
  }
  return charges;
}
