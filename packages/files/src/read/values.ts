import { type NumberField, obeys, RULES, ScenarioError, show } from "@wakeset/model";
import { type DecimalMark, isMissing, markShownBy, parseWritten } from "./numbers";
import type { Table } from "./table";
import type { Warn } from "./text";

export type Values = Float64Array | (number | string | null)[];

const ESSENTIAL = ["x", "y", "lon", "lat", "p"];
const FORCES: Record<string, string> = { on: "on", off: "off" };

function isNumberField(field: string): field is NumberField {
  return Object.hasOwn(RULES, field);
}

function remedyFor(field: string): string {
  if (field === "lon" || field === "lat")
    return "say which column is which with --columns lat=…,lon=…, or x=…,y=… if they are not degrees";
  return ESSENTIAL.includes(field)
    ? `choose another column with --columns ${field}=…`
    : `leave the column out with --columns ${field}=none`;
}

/** Turns the cells of one table into checked values. */
export class ValueReader {
  /** The table's rows that are kept. */
  private rows: Int32Array;
  private mark: DecimalMark = ".";

  constructor(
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

  /** Follows rows that are taken out later, so that `place` stays true. */
  forget(isGone: (index: number) => boolean): void {
    this.rows = this.rows.filter((_, index) => !isGone(index));
  }

  read(skipsIncomplete: boolean, warn: Warn): Record<string, Values> {
    this.mark = this.findMark(warn);
    if (skipsIncomplete) this.skipIncomplete(warn);
    const values: Record<string, Values> = {};
    for (const [field, column] of this.columns)
      values[field] = isNumberField(field) ? this.numbers(field, column) : this.texts(field, column);
    // Rows keep their numbers, whichever others are skipped.
    if (!values.id && !values.p && !values.from && (this.rows.length < this.table.rowCount || this.columns.size === 0))
      values.id = Array.from(this.rows, String);
    return values;
  }

  /** The first number that can be read only one way settles the decimal mark for the table. */
  private findMark(warn: Warn): DecimalMark {
    const { table } = this;
    const columns = [...this.columns].filter(([field]) => isNumberField(field)).map(([, column]) => column);
    let doubtful: { row: number; text: string } | undefined;
    for (let row = 0; row < table.rowCount; row++) {
      for (const column of columns) {
        if (table.number(row, column, ".") === table.number(row, column, ",")) continue;
        const text = table.text(row, column);
        const mark = markShownBy(text);
        if (mark) return mark;
        if (/\d[.,]\d/.test(text)) doubtful ??= { row, text };
      }
    }
    if (!doubtful) return ".";
    const mark = doubtful.text.includes(",") ? "," : ".";
    const doubt = `${this.place(doubtful.row)}: the ${mark === "," ? "comma" : "point"} in ${show(doubtful.text)} could mark decimals or thousands`;
    if (mark === "," && table.usualMark === ".")
      throw new ScenarioError(`${doubt}. Save the numbers with a decimal point and no thousands separator.`);
    if (mark !== table.usualMark) warn(`${doubt}. Taking it for decimals.`);
    return mark;
  }

  private skipIncomplete(warn: Warn): void {
    const columns = ESSENTIAL.flatMap((field) => this.columns.get(field) ?? []);
    const isComplete = (row: number): boolean => !columns.some((column) => isMissing(this.table.text(row, column)));
    const first = this.rows.findIndex((row) => !isComplete(row));
    if (first < 0) return;
    const place = this.place(first);
    this.rows = this.rows.filter(isComplete);
    warn(`${place} and ${this.table.rowCount - this.rows.length - 1} more are incomplete, and are skipped.`);
  }

  private numbers(field: NumberField, column: number): Values {
    const { table, rows, mark } = this;
    const { least, most } = RULES[field];
    const numbers = new Float64Array(rows.length);
    let hasGaps = false;
    for (let index = 0; index < rows.length; index++) {
      const value = table.number(rows[index], column, mark);
      numbers[index] = value >= least && value <= most ? value : this.writtenNumber(field, index, column);
      hasGaps ||= Number.isNaN(numbers[index]);
    }
    return hasGaps ? Array.from(numbers, (value) => (Number.isNaN(value) ? null : value)) : numbers;
  }

  /** NaN for a value that may be left out and is. */
  private writtenNumber(field: NumberField, index: number, column: number): number {
    const text = this.table.text(this.rows[index], column);
    const value = parseWritten(text, this.mark);
    if (obeys(value, RULES[field])) return value;
    if (isMissing(text) && !ESSENTIAL.includes(field)) return NaN;
    const fault = `${this.place(index)}: ${field} is ${text === "" ? "blank" : show(text)}.`;
    if (isMissing(text)) throw new ScenarioError(`${fault} Fill it in, or leave such rows out with --skip-incomplete.`);
    if (Number.isNaN(value) && markShownBy(text))
      throw new ScenarioError(
        `${fault} Other numbers here have "${this.mark}" as their decimal mark. Use one mark throughout.`,
      );
    throw new ScenarioError(`${fault} Give ${RULES[field].wanted}; or ${remedyFor(field)}.`);
  }

  private texts(field: string, column: number): Values {
    const texts = new Array<string | null>(this.rows.length);
    for (let index = 0; index < texts.length; index++) {
      const text = this.table.text(this.rows[index], column);
      if (field === "force") texts[index] = this.force(text, index);
      else if (text !== "") texts[index] = text;
      else
        throw new ScenarioError(
          `${this.place(index)}: ${field} is blank. Fill it in${field === "id" ? ", or number the rows with --columns id=row" : ""}.`,
        );
    }
    return texts;
  }

  private force(text: string, index: number): string | null {
    if (isMissing(text)) return null;
    if (Object.hasOwn(FORCES, text.toLowerCase())) return FORCES[text.toLowerCase()];
    throw new ScenarioError(
      `${this.place(index)}: force is ${show(text)}. Give on, off or nothing; or ${remedyFor("force")}.`,
    );
  }
}
