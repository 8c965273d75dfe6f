import type { Scenario, Sink } from "@wakeset/library";

type Table = Record<string, (number | string | null)[] | Float64Array>;
export type Point = [x: number, y: number];
export type Places = { x: Float64Array; y: Float64Array };

/** Something on the map, by its row. */
export interface Item {
  kind: "sensor" | "target" | "sink";
  row: number;
}

const METRES_PER_DEGREE = 111_195;

function tableOf(source: object): Table {
  if (!Array.isArray(source)) return source as Table;
  const keys = new Set(["id"]);
  for (const row of source) for (const key in row) keys.add(key);
  return Object.fromEntries([...keys].map((key) => [key, source.map((row) => row[key] ?? null)]));
}

/** A scenario that can be edited, with flat places for the map. Degrees are drawn as metres from the first sensor. */
export class Field {
  readonly places: Record<Item["kind"], Places>;
  readonly sensorCount: number;
  private readonly tables: Record<Item["kind"], Table>;
  private readonly origin: Point | null;
  private readonly rowsById: Map<string, number> | null;

  constructor(
    readonly scenario: Scenario,
    readonly isGenerated: boolean,
  ) {
    const [sensor, target, sink] = [scenario.sensors, scenario.targets, scenario.sinks].map(tableOf);
    this.tables = { sensor, target, sink };
    this.scenario = { ...scenario, sensors: sensor, targets: target };
    this.origin = sensor.lon && sensor.lat ? [Number(sensor.lon[0]), Number(sensor.lat[0])] : null;
    this.places = { sensor: this.project(sensor), target: this.project(target), sink: this.project(sink) };
    this.sensorCount = this.places.sensor.x.length;
    this.rowsById = sensor.id ? new Map(Array.from(sensor.id, (id, row) => [String(id ?? row), row])) : null;
  }

  get isInMetres(): boolean {
    return this.isGenerated || this.origin !== null;
  }

  private get metresEast(): number {
    return METRES_PER_DEGREE * Math.cos(((this.origin?.[1] ?? 0) * Math.PI) / 180);
  }

  /** NaN where a row has no place. */
  private project(table: Table): Places {
    const column = (key: string): Float64Array => {
      const values = table[key] ?? Object.values(table)[0].map(() => NaN);
      return values instanceof Float64Array ? values : Float64Array.from(values, (value) => Number(value ?? NaN));
    };
    if (!this.origin) return { x: column("x"), y: column("y") };
    const [lon, lat] = this.origin;
    const east = this.metresEast;
    return {
      x: column("lon").map((own) => (((own - lon + 900) % 360) - 180) * east),
      y: column("lat").map((own) => (own - lat) * METRES_PER_DEGREE),
    };
  }

  pointOf({ kind, row }: Item): Point {
    return [this.places[kind].x[row], this.places[kind].y[row]];
  }

  idOf({ kind, row }: Item): string {
    return String(this.tables[kind].id?.[row] ?? row);
  }

  sensorRow(id: string): number {
    return this.rowsById ? (this.rowsById.get(id) ?? -1) : Number(id);
  }

  /** The sensor or sink of that id. */
  nodeOf(id: string): Item {
    const row = this.sensorRow(id);
    return row >= 0
      ? { kind: "sensor", row }
      : { kind: "sink", row: this.scenario.sinks.findIndex((sink) => String(sink.id) === id) };
  }

  hasFailed(row: number): boolean {
    return this.tables.sensor.force?.[row] === "off";
  }

  get failedRows(): number[] {
    const rows: number[] = [];
    this.tables.sensor.force?.forEach((force, row) => force === "off" && rows.push(row));
    return rows;
  }

  toggleFailure(row: number): void {
    const force = (this.tables.sensor.force ??= new Array<null>(this.sensorCount).fill(null));
    force[row] = this.hasFailed(row) ? null : "off";
  }

  move({ kind, row }: Item, [x, y]: Point): void {
    const { origin } = this;
    const place = origin
      ? { lon: ((origin[0] + x / this.metresEast + 540) % 360) - 180, lat: origin[1] + y / METRES_PER_DEGREE }
      : { x, y };
    [this.places[kind].x[row], this.places[kind].y[row]] = [x, y];
    if (kind === "sink") Object.assign(this.scenario.sinks[row] as Sink, place);
    else for (const [key, value] of Object.entries(place)) this.tables[kind][key][row] = value;
  }
}
