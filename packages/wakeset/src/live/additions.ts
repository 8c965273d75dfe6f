import {
  codeFor,
  obeys,
  option,
  type Place,
  type Places,
  type Problem,
  RULES,
  ScenarioError,
  show,
  standOn,
  type Terrain,
  validate,
  withPlane,
} from "@wakeset/model";
import { blameChange } from "./change";
import type { CheckedChange, Settings } from "./inventory";

type Key = "addSensors" | "addTargets";
type Row = Place & { id?: string | number };

/** The checked columns of the rows that a change adds. */
export type Additions = Pick<Problem, "sensors" | "targets">;

/** What added rows must agree with: the field's kind of place, its ground, and the plane of its walls. */
export interface Frame extends Pick<Problem, "ground" | "chains"> {
  isOnGlobe: boolean;
  /** Whether sensors must say how far they sense, which they need not while the field has never had a target. */
  senses: boolean;
}

function refuse(key: Key, index: number, row: Row, field: string | null, text: string, code: string): never {
  throw new ScenarioError(`${key}[${index}] (id ${show(String(row.id))})${text}`, {
    code,
    path: field ? [key, index, field] : [key, index],
  });
}

function checkPlace(key: Key, index: number, row: Row, { isOnGlobe, ground }: Frame): void {
  const has = (field: keyof Place): boolean => (row[field] ?? null) !== null;
  const [used, unused] = isOnGlobe ? ["lon and lat", ["x", "y"] as const] : ["x and y", ["lon", "lat"] as const];
  const stray = unused.find(has);
  if (stray)
    refuse(key, index, row, null, ` has ${stray}, but the field's places are ${used}. Give those.`, "conflict");
  if (ground && has("z"))
    refuse(key, index, row, "z", " has a z, and the scenario has ground. Give its height in place of z.", "conflict");
  if (ground && has("height") && !obeys(row.height, RULES.height)) {
    const text = `: height is ${show(row.height)}. Give ${RULES.height.wanted}.`;
    refuse(key, index, row, "height", text, codeFor(row.height));
  }
}

function onGround(key: Key, rows: Row[], places: Places, ground: Terrain): Places {
  const usual = key === "addTargets" ? ground.targetHeight : ground.height;
  const stood = standOn(
    ground,
    places,
    Float64Array.from(places.x, (_, index) => rows[index]?.height ?? usual),
  );
  const index = rows.findIndex((_, row) => Number.isNaN(stood.z?.[row]));
  const text = ` lies off the ground's grid, or on a cell with no value. Check its place, or open a planner with ${option("ground")} that covers it.`;
  return index < 0 ? stood : refuse(key, index, rows[index], null, text, "out-of-range");
}

/**
 * Checks the added rows as a scenario of their own, with the field's settings but none of its large parts. The time is
 * therefore independent of the field.
 */
export function readAdditions({ addSensors, addTargets }: CheckedChange, settings: Settings, frame: Frame): Additions {
  addSensors.forEach((row, index) => checkPlace("addSensors", index, row, frame));
  addTargets.forEach((row, index) => checkPlace("addTargets", index, row, frame));
  const { ground, obstacles, areas, groups, leaves, ...small } = settings;
  // A sink makes the sensors need a radio range. The others add nothing to that.
  const sinks = addSensors.length > 0 ? settings.sinks.slice(0, 1) : [];
  const anyTarget = frame.isOnGlobe ? { lon: 0, lat: 0 } : { x: 0, y: 0 };
  const targets = addTargets.length === 0 && frame.senses ? [anyTarget] : addTargets;
  let problem: Problem;
  try {
    problem = validate({ ...small, sinks, sensors: addSensors, targets });
  } catch (error) {
    if (error instanceof ScenarioError && error.path?.[0] === "radioRange")
      refuse(
        "addSensors",
        0,
        addSensors[0],
        "radioRange",
        ": radioRange is missing. Give a distance above 0.",
        "missing",
      );
    throw blameChange(error, { sensors: 0, targets: 0 });
  }
  const placed = (key: Key, rows: Row[], places: Places | null): Places | null =>
    places && withPlane({ ...problem, ...frame }, frame.ground ? onGround(key, rows, places, frame.ground) : places);
  return {
    sensors: { ...problem.sensors, places: placed("addSensors", addSensors, problem.sensors.places) },
    targets: { ...problem.targets, places: placed("addTargets", addTargets, problem.targets.places) },
  };
}
