import { option, type Place, type Problem, type Scenario, ScenarioError, validate } from "@wakeset/model";
import { systemNamed } from "../read/systems";
import { type Entry, positionOf } from "./entries";

/** From a scenario's x and y to longitude and latitude. */
export type ToDegrees = (x: number, y: number) => [number, number];

function noDegrees(): ScenarioError {
  return new ScenarioError(
    `GPX and KML hold longitude and latitude, which these places do not have. Name their system with ${option("crs")}, or save as GeoJSON or CSV.`,
    { code: "unknown-system" },
  );
}

/** Null for a scenario that is in degrees already. One on a plane of no known system is a ScenarioError. */
export async function degreesOf(scenario: Scenario): Promise<ToDegrees | null> {
  const { places } = validate(scenario).sensors;
  const system = systemNamed(scenario.crs);
  if (places?.globe) return null;
  if (!places || !system) throw noDegrees();
  return (await import("../systems/projector")).projectorWith(() => undefined).converter(system).toDegrees;
}

/** Returns what gives an entry's or a place's longitude and latitude. */
export function locatorOf(
  { sensors, crs }: Problem,
  toDegrees: ToDegrees | null | undefined,
): (at: Pick<Entry, "group" | "row"> | Place) => string[] {
  const isOnGlobe = Boolean(sensors.places?.globe);
  if (!isOnGlobe && !toDegrees)
    throw crs
      ? new ScenarioError(
          `The places are in ${crs}, not degrees. Pass what degreesOf(scenario) gives as the last argument.`,
          { code: "missing" },
        )
      : noDegrees();
  return (at) => {
    const [x, y] = "group" in at ? positionOf(at) : [at.lon ?? at.x, at.lat ?? at.y];
    if (x === undefined || y === undefined) return [];
    const [lon, lat] = isOnGlobe || !toDegrees ? [x, y] : toDegrees(x, y);
    return [lon - 360 * Math.floor((lon + 180) / 360), lat].map((degrees) => degrees.toFixed(7));
  };
}
