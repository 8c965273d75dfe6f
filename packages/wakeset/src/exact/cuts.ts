import type { Pace } from "../base/pace";
import type { Program, Row } from "./program";
import type { Separator, Separators } from "./separators";

/** How many separators, one behind the other, are taken for one source in one round. */
const NESTED = 3;

/** Rows that every connected plan obeys and these values break. They may be fractions. */
export async function connectivityCuts(
  program: Program,
  separators: Separators,
  values: Float64Array,
  pace: Pace,
): Promise<Row[]> {
  const cuts = new Map<string, Row>();
  const capacity = values.slice(0, program.sensorCount);
  for (const sensor of program.forced) capacity[sensor] = 1;

  const separate = async (sources: number[], wanted: number, rowFor: (separator: Separator) => Row): Promise<void> => {
    const raised = new Map<number, number>();
    for (let layer = 0; layer < NESTED && !pace.isOver; layer++) {
      const separator = separators.find(capacity, sources, wanted);
      if (!separator) break;
      const row = rowFor(separator);
      const sum = row.variables.reduce((total, variable, i) => total + row.weights[i] * values[variable], 0);
      if (sum < row.least - 1e-3) cuts.set(`${row.variables}`, row);
      for (const sensor of separator.sensors) {
        if (!raised.has(sensor)) raised.set(sensor, capacity[sensor]);
        capacity[sensor] = 1;
      }
    }
    for (const [sensor, value] of raised) capacity[sensor] = value;
    if (pace.shouldYield) await pace.yield();
  };
  const oneOf = ({ sensors }: Separator): Row => ({ variables: sensors, weights: sensors.map(() => 1), least: 1 });

  for (const sensor of program.forced) await separate([sensor], 1, oneOf);
  for (const need of program.needs)
    await separate(need.sensors, 1 - program.waived(need, values), (separator) =>
      program.unlessWaived(need, oneOf(separator)),
    );
  // To survive, a sensor's neighbours must have two routes between them that do not pass it.
  for (let sensor = 0; program.problem.survives && sensor < program.sensorCount; sensor++) {
    const awake = capacity[sensor];
    if (awake < 0.3) continue;
    capacity[sensor] = 0;
    await separate(separators.neighbours[sensor], 2 * awake, ({ sensors }) => {
      const others = sensors.filter((other) => other !== sensor);
      const free = others.filter((other) => !program.isForced(other));
      const [weights, forced] = [free.map(() => 1), others.length - free.length];
      if (program.isForced(sensor)) return { variables: free, weights, least: 2 - forced };
      return { variables: [...free, sensor], weights: [...weights, forced - 2], least: 0 };
    });
    capacity[sensor] = awake;
  }
  // The sensors in use may be cut off although others of the same target are not.
  for (const need of program.needs) {
    for (const sensor of need.sensors.filter((used) => values[program.senses(used)] > 0.3)) {
      await separate([sensor], values[sensor], ({ sensors, isBehind }) => {
        const inFront = need.sensors.reduce(
          (sum, other, i) => sum + (isBehind(other) ? 0 : need.shares[i] * values[program.senses(other)]),
          0,
        );
        if (inFront < need.demand * (1 - values[sensor] - program.waived(need, values)) + 1e-6)
          return program.coveringRow(need, (other) => !isBehind(other), sensors);
        return { variables: [...sensors, sensor], weights: [...sensors.map(() => 1), -1], least: 0 };
      });
    }
  }
  return [...cuts.values()];
}
