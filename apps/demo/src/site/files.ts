// Reads a project's files, with its settings, into a scenario.
import { type Diagnostic, generate, type Scenario, ScenarioError } from "@wakeset/library";
import { formatScenario, type InputFile, type ReadOptions, type ScenarioFiles } from "@wakeset/library/files";
import { loadAsGiven, previewFile } from "@wakeset/library/page";
import { SIDECAR } from "../project/actions";
import { fileIn, type Project, type RandomField, type Slot } from "../project/project";
import { type Currents, currentsIn } from "./currents";
import { groundSettingsOf, liftSettings, plainSettingsOf, powerOf, rangesOf, withoutBlanks } from "./options";
import type { Reading } from "./site";
import { type Cell, tableOf } from "./table";

/** What the readers said of the files. */
export type Notes = Pick<Reading, "warnings" | "accounts" | "chargeScale" | "fullCharge">;

const SENSORS_PER_TARGET = 15;
/** The slots that the library reads as a table of another name. */
const TABLE_OF: Partial<Record<Slot, string>> = { nodes: "sensors", area: "targets" };
/** A catalogue and excluded zones apply after the edits, in `equipment.ts`. */
const NOT_READ_HERE: Slot[] = ["picture", "scenario", "catalogue", "exclude"];
const WITH_PLACES: Slot[] = ["scenario", "sensors", "targets", "nodes", "area"];

function tableNameOf(slot: Slot): string {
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

function withPercentagesAsCharges(scenario: Scenario): Scenario {
  const { battery, ...others } = tableOf(scenario.sensors);
  const charges = Array.from<Cell>(battery ?? []).map(
    (percent) => percent && (Number(percent) * (scenario.battery ?? 1)) / 100,
  );
  return { ...scenario, sensors: { ...others, ...(battery && { battery: charges }) } as Scenario["sensors"] };
}

function optionsOf(project: Project, files: ScenarioFiles, currents: Currents | undefined): ReadOptions {
  const { settings } = project;
  const held = project.files.filter(({ slot }) => slot in files);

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
    keep: [...new Set(held.flatMap(({ keep = [] }) => keep))],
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

/** Reads the files, and reads them again where the first attempt shows that their places are of another kind. */
async function load(files: ScenarioFiles, options: ReadOptions, notes: Notes, isFloorPlan: boolean): Promise<Scenario> {
  Object.assign(notes, { warnings: [], accounts: [] });
  const outcome = await loadAsGiven(files, {
    ...options,
    onWarning: (_, warning) => notes.warnings.push(warning),
    onAccount: (account) => notes.accounts.push(account),
  }).catch((error: unknown) => error as Error);
  // The readers take small round numbers for degrees, with a warning. On a floor plan, or if that fails, they are lengths.
  const doubtsDegrees = notes.warnings.some(({ parts }) =>
    parts.some((part) => typeof part === "object" && part.option === "crs" && part.value === "local"),
  );
  if (doubtsDegrees && options.crs === undefined && (isFloorPlan || outcome instanceof Error))
    return load(files, { ...options, crs: "local" }, notes, isFloorPlan);
  if (!(outcome instanceof Error)) return outcome;
  // With no table of places the library expects x and y, so walls in degrees are read beside a stand-in for a sensor.
  const isOfWalls = outcome instanceof ScenarioError && outcome.path?.[0] === "obstacles";
  if (!isOfWalls || !Array.isArray(options.set?.sensors) || options.set.sensors.length > 0) throw outcome;
  const beside = { ...options, set: { ...options.set, sensors: [{ lon: 0, lat: 0 }] } };
  return { ...(await load(files, beside, notes, isFloorPlan)), sensors: [] };
}

/** A column of statuses is not used until the user chooses it, so a failure in it must not pass unnoticed. */
async function warnOfFailures(project: Project, { accounts, warnings }: Notes): Promise<void> {
  const file = fileIn(project, "sensors") ?? fileIn(project, "nodes");
  const account = accounts.find((own) => own.file === file?.name);
  if (!file || !account?.unusedColumns.length || account.columns.force || file.columns.force) return;
  const { failuresColumn } = await previewFile(inputIn(project, file.slot) as InputFile, file.slot, file.layer);
  const text = `${file.name}: “${failuresColumn}” marks some rows as failed, but the plan may still use them. To leave them out, choose that column as “Always on or off” below.`;
  if (failuresColumn) warnings.push({ code: "ignored", parts: [text] });
}

/** A site that still lacks its sensors or its targets gets empty tables, so that the map can show the rest. */
export async function readFiles(project: Project, notes: Notes): Promise<Scenario> {
  const { settings, job } = project;
  const held = baseOf(project);
  const base = held && powerOf(settings) && !held.timeUnit ? withoutPrices(held) : held;
  const hasPlaces = base !== undefined || WITH_PLACES.some((slot) => fileIn(project, slot));
  const slots = project.files
    .map(({ slot }) => slot)
    .filter((slot) => !NOT_READ_HERE.includes(slot) && (hasPlaces || (slot !== "ground" && slot !== "links")));
  const files: ScenarioFiles = Object.fromEntries(slots.map((slot) => [slot, inputIn(project, slot)]));
  let scenario: Scenario;
  if (slots.length > 0) {
    if (base)
      files.scenario = { name: fileIn(project, "scenario")?.name ?? "The random field", data: formatScenario(base) };
    const sensors = fileIn(project, "sensors");
    const currents = sensors && powerOf(settings) && (await currentsIn(sensors, files.sensors?.encoding));
    scenario = await load(files, optionsOf(project, files, currents), notes, job === "cameras");
    await warnOfFailures(project, notes);
    notes.chargeScale = currents?.scale ?? 1;
    if (currents?.hasPercentages) {
      notes.fullCharge = scenario.battery;
      scenario = withPercentagesAsCharges(scenario);
    }
    // The boxes are only meant for the sensors that have no value of their own, and they say so themselves.
    const isOfPower = ({ option = "", parts }: Diagnostic): boolean =>
      ["battery", "cost", "relayCost"].includes(option) ||
      (Boolean(currents?.hasPercentages) && parts.join().includes("in mAh"));
    if (currents) notes.warnings = notes.warnings.filter((warning) => !isOfPower(warning));
    // The catalogue, which is applied later, may give the angle of view.
    const asksForFov = ({ parts }: Diagnostic): boolean =>
      parts.some((part) => typeof part === "object" && part.option === "fov");
    if (fileIn(project, "catalogue") && settings.fov === undefined)
      notes.warnings = notes.warnings.filter((warning) => !asksForFov(warning));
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
    ...(settings.currency !== undefined && {
      annotations: { ...scenario.annotations, currency: String(settings.currency) },
    }),
    ...(scenario.ground && { ground: { ...scenario.ground, ...groundSettingsOf(settings) } }),
  };
}
