import { asGiven, counted, groundAt, type Group, option, type Warn } from "@wakeset/model";
import { type Check, type Read, rowsNamed, rowsWhere, TABLES } from "./check";

/** What loggers and rasters write for an elevation that they do not have. */
const NO_VALUE = new Set([-999, -9999, -99999, 9999, 99999, -32767, -32768, 32767, 65535]);
/** In metres. Few masts or floors are higher than this, so larger heights are mostly elevations. */
const HIGH = 50;
/** In metres, the deepest sea and the highest mountain. */
const [LOWEST, HIGHEST] = [-11_000, 8900];

function heightsOf({ places }: Group): Float64Array | null {
  return (places?.globe ? places.globe.height : places?.z) ?? null;
}

/** The end of a sentence, for heights that come from a table. */
function orLeaveOut({ columnOf }: Read, field: string): string {
  const isColumn = TABLES.some((table) => columnOf(table, field));
  return isColumn ? `, or leave all heights out with ${option("columns", { [field]: "none" })}` : "";
}

function oneSidedHeights(read: Read, warn: Warn): void {
  const { problem } = read;
  if (problem.ground || ![problem.sensors, problem.targets].some((group) => heightsOf(group)?.some(Boolean))) return;
  const flat = TABLES.filter((table) => problem[table].count > 0 && heightsOf(problem[table])?.every((z) => z === 0));
  if (flat.length > 0)
    warn(
      `Some places have a height, but the ${flat.join(" and ")} have none and are taken to be at 0. Give them one${orLeaveOut(read, "z")}.`,
      { code: "assumed", path: [flat[0]] },
    );
}

function unknownAltitudes(read: Read, warn: Warn): void {
  const { problem, columnOf } = read;
  const high = HIGH / (problem.metresPerUnit ?? 1);
  // The candidate gateways of a list of nodes have the nodes' own heights.
  for (const table of TABLES.filter((own) => own !== "sinks" || columnOf(own, "z"))) {
    const z = problem.ground ? null : heightsOf(problem[table]);
    if (!z) continue;
    const [marked, zeros]: number[][] = [[], []];
    let highs = 0;
    for (let row = 0; row < z.length; row++) {
      if (z[row] === 0) zeros.push(row);
      else if (Math.abs(z[row]) >= 999 && NO_VALUE.has(z[row])) marked.push(row);
      else if (z[row] > high) highs++;
    }
    const rows = marked.length > 0 ? marked : highs > 0.9 * (z.length - zeros.length) ? zeros : [];
    if (rows.length > 0)
      warn(
        `${rowsNamed(problem, table, rows)}: z is ${z[rows[0]]}${marked.length > 0 ? "" : " among real altitudes"}, which often stands for an unknown height and may put a place out of everyone's range. Fill it in${orLeaveOut(read, "z")}.`,
        { code: "suspicious-value", path: [table, rows[0], "z"] },
      );
  }
}

/** An elevation that is taken for a mast puts the node twice as high as the ground. */
function elevationAsMast(read: Read, warn: Warn): void {
  const { problem } = read;
  const { ground } = problem;
  if (!ground) return;
  for (const table of TABLES) {
    const { count, places } = problem[table];
    if (!places?.onGround) continue;
    const { x, y } = asGiven(places);
    const { onGround } = places;
    const measure = (row: number): { elevation: number; mast: number } => {
      const elevation = groundAt(ground, x[row], y[row])[2];
      return { elevation, mast: onGround[3 * row + 2] - elevation };
    };
    const rows = rowsWhere(count, (row) => {
      const { elevation, mast } = onGround[3 * row + 2] > 2 * HIGH ? measure(row) : { elevation: 0, mast: 0 };
      return elevation > HIGH && mast > 0.9 * elevation;
    });
    if (rows.length === 0) continue;
    const { elevation, mast } = measure(rows[0]);
    return warn(
      `${rowsNamed(problem, table, rows)}: the height is ${Math.round(mast)} m, where the ground is ${Math.round(elevation)} m above sea level. A height counts from the ground. Give the mast's height above the ground${orLeaveOut(read, "height")}.`,
      { code: "suspicious-value", path: [table, rows[0], "height"] },
    );
  }
}

function impossibleGround({ problem: { ground } }: Read, warn: Warn): void {
  if (!ground) return;
  const { elevations } = ground;
  let [first, count] = [-1, 0];
  for (let cell = 0; cell < elevations.length; cell++) {
    const value = elevations[cell];
    if (!(value < LOWEST || value > HIGHEST || (value <= -999 && NO_VALUE.has(value)))) continue;
    // The sea floor passes through -999 m on its way down, but has no cliff there.
    if (value === -999 && Math.abs((elevations[cell + 1] ?? elevations[cell - 1]) - value) < 500) continue;
    if (count++ === 0) first = cell;
  }
  if (count > 0)
    warn(
      `The ground has an elevation such as ${Math.round(elevations[first])} m in ${counted(count, "cell")}. If that stands for no value, declare it as the raster's nodata value, or write null in a scenario. If the elevations are not in metres, convert them.`,
      { code: "suspicious-value", path: ["ground", "elevations", first] },
    );
}

export const HEIGHT_CHECKS: Check[] = [oneSidedHeights, unknownAltitudes, elevationAsMast, impossibleGround];
