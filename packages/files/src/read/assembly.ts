import {
  type Diagnostic,
  FIELDS,
  isRecord,
  metresOfSystem,
  option,
  ScenarioError,
  show,
  sinkFields,
  type TableKind,
} from "@wakeset/model";
import { annotationsOf } from "../annotations";
import { type Account, accountOf, type Source, type TableUse } from "./account";
import { checkPairs, spacingsFor } from "./area";
import { type Catalogue, convertLengths, readCatalogue } from "./catalogue";
import { matchCharges } from "./charges";
import { choicesFor, fieldsOf } from "./columns";
import { CURVE_FIELDS, type CurveTable, readCurve } from "./curve";
import { detectionsOf, nameFromPairs, turnIfSwapped } from "./detections";
import { readZones } from "./exclusion";
import { CommonFrame } from "./frame";
import { parseScenarioText } from "./json";
import { checkedKeep, checkKeptExist } from "./keep";
import { Lengths } from "./lengths";
import { applyLinkBudget } from "./link-budget";
import { linksOf, warnOfStrangers } from "./links";
import { asAwakeSensors, gatewaysAt, gatewayName, takeLeaves, withOwned } from "./nodes";
import { dropBlocked, readObstacles, withoutEnclosures } from "./obstacles";
import { outsideOf } from "./outlines";
import { type Part, type PartOptions, readPart } from "./part";
import type { ReadOptions, ScenarioFiles } from "./options";
import { replaceSinks, rowsOf } from "./sinks";
import { chooseSites } from "./siting";
import { nameOf, type Projector, type System, systemNamed, WGS84 } from "./systems";
import { textOf, type Warn } from "./text";
import type { ValueReader } from "./values";

export const KINDS = Object.keys(FIELDS) as TableKind[];

const WIDEST_SPACING = 1e15;

export function hasSpacing(options: ReadOptions, table: string): boolean {
  const key = table === "sensors" ? "sensorSpacing" : table === "targets" ? "targetSpacing" : null;
  return key !== null && (options.lengths?.[key] ?? options[key]) !== undefined;
}

/** Puts a scenario's JSON, its tables and the given values together into a draft, and remembers where each row came from. */
export class Assembly {
  private readonly draft: Record<string, unknown> = {};
  private readonly hasOwnSensors: boolean;
  private readonly keep: string[];
  private readonly catalogue: Catalogue | undefined;
  private readonly area: PartOptions["area"] = {};
  private readonly readers = new Map<string, ValueReader>();
  /** The file and row of each sink that the table of owned gateways added. */
  private readonly ownedPlaces = new Map<number, string>();
  private readonly uses: { table: string; source: Source; use: TableUse; system: System | null }[] = [];

  constructor(
    private readonly files: ScenarioFiles,
    private readonly options: ReadOptions,
    private readonly projector: Projector,
    private readonly warn: Warn,
  ) {
    if (files.scenario) this.draft = parseScenarioText(textOf(files.scenario, warn), files.scenario.name);
    this.hasOwnSensors = (options.set?.sensors ?? this.draft.sensors) !== undefined;
    this.keep = checkedKeep(options.keep);
    // A choice of columns for all tables is meant for the tables of places.
    const own = Object.entries(options.columns ?? {}).filter(([key]) => key.includes("."));
    const choices = choicesFor("catalogue", Object.fromEntries(own));
    this.catalogue = files.catalogue && readCatalogue(files.catalogue, { choices, keep: this.keep, warn });
  }

  assemble(): Record<string, unknown> {
    const { draft, files, options, catalogue, projector, warn } = this;
    const { sinks, ...settings } = options.set ?? {};
    Object.assign(draft, Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined)));
    if (files.nodes) this.askForGateways();
    if (files.area && (files.targets ?? files.nodes ?? files.detections))
      throw new ScenarioError(
        `${option("area")} gives the targets. Leave out ${option("targets")}, ${option("nodes")} and ${option("detections")}.`,
        { code: "conflict" },
      );
    if (files.area) draft.sinks ??= [];
    this.checkRadioOptions();
    const parts = this.readParts();
    const owned = files.owned && this.readOwned(files.owned);
    const curve =
      files.curve && readCurve(files.curve, { ...options, choices: choicesFor("curve", options.columns), warn });
    this.checkChoicesAreMet([...parts, ...(owned ? [["owned", owned] as const] : [])], curve);
    const obstacles = files.obstacles ? readObstacles(files.obstacles, { crs: options.crs, projector, warn }) : null;
    const frame = new CommonFrame(
      [...parts.values(), ...(owned ? [owned] : [])],
      obstacles,
      this.ownSystems(sinks),
      this.ownMetres(),
      projector,
    );
    const lengths = new Lengths(options, frame, warn);
    const { sensorSpacing, targetSpacing, ...ranges } = lengths.values;
    Object.assign(draft, ranges);
    if (files.curve && curve) this.setCurve(files.curve, curve, lengths);
    if (catalogue) convertLengths(catalogue, lengths);
    const outline = files.area && parts.get("targets");
    const fitting =
      outline &&
      spacingsFor(draft, parts.get("sensors")?.values, catalogue?.devices ?? [], outline, frame.stretchOf(outline));
    if (fitting && this.isArea("sensors"))
      checkPairs(outline.name, {
        ...fitting,
        sensorSpacing: sensorSpacing ?? fitting.sensorSpacing,
        targetSpacing: targetSpacing ?? fitting.targetSpacing,
      });
    for (const [kind, spacing] of [
      ["sensors", sensorSpacing ?? (this.spaces("sensors") ? fitting?.sensorSpacing : undefined)],
      ["targets", targetSpacing ?? fitting?.targetSpacing],
    ] as const) {
      const part = parts.get(kind);
      if (part && spacing !== undefined) parts.set(kind, this.readTable(kind, spacing * frame.stretchOf(part)));
    }
    for (const [kind, part] of parts) {
      this.uses.push({ table: kind, source: this.fileOf(kind) as Source, use: part.use, system: part.systems[0] });
      frame.convert(part);
    }
    if (owned && files.owned) {
      this.uses.push({ table: "owned", source: files.owned, use: owned.use, system: owned.systems[0] });
      frame.convert(owned);
    }
    if (frame.crs) draft.crs = frame.crs;
    if (obstacles && files.obstacles) this.uses.push({ table: "obstacles", source: files.obstacles, ...obstacles });
    const drawn = parts.get("targets");
    const areas = drawn?.polygons.map((rings) => rings.map((ring) => frame.line(ring, drawn.systems[0]))) ?? [];
    let open = areas.map((polygon) => [polygon]);
    if (obstacles) {
      const lines = obstacles.walls.map(({ line }) => frame.line(line, obstacles.system));
      draft.obstacles = obstacles.walls.map(({ radio }, index) => ({
        points: frame.places(lines[index]),
        ...(radio && { radio }),
      }));
      const polygons = obstacles.solids.map((rings) => rings.map((ring) => frame.line(ring, obstacles.system)));
      const solids = withoutEnclosures(obstacles.name, polygons, areas, warn);
      for (const [kind, part] of parts) dropBlocked(solids, kind === "sensors" && this.isArea(kind) ? lines : [], part);
      open = outsideOf(areas, solids);
      if (areas.length > 0 && open.flat().length === 0)
        warn(
          `${obstacles.name}: its polygons are solid, and leave nothing of the area to cover. Draw the walls of rooms as lines.`,
          { code: "suspicious-value" },
        );
      else if (areas.some((polygon, at) => polygon !== open[at][0]))
        drawn?.use.notes?.push("The inside of solid obstacles is no part of the area");
    }
    const {
      sensors,
      targets,
      sinks: sinkPart,
      detections,
      links,
    } = Object.fromEntries(parts) as Partial<Record<TableKind, Part>>;
    if (sensors?.values.leaf) draft.leaves = takeLeaves(sensors.values);
    if (sensors && !settings.sensors) draft.sensors = files.nodes ? asAwakeSensors(sensors.values) : sensors.values;
    if (targets && !settings.targets) draft.targets = targets.values;
    if (targets?.polygons.length)
      draft.areas = open.flatMap((pieces, at) => {
        const id = targets.polygonNames[at];
        return pieces.map((rings) => ({ ...(id && { id }), rings: rings.map((ring) => frame.places(ring)) }));
      });
    matchCharges(draft, sensors, options.power ?? {}, warn);
    if (detections) turnIfSwapped(detections.name, detections.values, draft, warn);
    const measured = settings.detections ? undefined : detections;
    // What a distance means depends on the device, so with a catalogue it is worked out once each sensor has one.
    const { distance, ...pairs } = measured?.values ?? {};
    if (measured) draft.detections = detectionsOf(measured.name, catalogue ? pairs : measured.values, draft);
    if (links && !settings.links) draft.links = linksOf(links.name, links.values, options, warn);
    const areLinksSifted = links && (links.values.quality ?? links.values.rssi);
    if (areLinksSifted) this.readers.delete("links");
    // Numbered like the sensors, sinks would share their ids.
    const listed = rowsOf(sinkPart?.values).map((sink) =>
      sinkPart?.values.id ? sink : { ...sink, id: `sink${sink.id}` },
    );
    const standing = files.nodes && { cost: 0 };
    const candidates = files.nodes && sensors && !sinkPart ? gatewaysAt(sensors.values, draft) : listed;
    const given = [
      ...candidates,
      ...(sinks ?? []).map((sink) =>
        isRecord(sink) ? { ...standing, ...frame.place(sink, sensors?.systems[0] ?? null) } : sink,
      ),
    ];
    if (detections) {
      const named: Record<string, unknown> = { ...draft, sinks: given };
      nameFromPairs(named);
      Object.assign(draft, { sensors: named.sensors, targets: named.targets });
    }
    if (sinks || sinkPart || files.nodes || options.sinkIds?.length) this.setSinks(given);
    for (const sink of standing ? (draft.sinks as object[]).slice(given.length) : []) Object.assign(sink, standing);
    if (owned) this.addOwned(owned);
    if (areLinksSifted) warnOfStrangers(links, draft, warn);
    this.chooseSites(candidates, distance && measured);
    this.annotate(Boolean(sensors?.use.isSpaced));
    if (options.linkBudget !== undefined) applyLinkBudget(draft, options, this.hasGround, lengths, warn);
    if (!frame.isOnGlobe && lengths.metresPerUnit && !metresOfSystem(draft.crs))
      draft.metresPerUnit = lengths.metresPerUnit;
    return draft;
  }

  /** Applies the excluded zones and the catalogue, and keeps track of where the rows then come from. */
  private chooseSites(candidates: object[], byDistance: Part | undefined): void {
    const { draft, files, options, catalogue, projector, warn, hasGround, readers } = this;
    const { sinks, links, detections } = draft;
    const zones = files.exclude && readZones(files.exclude, draft, { crs: options.crs, projector, warn });
    const origins = chooseSites(draft, { zones, catalogue, candidates, byDistance, hasGround, warn });
    if (files.exclude && zones) this.uses.push({ table: "exclude", source: files.exclude, ...zones });
    if (files.catalogue && catalogue)
      this.uses.push({ table: "catalogue", source: files.catalogue, use: catalogue.use, system: null });
    if (origins) readers.get("sensors")?.repeat(origins);
    for (const [table, before] of Object.entries({ sinks, links, detections }))
      if (draft[table] !== before) readers.delete(table);
    if (draft.sinks !== sinks) this.ownedPlaces.clear();
  }

  private annotate(numberSites: boolean): void {
    const { draft, keep, options, catalogue } = this;
    checkKeptExist(
      keep,
      draft,
      this.uses.flatMap(({ use }) => use.unusedColumns),
    );
    const own = annotationsOf(draft);
    const currency = options.currency ?? catalogue?.currency;
    const added = {
      ...(keep.length > 0 && { keep: [...new Set([...(own.keep ?? []), ...keep])] }),
      ...(currency && { currency }),
      ...(numberSites && !this.files.nodes && { numberSites }),
    };
    if (Object.keys(added).length > 0) draft.annotations = annotationsOf({ annotations: { ...own, ...added } });
  }

  private checkRadioOptions(): void {
    const { files, options, warn } = this;
    const hasBudget = options.linkBudget !== undefined;
    if (hasBudget && (options.set?.sinkRange ?? options.lengths?.sinkRange) !== undefined)
      throw new ScenarioError(
        `Both ${option("linkBudget")} and ${option("sinkRange")} give the sinks their range. Leave one out.`,
        { code: "conflict", path: ["linkBudget"] },
      );
    for (const key of ["minLinkQuality", "minRssi"] as const)
      if (options[key] !== undefined && (!files.links || options.set?.links))
        warn(`${option(key)} does nothing without a table of links.`, { code: "ignored" });
    for (const key of ["frequency", "environment"] as const)
      if (options[key] !== undefined && !hasBudget)
        warn(`${option(key)} does nothing without ${option("linkBudget")}.`, { code: "ignored" });
  }

  /** Its rows may be bare ids of sinks or sensors, so it needs no places. */
  private readOwned(file: Source): Part {
    return readPart("sinks", file, {
      ...this.partOptions("sinks"),
      choices: choicesFor("owned", this.options.columns),
      asked: this.askedOf("sinks").filter((field) => field !== "cost"),
      needsPlaces: false,
    });
  }

  private addOwned({ values, reader, use }: Part): void {
    const { draft } = this;
    const rows = rowsOf(values).map((row, index) => (use.columns.id ? row : { ...row, id: `owned${index + 1}` }));
    const candidates = Array.isArray(draft.sinks) ? draft.sinks : rowsOf(draft.sinks);
    const sinks = (draft.sinks = withOwned(candidates, rows, draft.sensors));
    const indexOf = new Map(
      rows.flatMap(({ id }, index) => [String(id), gatewayName(id)].map((name) => [name, index])),
    );
    for (let sink = candidates.length; sink < sinks.length; sink++)
      this.ownedPlaces.set(sink, reader.place(indexOf.get((sinks[sink] as { id: string }).id) ?? 0));
  }

  private setCurve(source: Source, { points, metres, use }: CurveTable, lengths: Lengths): void {
    const place = `${source.name}: the distance`;
    this.draft.curve = points.map(([at, p]) => [
      metres ? lengths.inUnits(place, use.columns.distance, at, metres) : at,
      p,
    ]);
    this.uses.push({ table: "curve", source, use, system: null });
  }

  accounts(metresPerUnit: number | null): Account[] {
    return this.uses.map(({ table, source, use, system }) =>
      accountOf(
        table,
        source,
        use,
        system && nameOf(system),
        system || use.columns.x || use.columns.distance ? metresPerUnit : null,
      ),
    );
  }

  /** The unit of a scenario's JSON, where it says or its system does. */
  private ownMetres(): number | undefined {
    const { crs, metresPerUnit } = this.draft;
    const system = typeof crs === "string" && this.options.lengths ? systemNamed(crs) : null;
    return typeof metresPerUnit === "number"
      ? metresPerUnit
      : system
        ? this.projector.planeOf(system).metres
        : undefined;
  }

  private askForGateways(): void {
    const { draft, files } = this;
    const rival = (["sensors", "targets", "detections"] as const).find((kind) => files[kind] ?? draft[kind]);
    if (rival)
      throw new ScenarioError(
        `${option("nodes")} asks only where the gateways go, so it takes no ${rival}. Leave those out, or give the nodes as ${option("sensors")} with ${option("sinks")} and ${option("sinkCost")}.`,
        { code: "conflict" },
      );
    Object.assign(draft, { targets: [], cost: 0, sinkCost: draft.sinkCost ?? 1 });
    // With nothing measured by distance, the nodes need no places.
    if (files.links) draft.detections = [];
  }

  private get hasGround(): boolean {
    return Boolean(this.files.ground ?? this.draft.ground);
  }

  /** The fields of a table that are read only because the question needs them. */
  private askedOf(kind: TableKind): string[] {
    const { linkBudget, lengths, minRssi, sinkRange }: ReadOptions & { sinkRange?: number } = this.options;
    if (kind === "links") return minRssi === undefined ? [] : ["rssi"];
    const hasRanges = (this.draft.sinkRange ?? sinkRange ?? lengths?.sinkRange ?? linkBudget) !== undefined;
    const ofSinks = sinkFields({ ...this.draft, sinkRange: hasRanges ? 1 : undefined });
    const needsHeights = this.hasGround || (linkBudget !== undefined && kind !== "targets");
    const heights = needsHeights && FIELDS[kind].includes("z") ? ["height"] : [];
    if (kind !== "sensors") return kind === "sinks" ? [...heights, ...ofSinks] : heights;
    const ofHosts = this.files.nodes ? ofSinks.filter((field) => field === "capacity") : [];
    return [...heights, ...ofHosts, ...(this.options.leaves === undefined ? [] : ["leaf"])];
  }

  /** Places in degrees that come from no table draw the tables to the globe. */
  private ownSystems(sinks: unknown): System[] {
    const kept = (["sensors", "targets", "sinks"] as const).map((kind) =>
      this.fileOf(kind) ? [] : kind === "sinks" ? (sinks ?? this.draft.sinks) : this.draft[kind],
    );
    const isOnGlobe = kept.some((rows) =>
      Array.isArray(rows) ? isRecord(rows[0]) && "lon" in rows[0] : isRecord(rows) && "lon" in rows,
    );
    return isOnGlobe ? [WGS84] : [];
  }

  private fileOf(kind: TableKind): Source | undefined {
    const { nodes, sensors, area, targets } = this.files;
    if (kind === "sensors") return nodes ?? sensors ?? (this.hasOwnSensors ? undefined : area);
    return kind === "targets" ? (area ?? targets) : this.files[kind];
  }

  private isArea(kind: TableKind): boolean {
    return this.files.area !== undefined && this.fileOf(kind) === this.files.area;
  }

  /** Whether a table's lines and polygons become points. */
  private spaces(kind: TableKind): boolean {
    return this.isArea(kind) || hasSpacing(this.options, kind);
  }

  private partOptions(kind: TableKind): PartOptions {
    const { files, options, draft } = this;
    const measured = kind === "sinks" || files.nodes ? "links" : "detections";
    return {
      crs: options.crs ?? (typeof draft.crs === "string" && systemNamed(draft.crs) ? draft.crs : undefined),
      choices: {
        ...choicesFor(kind, options.columns),
        ...(kind === "sensors" && options.leaves && { leaf: options.leaves }),
      },
      asked: this.askedOf(kind),
      keep: this.keep,
      needsPlaces: !(files[measured] ?? draft[measured]),
      hasFov: (draft.fov ?? this.catalogue?.use.columns.fov) !== undefined,
      area: this.isArea(kind) ? this.area : undefined,
      skipIncomplete: options.skipIncomplete,
      projector: this.projector,
      warn: this.warn,
    };
  }

  private readTable(kind: TableKind, spacing: number | undefined): Part {
    const { options } = this;
    const file = this.fileOf(kind) as Source;
    const part = readPart(kind, file, { ...this.partOptions(kind), spacing });
    if (part.unmet.includes("leaf"))
      throw new ScenarioError(
        `${option("leaves")}: ${file.name} has no column ${show(options.leaves)}. Give a name from its header, or a position from 1.`,
        { code: "not-found" },
      );
    this.readers.set(kind, part.reader);
    return part;
  }

  /** A spacing is in the scenario's unit, which only these tables can tell. So at first each shape gets a point or two. */
  private readParts(): Map<TableKind, Part> {
    const { options } = this;
    if (options.leaves !== undefined && !this.fileOf("sensors"))
      throw new ScenarioError(
        `${option("leaves")} names a column of the sensors' table. Give ${option("sensors")}, or list the leaves in the scenario.`,
        { code: "missing", option: "sensors" },
      );
    return new Map(
      KINDS.filter((kind) => this.fileOf(kind)).map((kind) => [
        kind,
        this.readTable(kind, this.spaces(kind) ? WIDEST_SPACING : undefined),
      ]),
    );
  }

  private checkChoicesAreMet(parts: (readonly [TableKind | "owned", Part])[], curve: CurveTable | undefined): void {
    const { options, warn } = this;
    const tables = [
      ...parts.map(([kind, { unmet }]) => ({ kind, fields: fieldsOf(kind === "owned" ? "sinks" : kind), unmet })),
      ...(curve ? [{ kind: "curve", fields: [...CURVE_FIELDS], unmet: curve.unmet }] : []),
    ];
    for (const [key, choice] of Object.entries(options.columns ?? {})) {
      const [field, table] = key.split(".").reverse();
      if (table === "catalogue" && this.catalogue) continue;
      const having = tables.filter(
        ({ kind, fields }) => (table ?? kind) === kind && fields.some((own) => own === field),
      );
      if (having.length > 0 && having.every(({ unmet }) => unmet.includes(field)))
        throw new ScenarioError(
          `${option("columns")}: no table has a column ${show(choice)} for ${key}. Give a name from the header, or a position from 1.`,
          { code: "not-found", path: ["columns", key] },
        );
      if (having.length === 0)
        warn(`${option("columns", { [key]: choice })} does nothing, as no table has that field.`, {
          code: "ignored",
          path: ["columns", key],
        });
    }
  }

  columnOf(table: string, field: string): string | undefined {
    return this.uses.find((own) => own.table === table)?.use.columns[field];
  }

  isFromTable(path: Diagnostic["path"]): boolean {
    return this.readers.has(String(path?.[0]));
  }

  /** Rewrites "sensors[12]" as a file and a row, where that list is still its table's rows. */
  located(message: string): string {
    const placed = message.replace(
      /"(?:[^"\\]|\\.)*"|\b(sensors|targets|sinks|detections|links)\[(\d+)\]/g,
      (match, kind: string, row: string) =>
        (kind === "sinks" && this.ownedPlaces.get(Number(row))) ||
        (this.readers.get(kind)?.place(Number(row)) ?? match),
    );
    return placed === message && this.files.scenario ? `${this.files.scenario.name}: ${message}` : placed;
  }

  private setSinks(given: unknown[]): void {
    const idsOf = (sensors: unknown): unknown[] => (sensors as { id?: unknown[] }).id ?? [];
    const { sinkIds = [] } = this.options;
    const reader = this.readers.get("sensors");
    const before = reader && idsOf(this.draft.sensors);
    replaceSinks(this.draft, given, sinkIds);
    if (Array.isArray(this.draft.leaves))
      this.draft.leaves = this.draft.leaves.filter((id) => !sinkIds.includes(String(id)));
    if (sinkIds.length > 0) reader?.forget((index) => sinkIds.includes(String(before?.[index] ?? index)));
    if (sinkIds.length > 0 || this.options.set?.sinks) this.readers.delete("sinks");
  }
}
