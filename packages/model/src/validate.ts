import { readCurve } from "./curve";
import { option, ScenarioError, show } from "./errors";
import { FIELDS } from "./fields";
import { placesOnGround, readGround } from "./ground";
import { checkKeys, isRecord } from "./keys";
import { readDetections, readLinks } from "./measured";
import { readNetwork, sinkFields } from "./network";
import { readPlaces } from "./places";
import { ANY_HEADING, type Column, type Group, type Problem } from "./problem";
import { Rows } from "./rows";
import { badNumber, obeys, RULES } from "./rules";
import type { Scenario } from "./scenario";
import { readSensors } from "./sensors";
import { readAreas, readQuotas, readWalls } from "./site";
import { metresOfSystem } from "./units";

const SETTINGS = [
  "epsilon",
  "pMin",
  "alpha",
  "range",
  "cost",
  "relayCost",
  "radioRange",
  "battery",
  "fov",
  "budget",
  "coverShare",
  "metresPerUnit",
  "maxHops",
  "sinkCost",
  "sinkCapacity",
  "sinkRange",
  "minSinks",
] as const;
export const SCENARIO_KEYS = [
  "version",
  ...SETTINGS,
  "sinks",
  "sensors",
  "targets",
  "detections",
  "links",
  "heading",
  "survive",
  "curve",
  "ground",
  "groups",
  "leaves",
  "obstacles",
  "areas",
  "crs",
  "timeUnit",
  "annotations",
];

/** A scenario may have only one of these keys. */
const QUESTIONS = ["budget", "survive", "coverShare"] as const;

type Settings = Partial<Record<(typeof SETTINGS)[number] | "heading", number>>;

/** Keeps a pair that is exactly at pMin from counting by a rounding error. */
const STRICTLY = 1 - 1e-12;

/** Stands in where epsilon is left out, because it cannot matter. */
const ANY_EPSILON = 0.5;

function readSettings(scenario: Record<string, unknown>): Settings {
  const settings: Settings = {};
  for (const key of SETTINGS) {
    const value = scenario[key];
    if (obeys(value, RULES[key])) settings[key] = value;
    else if (value !== undefined && value !== null) throw badNumber("The scenario", [], key, value);
  }
  const { heading = null, survive = null, crs = null } = scenario;
  if (heading === "any" || obeys(heading, RULES.heading)) settings.heading = heading === "any" ? ANY_HEADING : heading;
  else if (heading !== null) throw badNumber("The scenario", [], "heading", heading);
  if (survive !== null && survive !== 0 && survive !== 1)
    throw new ScenarioError(`The scenario: survive is ${show(survive)}. Give 1 to survive one failure, or 0.`, {
      code: "invalid",
      path: ["survive"],
      option: "survive",
    });
  const [first, second] = QUESTIONS.filter((key) => (key === "survive" ? survive : settings[key] !== undefined));
  if (second)
    throw new ScenarioError(
      `The scenario has both ${first} and ${second}, which cannot be asked together. Leave one out.`,
      { code: "conflict", path: [second], option: second },
    );
  if (crs !== null && typeof crs !== "string")
    throw new ScenarioError(`The scenario: crs is ${show(crs)}. Give a name such as "EPSG:32632".`, {
      code: "invalid",
      path: ["crs"],
    });
  return settings;
}

function readRadioRanges(rows: Rows, { radioRange, sinkRange, maxHops }: Settings): Column {
  // If every route is one link to a sink, the sensors' own range decides nothing, so any value will do.
  const shared = radioRange ?? (maxHops === 1 ? sinkRange : undefined);
  if (shared === undefined && sinkRange !== undefined && !rows.has("radioRange"))
    throw new ScenarioError(
      `The scenario gives the sinks' range, but no radioRange for the links between sensors. Give ${option("radioRange")}, or ${option("maxHops", 1)} if no sensor forwards.`,
      { code: "missing", path: ["radioRange"] },
    );
  if (shared === undefined && !rows.has("radioRange")) {
    throw new ScenarioError(
      `The scenario has sinks but no radioRange. Give ${option("radioRange")} or ${option("links")}, or ${option("sinks", [])} if no routes are needed.`,
      { code: "missing", path: ["radioRange"] },
    );
  }
  return rows.has("radioRange") || shared === undefined ? rows.numbers("radioRange", shared) : shared;
}

/** Of a valid scenario. Only a schedule reads them. */
export function batteriesOf(scenario: Scenario): Column {
  return new Rows("sensors", scenario.sensors, [...FIELDS.sensors, "battery"]).column("battery", scenario.battery ?? 1);
}

function checkNameSpace(sensors: Rows, sinks: Rows): void {
  for (let sink = 0; sink < sinks.count; sink++) {
    const row = sensors.ids.rowOf(sinks.ids.at(sink));
    if (row >= 0)
      throw new ScenarioError(
        `${sinks.place(sink)} has the same id as sensors[${row}]. Sensors and sinks need different ids.`,
        { code: "duplicate-id", path: ["sinks", sink, "id"] },
      );
  }
}

let checked: WeakMap<object, Problem> | undefined;

/** For a program that never changes a scenario once it is made: from now on, each is checked only once. */
export function rememberChecks(): void {
  checked ??= new WeakMap();
}

/** Checks a scenario from any source. It is never changed. */
export function validate(scenario: unknown): Problem {
  const problem = checked?.get(scenario as object) ?? problemOf(scenario);
  checked?.set(scenario as object, problem);
  return problem;
}

function problemOf(scenario: unknown): Problem {
  if (!isRecord(scenario))
    throw new ScenarioError(
      `The scenario is ${show(scenario)}. Give an object with epsilon, sensors, targets and sinks.`,
      { code: "invalid", path: [] },
    );
  if ((scenario.version ?? 1) !== 1) {
    throw new ScenarioError(
      `The scenario's version is ${show(scenario.version)}. This wakeset reads version 1; a later one needs a newer wakeset.`,
      { code: "unsupported", path: ["version"] },
    );
  }
  checkKeys("scenario key", scenario, SCENARIO_KEYS);
  const settings = readSettings(scenario);
  const heights = scenario.ground ? ["height"] : [];
  const sensorRows = new Rows("sensors", scenario.sensors, [...FIELDS.sensors, ...heights]);
  const targetRows = new Rows("targets", scenario.targets, [
    ...FIELDS.targets,
    ...heights,
    ...((settings.budget ?? settings.coverShare) === undefined ? [] : ["weight"]),
  ]);
  const sinkRows = new Rows("sinks", scenario.sinks, [...FIELDS.sinks, ...heights, ...sinkFields(settings)]);
  const tables = [sensorRows, targetRows, sinkRows];
  checkNameSpace(sensorRows, sinkRows);

  const { detections = null, links = null } = scenario;
  const sensesByDistance = detections === null;
  const linksByDistance = links === null && sinkRows.count > 0;
  const radioRange = linksByDistance ? readRadioRanges(sensorRows, settings) : (settings.radioRange ?? 0);
  const flat = readPlaces(tables, [sensesByDistance || linksByDistance, sensesByDistance, linksByDistance]);
  const metresPerUnit = flat.some((own) => own?.globe) ? 1 : (settings.metresPerUnit ?? metresOfSystem(scenario.crs));
  const ground = (scenario.ground ?? null) === null ? null : readGround(scenario.ground, metresPerUnit ?? 1);
  const places = ground ? tables.map((rows, index) => placesOnGround(ground, rows, flat[index])) : flat;
  const curve = readCurve(scenario.curve);
  const [sensorGroup, targets, sinks] = tables.map(({ count, ids }, index): Group => ({
    count,
    ids,
    places: places[index],
  }));
  const pMin = settings.pMin ?? (sensesByDistance ? 0.2 : 0);
  const sensors = {
    ...readSensors(sensorRows, sensorGroup, settings, curve, sensesByDistance && targets.count > 0 ? pMin : null),
    radioRange,
  };
  const isCertain = (): boolean =>
    sensesByDistance &&
    [sensors.alpha, sensors.followsCurve].every((column) =>
      typeof column === "number" ? !column : !column.some(Boolean),
    );
  if ((scenario.timeUnit ?? "hours") !== "hours")
    throw new ScenarioError(`timeUnit is ${show(scenario.timeUnit)}. Give "hours", or leave it out.`, {
      code: "invalid",
      path: ["timeUnit"],
    });
  if (settings.epsilon === undefined && targets.count > 0 && !isCertain())
    throw badNumber("The scenario", [], "epsilon", scenario.epsilon);
  return {
    sensors,
    targets: {
      ...targets,
      epsilon: targetRows.column("epsilon", settings.epsilon ?? ANY_EPSILON),
      weight: targetRows.column("weight", 1),
    },
    sinks,
    decayLimit: -Math.log(pMin) * STRICTLY,
    radioRange:
      typeof radioRange === "number"
        ? radioRange
        : radioRange.reduce((most, range) => Math.max(most, range), Number.MIN_VALUE),
    detections: detections === null ? null : readDetections(detections, sensors, targets, pMin),
    links: links === null ? null : readLinks(links, sensors, sinks),
    budget: settings.budget ?? null,
    coverShare: settings.coverShare ?? null,
    survives: scenario.survive === 1,
    quotas: readQuotas(scenario.groups, sensors),
    network: readNetwork(scenario, settings, sensors, sinkRows),
    ...readWalls(scenario.obstacles, places),
    areas: readAreas(scenario.areas, places[0]),
    metresPerUnit,
    curve,
    ground,
    crs: (scenario.crs as string | undefined) ?? null,
  };
}
