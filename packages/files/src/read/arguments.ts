// Checks what a program passes to the readers, where no compiler may have.
import {
  checkKeys,
  didYouMean,
  isRecord,
  option,
  type Path,
  SCENARIO_KEYS,
  ScenarioError,
  show,
  showPath,
  type Warn,
} from "@wakeset/model";
import { KINDS } from "./assembly";
import type { ReadOptions, ScenarioFiles } from "./options";
import type { InputFile } from "./text";

/** A file whose bytes may also be an ArrayBuffer, as `fetch` and a browser's File give them. */
export interface GivenFile extends Omit<InputFile, "data" | "companions"> {
  data: InputFile["data"] | ArrayBuffer;
  companions?: GivenFile[];
}

export type GivenFiles = { [Key in keyof ScenarioFiles]: GivenFile };

export const FILE_KEYS = [
  "scenario",
  "obstacles",
  "nodes",
  "owned",
  "area",
  "curve",
  "ground",
  "catalogue",
  "exclude",
  ...KINDS,
];

/** The compiler holds this list to the type. */
const OPTION_KEYS = Object.keys({
  set: true,
  lengths: true,
  ground: true,
  elevationUnit: true,
  power: true,
  sinkIds: true,
  columns: true,
  leaves: true,
  keep: true,
  currency: true,
  skipIncomplete: true,
  crs: true,
  layers: true,
  sheet: true,
  minLinkQuality: true,
  minRssi: true,
  linkBudget: true,
  frequency: true,
  environment: true,
  sensorSpacing: true,
  targetSpacing: true,
  onAccount: true,
  onWarning: true,
} satisfies Record<keyof ReadOptions, true>);

const NESTED_KEYS: { [Key in "lengths" | "ground" | "power"]: (keyof NonNullable<ReadOptions[Key]>)[] } = {
  ground: ["height", "targetHeight", "frequency", "blocks"],
  lengths: ["range", "radioRange", "sinkRange", "sensorSpacing", "targetSpacing", "height", "targetHeight"],
  power: ["current", "relayCurrent", "battery"],
};

const EXAMPLE = '{ name: "sites.csv", data: readFileSync("sites.csv") }';

/** Null for what is neither text nor bytes. `instanceof` would miss the buffers of another realm. */
function contentsOf(data: unknown): InputFile["data"] | null {
  if (typeof data === "string" || data instanceof Uint8Array) return data;
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  return /ArrayBuffer\]$/.test(Object.prototype.toString.call(data)) ? new Uint8Array(data as ArrayBuffer) : null;
}

function checkedFile(file: unknown, path: Path): InputFile {
  const place = showPath(path);
  if (!isRecord(file) || contentsOf(file) !== null)
    throw new ScenarioError(
      `${place} is ${isRecord(file) ? "bare bytes" : show(file)}. Give the file's name and its contents, as in ${EXAMPLE}.`,
      { code: "invalid", path },
    );
  const { name, encoding, crs, companions } = file as Partial<InputFile>;
  const data = contentsOf(file.data);
  if (data === null)
    throw new ScenarioError(
      `${place}.data is ${file.data instanceof Promise ? "a promise" : show(file.data)}. Give the file's contents as a string, a Uint8Array or an ArrayBuffer, as in ${EXAMPLE}.`,
      { code: file.data === undefined || file.data === null ? "missing" : "invalid", path: [...path, "data"] },
    );
  if (companions && !Array.isArray(companions))
    throw new ScenarioError(`${place}.companions is ${show(companions)}. Give a list of files.`, {
      code: "invalid",
      path: [...path, "companions"],
    });
  return {
    ...file,
    ...{ name: String(name ?? place), data, encoding, crs },
    companions: companions
      ? companions.map((own, index) => checkedFile(own, [...path, "companions", index]))
      : undefined,
  };
}

/** The files as the readers take them. */
export function checkedFiles(files: GivenFiles): ScenarioFiles {
  if (!isRecord(files))
    throw new ScenarioError(
      `The files are ${show(files)}. Give each under what it holds, as in { sensors: ${EXAMPLE} }.`,
      {
        code: "invalid",
      },
    );
  const entries = Object.entries(files);
  checkKeys("file", Object.fromEntries(entries.filter(([, file]) => file)), FILE_KEYS);
  return Object.fromEntries(entries.map(([key, file]) => [key, file && checkedFile(file, [key])]));
}

function warnOfKeys(given: object, known: readonly string[], path: Path, warn: Warn): void {
  for (const [key, value] of Object.entries(given)) {
    if (value === undefined || known.includes(key)) continue;
    const homes = [["set", SCENARIO_KEYS], ...Object.entries(NESTED_KEYS)] as [string, readonly string[]][];
    const home = homes.find(([, keys]) => keys.includes(key))?.[0];
    const remedy = home
      ? ` Give it inside ${option(home)}.`
      : didYouMean(key, known) || ` Leave it out, or use one of ${known.join(", ")}.`;
    warn(`The option ${show(showPath([...path, key]))} is unknown, and does nothing.${remedy}`, {
      code: "unknown-key",
      path: [...path, key],
    });
  }
}

/** Programs that pass such options must keep working, so they are no error. */
export function warnOfUnknownOptions(options: ReadOptions, warn: Warn): void {
  // A range that is a number takes effect outside `set` too.
  const rest = Object.entries(options).filter(
    ([key, value]) => !(["range", "radioRange", "sinkRange"].includes(key) && typeof value === "number"),
  );
  warnOfKeys(Object.fromEntries(rest), OPTION_KEYS, [], warn);
  // The keys of `set` and `ground` go into the scenario, whose validation checks them.
  for (const key of ["lengths", "power"] as const) {
    const nested = options[key];
    if (isRecord(nested)) warnOfKeys(nested, NESTED_KEYS[key], [key], warn);
  }
}
