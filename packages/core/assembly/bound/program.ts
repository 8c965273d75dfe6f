import { blank, Bytes, copyInto, copyOf, filled, Floats, Ints, zeros } from "../base/arrays";
import { Bundle } from "../base/bundle";
import { Pause } from "../base/pauses";
import { Vector } from "../base/vector";
import { FULL_SWEEP } from "../parameters";

/**
 * Neighbouring columns share most of their rows. In spatial order, the first column to move would absorb the whole
 * shortfall of those rows. So a sweep visits every `STRIDE`th column, in passes whose starts are `JUMP` apart.
 */
const STRIDE = 127;
const JUMP = 49;

/**
 * A linear program: minimise the cost of values between 0 and 1, such that each row's signed sum is at least the row's
 * `least`. All coefficients are +1 or -1.
 *
 * The solver is an augmented Lagrangian with coordinate descent. In each sweep, one column after another moves to its
 * best value, and then each row's multiplier takes a step along the subgradient, which is the row's shortfall. Nothing
 * here needs to be exact, because the bound is recomputed from the multipliers alone.
 */
@final
export class Program {
  readonly cost: Floats;
  readonly value: Floats;
  readonly lower: Bytes;
  readonly upper: Bytes;
  /** The columns that take part in the next solve. All other columns are 0. */
  readonly isActive: Bytes;

  /** Row r holds `entries` from `start[r]` up to `start[r + 1]`. An entry is a column c for +1, or ~c for -1. */
  readonly start: Vector<i32> = new Vector<i32>();
  readonly entries: Vector<i32> = new Vector<i32>();
  readonly least: Vector<f64> = new Vector<f64>();
  readonly multiplier: Vector<f64> = new Vector<f64>();
  /** The relative step size of each row's multiplier. */
  readonly speed: Vector<f64> = new Vector<f64>();
  /** Rows before this index are left out of the solve. */
  firstRow: i32 = 0;

  /**
   * The pool of generated columns, which cost nothing and are added and dropped between solves. Each is stored as a
   * list of its rows, with +1 in the first row and -1 in the rest.
   */
  readonly poolStart: Vector<i32> = new Vector<i32>();
  readonly poolRows: Vector<i32> = new Vector<i32>();
  readonly poolValue: Vector<f64> = new Vector<f64>();
  /** After `sumLoads`: the sum of the terms' absolute values, which bounds the rounding error. */
  magnitude: f64 = 0;
  work: i64 = 0;

  // The active part of the matrix, stored by column. Each active column has a *slot*. The +1 rows of slot k begin at
  // `bounds[2k]`, and its -1 rows at `bounds[2k + 1]`.
  private readonly slotOf: Ints;
  private readonly columnOf: Ints;
  private columnSlots: i32 = 0;
  private readonly bounds: Vector<i32> = new Vector<i32>();
  private readonly rowsOf: Vector<i32> = new Vector<i32>();
  private readonly kept: Vector<i32> = new Vector<i32>();
  private readonly keptEnd: Vector<i32> = new Vector<i32>();
  private readonly activeRows: Vector<i32> = new Vector<i32>();
  private readonly placeOf: Vector<i32> = new Vector<i32>();
  private readonly moving: Vector<i32> = new Vector<i32>();
  /** Four numbers for each slot: cost, value, step size, and lower limit. */
  private readonly slots: Vector<f64> = new Vector<f64>();
  /**
   * Four numbers for each active row: multiplier + step size × shortfall, the same clamped at 0, the step size, and the
   * multiplier.
   */
  private readonly rows: Vector<f64> = new Vector<f64>();

  constructor(columnCount: i32) {
    this.cost = zeros<f64>(columnCount);
    this.value = zeros<f64>(columnCount);
    this.lower = zeros<u8>(columnCount);
    this.upper = filled<u8>(columnCount, 1);
    this.isActive = zeros<u8>(columnCount);
    this.slotOf = blank<i32>(columnCount);
    this.columnOf = blank<i32>(columnCount);
    this.start.push(0);
    this.poolStart.push(0);
  }

  @inline get rowCount(): i32 {
    return this.least.size;
  }

  /** Makes a row of the entries that were pushed since the previous row ended. */
  endRow(least: f64, multiplier: f64, speed: f64): void {
    this.speed.push(speed);
    this.start.push(this.entries.size);
    this.least.push(least);
    this.multiplier.push(multiplier);
  }

  /**
   * Computes each column's *load*: the amount that the multipliers of the rows from `firstRow` on subtract from the
   * column's cost. Returns the sum of multiplier × `least` over those rows.
   */
  sumLoads(firstRow: i32, load: Floats): f64 {
    const start = this.start.items;
    const entries = this.entries.items;
    let constant: f64 = 0;
    this.magnitude = 0;
    memory.fill(changetype<usize>(load), 0, usize(load.length) << 3);
    for (let row = firstRow, count = this.rowCount; row < count; row++) {
      const multiplier = this.multiplier.items[row];
      if (multiplier == 0) continue;
      constant += multiplier * this.least.items[row];
      this.magnitude += multiplier * abs(this.least.items[row]);
      for (let e = start[row], end = start[row + 1]; e < end; e++) {
        const entry = entries[e];
        if (entry >= 0) load[entry] += multiplier;
        else load[~entry] -= multiplier;
      }
      this.work += (start[row + 1] - start[row]) >> 1;
    }
    this.work += this.rowCount + (load.length >> 2);
    return constant;
  }

  /** A hash of the rows and columns, used to check that a memo belongs to this program. */
  get fingerprint(): i32 {
    let hash = this.cost.length;
    for (let e = 0; e < this.entries.size; e++) hash = rotl(hash, 5) * 0x2c1b3c6d + this.entries.items[e];
    for (let row = 0; row < this.rowCount; row++) hash = rotl(hash, 5) * 0x297a2d39 + this.start.items[row];
    return hash;
  }

  /** Writes the solver's state to the memo, in the order in which `resume` reads it. */
  save(): void {
    copyOf<f64>(this.value);
    copyOf<u8>(this.isActive);
    this.multiplier.toArray();
    this.poolStart.toArray();
    this.poolRows.toArray();
    this.poolValue.toArray();
  }

  resume(memo: Bundle): void {
    copyInto<f64>(this.value, memo.next<f64>());
    copyInto<u8>(this.isActive, memo.next<u8>());
    this.multiplier.adopt(memo.next<f64>());
    this.poolStart.adopt(memo.next<i32>());
    this.poolRows.adopt(memo.next<i32>());
    this.poolValue.adopt(memo.next<f64>());
  }

  solve(sweeps: i32, step: f64): void {
    this.pickActive();
    this.transpose();
    this.loadState(step);
    for (let i = 0; i < sweeps; i++) {
      Pause.after(this.entries.size);
      this.sweep(i % FULL_SWEEP == 0);
    }
    for (let slot = 0; slot < this.slots.size; slot++) {
      const value = this.slots.items[4 * slot + 1];
      if (slot < this.columnSlots) this.value[this.columnOf[slot]] = value;
      else this.poolValue.items[slot - this.columnSlots] = value;
    }
    for (let i = 0; i < this.activeRows.size; i++)
      this.multiplier.items[this.activeRows.items[i]] = this.rows.items[4 * i + 3];
    this.work += i64(sweeps + 4) * this.activeRows.size + 3 * i64(this.rowsOf.size) + 12 * this.slots.size + 200;
  }

  /** Assigns slots to the active columns. Keeps the active entries of each row that can bind or has a multiplier. */
  private pickActive(): void {
    const slotOf = this.slotOf;
    let slots = 0;
    for (let pass = 0; pass < STRIDE; pass++) {
      for (let column = (pass * JUMP) % STRIDE, count = slotOf.length; column < count; column += STRIDE) {
        this.columnOf[slots] = column;
        slotOf[column] = this.isActive[column] ? slots : -1;
        slots += this.isActive[column];
      }
    }
    this.columnSlots = slots;
    const placeOf = this.placeOf.reset(this.rowCount);
    for (let e = 0; e < this.poolRows.size; e++) placeOf[this.poolRows.items[e]] = 1;
    const start = this.start.items;
    const entries = this.entries.items;
    const kept = this.kept;
    kept.size = this.keptEnd.size = this.activeRows.size = 0;
    for (let row = this.firstRow, count = this.rowCount; row < count; row++) {
      kept.reserve(kept.size + start[row + 1] - start[row] + 1);
      const items = kept.items;
      let size = kept.size;
      let minuses = 0;
      for (let e = start[row], end = start[row + 1]; e < end; e++) {
        const sign = entries[e] >> 31;
        const slot = slotOf[entries[e] ^ sign];
        items[size] = 2 * slot - sign;
        size += i32(slot >= 0);
        minuses |= sign & ~slot;
      }
      const matters = minuses < 0 || this.least.items[row] > 0 || this.multiplier.items[row] > 0;
      if (!placeOf[row] && !(matters && size > kept.size)) continue;
      kept.size = size;
      this.keptEnd.push(size);
      placeOf[row] = this.activeRows.size;
      this.activeRows.push(row);
    }
    this.work += (this.entries.size >> 1) + 3 * this.rowCount + (slotOf.length >> 1);
  }

  private transpose(): void {
    const kept = this.kept.items;
    const firstPooled = this.kept.size;
    const bounds = this.bounds.reset(2 * (this.columnSlots + this.poolValue.size) + 1);
    const rowsOf = this.rowsOf.reset(firstPooled + this.poolRows.size);
    this.rowsOf.size = firstPooled + this.poolRows.size;
    for (let e = 0; e < firstPooled; e++) bounds[kept[e]]++;
    for (let i = 1; i <= 2 * this.columnSlots; i++) bounds[i] += bounds[i - 1];
    for (let i = this.activeRows.size - 1, e = firstPooled - 1; i >= 0; i--) {
      for (const first = i > 0 ? this.keptEnd.items[i - 1] : 0; e >= first; e--) rowsOf[--bounds[kept[e]]] = 4 * i;
    }
    for (let pooled = 0, at = 2 * this.columnSlots; pooled < this.poolValue.size; pooled++) {
      bounds[++at] = firstPooled + this.poolStart.items[pooled] + 1;
      bounds[++at] = firstPooled + this.poolStart.items[pooled + 1];
    }
    for (let e = 0; e < this.poolRows.size; e++)
      rowsOf[firstPooled + e] = 4 * this.placeOf.items[this.poolRows.items[e]];
  }

  private loadState(step: f64): void {
    const slotCount = this.columnSlots + this.poolValue.size;
    const rows = this.rows.reset(4 * this.activeRows.size);
    const slots = this.slots.reset(4 * slotCount);
    const bounds = this.bounds.items;
    const rowsOf = this.rowsOf.items;
    this.slots.size = slotCount;
    this.moving.reserve(slotCount);
    for (let i = 0; i < this.activeRows.size; i++) {
      const row = this.activeRows.items[i];
      const least = this.least.items[row];
      rows[4 * i + 2] = step * this.speed.items[row];
      rows[4 * i + 3] = this.multiplier.items[row];
      rows[4 * i] = rows[4 * i + 3] + rows[4 * i + 2] * least;
    }
    for (let slot = 0; slot < slotCount; slot++) {
      const column = slot < this.columnSlots ? this.columnOf[slot] : -1;
      const value = column < 0 ? this.poolValue.items[slot - this.columnSlots] : this.value[column];
      let curvature = step * 1e-3;
      for (let e = bounds[2 * slot], minus = bounds[2 * slot + 1], end = bounds[2 * slot + 2]; e < end; e++) {
        curvature += rows[rowsOf[e] + 2];
        rows[rowsOf[e]] -= rows[rowsOf[e] + 2] * (e < minus ? value : -value);
      }
      slots[4 * slot] = column < 0 ? 0 : this.cost[column];
      slots[4 * slot + 1] = value;
      slots[4 * slot + 2] = 1 / curvature;
      slots[4 * slot + 3] = column < 0 ? 0 : this.lower[column];
    }
    for (let at = 0; at < 4 * this.activeRows.size; at += 4) rows[at + 1] = Program.positive(rows[at]);
  }

  /** The same as max(0, value), but faster, because `max` must handle NaN. */
  @inline private static positive(value: f64): f64 {
    return 0.5 * (value + abs(value));
  }

  /** A partial sweep skips the columns that stayed at 0 in the last full sweep. */
  private sweep(isFull: bool): void {
    const rows = this.rows.items;
    const slots = this.slots.items;
    const bounds = this.bounds.items;
    const rowsOf = this.rowsOf.items;
    const moving = this.moving.items;
    const count = isFull ? this.slots.size : this.moving.size;
    if (isFull) this.moving.size = 0;
    for (let i = 0; i < count; i++) {
      const slot = isFull ? i : moving[i];
      const first = bounds[2 * slot];
      const minus = bounds[2 * slot + 1];
      const end = bounds[2 * slot + 2];
      let reduced = slots[4 * slot];
      for (let e = first; e < minus; e++) reduced -= rows[rowsOf[e] + 1];
      for (let e = minus; e < end; e++) reduced += rows[rowsOf[e] + 1];
      const before = slots[4 * slot + 1];
      let after = before - reduced * slots[4 * slot + 2];
      if (after < slots[4 * slot + 3]) after = slots[4 * slot + 3];
      else if (after > 1) after = 1;
      this.work += 5 + ((end - first) >> 1);
      if (isFull && (before > 0 || reduced < 0)) moving[this.moving.size++] = slot;
      if (after == before) continue;
      this.work += (end - first) >> 1;
      slots[4 * slot + 1] = after;
      for (let e = first, change = before - after; e < end; e++) {
        const at = rowsOf[e];
        if (e == minus) change = -change;
        const wanted = rows[at] + change * rows[at + 2];
        rows[at] = wanted;
        rows[at + 1] = Program.positive(wanted);
      }
    }
    for (let at = 0, end = 4 * this.activeRows.size; at < end; at += 4) {
      const rise = 0.5 * (rows[at + 1] - rows[at + 3]);
      const wanted = rows[at] + rise;
      rows[at + 3] = rows[at + 3] + rise > 1e-9 * rows[at + 2] ? rows[at + 3] + rise : 0;
      rows[at] = wanted;
      rows[at + 1] = Program.positive(wanted);
    }
  }
}
