import { ScenarioError, show } from "./errors";
import { checkKeys, isRecord } from "./keys";
import { readDetections, readLinks } from "./measured";
import { readPlaces } from "./places";
import type { Group, Problem } from "./problem";
import { Rows } from "./rows";
import { badNumber, obeys, RULES } from "./rules";
import { readSensors } from "./sensors";

const SETTINGS = ["epsilon", "pMin", "alpha", "range", "cost", "relayCost", "radioRange"] as const;
const KEYS = ["version", ...SETTINGS, "sinks", "sensors", "targets", "detections", "links"];

type Settings = Partial<Record<(typeof SETTINGS)[number], number>>;

/** Keeps a pair that is exactly at pMin from counting by a rounding error. */
const STRICTLY = 1 - 1e-12;

function readSettings(scenario: Record<string, unknown>): Settings {
  const settings: Settings = {};
  for (const key of SETTINGS) {
    const value = scenario[key];
    if (obeys(value, RULES[key])) settings[key] = value;
    else if (key === "epsilon" || (value !== undefined && value !== null)) throw badNumber("The scenario", key, value);
  }
  return settings;
}

function checkNameSpace(sensors: Rows, sinks: Rows): void {
  for (let sink = 0; sink < sinks.count; sink++) {
    const row = sensors.ids.rowOf(sinks.ids.at(sink));
    if (row >= 0)
      throw new ScenarioError(
        `${sinks.place(sink)} has the same id as sensors[${row}]. Sensors and sinks need different ids.`,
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
    );
  if ((scenario.version ?? 1) !== 1) {
    throw new ScenarioError(
      `The scenario's version is ${show(scenario.version)}. This wakeset reads version 1; a later one needs a newer wakeset.`,
    );
  }
  checkKeys("scenario key", scenario, KEYS);
  const settings = readSettings(scenario);
  const tables = (["sensors", "targets", "sinks"] as const).map((key) => new Rows(key, scenario[key]));
  const [sensorRows, targetRows, sinkRows] = tables;
  checkNameSpace(sensorRows, sinkRows);

  const { detections = null, links = null } = scenario;
  const sensesByDistance = detections === null;
  const linksByDistance = links === null && sinkRows.count > 0;
  if (linksByDistance && settings.radioRange === undefined) {
    throw new ScenarioError(
      "The scenario has sinks but no radioRange. Give radioRange or links, or no sinks if no routes are needed.",
    );
  }
  const places = readPlaces(tables, [sensesByDistance || linksByDistance, sensesByDistance, linksByDistance]);
  const [sensorGroup, targets, sinks] = tables.map(({ count, ids }, index): Group => ({
    count,
    ids,
    places: places[index],
  }));
  const pMin = settings.pMin ?? (sensesByDistance ? 0.2 : 0);
  const sensors = readSensors(sensorRows, sensorGroup, settings, sensesByDistance ? pMin : null);
  return {
    sensors,
    targets: { ...targets, epsilon: targetRows.column("epsilon", settings.epsilon ?? NaN) },
    sinks,
    decayLimit: -Math.log(pMin) * STRICTLY,
    radioRange: settings.radioRange ?? 0,
    detections: detections === null ? null : readDetections(detections, sensors, targets, pMin),
    links: links === null ? null : readLinks(links, sensors, sinks),
  };
}
