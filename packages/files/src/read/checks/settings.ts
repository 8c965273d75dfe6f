import { FIELDS, isRecord, option, show, type Warn } from "@wakeset/model";
import { keysIn } from "../../annotations";
import { type Check, type Read, rowsWhere, TABLES } from "./check";

/** A measured curve wavers by less than this. */
const NOISE = 0.25;

/** For each setting that a row's own value overrides: its table, and its field there. */
const DEFAULTS: [setting: string, table: (typeof TABLES)[number], field: string][] = [
  ...["alpha", "range", "cost", "relayCost", "radioRange", "fov", "heading", "battery"].map(
    (field): [string, "sensors", string] => [field, "sensors", field],
  ),
  ["epsilon", "targets", "epsilon"],
  ["ground.height", "sensors", "height"],
  ["ground.targetHeight", "targets", "height"],
];

function isGiven({ set, lengths, ground, power }: Read["options"], setting: string): boolean {
  const key = setting.replace("ground.", "");
  const sources: (object | undefined)[] = [set, lengths, ground, power];
  return sources.some((source) => isRecord(source) && source[key] !== undefined);
}

function ownValues(rows: unknown, field: string): ArrayLike<unknown> {
  if (Array.isArray(rows)) return rows.map((row: Record<string, unknown>) => row[field]);
  return (rows as Record<string, ArrayLike<unknown> | undefined>)[field] ?? [];
}

/** A value that the files override would otherwise seem to be ignored. A column such as RANGE may be a surveyor's. */
function overriddenSetting({ problem, draft, options, columnOf }: Read, warn: Warn): void {
  for (const [setting, table, field] of DEFAULTS) {
    if (!isGiven(options, setting) || (field === "height" && !problem.ground)) continue;
    // A catalogue has added these two into each sensor's own.
    if (/^(cost|relayCost)$/.test(field) && columnOf("catalogue", "cost")) continue;
    const own = ownValues(draft[table], field);
    const { length } = rowsWhere(own.length, (row) => own[row] !== undefined && own[row] !== null);
    if (length === 0) continue;
    const column = columnOf(table, field);
    const source = column === undefined ? "" : `, from the column ${show(column)},`;
    const outcome = length < own.length ? "holds only for the others" : "does nothing for them";
    const remedy =
      column === undefined
        ? `Delete their own ${field} if it should hold for all`
        : `If that column means something else, leave it out with ${option("columns", { [field]: "none" })}`;
    warn(
      `${length < own.length ? "Some" : "All"} ${table} have their own ${field}${source} and keep it, so ${option(setting)} ${outcome}. ${remedy}.`,
      { code: "ignored", path: [table] },
    );
  }
}

/** Other keys on a row are the user's own, but one that differs from a field only in its writing was hardly meant so. */
function misspeltKeys({ draft }: Read, warn: Warn): void {
  for (const table of TABLES) {
    const keys = keysIn(draft[table]);
    for (const key of keys) {
      const plain = key
        .toLowerCase()
        .replace(/[\s_-]/g, "")
        .replace(/^(azimuth|bearing)$/, "heading");
      const field = FIELDS[table].find((name) => name.toLowerCase() === plain && !keys.has(name));
      if (field)
        warn(`The key ${show(key)} of the ${table} is not read. If it is meant, write it as "${field}".`, {
          code: "ignored",
          path: [table],
        });
    }
    if (table === "sinks" && keys.has("radioRange") && draft.sinkRange === undefined && !draft.links)
      warn(
        `The sinks' own radioRange is not read, so the sensors' range decides the links to them. To use it, add ${option("sinkRange")} with the range of the sinks that have none.`,
        { code: "ignored", path: [table] },
      );
    const has = (key: string): boolean => keys.has(key) || draft[key] !== undefined;
    if (table === "sensors" && has("heading") && !has("fov"))
      warn(
        `A heading does nothing without an angle of view, so the sensors see all round. Give ${option("fov")}, or a fov to each.`,
        { code: "ignored" },
      );
  }
}

function risingCurve({ problem: { curve }, columnOf }: Read, warn: Warn): void {
  if (typeof curve === "string") return;
  const { distances, chances } = curve;
  let [lowest, from, to] = [0, 0, 0];
  chances.forEach((p, at) => {
    if (p < chances[lowest]) lowest = at;
    if (p - chances[lowest] > chances[to] - chances[from]) [from, to] = [lowest, at];
  });
  if (chances[to] - chances[from] < NOISE) return;
  const rise = `p rises from ${Number(chances[from].toFixed(3))} at the distance ${distances[from]} to ${Number(chances[to].toFixed(3))} at ${distances[to]}`;
  const areTrials = 2 * chances.filter((p) => p === 0 || p === 1).length > chances.length && chances.length > 4;
  const other = columnOf("curve", "p")
    ? `, or choose another column with ${option("columns", { "curve.p": "NAME" })}`
    : "";
  warn(
    areTrials
      ? `The curve looks like single trials of 0 and 1, and ${rise}. Round the trials' distances into bands, and give the share that succeeded in each. A table's rows with the same distance are averaged.`
      : `The curve's ${rise}, but detection mostly falls with distance. If the values are losses, give 1 minus each${other}.`,
    { code: "suspicious-value", path: ["curve", to] },
  );
}

export const SETTING_CHECKS: Check[] = [overriddenSetting, misspeltKeys, risingCurve];
