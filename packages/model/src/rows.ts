import { option, type Path, ScenarioError, show } from "./errors";
import { FIELDS } from "./fields";
import { Ids, idText } from "./ids";
import { isRecord } from "./keys";
import { checkCount, LIMITS } from "./limits";
import type { Column } from "./problem";
import { badNumber, type NumberField, obeys, RULES } from "./rules";

type Key = "sensors" | "targets" | "sinks";
type Values = ArrayLike<unknown>;

function columnsOfRows(key: Key, fields: string[], rows: unknown[]): Map<string, Values> {
  checkCount(key, rows.length, LIMITS[key]);
  const used = new Set<string>();
  const lastKeys: string[] = [];
  for (let row = 0; row < rows.length; row++) {
    const item = rows[row];
    if (!isRecord(item))
      throw new ScenarioError(
        `${key}[${row}] is ${show(item)}. Give an object such as { "id": "a", "x": 1, "y": 2 }.`,
        { code: "invalid", path: [key, row] },
      );
    // Rows mostly repeat the keys of the one before, which is cheaper to see than to look up.
    let position = 0;
    for (const name in item) if (lastKeys[position++] !== name) used.add((lastKeys[position - 1] = name));
  }
  const records = rows as Record<string, unknown>[];
  const present = fields.filter((field) => used.has(field) || (rows.length > 0 && field in records[0]));
  return new Map(present.map((field) => [field, records.map((record) => record[field])]));
}

function checkedColumns(key: Key, fields: string[], source: Record<string, unknown>): Map<string, Values> {
  const columns = new Map<string, Values>();
  for (const field of fields) {
    const column = source[field];
    if (column === undefined || column === null) continue;
    if (!Array.isArray(column) && !(ArrayBuffer.isView(column) && "length" in column)) {
      throw new ScenarioError(
        `${key}.${field} is ${show(column)}. Give an array with a value for each row, or make ${key} a list of objects.`,
        { code: "invalid", path: [key, field] },
      );
    }
    columns.set(field, column as Values);
  }
  if (columns.size === 0)
    throw new ScenarioError(
      `${key} has none of the columns ${fields.join(", ")}. Give a list of objects, or such columns.`,
      { code: "missing", path: [key] },
    );
  const [[firstField, first]] = columns;
  checkCount(key, first.length, LIMITS[key]);
  for (const [field, { length }] of columns) {
    if (length === first.length) continue;
    throw new ScenarioError(
      `${key}.${field} has ${length} values but ${key}.${firstField} has ${first.length}. Make the columns equally long.`,
      { code: "invalid", path: [key, field] },
    );
  }
  return columns;
}

/** The sensors, targets or sinks of a scenario, whether they came as rows or as columns. */
export class Rows {
  readonly count: number;
  readonly ids: Ids;
  private readonly columns: Map<string, Values>;

  constructor(
    readonly key: Key,
    source: unknown,
    fields: string[] = FIELDS[key],
  ) {
    if (Array.isArray(source)) this.columns = columnsOfRows(key, fields, source);
    else if (isRecord(source)) this.columns = checkedColumns(key, fields, source);
    else
      throw new ScenarioError(
        source === undefined
          ? `${key} is missing. Give ${option(key)}${key === "sinks" ? `, or ${option(key, [])} if no routes are needed` : ""}.`
          : `${key} is ${show(source)}. Give a list${key === "sinks" ? ", or [] if no routes are needed" : " or columns"}.`,
        { code: source === undefined ? "missing" : "invalid", path: [key] },
      );
    this.count = Array.isArray(source) ? source.length : [...this.columns.values()][0].length;
    this.ids = new Ids(this.count, this.names());
    if (this.ids.repeat) {
      const [first, second] = this.ids.repeat;
      throw new ScenarioError(`${this.place(second)} has the same id as ${key}[${first}]. Give each its own.`, {
        code: "duplicate-id",
        path: this.path(second, "id"),
      });
    }
  }

  private names(): string[] | null {
    const values = this.columns.get("id") ?? (this.key === "sinks" ? [] : null);
    if (!values) return null;
    const names = new Array<string>(this.count);
    for (let row = 0; row < this.count; row++) {
      const name = idText(values[row] ?? (this.key === "sinks" ? null : row));
      if (name === null)
        throw new ScenarioError(`${this.key}[${row}]: id is ${show(values[row])}. Give some text or a number.`, {
          code: "invalid",
          path: this.path(row, "id"),
        });
      names[row] = name;
    }
    return names;
  }

  place(row: number): string {
    return `${this.key}[${row}] (id ${show(this.ids.at(row))})`;
  }

  /** It is the same for rows and for columns. */
  path(row: number, field: string): Path {
    return [this.key, row, field];
  }

  values(field: string): Values | undefined {
    return this.columns.get(field);
  }

  /** Puts a number in the place of a word, and tells where that stood. */
  replace(field: string, word: string, number: number): boolean[] | null {
    const values = this.columns.get(field);
    if (!Array.isArray(values) || !values.includes(word)) return null;
    this.columns.set(
      field,
      values.map((value) => (value === word ? number : value)),
    );
    return values.map((value) => value === word);
  }

  /** Whether any row has a value for the field. */
  has(field: string): boolean {
    const values = this.columns.get(field) ?? [];
    for (let row = 0; row < values.length; row++) if (values[row] !== undefined && values[row] !== null) return true;
    return false;
  }

  /** Rows without a value get the fallback; without one they are an error. A Float64Array is checked, not copied. */
  numbers(field: NumberField, fallback?: number): Float64Array {
    const values = this.columns.get(field) ?? [];
    const rule = RULES[field];
    if (values instanceof Float64Array) {
      const row = firstOutside(values, rule.least, rule.most);
      if (row >= 0) throw badNumber(this.place(row), [this.key, row], field, values[row]);
      return values;
    }
    const numbers = new Float64Array(this.count);
    for (let row = 0; row < this.count; row++) {
      const value = values[row];
      if (obeys(value, rule)) numbers[row] = value;
      else if (fallback !== undefined && (value === undefined || value === null)) numbers[row] = fallback;
      else throw badNumber(this.place(row), [this.key, row], field, value);
    }
    return numbers;
  }

  column(field: NumberField, fallback: number): Column {
    return this.has(field) ? this.numbers(field, fallback) : fallback;
  }
}

function firstOutside(values: Float64Array, least: number, most: number): number {
  for (let row = 0, count = values.length; row < count; row++)
    if (!(values[row] >= least && values[row] <= most)) return row;
  return -1;
}
