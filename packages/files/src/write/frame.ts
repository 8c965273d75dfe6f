import { type Flat, type Group, type Places, type Problem, ScenarioError } from "@wakeset/model";
import { boxOf } from "../box";

const EARTH_RADIUS = 6371008.8;
const RADIANS = Math.PI / 180;

/** Azimuthal equidistant, in metres, around the places' middle: true to scale there, poles and date line included. */
function projection(all: Places[]): (places: Places) => Flat {
  const [x, y, z] = (["x", "y", "z"] as const).map((axis) =>
    all.reduce((sum, places) => sum + (places[axis]?.reduce((a, b) => a + b, 0) ?? 0), 0),
  );
  const [centreLon, centreLat] = [Math.atan2(y, x), Math.atan2(z, Math.hypot(x, y))];
  return ({ globe, ...plane }) => {
    if (!globe) return plane;
    const flat = { x: new Float64Array(globe.lon.length), y: new Float64Array(globe.lon.length) };
    globe.lon.forEach((degrees, row) => {
      const [turn, lat] = [degrees * RADIANS - centreLon, globe.lat[row] * RADIANS];
      const east = Math.cos(lat) * Math.sin(turn);
      const north = Math.cos(centreLat) * Math.sin(lat) - Math.sin(centreLat) * Math.cos(lat) * Math.cos(turn);
      const outward = Math.sin(centreLat) * Math.sin(lat) + Math.cos(centreLat) * Math.cos(lat) * Math.cos(turn);
      const aside = Math.hypot(east, north);
      const stretch = aside > 0 ? (EARTH_RADIUS * Math.atan2(aside, outward)) / aside : 0;
      flat.x[row] = east * stretch;
      flat.y[row] = north * stretch;
    });
    return flat;
  };
}

/** Fits a scenario's places into a picture of a given width, north up. */
export class Frame {
  readonly height: number;
  readonly pixelsPerUnit: number;
  private readonly flats = new Map<Group, Flat>();
  private readonly project: (places: Places) => Flat;
  private readonly left: number;
  private readonly top: number;

  /** `further` holds places that must fit in too. */
  constructor({ sensors, targets, sinks, areas }: Problem, width: number, margin: number, further?: Places) {
    if (!sensors.places)
      throw new ScenarioError(
        "A map needs a place for every sensor, and this scenario has none. Add places, or save the plan as JSON or CSV.",
        { code: "missing" },
      );
    const groups = [sensors, targets, sinks];
    const project = projection(groups.flatMap(({ places }) => places ?? []));
    for (const group of groups) if (group.places?.x.length) this.flats.set(group, project(group.places));
    this.project = project;
    const { left, right, bottom, top } =
      this.flats.size > 0
        ? boxOf([...this.flats.values(), ...[...areas.map(([outline]) => outline), further ?? []].flat().map(project)])
        : { left: 0, right: 0, bottom: 0, top: 0 };
    this.pixelsPerUnit = (width - 2 * margin) / (Math.max(right - left, top - bottom) || 1);
    this.height = Math.ceil((top - bottom) * this.pixelsPerUnit) + 2 * margin;
    this.left = (left + right) / 2 - width / 2 / this.pixelsPerUnit;
    this.top = top + margin / this.pixelsPerUnit;
  }

  pixelsOf(places: Places): [number, number][] {
    const { x, y } = this.project(places);
    return Array.from(x, (_, i) => [(x[i] - this.left) * this.pixelsPerUnit, (this.top - y[i]) * this.pixelsPerUnit]);
  }

  pixelOf({ group, row }: { group: Group; row: number }): [number, number] | null {
    const flat = this.flats.get(group);
    return flat
      ? [(flat.x[row] - this.left) * this.pixelsPerUnit, (this.top - flat.y[row]) * this.pixelsPerUnit]
      : null;
  }
}
