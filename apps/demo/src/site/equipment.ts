// Applies the catalogue and the excluded zones. They come after the edits, so that they hold for added and moved sites too.
import type { Scenario } from "@wakeset/library";
import { formatScenario, type ReadOptions } from "@wakeset/library/files";
import { loadAsGiven } from "@wakeset/library/page";
import { fileIn, type HeldFile, holdFile, type Project, type Settings, type Slot } from "../project/project";
import { withInstalledDevices } from "./carrying";
import { inputIn } from "./files";
import { withoutBlanks } from "./options";
import { type Line, pointOf } from "./shapes";
import { isEquipped, type Reading, Site } from "./site";
import { type Table, tableOf } from "./table";

/** Stands for no range, in the scenario that only serves to read the catalogue. */
const NO_RANGE = 1e9;
const DRAWN_ZONES = "What you drew as excluded";

/** Applies a catalogue, a file of zones, or one of each. */
function load(project: Project, scenario: Scenario, options: ReadOptions, held: HeldFile[]): Promise<Scenario> {
  const given = { ...project, files: held };
  const [catalogue, zones] = [fileIn(given, "catalogue"), fileIn(given, "exclude")];
  const files = {
    scenario: { name: "The site", data: formatScenario(scenario) },
    catalogue: inputIn(given, "catalogue"),
    exclude: inputIn(given, "exclude"),
  };
  return loadAsGiven(withoutBlanks(files), {
    ...options,
    keep: catalogue?.keep,
    columns: Object.fromEntries(
      Object.entries(catalogue?.columns ?? {}).map(([key, own]) => [`catalogue.${key}`, own]),
    ),
    layers: Object.fromEntries([catalogue, zones].flatMap((file) => (file?.layer ? [[file.slot, file.layer]] : []))),
  });
}

/** The reach of the catalogue's weakest devices, as settings. It decides how closely an area's points are spaced. */
export async function weakestDeviceIn(project: Project): Promise<Settings> {
  const catalogue = fileIn(project, "catalogue");
  if (!catalogue || project.job === "gateways") return {};
  const range = Number(project.settings.range ?? NO_RANGE);
  const trial = {
    epsilon: 0.5,
    range,
    heading: "any" as const,
    metresPerUnit: 1,
    sensors: [{ x: 0, y: 0 }],
    targets: [{ x: 1, y: 0 }],
    sinks: [],
  };
  const devices = tableOf((await load(project, trial, {}, [catalogue])).sensors);
  const least = Math.min(...Array.from<unknown>(devices.range ?? [null]).map((own) => Number(own ?? range)));
  const alpha = Math.max(...Array.from<unknown>(devices.alpha ?? []).map(Number), Number(project.settings.alpha ?? 0));
  const radios = Array.from<unknown>(devices.radioRange ?? [null]);
  return {
    ...(least < NO_RANGE && { range: least }),
    ...(alpha > 0 && { alpha }),
    // With a gateway, the readers require a radio range, and they run before the catalogue gives each device its own.
    ...(radios.every(Number) && { radioRange: Math.min(...radios.map(Number)) }),
  };
}

/** The gateways that the user placed are candidates again, so that they are offered the catalogue's devices. */
function withPrices({ scenario, project }: Site): Scenario {
  if (!fileIn(project, "catalogue")) return scenario;
  const sinks = scenario.sinks.map((sink) => {
    const { waived } = sink as { waived?: number };
    return waived ? { ...sink, cost: waived === scenario.sinkCost ? undefined : waived } : sink;
  });
  return { ...scenario, sinks };
}

/** At a site where the user placed a gateway, the cheapest device is free to the solver, and the others cost the difference. */
function withPlacedFree(sinks: Table, usualCost = 0): Table {
  const { waived, site = [] } = sinks;
  if (!waived) return sinks;
  const prices = Array.from(waived, (_, row) => Number(sinks.cost?.[row] ?? usualCost));
  const cheapestAt = (row: number): number =>
    Math.min(...prices.filter((_, other) => other === row || (site[row] && site[other] === site[row])));
  const free = Array.from<unknown>(waived).map((own, row) => (own ? cheapestAt(row) : 0));
  return {
    ...sinks,
    cost: prices.map((price, row) => price - free[row]),
    waived: free.map((amount, row) => amount || waived[row]),
  };
}

/** The zones that were drawn, as a file for the readers. */
function fileOfZones(zones: Line[]): HeldFile {
  const rows = zones.map(
    (zone) => `"POLYGON ((${[...zone, zone[0]].map((place) => pointOf(place).join(" ")).join(", ")}))"`,
  );
  return holdFile(DRAWN_ZONES, ["wkt", ...rows].join("\n"), "exclude");
}

/** Adds to a reading the site as it is with its edits, its devices and its zones. */
export async function withEquipment(reading: Reading, project: Project): Promise<Reading> {
  if (!isEquipped(project, reading.carried)) return reading;
  const site = new Site(reading, project);
  if (site.count("sensor") === 0 || (site.count("target") === 0 && project.job !== "gateways")) return reading;
  const [warnings, accounts] = [[...reading.warnings], [...reading.accounts]];
  const names = project.files.filter(({ slot }) => slot === "catalogue" || slot === "exclude").map(({ name }) => name);
  const options: ReadOptions = {
    crs: project.settings.crs as string | undefined,
    currency: project.settings.currency as string | undefined,
    // The rest of what is said was said of the first reading too.
    onWarning: (text, warning) => [...names, DRAWN_ZONES].some((name) => text.includes(name)) && warnings.push(warning),
    onAccount: (account) => accounts.push(account),
  };
  const filesIn = (slot: Slot): HeldFile[] => project.files.filter((file) => file.slot === slot);
  // The readers take one file of zones at a time.
  const zones = filesIn("exclude");
  let equipped = await load(project, withPrices(site), options, [...filesIn("catalogue"), ...zones.slice(0, 1)]);
  for (const further of zones.slice(1)) equipped = await load(project, equipped, options, [further]);
  const drawn = reading.drawings.filter(({ shape }) => shape === "zone").map(({ points }) => points);
  if (drawn.length > 0) {
    // What is drawn has the site's own coordinates. Without their system, the readers neither guess nor convert them.
    const { crs, ...bare } = equipped;
    const own = { ...options, crs: reading.isInDegrees ? "EPSG:4326" : "local" };
    equipped = withoutBlanks({ ...(await load(project, bare, own, [fileOfZones(drawn)])), crs });
  }
  const { sensors, sinks, ...rest } = withInstalledDevices(equipped, reading.carried);
  const sensor = tableOf(sensors);
  const { isGrid } = site.tables.sensor;
  const marks: Table = isGrid
    ? { isGrid: sensor.site?.map((id) => isGrid[site.rowOf("sensor", String(id))] as number) ?? isGrid }
    : {};
  const tables = {
    sensor: { ...sensor, ...marks },
    target: site.tables.target,
    sink: withPlacedFree(tableOf(sinks), rest.sinkCost),
  };
  return {
    ...reading,
    warnings,
    accounts,
    equipped: { tables, scenario: { ...rest, sensors: [], targets: [], sinks: [] } },
  };
}
