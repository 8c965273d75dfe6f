import type { ActiveSensor, Plan, TargetResult } from "@wakeset/library";
import type { AugmentingPath } from "@wakeset/library/explain";
import type { Field, Item } from "../project/field";

/** What the map shows on top of a field's places. */
export interface Scene {
  /** By row. */
  awake: Map<number, ActiveSensor>;
  hops: [Item, Item][];
  /** Empty where nothing is known of them. In a schedule, a covered one has NaN for its probability. */
  targets: TargetResult[];
  /** The rows of the sinks that routes end at. */
  ends: Set<number>;
  /** A path to draw above all else. */
  path: Item[];
  /** In a schedule: the share of each used battery that is left, by row. */
  charges?: Map<number, number>;
  /** The row of a sensor whose failure is being tried. */
  lost?: number;
}

export function sceneOfPlan(field: Field, { active, targets }: Pick<Plan, "active" | "targets">): Scene {
  return {
    awake: new Map(active.map((sensor) => [field.rowOf("sensor", sensor.id), sensor])),
    hops: active.flatMap(({ id, next }) =>
      next === null ? [] : [[field.nodeOf(id), field.nodeOf(next)] as [Item, Item]],
    ),
    ends: new Set(active.map(({ next }) => field.rowOf("sink", next ?? ""))),
    targets,
    path: [],
  };
}

/** Not a candidate for a gateway that is not used, nor a covered point of an area, for which the shading stands. */
export function isShown({ scenario }: Field, { ends, targets }: Scene, { kind, row }: Item): boolean {
  if (kind === "sink") return scenario.sinkCost === undefined || ends.has(row);
  return kind === "sensor" || !scenario.areas?.length || targets[row]?.covered === false;
}

/** Of sensors, only the awake ones. */
export function shownRows(field: Field, scene: Scene, kind: Item["kind"]): number[] {
  const rows = kind === "sensor" ? scene.awake.keys() : field.places[kind].x.keys();
  return [...rows].filter((row) => isShown(field, scene, { kind, row }));
}

export function sceneOfPaths(field: Field, paths: AugmentingPath[]): Scene {
  const sensing = new Set(paths.map(({ route }) => route[0]));
  const active = paths.flatMap(({ route, woken }) =>
    woken.map((id): ActiveSensor => ({
      id,
      role: sensing.has(id) ? "sense" : "relay",
      next: route[route.indexOf(id) + 1] ?? null,
    })),
  );
  const { target, route } = paths[paths.length - 1];
  const row = field.rowOf("target", target);
  return {
    ...sceneOfPlan(field, { active, targets: [] }),
    path: [{ kind: "target", row }, ...route.map((id) => field.nodeOf(id))],
  };
}
