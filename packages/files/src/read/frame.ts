import { type Flat, option, type Place, ScenarioError, show, stepsFor } from "@wakeset/model";
import type { Obstacles } from "./obstacles";
import type { Part } from "./part";
import { type Converter, nameOf, type Projector, type System, WGS84 } from "./systems";
import type { Values } from "./values";

function firstPlaceOf({ values }: Part): [number, number] {
  return [Number(values.x[0]), Number(values.y[0])];
}

/** Brings all tables into one system and one unit of length: the plane that they share, or else longitude, latitude and metres. */
export class CommonFrame {
  /** The plane's name, where places stay on a known one. */
  readonly crs: System | null = null;
  private readonly isConverting: boolean;
  readonly isOnGlobe: boolean;
  /** In the scenario's unit of length, where that is known. */
  readonly metres: number | undefined;
  /** The metres in the unit of a file whose places became degrees, where that unit is not the metre. */
  readonly formerMetres: number | undefined;
  private readonly converters = new Map<System, Converter>();

  /** `own` is the system of the scenario's JSON, if that brings places, and `ownMetres` its unit. */
  constructor(
    parts: Part[],
    obstacles: Obstacles | null,
    own: (System | null)[],
    ownMetres: number | undefined,
    private readonly projector: Projector,
  ) {
    const placed = parts.filter(({ values }) => values.x ?? values.lon);
    const systems = new Set(placed.flatMap((part) => part.systems).concat(obstacles ? [obstacles.system] : [], own));
    const known = [...systems].filter((system) => system !== null);
    const [only] = known;
    const sample = placed.find((part) => part.systems[0] === only && part.values.x?.length);
    const plane =
      known.length === 1 && !projector.isGeographic(only)
        ? projector.planeOf(only, sample && firstPlaceOf(sample))
        : null;
    const isPlane = plane?.isTrue ?? false;
    this.isConverting =
      !isPlane &&
      known.some((system) => system !== WGS84 && (known.length > 1 || plane !== null || projector.convertsDegrees));
    this.isOnGlobe = known.length > 0 && !isPlane;
    if (isPlane) this.crs = only;
    if (this.isConverting && systems.has(null))
      throw new ScenarioError(
        `Some places are in ${nameOf(known.find((system) => system !== WGS84) ?? WGS84)}, and others are x and y of no known system. Name theirs with ${option("crs")}.`,
        { code: "unknown-system" },
      );
    const converted = this.isOnGlobe ? known.filter((system) => !projector.isGeographic(system)) : [];
    this.formerMetres = converted.map((system) => projector.planeOf(system).metres ?? 1).find((metres) => metres !== 1);
    const ofHeaders = placed.map(({ reader }) => reader.metres.get("x")).find(Boolean);
    this.metres = this.isOnGlobe ? 1 : (plane?.metres ?? ofHeaders ?? ownMetres);
  }

  converter(system: System | null): Converter["toDegrees"] {
    if (!this.isConverting || system === null || system === WGS84) return (x, y) => [x, y];
    this.converters.set(system, this.converters.get(system) ?? this.projector.converter(system));
    return (this.converters.get(system) as Converter).toDegrees;
  }

  /** How many of a table's own units make one of the scenario's, around its first place. */
  stretchOf(part: Part): number {
    if (!part.values.x?.length || !this.isOnGlobe) return 1;
    const [x, y] = firstPlaceOf(part);
    const [[lon, lat], [nextLon, nextLat]] = [0, 1].map((step) => this.converter(part.systems[0])(x + step, y));
    const [perLon, perLat] = stepsFor(1, lat);
    return 1 / Math.hypot((nextLon - lon) / perLon, (nextLat - lat) / perLat) || 1;
  }

  private scale({ name, values, reader }: Part): void {
    for (const [field, metres] of reader.metres) {
      // Bare x and y beside lengths in metres are taken for metres too.
      if (this.metres === undefined && metres !== 1 && field !== "height")
        throw new ScenarioError(
          `${name}: ${field} is not in metres, and the unit of x and y is unknown. Name theirs in the header too, as in "x (m)".`,
          { code: "ambiguous-value" },
        );
      const isPlace = field === "x" || field === "y";
      const factor =
        isPlace && this.isOnGlobe
          ? 1
          : (metres / ((field !== "height" && this.metres) || 1)) ** (field === "alpha" ? -1 : 1);
      if (factor !== 1)
        values[field] = (values[field] as number[]).map(
          (value) => value && Number((value * factor).toPrecision(15)),
        ) as Values;
    }
  }

  convert(part: Part): void {
    this.scale(part);
    const { values, systems, reader } = part;
    const [across, down] = values.lon ? [values.lon, values.lat] : [values.x, values.y];
    if (!across || !this.isOnGlobe || (values.lon && !this.isConverting) || systems[0] === null) return;
    const converters = new Map([...new Set(systems)].map((system) => [system, this.converter(system)]));
    const [lon, lat] = [0, 1].map(() => new Float64Array(across.length));
    for (let row = 0; row < lon.length; row++) {
      const system = systems[row] ?? systems[0];
      [lon[row], lat[row]] = converters.get(system)?.(Number(across[row]), Number(down[row])) ?? [NaN, NaN];
      if (!Number.isFinite(lon[row] + lat[row]))
        throw new ScenarioError(
          `${reader.place(row)}: (${across[row]}, ${down[row]}) is no place in ${show(system)}. Check the system.`,
          { code: "out-of-range", option: "crs" },
        );
    }
    delete values.x;
    delete values.y;
    Object.assign(values, { lon, lat });
  }

  line({ x, y }: Flat, system: System | null): Flat {
    const convert = this.converter(system);
    const points = Array.from(x, (_, i) => convert(x[i], y[i]));
    return { x: Float64Array.from(points, ([first]) => first), y: Float64Array.from(points, ([, second]) => second) };
  }

  places({ x, y }: Flat): Place[] {
    return Array.from(x, (_, i) => (this.isOnGlobe ? { lon: x[i], lat: y[i] } : { x: x[i], y: y[i] }));
  }

  /** A place given by hand is in the system of the sensors' file. */
  place<Given extends Place>(given: Given, system: System | null): Given {
    const { x, y, ...rest } = given;
    if (!this.isOnGlobe || x === undefined || y === undefined || system === null || this.projector.isGeographic(system))
      return given;
    const [lon, lat] = this.converter(system)(x, y);
    return { ...rest, lon, lat } as Given;
  }
}
