import { type Flat, type Place, ScenarioError, show } from "@wakeset/model";
import type { Obstacles, Part } from "./part";
import { isGeographic, isTruePlane, isUtm, NeedsProjector, type Projector, type System, WGS84 } from "./systems";
import type { Values } from "./values";

/** Brings all tables into one system and one unit of length: the plane that they share, or else longitude, latitude and metres. */
export class CommonFrame {
  /** The plane's name, where places stay on a known one. */
  readonly crs: System | null = null;
  private readonly isConverting: boolean;
  private readonly isOnGlobe: boolean;
  /** In the scenario's unit of length, where that is known. */
  private readonly metres: number | undefined;

  /** `own` is the system of the scenario's JSON, if that brings places. */
  constructor(
    parts: Part[],
    obstacles: Obstacles | null,
    own: (System | null)[],
    private readonly projector: Projector | null,
  ) {
    const placed = parts.filter(({ values }) => values.x ?? values.lon);
    const systems = new Set(placed.flatMap((part) => part.systems).concat(obstacles ? [obstacles.system] : [], own));
    const known = [...systems].filter((system) => system !== null);
    const [only] = known;
    const isPlane = known.length === 1 && !isGeographic(only) && isTruePlane(only, projector);
    // Degrees on another datum are as good for distances, as long as all share it.
    this.isConverting = known.length > 1 || (known.length === 1 && !isPlane && !isGeographic(only));
    this.isOnGlobe = known.length > 0 && !isPlane;
    if (isPlane) this.crs = only;
    if (this.isConverting && systems.has(null))
      throw new ScenarioError(
        `Some places are in ${show(known.find((system) => system !== WGS84))}, and others are x and y of no known system. Name theirs with --crs.`,
      );
    const ofPlane = isPlane ? (isUtm(only) ? 1 : projector?.planeOf(only)?.metres) : undefined;
    this.metres = this.isOnGlobe ? 1 : (ofPlane ?? placed.map(({ reader }) => reader.metres.get("x")).find(Boolean));
  }

  private converter(system: System | null): (x: number, y: number) => [number, number] {
    if (!this.isConverting || system === null || system === WGS84) return (x, y) => [x, y];
    if (!this.projector) throw new NeedsProjector(system);
    return this.projector.toDegrees(system);
  }

  private scale({ name, values, reader }: Part): void {
    for (const [field, metres] of reader.metres) {
      // Bare x and y beside lengths in metres are taken for metres too.
      if (this.metres === undefined && metres !== 1)
        throw new ScenarioError(
          `${name}: ${field} is not in metres, and the unit of x and y is unknown. Name theirs in the header too, as in "x (m)".`,
        );
      const isPlace = field === "x" || field === "y";
      const factor = isPlace && this.isOnGlobe ? 1 : (metres / (this.metres ?? 1)) ** (field === "alpha" ? -1 : 1);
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
    if (!this.isOnGlobe || x === undefined || y === undefined || system === null || isGeographic(system)) return given;
    const [lon, lat] = this.converter(system)(x, y);
    return { ...rest, lon, lat } as Given;
  }
}
