// The quick half of making a site: a project's edits are applied to what its files gave.
import type { Diagnostic, Place, Scenario, Sink } from "@wakeset/library";
import type { Account } from "@wakeset/library/files";
import { type Carried, type Edit, fileIn, type Kind, type Project, type Reference, setupOf } from "../project/project";
import {
  type Drawing,
  drawingsIn,
  drawnZonesIn,
  erases,
  insideOf,
  isInDegrees,
  isSamePlace,
  type Line,
  offWalls,
  outlinesOf,
  pointOf,
} from "./shapes";
import { Batteries } from "./batteries";
import { carriedOf } from "./carrying";
import { TableDraft } from "./draft";
import { gridRowsNear, stepOf } from "./grid";
import { withPins } from "./pins";
import { filtered, idAt, KINDS, placeAt, rowCount, rowOf, rowsOf, type Table, type Tables } from "./table";

/** What the files, the settings and the drawn shapes give. It is plain data, as a worker makes it. */
export interface Reading {
  /** Its sensors, targets and sinks are empty, since `tables` has them. */
  scenario: Scenario;
  tables: Tables;
  isInDegrees: boolean;
  drawings: Drawing[];
  /** The scenario's first areas come from files, and the rest from drawings. */
  filedAreaCount: number;
  warnings: Diagnostic[];
  accounts: Account[];
  /** How many of the scenario's units of charge make one mAh. */
  chargeScale: number;
  /** The charge that the map shows as a full battery: the file's largest, or the setting if the file gives percentages or none. */
  fullCharge?: number;
  carried?: Carried;
  /** With a catalogue or excluded zones: the site after its edits, with a row for each device at each site. */
  equipped?: Pick<Reading, "scenario" | "tables">;
}

/** Something on the map, by its row. */
export interface Item {
  kind: Kind;
  row: number;
}

export function placesIn(edits: readonly Edit[]): Place[] {
  const points = edits.flatMap((edit) => (edit.type === "add" ? edit.at : edit.type === "move" ? edit.to : []));
  return [...drawingsIn(edits).flatMap((drawing) => drawing.points), ...points];
}

/** Whether a catalogue, excluded zones or the devices of an earlier catalogue apply after the edits. */
export function isEquipped(project: Pick<Project, "files" | "edits">, carried: Carried | undefined): boolean {
  const hasDevices = carried?.installed?.length && carried.sites.some(({ devices }) => devices);
  return (
    Boolean(fileIn(project, "catalogue") ?? fileIn(project, "exclude") ?? hasDevices) ||
    drawnZonesIn(project.edits).length > 0
  );
}

/** Text that changes whenever the project needs another reading. */
export function readingKeyOf(project: Project): string {
  const carried = carriedOf(project);
  return filesKeyOf(project) + JSON.stringify([carried, isEquipped(project, carried) && project.edits]);
}

/** Text that changes whenever the files must be read again. */
export function filesKeyOf(project: Project): string {
  const { algorithm: _algorithm, effort: _effort, ...settings } = project.settings;
  const places = placesIn(project.edits);
  return JSON.stringify([
    setupOf({ ...project, settings }),
    settings.currency,
    project.files.flatMap(({ id, keep = [] }) => keep.map((column) => [id, column])),
    drawingsIn(project.edits),
    // A drawn area leaves out the ground of the files' areas, unless those are erased.
    project.edits.filter((edit) => edit.type === "erase" && edit.shape === "area"),
    fileIn(project, "ground") ? places : isInDegrees(places[0] ?? {}),
  ]);
}

function forScenario({ isGrid: _, ...table }: Table): Table | never[] {
  return rowCount(table) > 0 ? table : [];
}

/** A project's field with every edit applied. It is never changed once it is made. */
export class Site {
  readonly scenario: Scenario;
  readonly tables: Tables;
  /** For each edit, the id that it applied to, if it names one. */
  readonly editedIds: (string | undefined)[];
  /** The edits that refer to something which the files no longer give. They apply again if it comes back. */
  readonly idleEdits: Edit[] = [];
  /** The walls and outlines that can be erased. */
  readonly shapes: Drawing[];
  /** How long the schedules before the present one have run. */
  readonly elapsed: number;
  readonly batteries: Batteries;
  /** The sites of the sensors that the user placed, each with the device that it had. */
  readonly pins = new Map<string, string | undefined>();
  readonly isEquipped: boolean;
  /** With a budget and an installed plan: what may be spent on new devices. The scenario's budget adds the installed ones to it. */
  readonly spend: number | undefined;
  /** The places of the sites that edits brought over from an earlier grid, by id. */
  private readonly origins = new Map<string, Place>();
  /** The ids of the sites that the network in the field uses. */
  private readonly inUse: Set<string>;
  /** The ids of the sites whose failed device is still to be replaced. */
  readonly replaced: ReadonlySet<string>;
  /** The tables before any catalogue or excluded zone. Edits refer to these. */
  private readonly sites: Tables;
  private readonly drafts: Record<Kind, TableDraft>;
  private readonly rest: Scenario;
  /** Whether every node is awake, and whether each can also host a gateway. */
  private readonly isOfNodes: boolean;
  private readonly hasHosts: boolean;

  constructor(
    readonly reading: Reading,
    readonly project: Pick<Project, "job" | "files" | "edits" | "settings">,
  ) {
    const { edits, job, settings } = project;
    this.isOfNodes = job === "gateways";
    this.hasHosts = this.isOfNodes && !fileIn(project, "sinks") && !reading.scenario.links;
    this.isEquipped = isEquipped(project, reading.carried);
    this.inUse = new Set(reading.carried?.inUse);
    this.rest = { ...reading.scenario };
    const tables = this.eraseShapes();
    const filed =
      this.rest.areas?.slice(
        0,
        reading.filedAreaCount - ((reading.scenario.areas?.length ?? 0) - this.rest.areas.length),
      ) ?? [];
    this.shapes = [
      ...filed.map(({ rings }): Drawing => ({ shape: "area", points: rings[0] })),
      ...reading.drawings.filter(({ shape }) => shape !== "wall"),
      ...(this.rest.obstacles ?? []).map(({ points }): Drawing => ({ shape: "wall", points })),
    ];
    const draftOf = (kind: Kind, sources: string[]): TableDraft =>
      new TableDraft(
        tables[kind],
        reading.accounts.every(({ table, columns }) => !sources.includes(table) || "id" in columns),
      );
    this.drafts = {
      sensor: draftOf("sensor", ["sensors"]),
      target: draftOf("target", ["targets"]),
      sink: draftOf("sink", ["sinks", "owned", ...(this.hasHosts ? ["sensors"] : [])]),
    };
    this.batteries = new Batteries(this.drafts.sensor, reading.chargeScale, settings.question === "schedule");
    this.editedIds = edits.map((edit) => this.apply(edit));
    this.replaced = this.replacedSince(0);
    this.batteries.drain(this.rest.battery);
    this.elapsed =
      settings.question === "schedule"
        ? edits.reduce((sum, edit) => sum + (edit.type === "advance" ? edit.time : 0), 0)
        : 0;
    const sites = {
      sensor: this.drafts.sensor.finish(),
      target: this.drafts.target.finish(),
      sink: this.drafts.sink.finish(),
    };
    const equipped = this.isEquipped ? reading.equipped : undefined;
    const own = equipped?.tables ?? sites;
    const scenario = {
      ...(equipped?.scenario ?? this.rest),
      sensors: forScenario(own.sensor),
      targets: forScenario(own.target),
      sinks: rowsOf(own.sink) as unknown as Sink[],
    };
    // A catalogue gives no device to a sensor that is forced on, so the pins come after it.
    const sensor = this.isEquipped && !equipped ? own.sensor : withPins(own.sensor, this.pins, scenario);
    this.tables = { ...own, sensor };
    this.sites = equipped ? sites : this.tables;
    this.scenario = { ...scenario, sensors: forScenario(sensor) };
    const installed = reading.carried?.installed;
    if (installed && this.scenario.budget !== undefined) {
      this.spend = Math.max(0, Number(settings.spend) || 0);
      this.scenario.budget = this.spend + this.worthOf(installed);
    }
  }

  /** The scenario that an answer is for, in which the nodes that it leaves out are off. */
  scenarioWithout(leftOut: readonly string[] = []): Scenario {
    if (leftOut.length === 0) return this.scenario;
    const draft = new TableDraft(this.tables.sensor);
    for (const id of leftOut) draft.set(this.rowOf("sensor", id), { force: "off" });
    return { ...this.scenario, sensors: forScenario(draft.finish()) };
  }

  /** Where a file's sensors have no names: text that changes when its row numbers come to mean other places. */
  get numbering(): string | undefined {
    const { x, y, lon = x, lat = y, id, isGrid } = this.reading.tables.sensor;
    if ((id && this.drafts.sensor.hasOwnIds) || !lon || !lat) return undefined;
    let [count, sum] = [0, 0];
    for (let row = 0; row < lon.length; row++)
      if (isGrid?.[row] !== 1) sum += ++count * (Number(lon[row]) + Math.PI * Number(lat[row]));
    return count > 0 ? `${count} ${sum}` : undefined;
  }

  /** The polygons that grids fill. */
  get outlines(): (readonly Line[])[] {
    return outlinesOf(this.rest, this.reading.drawings);
  }

  /** Where a grid put the site with this id, before any edit. Undefined for a site that is no point of a grid. */
  originOf(id: string): Place | undefined {
    const { sensor } = this.reading.tables;
    const row = rowOf(sensor, id);
    return sensor.isGrid?.[row] === 1 ? placeAt(sensor, row) : this.origins.get(id);
  }

  count(kind: Kind): number {
    return rowCount(this.tables[kind]);
  }

  idOf({ kind, row }: Item): string {
    return idAt(this.tables[kind], row);
  }

  /** Returns -1 where there is none. */
  rowOf(kind: Kind, id: string): number {
    return rowOf(this.tables[kind], id);
  }

  /** The sensor or the gateway with that id. */
  nodeOf(id: string): Item {
    const row = this.rowOf("sensor", id);
    return row >= 0 ? { kind: "sensor", row } : { kind: "sink", row: this.rowOf("sink", id) };
  }

  /** With a catalogue, the id of the site at which a device stands. Otherwise the item's own. */
  siteIdOf(item: Item): string {
    const own = this.tables === this.sites ? undefined : this.tables[item.kind].site?.[item.row];
    return String(own ?? this.idOf(item));
  }

  /** The row with this id, or the rows of the devices at the site with this id. */
  rowsAt(kind: Kind, id: string): number[] {
    const row = this.rowOf(kind, id);
    if (row >= 0) return [row];
    return Array.from<unknown>(this.tables[kind].site ?? []).flatMap((own, at) => (own === id ? at : []));
  }

  referenceTo(item: Item): Reference {
    const at = placeAt(this.tables[item.kind], item.row);
    const step = this.isGrid(item) && stepOf(this.reading.tables[item.kind]);
    return { kind: item.kind, id: this.siteIdOf(item), ...(at && { at }), ...(step && { reach: step / 2 }) };
  }

  /** Where the user's file puts an item. Undefined for one that was added, and for a point of a grid. */
  filedPlaceOf(item: Item): Place | undefined {
    const table = this.reading.tables[item.kind];
    const row = rowOf(table, this.siteIdOf(item));
    return row < 0 || this.isGrid(item) ? undefined : placeAt(table, row);
  }

  /** An id such as "camera-3" that nothing has, or has had. */
  freeId(noun: string): string {
    const added = new Set(this.project.edits.map((edit) => edit.type === "add" && edit.id));
    for (let number = 1; ; number++) {
      const id = `${noun}-${number}`;
      if (!added.has(id) && KINDS.every((kind) => rowOf(this.reading.tables[kind], id) < 0)) return id;
    }
  }

  hasFailed(row: number): boolean {
    return this.tables.sensor.force?.[row] === "off" && !this.isExcluded(row);
  }

  /** The ids of the sites whose failed device is to be replaced, by the edits from this index on. */
  replacedSince(first: number): Set<string> {
    const { edits } = this.project;
    return new Set(
      edits.flatMap((edit, at) => (at >= first && "isNew" in edit && edit.isNew && this.editedIds[at]) || []),
    );
  }

  /** Whether no working device stands at a sensor's site, even if one was installed. */
  isLost(row: number): boolean {
    return row >= 0 && (this.hasFailed(row) || this.replaced.has(this.siteIdOf({ kind: "sensor", row })));
  }

  wasOffInFile(row: number): boolean {
    const { sensor } = this.reading.tables;
    return sensor.force?.[rowOf(sensor, this.siteIdOf({ kind: "sensor", row }))] === "off";
  }

  isExcluded(row: number): boolean {
    if (this.tables === this.sites || this.tables.sensor.force?.[row] !== "off") return false;
    return this.sites.sensor.force?.[rowOf(this.sites.sensor, this.siteIdOf({ kind: "sensor", row }))] !== "off";
  }

  isGrid({ kind, row }: Item): boolean {
    return this.tables[kind].isGrid?.[row] === 1;
  }

  /** Whether a gateway stands already or was placed by the user, and is no candidate that the plan may leave out. */
  stands(row: number): boolean {
    return this.scenario.sinkCost === undefined || this.tables.sink.cost?.[row] === 0 || this.waivedAt(row) > 0;
  }

  /** What a gateway that the user placed will cost, although the solver takes it as free. 0 for any other. */
  waivedAt(row: number): number {
    return Number(this.tables.sink.waived?.[row] ?? 0);
  }

  /** A sensor's own value, or else the scenario's. */
  valueOf(
    row: number,
    key: "alpha" | "range" | "fov" | "heading" | "cost" | "relayCost" | "battery",
    usual: number,
  ): number {
    return Number(this.tables.sensor[key]?.[row] ?? this.scenario[key] ?? usual);
  }

  /** What these sensors and gateways add to the cost of a plan. A sensor adds nothing if it was removed, has failed or is still to be replaced. */
  worthOf(ids: Iterable<string>): number {
    const costOf = ({ kind, row }: Item): number => {
      if (kind === "sensor") return this.isLost(row) ? 0 : this.valueOf(row, "cost", 1);
      const { sinkCost } = this.scenario;
      return row < 0 || sinkCost === undefined ? 0 : Number(this.tables.sink.cost?.[row] ?? sinkCost);
    };
    return [...ids].reduce((sum, id) => sum + costOf(this.nodeOf(id)), 0);
  }

  /** Takes out the files' walls and areas that were erased, and the points of those areas. */
  private eraseShapes(): Tables {
    const { rest, reading } = this;
    const erasers = this.project.edits.filter(({ type }) => type === "erase");
    if (erasers.length === 0) return reading.tables;
    const isErased = (drawing: Drawing): boolean => erasers.some((edit) => erases(edit, drawing));
    const firstDrawn = (rest.obstacles?.length ?? 0) - reading.drawings.filter(({ shape }) => shape === "wall").length;
    if (rest.obstacles)
      rest.obstacles = rest.obstacles.filter(
        ({ points }, at) => at >= firstDrawn || !isErased({ shape: "wall", points }),
      );
    const gone =
      rest.areas
        ?.slice(0, reading.filedAreaCount)
        .filter(({ rings }) => isErased({ shape: "area", points: rings[0] })) ?? [];
    if (gone.length === 0) return reading.tables;
    rest.areas = rest.areas?.filter((area) => !gone.includes(area));
    const outlines = this.outlines.map(insideOf);
    const isOutside = (table: Table, row: number): boolean =>
      table.isGrid?.[row] === 1 && !outlines.some((contains) => contains(pointOf(placeAt(table, row) ?? {})));
    const { sensor, target } = reading.tables;
    return {
      ...reading.tables,
      sensor: filtered(sensor, (row) => !isOutside(sensor, row) || this.inUse.has(idAt(sensor, row))),
      target: filtered(target, (row) => !isOutside(target, row)),
    };
  }

  /** Returns the id that the edit applied to. */
  private apply(edit: Edit): string | undefined {
    if (edit.type === "advance" || edit.type === "measure") return void this.batteries.account(edit);
    if (edit.type === "erase") return undefined;
    const place =
      edit.type === "add"
        ? edit.at
        : edit.type === "move"
          ? edit.to
          : edit.type === "draw"
            ? edit.points[0]
            : undefined;
    const fits = !place || isInDegrees(place) === this.reading.isInDegrees;
    if (edit.type === "draw") return void (fits || this.idleEdits.push(edit));
    const id = !fits ? undefined : edit.type === "add" ? this.add(edit) : this.change(edit);
    if (id === undefined) this.idleEdits.push(edit);
    return id;
  }

  private mounted(kind: Kind, place: Place, clearance = 0): Place {
    const { obstacles = [], areas = [] } = this.rest;
    if (kind !== "sensor" || obstacles.length === 0) return place;
    const tests = areas.map(({ rings }) => insideOf(rings));
    return offWalls(
      place,
      clearance,
      obstacles.map(({ points }) => points),
      (point) => tests.some((contains) => contains(point)),
    );
  }

  /** A gateway that the user has placed will stand there whatever the plan, so the solver takes it as free. */
  private placed(price: unknown): { cost?: number; waived?: number } {
    return this.rest.sinkCost !== undefined && Number(price) > 0 ? { cost: 0, waived: Number(price) } : {};
  }

  private add({ kind, id, at, clearance }: Extract<Edit, { type: "add" }>): string | undefined {
    const { drafts } = this;
    const rivals: Kind[] = kind === "target" ? [kind] : ["sensor", "sink"];
    if (rivals.some((rival) => drafts[rival].has(id))) return undefined;
    const place = this.mounted(kind, at, clearance);
    drafts[kind].add({
      id,
      ...place,
      ...(kind === "sink" && this.placed(this.rest.sinkCost)),
      ...(kind === "sensor" && this.isOfNodes && { force: "on" }),
    });
    if (kind === "sensor" && this.hasHosts) drafts.sink.add({ id: `${id}-gateway`, ...place });
    return id;
  }

  /** Adds a point of an earlier grid to the present one, so that an edit to it still applies. Returns its row, or -1 if it lies outside every outline. */
  private carry({ kind, id, at, reach }: Reference): number {
    const draft = this.drafts[kind];
    if (!at || !reach || !draft.original.isGrid) return -1;
    if (!this.outlines.some((rings) => insideOf(rings)(pointOf(at)))) return -1;
    let own = `${id}-kept`;
    while (draft.has(own)) own += "-again";
    if (kind === "sensor") this.origins.set(own, at);
    return draft.add({ id: own, ...at });
  }

  /** A removed point of a grid stands for the ground around it, on which a later grid may have other points. */
  private clearAround({ kind, at, reach }: Reference): void {
    const draft = this.drafts[kind];
    for (const row of at && reach ? gridRowsNear(draft.original, at, reach) : [])
      if (kind !== "sensor" || !this.inUse.has(draft.idAt(row))) draft.remove(row);
  }

  private change(edit: Extract<Edit, { item: Reference }>): string | undefined {
    const { kind } = edit.item;
    const draft = this.drafts[kind];
    const found = draft.find(edit.item);
    const row = found >= 0 ? found : this.carry(edit.item);
    if (row < 0) return undefined;
    const isFiled = row < rowCount(draft.original);
    if (edit.type === "move" && edit.filed && isFiled && !isSamePlace(edit.filed, placeAt(draft.original, row)))
      return undefined;
    const id = draft.idAt(row);
    const sinks = this.drafts.sink;
    const hosted = kind === "sensor" && this.hasHosts ? sinks.find({ kind: "sink", id: `${id}-gateway` }) : -1;
    const follows = hosted >= 0 && sinks.get(hosted, "cost") !== 0;
    if (edit.type === "move") {
      const place = this.mounted(kind, edit.to, edit.clearance);
      if (edit.isPinned && draft.get(row, "force") !== "off") this.pins.set(id, edit.device);
      draft.set(row, {
        ...place,
        ...(kind === "sink" && this.placed(draft.get(row, "cost") ?? this.rest.sinkCost)),
      });
      if (follows) sinks.set(hosted, { ...place });
    } else if (edit.type === "remove") {
      draft.remove(row);
      this.clearAround(edit.item);
      this.forget(kind, id);
      if (follows) sinks.remove(hosted);
    } else if (edit.type === "charge") {
      this.batteries.set(id, edit.charge);
    } else {
      const wasForced = this.isOfNodes || draft.original.force?.[row] === "on";
      draft.set(row, { force: edit.type === "fail" ? "off" : wasForced ? "on" : null });
    }
    return id;
  }

  /** Drops the measurements and the rules that name something which was removed. */
  private forget(kind: Kind, id: string): void {
    const { rest } = this;
    const isOther = (other: string | number): boolean => String(other) !== id;
    rest.detections &&= rest.detections.filter(({ sensor, target }) => isOther(kind === "target" ? target : sensor));
    if (kind === "target") return;
    rest.links &&= rest.links.filter((ends) => ends.every(isOther));
    rest.leaves &&= rest.leaves.filter(isOther);
    rest.groups &&= rest.groups.map((group) => ({ ...group, sensors: group.sensors.filter(isOther) }));
  }
}
