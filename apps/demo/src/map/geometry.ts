// Where a site's places lie on the map. Degrees become Web Mercator, so that tiles fit under them.
import type { Place } from "@wakeset/library";
import {
  boundingExtent,
  createEmpty,
  extend,
  extendXY,
  type Extent,
  getCenter,
  getHeight,
  getWidth,
  isEmpty,
} from "ol/extent.js";
import { fromEPSG4326, toEPSG4326 } from "ol/proj/epsg3857.js";
import type { Kind, Project } from "../project/project";
import { type Point, pointOf } from "../site/shapes";
import type { Item, Site } from "../site/site";
import { type Column, KINDS, placeAt, type Table } from "../site/table";

export interface Points {
  x: Float64Array;
  y: Float64Array;
}

/** By the column of longitudes, since most edits leave the places as they are. */
const projected = new WeakMap<Column, Points>();

const extents = new WeakMap<Float64Array, Extent>();

function extentOf({ x, y }: Points): Extent {
  const known = extents.get(x);
  if (known) return known;
  const extent = createEmpty();
  for (let row = 0; row < x.length; row++) if (!Number.isNaN(x[row])) extendXY(extent, x[row], y[row]);
  extents.set(x, extent);
  return extent;
}

function numbers(column: Column): Float64Array {
  return column instanceof Float64Array ? column : Float64Array.from(column, (value) => Number(value ?? NaN));
}

export class Geometry {
  readonly points: Record<Kind, Points>;
  /** Of everything that the site has. */
  readonly extent: Extent;
  /** The map's units in one of the scenario's. */
  readonly stretch: number;
  /** The usual distance between neighbouring sensors. */
  readonly spacing: number;
  /** A site that crosses the date line is continued past 180° from this place. */
  private readonly origin: Point;

  constructor(readonly site: Site) {
    const { isInDegrees, tables } = site.reading;
    const first = KINDS.map((kind) => placeAt(tables[kind], 0)).find((place) => place && Number.isFinite(place.lon));
    this.origin = pointOf(first ?? { x: 0, y: 0 });
    this.points = {
      sensor: this.pointsOf(site.tables.sensor),
      target: this.pointsOf(site.tables.target),
      sink: this.pointsOf(site.tables.sink),
    };
    this.extent = boundingExtent(site.shapes.flatMap(({ points }) => points.map((place) => this.pointAt(place))));
    for (const points of Object.values(this.points)) extend(this.extent, extentOf(points));
    const hasExtent = !isEmpty(this.extent);
    this.stretch = isInDegrees && hasExtent ? 1 / Math.cos((toEPSG4326(getCenter(this.extent))[1] * Math.PI) / 180) : 1;
    const [width, height, count] = [getWidth(this.extent), getHeight(this.extent), Math.max(1, site.count("sensor"))];
    this.spacing =
      (hasExtent && Math.max(Math.sqrt((width * height) / count), Math.max(width, height) / count)) || Infinity;
  }

  pointAt(place: Place): Point {
    if (place.lon === undefined) return pointOf(place);
    const [lon, lat] = pointOf(place);
    return fromEPSG4326([lon - 360 * Math.round((lon - this.origin[0]) / 360), lat]) as Point;
  }

  /** Rounded to about a centimetre in degrees, and to a ten-thousandth of the unit on a plane. */
  placeAt([x, y]: number[]): Place {
    if (!this.site.reading.isInDegrees) return { x: Number(x.toFixed(4)) + 0, y: Number(y.toFixed(4)) + 0 };
    const [lon, lat] = toEPSG4326([x, y]);
    return { lon: Number((lon - 360 * Math.round(lon / 360)).toFixed(7)), lat: Number(lat.toFixed(7)) };
  }

  pointOf({ kind, row }: Item): Point {
    return [this.points[kind].x[row], this.points[kind].y[row]];
  }

  /** A length on the map in the units of a place, which are degrees or those of x and y. */
  inPlaceUnits(length: number): number {
    return this.site.reading.isInDegrees ? toEPSG4326([length, 0])[0] : length;
  }

  /** Among degrees, a picture is placed in metres from the site's first point. */
  pictureExtent({ left, bottom, width }: NonNullable<Project["picture"]>, aspect: number): Extent {
    const [x, y] = this.pictureOrigin;
    return [left, bottom, left + width, bottom + width * aspect].map(
      (side, at) => (at % 2 === 0 ? x : y) + this.stretch * side,
    );
  }

  /** Where a new picture lies, if there is a site to lay it under. */
  pictureOverAll(): Project["picture"] {
    const [x, y] = this.pictureOrigin;
    const [left, bottom, width] = [this.extent[0] - x, this.extent[1] - y, getWidth(this.extent)].map((length) =>
      Number((length / this.stretch).toFixed(2)),
    );
    return width > 0 ? { left, bottom, width } : undefined;
  }

  private get pictureOrigin(): number[] {
    return this.site.reading.isInDegrees ? fromEPSG4326(this.origin) : [0, 0];
  }

  private pointsOf({ x = [], y = [], lon, lat }: Table): Points {
    if (!lon || !lat) return { x: numbers(x), y: numbers(y) };
    const known = projected.get(lon);
    if (known) return known;
    const points = { x: new Float64Array(lon.length), y: new Float64Array(lon.length) };
    for (let row = 0; row < lon.length; row++)
      [points.x[row], points.y[row]] = this.pointAt({ lon: Number(lon[row] ?? NaN), lat: Number(lat[row] ?? NaN) });
    projected.set(lon, points);
    return points;
  }
}
