import type { Site } from "./site";

/** Makes the stranded sensors usable that a chain of possible links joins to a sensor. Returns them. */
function reviveLinked(site: Site, first: number): number[] {
  const revived = [first];
  for (const node of revived) {
    for (const other of site.stranded.within(site.sensors.ballAt(node, site.radioOf(node)))) {
      site.file(other, site.usable);
      revived.push(other);
    }
  }
  return revived;
}

/** Under a hop limit, a new sensor can shorten the route of any sensor that is fewer hops from it than the limit. */
function reviveWithinHops(site: Site, first: number, maxHops: number): number[] {
  const revived = site.stranded.within(site.sensors.ballAt(first, (maxHops - 1) * site.longestLink));
  for (const node of revived) site.file(node, site.usable);
  return [first, ...revived];
}

/**
 * Files a sensor that was added or restored. Returns the sensors that may have become able to cover a target: this one,
 * unless it can be linked only to stranded sensors, and the stranded sensors to which it may give a route.
 */
export function admit(site: Site, node: number): number[] {
  const { maxHops } = site.rules.network;
  const radio = site.sensors.ballAt(node, site.radioOf(node));
  const isAmongStranded =
    site.stranded.size > 0 &&
    site.sensors.get("force", node) === 0 &&
    site.usable.within(radio).length === 0 &&
    site.sinksNear({ ...radio, radius: 0 }, site.sensors.get("radioRange", node)).length === 0;
  site.file(node, isAmongStranded ? site.stranded : site.usable);
  if (isAmongStranded) return [];
  return maxHops < Infinity ? reviveWithinHops(site, node, maxHops) : reviveLinked(site, node);
}
