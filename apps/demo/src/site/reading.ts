// The slow half of making a site: the files are read, and each drawn shape becomes walls or a grid of points.
import { type Place, type Scenario, solve } from "@wakeset/library";
import { formatScenario, type InputFile, loadScenario, type ReadOptions } from "@wakeset/library/files";
import { outsideOf } from "@wakeset/library/page";
import type { Feature, FeatureCollection } from "geojson";
import { type Carried, fileIn, type Project } from "../project/project";
import { withCarriedSites } from "./carrying";
import { weakestDeviceIn } from "./equipment";
import { inputIn, lengthsOf, type Notes, readFiles } from "./files";
import { stepOf } from "./grid";
import { checkSettings, groundSettingsOf, rangesOf, withoutBlanks } from "./options";
import { type Drawing, drawingsIn, erases, isInDegrees, type Line, outlinesOf, pointOf } from "./shapes";
import { placesIn, type Reading, Site } from "./site";
import { appended, KINDS, rowCount, rowOf, type Table, tableOf, type Tables } from "./table";

/** Where mounts cannot stand anywhere, a drawn area of sites gets about this many along its longer side. */
const SITES_ACROSS = 14;
/** A grid of sites is made closer only while it stays under this many. */
const MOST_REFINED_SITES = 5000;
const METRES_PER_DEGREE = 111_195;

function geoJsonOf(name: string, features: Feature[]): InputFile {
  return { name, data: JSON.stringify({ type: "FeatureCollection", features } satisfies FeatureCollection) };
}

/** Subtracts the `taken` polygons from the drawn outlines, so that no place is counted twice. */
function polygonsOf(outlines: Drawing[], taken: (readonly Line[])[]): Feature[] {
  const flat = (line: Line): Record<"x" | "y", Float64Array> => {
    const [x, y] = [0, 1].map((axis) => Float64Array.from([...line, line[0]], (place) => pointOf(place)[axis]));
    return { x, y };
  };
  const parts = outsideOf(
    outlines.map(({ points }) => [flat(points)]),
    taken.map((rings) => rings.map(flat)),
  );
  return parts.flatMap((own, outline) =>
    own.map((rings) => ({
      type: "Feature",
      properties: { name: outlines[outline].name },
      geometry: { type: "Polygon", coordinates: rings.map(({ x, y }) => Array.from(x, (east, at) => [east, y[at]])) },
    })),
  );
}

function extreme(
  pick: (a: number, b: number) => number,
  shared: number | undefined,
  own: Table[string],
): number | undefined {
  const values = [...(own ?? []), shared].filter((value) => typeof value === "number");
  return values.length > 0 ? values.reduce((a, b) => pick(a, b)) : undefined;
}

/** Marks each row as a point of a grid, and gives it an id that `others` does not have. */
function asGrid(source: object, prefix: string, others: Table): Table {
  const table = tableOf(source);
  let number = 0;
  const id = Array.from({ length: rowCount(table) }, () => {
    while (rowOf(others, `${prefix}-${++number}`) >= 0);
    return `${prefix}-${number}`;
  });
  return { ...table, id, isGrid: id.map(() => 1) };
}

/** The library spaces the points of drawn outlines by the sensors' reach, as it does those of a file. */
function gridsIn(
  polygons: Feature[],
  project: Project,
  { scenario, tables: { sensor: sensors }, isInDegrees: inDegrees }: Reading,
  spacings: Pick<ReadOptions, "sensorSpacing" | "targetSpacing">,
): Promise<Scenario> {
  const { epsilon = 0.5, pMin, curve, metresPerUnit } = scenario;
  const [range, alpha] = [
    extreme(Math.min, scenario.range, sensors.range),
    extreme(Math.max, scenario.alpha, sensors.alpha),
  ];
  const obstacles = fileIn(project, "obstacles");
  return loadScenario(
    withoutBlanks({ area: geoJsonOf("The drawn area", polygons), obstacles: inputIn(project, "obstacles") }),
    {
      set: { epsilon, pMin, curve, range, alpha, metresPerUnit },
      crs: inDegrees ? (project.settings.crs as string | undefined) : (scenario.crs ?? "local"),
      layers: obstacles?.layer ? { obstacles: obstacles.layer } : {},
      lengths: lengthsOf(project, "sensorSpacing", "targetSpacing"),
      ...spacings,
    },
  );
}

function siteSpacingIn(outlines: Drawing[]): number {
  const sides = outlines.flatMap(({ points: line }) =>
    [0, 1].map(
      (axis) =>
        Math.max(...line.map((place) => pointOf(place)[axis])) - Math.min(...line.map((place) => pointOf(place)[axis])),
    ),
  );
  return (Math.max(...sides) * (isInDegrees(outlines[0].points[0]) ? METRES_PER_DEGREE : 1)) / SITES_ACROSS;
}

async function withDrawings(reading: Reading, project: Project, drawings: Drawing[]): Promise<Reading> {
  const [walls, areas, sites] = ["wall", "area", "sites"].map((wanted) =>
    drawings.filter(({ shape }) => shape === wanted),
  );
  const [scenario, tables] = [{ ...reading.scenario }, { ...reading.tables }];
  const add = (kind: "sensor" | "target", points: object, prefix: string): void => {
    tables[kind] = appended(tables[kind], asGrid(points, prefix, tables[kind]));
  };
  if (walls.length > 0)
    scenario.obstacles = [...(scenario.obstacles ?? []), ...walls.map(({ points }) => ({ points }))];
  const filed = (scenario.areas ?? [])
    .map(({ rings }) => rings)
    .filter(([points]) => !project.edits.some((edit) => erases(edit, { shape: "area", points })));
  const added = polygonsOf(areas, filed);
  const warnings = [...reading.warnings];
  if (areas.length > 0 && added.length === 0)
    warnings.push({ code: "ignored", parts: ["What you drew lies inside the outline, so it adds no area to cover."] });
  if (added.length > 0) {
    // The drawn area gets the spacing of the file's grid. Otherwise a share of the points would favour the finer grid.
    const step = filed.length > 0 && project.settings.targetSpacing === undefined ? stepOf(tables.target) : undefined;
    const targetSpacing = step && step * (reading.isInDegrees ? METRES_PER_DEGREE : 1);
    const grids = await gridsIn(added, project, reading, { targetSpacing });
    scenario.areas = [...(scenario.areas ?? []), ...(grids.areas ?? [])];
    add("target", grids.targets, "point");
    if (project.job === "area" && !fileIn(project, "sensors")) add("sensor", grids.sensors, "site");
  }
  if (sites.length > 0)
    add(
      "sensor",
      (await gridsIn(polygonsOf(sites, []), project, reading, { sensorSpacing: siteSpacingIn(sites) })).sensors,
      "site",
    );
  if (tables.sensor !== reading.tables.sensor) scenario.annotations = { ...scenario.annotations, numberSites: true };
  return { ...reading, scenario, tables, warnings, drawings, filedAreaCount: reading.scenario.areas?.length ?? 0 };
}

function isOnGround({ ground }: Scenario, place: Place): boolean {
  const [[x, y], [west, south, east, north]] = [pointOf(place), ground?.box ?? []];
  return x >= west && x <= east && y >= south && y <= north;
}

/** Terrain is read only as far as the files' places reach, so it is read again for edits that lie further out. */
async function withGroundUnder(reading: Reading, project: Project, edited: Place[]): Promise<Reading> {
  const file = inputIn(project, "ground");
  const { ground, crs, metresPerUnit } = reading.scenario;
  const [west, south, east, north] = ground?.box ?? [];
  if (!file || edited.every((place) => isOnGround(reading.scenario, place))) return reading;
  const corners = ground
    ? [
        [west, south],
        [east, north],
      ].map(([x, y]) => (reading.isInDegrees ? { lon: x, lat: y } : { x, y }))
    : [];
  const extent = {
    epsilon: 0.5,
    range: 1,
    crs,
    metresPerUnit,
    sinks: [],
    targets: [],
    sensors: [...corners, ...edited],
  };
  const { settings } = project;
  const wider = await loadScenario(
    { scenario: { name: "Your edits on the map", data: formatScenario(extent) }, ground: file },
    {
      crs:
        (settings.crs as string | undefined) ??
        reading.accounts.find(({ table }) => table === "ground")?.system ??
        undefined,
      elevationUnit: settings.elevationUnit as string | undefined,
      ground: groundSettingsOf(settings),
    },
  );
  return { ...reading, scenario: { ...reading.scenario, ground: wider.ground } };
}

async function readOnce(project: Project): Promise<Reading> {
  const notes: Notes = { warnings: [], accounts: [], chargeScale: 1 };
  const { sensors, targets, sinks, ...rest } = await readFiles(project, notes);
  const tables: Tables = { sensor: tableOf(sensors), target: tableOf(targets), sink: tableOf(sinks) };
  const markAsGrid = (table: Table): unknown => (table.isGrid = new Float64Array(rowCount(table)).fill(1));
  if (rest.areas?.length) markAsGrid(tables.target);
  if (fileIn(project, "area") && !fileIn(project, "sensors") && !fileIn(project, "scenario")) markAsGrid(tables.sensor);

  const placed = KINDS.map((kind) => tables[kind]).find((table) => rowCount(table) > 0 && (table.x ?? table.lon));
  const edited = placesIn(project.edits);
  const inDegrees = placed ? placed.lon !== undefined : isInDegrees(rest.obstacles?.[0]?.points[0] ?? edited[0] ?? {});
  // Edits in degrees mean nothing on a plane, and the other way round. They wait until the files are of their kind again.
  const fits = (place: Place): boolean => isInDegrees(place) === inDegrees;
  const scenario = { ...rest, sensors: [], targets: [], sinks: [] };
  const batteries = Array.from<unknown>(tables.sensor.battery ?? []);
  const largest = batteries.reduce<number>((most, own) => Math.max(most, Number(own) || 0), 0);
  notes.fullCharge ??= largest || rest.battery;
  const reading = { ...notes, scenario, tables, isInDegrees: inDegrees, drawings: [], filedAreaCount: 0 };
  const drawings = drawingsIn(project.edits).filter(({ points }) => fits(points[0]));
  return withGroundUnder(await withDrawings(reading, project, drawings), project, edited.filter(fits));
}

/** How many of an area's points no site can cover. */
async function blindPointsIn(reading: Reading, project: Project): Promise<number> {
  const {
    budget: _budget,
    coverShare: _share,
    survive: _survive,
    ...scenario
  } = new Site(reading, { ...project, edits: [] }).scenario;
  const { targets } = await solve({ ...scenario, sinks: [] }, { algorithm: "fast" });
  return targets.filter(({ reason }) => reason).length;
}

/**
 * The automatic spacing of sites widens with the range, but hills and walls hide as much at any range. So where they hide
 * points from every site, the spacing is halved for as long as that helps. A longer range then covers no less.
 */
async function readClosely(project: Project): Promise<Reading> {
  let reading = await readOnce(project);
  const { ground, obstacles, metresPerUnit = 1 } = reading.scenario;
  const isAutomatic = project.job === "area" && project.settings.sensorSpacing === undefined;
  if (!isAutomatic || !(ground ?? obstacles?.length) || !reading.tables.sensor.isGrid) return reading;
  let blind = await blindPointsIn(reading, project).catch(() => 0);
  while (blind > 0 && 4 * rowCount(reading.tables.sensor) <= MOST_REFINED_SITES) {
    const step = (stepOf(reading.tables.sensor) ?? NaN) * (reading.isInDegrees ? METRES_PER_DEGREE : metresPerUnit);
    const settings = { ...project.settings, sensorSpacing: Number((step / 2).toPrecision(3)) };
    const closer = await readOnce({ ...project, settings }).catch(() => reading);
    const left = await blindPointsIn(closer, project).catch(() => blind);
    if (left >= blind) break;
    [reading, blind] = [closer, left];
  }
  return reading;
}

/** What the files and the drawn shapes give, before any other edit. */
export async function readProject(project: Project): Promise<Reading> {
  const { settings } = project;
  checkSettings(settings);
  const weakest = await weakestDeviceIn(project);
  const reading = await readClosely({ ...project, settings: { ...settings, ...weakest } });
  // The weakest device has spaced the points, and must not become the default for the others.
  const own = { ...settings, ...rangesOf(settings, reading.scenario.metresPerUnit) };
  const restored = Object.fromEntries(Object.keys(weakest).map((key) => [key, own[key as keyof typeof own]]));
  return { ...reading, scenario: withoutBlanks({ ...reading.scenario, ...restored }) };
}

/** Adds the sites of the network in the field. One is left out if its place is of another kind, or off the terrain. */
export async function withCarried(reading: Reading, project: Project, carried: Carried | undefined): Promise<Reading> {
  if (!carried) return reading;
  const isOfKind = (place: Place): boolean => isInDegrees(place) === reading.isInDegrees;
  const inUse = new Set(carried.inUse);
  const places = carried.sites.flatMap(({ id, at }) => (at && inUse.has(id) && isOfKind(at) ? at : []));
  const { scenario } = await withGroundUnder(reading, project, places).catch(() => reading);
  const fits = (place: Place): boolean => isOfKind(place) && (!scenario.ground || isOnGround(scenario, place));
  const sensor = withCarriedSites(reading.tables.sensor, carried, outlinesOf(scenario, reading.drawings), fits);
  return { ...reading, scenario, carried, tables: { ...reading.tables, sensor } };
}
