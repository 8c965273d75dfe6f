import { reachOfPoints } from "./curve";
import { option, ScenarioError, show } from "./errors";
import { ANY_HEADING, type Column, type Curve, type Group, type Sensors, valueAt } from "./problem";
import type { Rows } from "./rows";

export interface SensorDefaults {
  alpha?: number;
  range?: number;
  cost?: number;
  relayCost?: number;
  fov?: number;
  /** Infinity for "any". */
  heading?: number;
}

/** Fills the gaps (NaN) in a column. The rule is asked once where it is the same for every row. */
function fillGaps(rows: Rows, column: Column, source: Column, rule: (row: number) => number): Column {
  if (typeof column === "number" ? !Number.isNaN(column) : !column.includes(NaN)) return column;
  if (typeof column === "number" && typeof source === "number") return rows.count > 0 ? rule(0) : 0;
  const filled = new Float64Array(rows.count);
  for (let row = 0; row < rows.count; row++)
    filled[row] = Number.isNaN(valueAt(column, row)) ? rule(row) : valueAt(column, row);
  return filled;
}

function readAlpha(rows: Rows, given: Column, range: Column, pMin: number): Column {
  if (given === rows.values("alpha")) return given;
  return fillGaps(rows, given, range, (row) => {
    if (valueAt(range, row) === Infinity) {
      throw new ScenarioError(
        `${rows.place(row)} has neither alpha nor range. Give ${option("range")} or ${option("alpha")} for all sensors, or give the sensor its own.`,
        { code: "missing", path: rows.path(row, "range") },
      );
    }
    if (pMin === 0)
      throw new ScenarioError(
        `${rows.place(row)}: alpha cannot follow from a range when pMin is 0. Give ${option("alpha")}, or a ${option("pMin")} above 0.`,
        { code: "conflict", path: ["pMin"] },
      );
    return Math.min(Number.MAX_VALUE, -Math.log(pMin) / valueAt(range, row));
  });
}

/** A sensor with an alpha of its own keeps the exponential curve. */
function readSensing(
  rows: Rows,
  defaults: SensorDefaults,
  curve: Curve,
  pMin: number | null,
): Pick<Sensors, "alpha" | "range" | "followsCurve"> {
  const range = rows.column("range", defaults.range ?? Infinity);
  const own = rows.column("alpha", curve === "exponential" ? (defaults.alpha ?? NaN) : NaN);
  if (pMin === null || curve === "exponential")
    return { alpha: pMin === null ? 0 : readAlpha(rows, own, range, pMin), range, followsCurve: 0 };
  const follows = typeof own === "number" ? 1 : own.map((alpha) => Number(Number.isNaN(alpha)));
  const followsCurve = curve === "disc" ? 0 : follows;
  const alpha = fillGaps(rows, own, range, (row) => {
    if (typeof curve !== "string") return 0;
    if (valueAt(range, row) === Infinity)
      throw new ScenarioError(
        `${rows.place(row)}: the curve "${curve}" needs a range. Give ${option("range")} for all sensors, or give the sensor its own.`,
        { code: "missing", path: rows.path(row, "range") },
      );
    if (curve !== "disc" && pMin === 0)
      throw new ScenarioError(
        `${rows.place(row)}: the curve "${curve}" needs a ${option("pMin")} above 0, which is its p at the range.`,
        { code: "conflict", path: ["pMin"] },
      );
    return curve === "disc" ? 0 : Math.min(Number.MAX_VALUE, -Math.log(pMin) / valueAt(range, row));
  });
  if (typeof curve === "string") return { alpha, range, followsCurve };
  const reach = reachOfPoints(curve, pMin);
  const cut = (row: number): number => Math.min(valueAt(range, row), valueAt(follows, row) ? reach : Infinity);
  return {
    alpha,
    range: typeof range === "number" && follows === 1 ? cut(0) : new Float64Array(rows.count).map((_, row) => cut(row)),
    followsCurve,
  };
}

function readRelayCost(rows: Rows, cost: Column, defaults: SensorDefaults): Column {
  const shared = defaults.relayCost ?? Infinity;
  const own = rows.column("relayCost", NaN);
  if (typeof own === "number" && shared === Infinity) return cost;
  const ownCosts = rows.values("cost");
  // A sensor that is cheaper than the shared relayCost forwards at its own cost.
  const relayCost = fillGaps(rows, own, cost, (row) =>
    typeof ownCosts?.[row] === "number" || shared === Infinity ? Math.min(shared, valueAt(cost, row)) : shared,
  );
  for (let row = 0; row < rows.count; row++) {
    if (valueAt(relayCost, row) <= valueAt(cost, row)) continue;
    throw new ScenarioError(
      `${rows.place(row)}: relayCost ${valueAt(relayCost, row)} is above its cost ${valueAt(cost, row)}. Lower the one or raise the other.`,
      { code: "out-of-range", path: rows.path(row, "relayCost") },
    );
  }
  return relayCost;
}

function readHeading(rows: Rows, fov: Column, shared = NaN): Column {
  const isAny = rows.replace("heading", "any", 0);
  const given = rows.column("heading", shared);
  const marked =
    isAny && typeof given !== "number" ? given.map((heading, row) => (isAny[row] ? ANY_HEADING : heading)) : given;
  return fillGaps(rows, marked, fov, (row) => {
    if (valueAt(fov, row) === 360) return 0;
    throw new ScenarioError(
      `${rows.place(row)} has fov ${valueAt(fov, row)} but no heading. Give one, in degrees clockwise from north, or "any".`,
      { code: "missing", path: rows.path(row, "heading"), option: "heading" },
    );
  });
}

function readForce(rows: Rows): Column {
  const values = rows.values("force");
  if (!values) return 0;
  const force = new Float64Array(rows.count);
  for (let row = 0; row < rows.count; row++) {
    const value = values[row];
    if (value === "on" || value === "off") force[row] = value === "on" ? 1 : -1;
    else if (value !== undefined && value !== null)
      throw new ScenarioError(`${rows.place(row)}: force is ${show(value)}. Give "on" or "off", or leave it out.`, {
        code: "invalid",
        path: rows.path(row, "force"),
      });
  }
  return force;
}

/** `pMin` is null where measured detections replace the distance model. */
export function readSensors(
  rows: Rows,
  group: Group,
  defaults: SensorDefaults,
  curve: Curve,
  pMin: number | null,
): Omit<Sensors, "radioRange"> {
  const sensing = readSensing(rows, defaults, curve, pMin);
  const cost = rows.column("cost", defaults.cost ?? 1);
  const fov = rows.column("fov", defaults.fov ?? 360);
  return {
    ...group,
    ...sensing,
    cost,
    relayCost: readRelayCost(rows, cost, defaults),
    heading: readHeading(rows, fov, defaults.heading),
    fov,
    force: readForce(rows),
  };
}
