// What the map shows on top of a site's places, by row.
import type { ActiveSensor, Plan, Schedule, TargetResult } from "@wakeset/library";
import type { AugmentingPath } from "@wakeset/library/explain";
import { type Battery, chargesAt, type Moment } from "../plan/charge";
import type { Names } from "../plan/numbers";
import type { Item, Site } from "../site/site";

export interface Awake {
  entry: ActiveSensor;
  row: number;
  next: Item | undefined;
  /** The row of the gateway at which its route ends, or -1. */
  sink: number;
}

export interface Scene {
  site: Site;
  awake: Awake[];
  /** For each sensor, its position in `awake` plus 1, or 0 if it sleeps. */
  positions: Int32Array;
  failed: number[];
  /** Absent where nothing is known of a target. In a schedule, a covered one has NaN for its probability. */
  targets: (TargetResult | undefined)[];
  /** For each gateway in use, how many routes end at it. */
  loads: Map<number, number>;
  /** A path to draw above all else. */
  path: Item[];
  /** In a schedule: what is left of each used battery. */
  charges?: Map<number, Battery>;
  names?: Names;
  /** The sensors that an installed plan adds. */
  toInstall?: Awake[];
  /** The rows of the installed sensors that it no longer uses. */
  toTakeDown?: number[];
  isFaded?: boolean;
  /** Set where no shading shows the gaps of an area, so that its missed points must. */
  showsGaps?: boolean;
}

export function awakeAt({ awake, positions }: Scene, row: number): Awake | undefined {
  return awake[positions[row] - 1];
}

function findSinks(scene: Scene): void {
  for (const start of scene.awake) {
    const route: Awake[] = [];
    let at: Awake | undefined = start;
    // The length is checked because a user's own list may have a loop.
    while (at && at.sink < 0 && at.next?.kind === "sensor" && route.push(at) <= scene.awake.length)
      at = awakeAt(scene, at.next.row);
    if (at?.next?.kind === "sink") at.sink = at.next.row;
    for (const node of route) node.sink = at?.sink ?? -1;
    if (start.sink >= 0) scene.loads.set(start.sink, (scene.loads.get(start.sink) ?? 0) + 1);
  }
}

export function sceneOf(
  site: Site,
  { active, targets, sinks = [] }: Pick<Plan, "active" | "sinks"> & Pick<Scene, "targets">,
): Scene {
  const awake = active
    .map((entry): Awake => {
      const next = entry.next === null ? undefined : site.nodeOf(entry.next);
      return { entry, row: site.rowOf("sensor", entry.id), next: next && next.row >= 0 ? next : undefined, sink: -1 };
    })
    .filter(({ row }) => row >= 0);
  const positions = new Int32Array(site.count("sensor"));
  awake.forEach(({ row }, at) => (positions[row] = at + 1));
  const failed: number[] = [];
  const force = (site.tables.sensor.force ?? []) as unknown[];
  for (let row = force.indexOf("off"); row >= 0; row = force.indexOf("off", row + 1))
    if (site.hasFailed(row)) failed.push(row);
  const loads = new Map(sinks.map(({ id }) => [site.rowOf("sink", id), 0]));
  const scene = { site, awake, positions, failed, targets, loads, path: [] };
  findSinks(scene);
  return scene;
}

/** Marks what differs from the sensors that are `owned` already. */
export function withWork(scene: Scene, owned: Set<string> | undefined): Scene {
  if (!owned) return scene;
  const { site, awake } = scene;
  const siteOf = (row: number): string => site.siteIdOf({ kind: "sensor", row });
  const used = new Set(awake.map(({ row }) => siteOf(row)));
  return {
    ...scene,
    toInstall: awake.filter(({ entry }) => !owned.has(entry.id)),
    toTakeDown: [...owned].map((id) => site.rowOf("sensor", id)).filter((row) => row >= 0 && !used.has(siteOf(row))),
  };
}

/** A schedule lists only the targets that fail. The others are covered in every shift, with no one probability. */
export function sceneOfShift(site: Site, { shifts, uncovered }: Schedule, moment: Moment): Scene {
  const covered = { id: "", covered: true, probability: NaN, required: NaN };
  const targets = new Array<TargetResult | undefined>(site.count("target")).fill(
    shifts.length > 0 ? covered : undefined,
  );
  for (const target of uncovered) targets[site.rowOf("target", target.id)] = target;
  return {
    ...sceneOf(site, { active: shifts[moment.shift]?.active ?? [], targets }),
    charges: chargesAt(site, moment),
  };
}

export function sceneOfPaths(site: Site, paths: AugmentingPath[]): Scene {
  const sensing = new Set(paths.map(({ route }) => route[0]));
  const active = paths.flatMap(({ route, woken }) =>
    woken.map((id): ActiveSensor => ({
      id,
      role: sensing.has(id) ? "sense" : "relay",
      next: route[route.indexOf(id) + 1] ?? null,
    })),
  );
  const { target, route } = paths[paths.length - 1];
  return {
    ...sceneOf(site, { active, targets: [] }),
    path: [{ kind: "target", row: site.rowOf("target", target) }, ...route.map((id) => site.nodeOf(id))],
  };
}

/** Of the many points that a spacing makes, and of candidate gateways at the nodes, only those that matter are shown. */
export function isShown(scene: Scene, item: Item): boolean {
  const { site, targets, loads } = scene;
  if (item.kind === "sink")
    return site.stands(item.row) || loads.has(item.row) || !site.siteIdOf(item).endsWith("-gateway");
  if (item.kind === "sensor" || !site.isGrid(item)) return true;
  return scene.showsGaps ? targets[item.row]?.covered === false : targets[item.row]?.reason !== undefined;
}

/** Of sensors, only the awake and the failed ones, unless there are none. */
export function notableRows(scene: Scene, kind: Item["kind"]): number[] {
  if (kind === "sensor" && scene.awake.length > 0)
    return [...scene.awake.map(({ row }) => row), ...scene.failed, ...(scene.toTakeDown ?? [])].sort((a, b) => a - b);
  return Array.from({ length: scene.site.count(kind) }, (_, row) => row).filter((row) => isShown(scene, { kind, row }));
}

/** What the map calls an item. The sites of an outline that plans have used are numbered, as in the orders, the report and the waypoints. */
export function labelOf({ site, names }: Scene, item: Item): string {
  return item.kind === "sensor" && names ? names.siteOf(site.siteIdOf(item)) : site.idOf(item);
}

/** Nodes take their gateway's colour where the gateways are what is planned. */
export function isColouredBySink({ site, loads }: Scene): boolean {
  return site.count("target") === 0 && loads.size > 0;
}
