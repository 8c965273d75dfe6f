// Reads a project's files, with its settings, into a scenario.
import { type Diagnostic, generate, type Scenario } from "@wakeset/library";
import {
  type Account,
  formatScenario,
  type InputFile,
  type ReadOptions,
  type ScenarioFiles,
} from "@wakeset/library/files";
import { loadAsGiven } from "@wakeset/library/page";
import { SIDECAR } from "../project/actions";
import { fileIn, type Project, type RandomField, type Slot } from "../project/project";
import { currentsIn } from "./currents";
import { groundSettingsOf, liftSettings, plainSettingsOf, powerOf, rangesOf, withoutBlanks } from "./options";
import { tableOf } from "./table";

/** What the readers said of the files. */
export interface Notes {
  warnings: Diagnostic[];
  accounts: Account[];
}

const SENSORS_PER_TARGET = 15;
/** The slots that the library reads as a table of another name. */
const TABLE_OF: Partial<Record<Slot, string>> = { owned: "sinks", nodes: "sensors", area: "targets" };
const WITH_PLACES: Slot[] = ["scenario", "sensors", "targets", "nodes", "area"];

export function tableNameOf(slot: Slot): string {
  return TABLE_OF[slot] ?? slot;
}

function generated({ sensors, seed, room }: RandomField): Scenario {
  const targets = Math.round(sensors / SENSORS_PER_TARGET);
  return liftSettings(generate({ sensors, targets, seed, side: room && Math.sqrt(room * sensors), columns: true }))
    .rest;
}

/** The random field or the held scenario, neither of which has settings of its own. */
function baseOf(project: Project): Scenario | undefined {
  const held = fileIn(project, "scenario");
  if (held) return JSON.parse(new TextDecoder().decode(held.bytes)) as Scenario;
  return project.random && generated(project.random);
}

/** One slot's file as the library takes it. Further files of terrain are the first one's companions. */
export function inputIn({ files, settings }: Project, slot: Slot): InputFile | undefined {
  const [first, ...companions] = files
    .filter((file) => file.slot === slot)
    .sort((a, b) => Number(SIDECAR.test(a.name)) - Number(SIDECAR.test(b.name)))
    .map(({ name, bytes }) => ({ name, data: bytes, encoding: settings.encoding as string | undefined }));
  return first && { ...first, ...(companions.length > 0 && { companions }) };
}

/** The spacings and the ranges as the readers take them, which convert them to the unit of the files. */
export function lengthsOf({ settings }: Project, ...keys: string[]): ReadOptions["lengths"] {
  return Object.fromEntries(keys.flatMap((key) => (settings[key] === undefined ? [] : [[key, `${settings[key]}m`]])));
}

function withoutPrices(scenario: Scenario): Scenario {
  const { cost: _cost, relayCost: _relayCost, ...sensors } = tableOf(scenario.sensors);
  return { ...scenario, sensors };
}

async function optionsOf(project: Project, files: ScenarioFiles): Promise<ReadOptions> {
  const { settings } = project;
  const held = project.files.filter(({ slot }) => slot in files);
  const sensors = fileIn(project, "sensors");
  const currents = sensors && powerOf(settings) && (await currentsIn(sensors, files.sensors?.encoding));
  const chosen = held.flatMap(({ slot, columns: { current: _current, relayCurrent: _relayCurrent, ...columns } }) =>
    Object.entries({ ...columns, ...(slot === "sensors" && currents?.columns) }).map(([field, column]) => [
      `${tableNameOf(slot)}.${field}`,
      column,
    ]),
  );
  const power = powerOf(settings, currents?.scale);
  const isWhole = files.scenario ?? files.nodes ?? files.detections;
  // In an area, the sites come from the outline. Cameras need mounts, which may still be drawn.
  const lacksSensors = !files.sensors && (!files.area || project.job === "cameras");
  return withoutBlanks({
    set: withoutBlanks({
      ...(!isWhole && {
        sensors: lacksSensors ? [] : undefined,
        targets: (files.targets ?? files.area) ? undefined : [],
      }),
      ...(!files.scenario && !files.nodes && !files.sinks && { sinks: [] }),
      ...(project.job === "gateways" && { sinkCost: 1 }),
      ...plainSettingsOf(project),
      ...power,
      metresPerUnit: settings.metresPerUnit as number | undefined,
    }),
    // Only this option makes the readers convert a column of batteries in another unit than mAh.
    power:
      power && currents?.columns.cost === "none" && currents.columns.relayCost === "none"
        ? { current: `${power.cost}`, relayCurrent: power.relayCost?.toString() }
        : undefined,
    lengths: lengthsOf(
      project,
      ...Object.keys(rangesOf(settings)),
      ...((files.sensors ?? (files.area && !lacksSensors)) ? ["sensorSpacing"] : []),
      ...((files.targets ?? files.area) ? ["targetSpacing"] : []),
    ),
    columns: Object.fromEntries(chosen),
    layers: Object.fromEntries(held.flatMap(({ slot, layer }) => (layer ? [[slot, layer]] : []))),
    sinkIds: files.sensors && (settings.sinkIds as string | undefined)?.split(/\s*[,;]\s*/).filter(Boolean),
    leaves: (files.sensors ?? files.nodes) && settings.leaves,
    minLinkQuality: files.links && settings.minLinkQuality,
    minRssi: files.links && settings.minRssi,
    ...(settings.linkBudget !== undefined && {
      linkBudget: settings.linkBudget,
      frequency: settings.frequency,
      environment: settings.environment,
    }),
    elevationUnit: files.ground && settings.elevationUnit,
    skipIncomplete: settings.skipIncomplete,
    crs: settings.crs,
  } as ReadOptions);
}

/** A site that still lacks its sensors or its targets gets empty tables, so that the map can show the rest. */
export async function readFiles(project: Project, notes: Notes): Promise<Scenario> {
  const { settings, job } = project;
  const held = baseOf(project);
  const base = held && powerOf(settings) && !held.timeUnit ? withoutPrices(held) : held;
  const hasPlaces = base !== undefined || WITH_PLACES.some((slot) => fileIn(project, slot));
  const slots = project.files
    .map(({ slot }) => slot)
    .filter(
      (slot) => slot !== "picture" && slot !== "scenario" && (hasPlaces || (slot !== "ground" && slot !== "links")),
    );
  const files: ScenarioFiles = Object.fromEntries(slots.map((slot) => [slot, inputIn(project, slot)]));
  let scenario: Scenario;
  if (slots.length > 0) {
    if (base)
      files.scenario = { name: fileIn(project, "scenario")?.name ?? "The random field", data: formatScenario(base) };
    scenario = await loadAsGiven(files, {
      ...(await optionsOf(project, files)),
      onWarning: (_, warning) => notes.warnings.push(warning),
      onAccount: (account) => notes.accounts.push(account),
    });
  } else {
    const own = base ?? { sensors: [], targets: [], sinks: [], metresPerUnit: 1 };
    scenario = withoutBlanks({
      ...own,
      ...plainSettingsOf(project),
      ...rangesOf(settings, own.metresPerUnit),
      ...powerOf(settings),
    });
  }
  return {
    ...(job === "gateways" && { cost: 0, sinkCost: 1 }),
    ...scenario,
    ...(scenario.ground && { ground: { ...scenario.ground, ...groundSettingsOf(settings) } }),
  };
}
