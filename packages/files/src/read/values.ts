import {
  type Diagnostic,
  obeys,
  option,
  QUESTION_FIELDS,
  RULES,
  ScenarioError,
  show,
  showCount,
  type Warn,
} from "@wakeset/model";
import { isAwayFromZero, isNearZero, straysOnPlane } from "./no-place";
import { type DecimalMark, isMissing, markShownBy, parseAngle, parseCompass, parseWritten } from "./numbers";
import type { Table } from "./table";
import { meaningOf, metresIn, sizeOfUnit, splitCell, unitOf } from "./units";

export type Values = Float64Array | (number | string | null)[];

const ESSENTIAL = ["x", "y", "lon", "lat", "p", "distance", "quality", "rssi"];
export const FAILED = /^(failed|dead|broken|faulty)\b/i;
/** A site that is marked as existing is forced on. One that is not is free, not forbidden. */
const FORCES: [RegExp, string | null][] = [
  [/^(on|1(\.0+)?|true|yes|y)$/i, "on"],
  [/^off$/i, "off"],
  [FAILED, "off"],
  [/^(0(\.0+)?|false|no|n|ok|working)$/i, null],
];
const CURRENCY = /^(?:\p{Sc}|USD|EUR|GBP|CHF)\s*|\s*(?:\p{Sc}|USD|EUR|GBP|CHF)$/gu;
/** A short text that begins with a letter, or has letters and then digits. */
const LABEL = /^(?=\p{L}|[\d\W]*\p{L}+\W?\d).{1,40}$/u;
const FILE_RULES = {
  ...RULES,
  distance: { least: 0, most: Infinity, wanted: "a distance from 0 up" },
  quality: { least: 0, most: 100, wanted: "a share from 0 to 1, or per cent" },
  rssi: { least: -200, most: 30, wanted: "a signal strength in dBm, from -200 to 30" },
};

type NumberField = keyof typeof FILE_RULES;

function isNumberField(field: string): field is NumberField {
  return Object.hasOwn(FILE_RULES, field);
}

/** Takes off a sign of currency, or the unit of a signal strength. */
function withoutSymbol(field: string, text: string): string {
  if (field === "rssi") return text.replace(/\s*dBm?$/i, "");
  return /cost|weight/i.test(field) ? text.replace(CURRENCY, "") : text;
}

function isForQuestion(field: string): boolean {
  return Object.values(QUESTION_FIELDS).includes(field);
}

/** Whether a cell stands for a value that is not known. For a coordinate, loggers and spreadsheets also write 999, ***** or #REF!. */
function isUnknown(field: string, text: string): boolean {
  if (isMissing(text)) return true;
  if (/^l(on|at)$/.test(field) && /^-?9{3,}([.,][09]*)?$/.test(text)) return true;
  return /^(x|y|lon|lat)$/.test(field) && /^([*#?_-]+$|#[A-Z]|unknown$)/i.test(text);
}

function remedyFor(field: string): string {
  if (field === "lon" || field === "lat")
    return `say which column is which with ${option("columns", { lat: "NAME", lon: "NAME" })}, or with ${option("columns", { x: "NAME", y: "NAME" })} if they are not degrees`;
  if (field === "p")
    return `name the column "p (%)" if it is in per cent, or choose another with ${option("columns", { p: "NAME" })}`;
  return ESSENTIAL.includes(field)
    ? `choose another column with ${option("columns", { [field]: "NAME" })}`
    : `leave the column out with ${option("columns", { [field]: "none" })}`;
}

/** Turns the cells of one table into checked values. */
export class ValueReader {
  /** The metres in the unit of each column whose header names a length. */
  readonly metres = new Map<string, number>();
  /** The unit in each field's header, as it is written. */
  readonly units = new Map<string, string>();
  /** For the account. */
  readonly notes: string[] = [];
  /** The table's rows that are kept. */
  private rows: Int32Array;
  private readonly hasWarned = new Set<string>();
  private mark: DecimalMark = ".";

  constructor(
    private readonly kind: string,
    private readonly fileName: string,
    private readonly table: Table,
    private readonly columns: Map<string, number>,
  ) {
    this.rows = new Int32Array(table.rowCount);
    for (let row = 0; row < table.rowCount; row++) this.rows[row] = row;
  }

  place(index: number): string {
    return `${this.fileName}, ${this.table.place(this.rows[index])}`;
  }

  /** Where the value would stand in the scenario. */
  private path(index: number, field: string): Diagnostic["path"] {
    return [this.kind, index, field];
  }

  get rowCount(): number {
    return this.rows.length;
  }

  isSpaced(index: number): boolean {
    return this.table.isSpaced?.(this.rows[index]) ?? false;
  }

  /** Whether each row that is kept has its own short text in a column, which is no number or amount. */
  couldBeIds(column: number): boolean {
    const seen = new Set<string>();
    const isOwn = (text: string): boolean => LABEL.test(text) && !isMissing(text) && seen.size < seen.add(text).size;
    return this.rows.length > 1 && this.rows.every((row) => isOwn(this.table.text(row, column)));
  }

  /** Follows rows that are taken out later, so that `place` stays true. */
  forget(isGone: (index: number) => boolean): void {
    this.rows = this.rows.filter((_, index) => !isGone(index));
  }

  /** The same for rows that are repeated. `origins` has the former index of each. */
  repeat(origins: number[]): void {
    this.rows = Int32Array.from(origins, (index) => this.rows[index]);
  }

  /** A column as it is written, with null for a blank. */
  cells(column: number): (string | null)[] {
    return Array.from(this.rows, (row) => this.table.text(row, column) || null);
  }

  /** `hasSystem` is false where x and y are local, so that (0, 0) is a place like any other. */
  read(skipsIncomplete: boolean, warn: Warn, hasSystem = false): Record<string, Values> {
    this.mark = this.findMark(false, warn) ?? this.findMark(true, warn) ?? ".";
    if (skipsIncomplete) this.skipIncomplete(hasSystem);
    const values: Record<string, Values> = {};
    for (const [field, column] of this.columns)
      values[field] = isNumberField(field) ? this.numbers(field, column, warn) : this.texts(field, column);
    // Rows keep their numbers, whichever others are skipped.
    if (
      !values.id &&
      !values.sensor &&
      !values.from &&
      (this.rows.length < this.table.rowCount || this.columns.size === 0)
    )
      values.id = Array.from(this.rows, String);
    return values;
  }

  /** The first number that can be read only one way settles the decimal mark for the table. Columns that may be the user's own come last. */
  private findMark(ofQuestions: boolean, warn: Warn): DecimalMark | null {
    const { table } = this;
    const columns = [...this.columns].filter(([field]) => isNumberField(field) && isForQuestion(field) === ofQuestions);
    let doubtful: { row: number; text: string; field: string } | undefined;
    for (let row = 0; row < table.rowCount; row++) {
      for (const [field, column] of columns) {
        if (table.number(row, column, ".") === table.number(row, column, ",")) continue;
        const cell = table.text(row, column);
        const text = withoutSymbol(field, splitCell(field, cell)?.number ?? cell);
        const mark = markShownBy(text);
        if (mark) return mark;
        if (/\d[.,]\d/.test(text)) doubtful ??= { row, text, field };
      }
    }
    if (!doubtful) return null;
    const mark = doubtful.text.includes(",") ? "," : ".";
    const doubt = `${this.place(doubtful.row)}: the ${mark === "," ? "comma" : "point"} in ${show(doubtful.text)} could mark decimals or thousands`;
    const isPrice = this.kind === "catalogue" && doubtful.field === "cost";
    if (isPrice || (ofQuestions && mark === "," && table.usualMark === ".")) {
      warn(`${doubt}. Taking it for thousands.`, { code: "assumed" });
      return mark === "," ? "." : ",";
    }
    if (mark === "," && table.usualMark === ".")
      throw new ScenarioError(`${doubt}. Save the numbers with a decimal point and no thousands separator.`, {
        code: "ambiguous-value",
      });
    if (mark !== table.usualMark) warn(`${doubt}. Taking it for decimals.`, { code: "assumed" });
    return mark;
  }

  /** The rows whose degrees are at or near (0, 0), or whose easting and northing are 0, in a table that has places elsewhere. */
  private rowsAtZero(hasSystem: boolean): Set<number> {
    const isProjected = hasSystem && this.columns.has("x");
    const [across, down] = (isProjected ? ["x", "y"] : ["lon", "lat"]).map((field) => {
      const column = this.columns.get(field);
      if (column === undefined) return new Float64Array(0);
      const { factor } = meaningOf(this.fileName, field, this.unitAt(column));
      return Float64Array.from(
        this.rows,
        (row) =>
          this.table.number(row, column, this.mark) * factor || this.parse(field, this.table.text(row, column), factor),
      );
    });
    if (isProjected) {
      const strays = straysOnPlane({ x: across, y: down }).filter((index) => !this.isSpaced(index));
      return new Set(strays.map((index) => this.rows[index]));
    }
    if (!across.some((_, index) => isAwayFromZero(across[index], down[index]))) return new Set();
    return new Set(this.rows.filter((_, index) => isNearZero(across[index], down[index]) && !this.isSpaced(index)));
  }

  private skipIncomplete(hasSystem: boolean): void {
    const columns = [...this.columns].filter(([field]) => ESSENTIAL.includes(field));
    const atZero = this.rowsAtZero(hasSystem);
    const isComplete = (row: number): boolean =>
      !atZero.has(row) && !columns.some(([field, column]) => isUnknown(field, this.table.text(row, column)));
    const first = this.rows.findIndex((row) => !isComplete(row));
    if (first < 0) return;
    const place = this.table.place(this.rows[first]);
    this.rows = this.rows.filter(isComplete);
    if (this.rows.length === 0)
      throw new ScenarioError(
        `${this.fileName}: every row lacks a value for ${columns.map(([field]) => field).join(" or ")}. Check that it is the right file, or choose other columns with ${option("columns")}.`,
        { code: "missing", path: [this.kind] },
      );
    const more = this.table.rowCount - this.rows.length - 1;
    this.notes.push(`Left out as incomplete: ${place}${more > 0 ? ` and ${showCount(more)} more` : ""}`);
  }

  private unitAt(column: number): string {
    return unitOf(this.table.header?.[column] ?? "", this.table.units?.[column]);
  }

  /** Brings the cells that have a unit of their own, by their index, into one unit for the column, and returns that. */
  private unify(
    field: string,
    numbers: Float64Array,
    own: Map<number, string>,
    header: string,
    bare: number,
    warn: Warn,
  ): string {
    const isNamed = sizeOfUnit(field, header) !== undefined;
    const [first] = own.values();
    const usual = metresIn(first) ? "m" : field === "battery" ? "mAh" : "mA";
    const unit = isNamed ? header : bare < 0 ? first : usual;
    if (!isNamed && bare >= 0)
      warn(
        `${this.place(bare)}: ${field} has no unit, though other rows have one, so it is taken to be in ${unit}. Write its unit, in the cell or in the header.`,
        { code: "assumed", path: this.path(bare, field) },
      );
    const sizeOf = (name: string): number => sizeOfUnit(field, name) ?? 1;
    for (const [index, name] of own)
      if (name !== unit) numbers[index] = Number(((numbers[index] * sizeOf(name)) / sizeOf(unit)).toPrecision(15));
    return unit;
  }

  private numbers(field: NumberField, column: number, warn: Warn): Values {
    const { table, rows, mark } = this;
    const { least, most } = FILE_RULES[field];
    const unit = this.unitAt(column);
    const { factor } = meaningOf(this.fileName, field, unit);
    const ownUnits = new Map<number, string>();
    const numbers = new Float64Array(rows.length);
    const words = new Map<number, string | null>();
    for (let index = 0; index < rows.length; index++) {
      const value = table.number(rows[index], column, mark);
      if (factor === 1 && value >= least && value <= most) {
        numbers[index] = value;
        continue;
      }
      const text = table.text(rows[index], column);
      const measure = splitCell(field, text);
      if (measure) ownUnits.set(index, measure.unit);
      const written = this.writtenValue(field, index, text, this.parse(field, measure?.number ?? text, factor), warn);
      if (typeof written === "number") numbers[index] = written;
      else words.set(index, written);
    }
    const firstBare = (): number => numbers.findIndex((value, index) => value !== 0 && !ownUnits.has(index));
    const common = ownUnits.size > 0 ? this.unify(field, numbers, ownUnits, unit, firstBare(), warn) : unit;
    const { metres } = meaningOf(this.fileName, field, common);
    this.units.set(field, common);
    if (metres) this.metres.set(field, metres);
    const [blank] = [...words].find(([index, word]) => word === null && table.text(rows[index], column) === "") ?? [];
    // A sensor that sees all round has no heading.
    if (blank !== undefined && words.size < rows.length && field !== "heading")
      warn(
        `${this.place(blank)}: ${field} is blank, so it takes the default, as do any other blanks there. Fill it in if it should not.`,
        { code: "assumed", path: this.path(blank, field) },
      );
    return words.size > 0
      ? Array.from(numbers, (value, index) => (words.has(index) ? (words.get(index) ?? null) : value))
      : numbers;
  }

  private parse(field: string, text: string, factor: number): number {
    const value = parseWritten(withoutSymbol(field, text), this.mark);
    // A sign in the cell says more than a hemisphere in the header.
    if (!Number.isNaN(value))
      return factor === 1 || text.endsWith("%") || (factor < 0 && value < 0)
        ? value
        : Number((value * factor).toPrecision(15));
    if (field === "p" && /^(yes|true|no|false)$/i.test(text)) return Number(/^[yt]/i.test(text));
    if (field === "heading") return parseCompass(text);
    const angle = field === "lon" || field === "lat" ? parseAngle(text, field === "lon" ? "EW" : "NS") : NaN;
    return /^[\d\s.,+-]*$/.test(text) && !/\d \d+ \d/.test(text)
      ? NaN
      : factor < 0 && !/[NSEW]/i.test(text)
        ? -Math.abs(angle)
        : angle;
  }

  /** Null for a value that may be left out and is. Text for "any", and for what only a question would have to refuse. */
  private writtenValue(
    field: NumberField,
    index: number,
    text: string,
    value: number,
    warn: Warn,
  ): number | string | null {
    if (obeys(value, FILE_RULES[field])) return value;
    if (field === "heading" && /^any$/i.test(text)) return "any";
    if (this.kind === "catalogue" && field === "cost")
      throw new ScenarioError(
        `${this.place(index)}: cost is ${text === "" ? "blank" : show(text)}. Give the device's price, or delete its row.`,
        {
          code: isMissing(text) ? "missing" : "invalid",
          path: this.path(index, field),
        },
      );
    if (isForQuestion(field)) return text === "" ? null : text;
    if (isMissing(text) && !ESSENTIAL.includes(field)) {
      if (text !== "" && !this.hasWarned.has(field))
        warn(
          `${this.place(index)}: ${field} is ${show(text)}, so it takes the default. Fill it in, or for a site that cannot be used set force to off.`,
          { code: "assumed", path: this.path(index, field) },
        );
      if (text !== "") this.hasWarned.add(field);
      return null;
    }
    const path = this.path(index, field);
    const fault = `${this.place(index)}: ${field} is ${text === "" ? "blank" : show(text)}.`;
    if (isUnknown(field, text))
      throw new ScenarioError(`${fault} Fill it in, or leave such rows out with ${option("skipIncomplete", true)}.`, {
        code: "missing",
        path,
      });
    if (Number.isNaN(value) && markShownBy(withoutSymbol(field, text)))
      throw new ScenarioError(
        `${fault} Other numbers here have "${this.mark}" as their decimal mark. Use one mark throughout.`,
        { code: "ambiguous-value", path },
      );
    throw new ScenarioError(`${fault} Give ${FILE_RULES[field].wanted}; or ${remedyFor(field)}.`, {
      code: Number.isNaN(value) ? "invalid" : "out-of-range",
      path,
    });
  }

  private texts(field: string, column: number): Values {
    const texts = new Array<string | null>(this.rows.length);
    for (let index = 0; index < texts.length; index++) {
      const text = this.table.text(this.rows[index], column);
      if (field === "force") texts[index] = this.force(text, index);
      else if (field === "leaf") texts[index] = this.yesOrNo(text, index);
      else if (text !== "" || field === "zone")
        texts[index] = field === "id" ? text + (this.table.suffixOf?.(this.rows[index]) ?? "") : text;
      else
        throw new ScenarioError(
          `${this.place(index)}: ${field} is blank. Fill it in${field === "id" ? `, or number the rows with ${option("columns", { id: "row" })}` : ""}.`,
          { code: "missing", path: this.path(index, field) },
        );
    }
    return texts;
  }

  /** Null for no. */
  private yesOrNo(text: string, index: number): string | null {
    if (/^(1(\.0+)?|true|yes|y)$/i.test(text)) return "yes";
    if (/^(0(\.0+)?|false|no|n)$/i.test(text)) return null;
    throw new ScenarioError(
      `${this.place(index)}: the column of leaves has ${text === "" ? "a blank" : show(text)}. Give yes for a sensor that never forwards, or no.`,
      { code: "invalid", path: this.path(index, "leaf"), option: "leaves" },
    );
  }

  private force(text: string, index: number): string | null {
    if (isMissing(text)) return null;
    const known = FORCES.find(([pattern]) => pattern.test(text));
    if (known) return known[1];
    throw new ScenarioError(
      `${this.place(index)}: force is ${show(text)}. Give on, off or nothing, or 1 and 0; or ${remedyFor("force")}.`,
      { code: "invalid", path: this.path(index, "force") },
    );
  }
}
