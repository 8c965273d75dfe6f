import { type Scenario, solve } from "wakeset";
import { quickest } from "../clock";
import { type Field, fieldOf } from "../fields";
import { figure, mark, table } from "../report";

const SENSORS = 100_000;

function withMore(field: Field, count: number, more: Record<"x" | "y" | "alpha", number>): Field {
  const extend = (key: keyof typeof more): Float64Array =>
    Float64Array.from([...field.sensors[key], ...new Float64Array(count).fill(more[key])]);
  return { ...field, sensors: { x: extend("x"), y: extend("y"), alpha: extend("alpha") } };
}

export async function layouts(): Promise<void> {
  const uniform = fieldOf(SENSORS);
  const spot = { x: uniform.targets.x[0] + 3, y: uniform.targets.y[0], alpha: 0.09 };
  const fields: Record<string, Scenario> = {
    uniform,
    "a radio that links every pair": { ...uniform, radioRange: 1e5 },
    "one outlier 10⁹ m away": withMore(uniform, 1, { ...spot, x: 1e9, y: 1e9 }),
    "one sensor that sees the whole field": withMore(uniform, 1, { ...spot, alpha: 3e-4 }),
    "as many sensors again in one spot": withMore(uniform, SENSORS, spot),
  };
  const row = table("Warm milliseconds on awkward layouts of 100,000 sensors", "layout", "fast", "search", "mvmfa");
  const times: number[][] = [];
  for (const [name, field] of Object.entries(fields)) {
    const own = [];
    for (const algorithm of ["fast", "search", "mvmfa"] as const)
      own.push((await quickest(() => solve(field, { algorithm }))).ms);
    times.push(own);
    row(name, ...own.map(figure));
  }
  mark(
    "worst layout / uniform",
    Math.max(...times.flatMap((own) => own.map((ms, column) => ms / times[0][column]))),
    "at most",
    5,
  );
}
