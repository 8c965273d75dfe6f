import type { Pace } from "../base/pace";
import { coveringRow, type Layer, oneOf, type Row, unlessWaived, waived } from "./layer";
import type { Separator, Separators } from "./separators";

/** How many separators, one behind the other, are taken for one source in one round. */
const NESTED = 3;
/** Only sensors that are at least this far in use are looked at. Less finds more cuts, and weaker ones. */
const IN_USE = 0.3;

/** Rows that the routes of a layer obey and these values break. They may be fractions. */
export async function connectivityCuts(
  layer: Layer,
  separators: Separators,
  values: Float64Array,
  pace: Pace,
): Promise<Row[]> {
  const { variables, needs } = layer;
  const cuts = new Map<string, Row>();
  const capacity = values.slice(layer.awake(0), layer.awake(variables.sensorCount));
  for (const sensor of variables.forced) capacity[sensor] = 1;

  const separate = async (sources: number[], wanted: number, rowFor: (separator: Separator) => Row): Promise<void> => {
    const raised = new Map<number, number>();
    for (let depth = 0; depth < NESTED && !pace.isOver; depth++) {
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
  const awake = (sensors: number[]): number[] => sensors.map((sensor) => layer.awake(sensor));
  /** If a sensor is awake, so are this many of the others. */
  const supported = (sensor: number, count: number, separator: Separator): Row => {
    const others = separator.sensors.filter((other) => other !== sensor);
    const free = oneOf(awake(others.filter((other) => !variables.isForced(other))));
    const lacking = count - others.length + free.variables.length;
    if (variables.isForced(sensor)) return { ...free, least: lacking };
    return { variables: [...free.variables, layer.awake(sensor)], weights: [...free.weights, -lacking], least: 0 };
  };

  for (const sensor of variables.forced) await separate([sensor], 1, (separator) => supported(sensor, 1, separator));
  for (const need of needs)
    await separate(need.sensors, 1 - waived(need, values), ({ sensors }) => unlessWaived(need, oneOf(awake(sensors))));
  // To survive, a sensor's neighbours must have two routes between them that do not pass it.
  for (let sensor = 0; layer.survives && sensor < variables.sensorCount; sensor++) {
    const use = capacity[sensor];
    if (use < IN_USE) continue;
    capacity[sensor] = 0;
    await separate(separators.neighbours[sensor], 2 * use, (separator) => supported(sensor, 2, separator));
    capacity[sensor] = use;
  }
  // The sensors in use may be cut off although others of the same target are not.
  for (const need of needs) {
    for (const sensor of need.sensors.filter((_, i) => values[need.variables[i]] > IN_USE)) {
      const use = capacity[sensor];
      await separate([sensor], use, (separator) => {
        const inFront = need.sensors.reduce(
          (sum, other, i) => sum + (separator.isBehind(other) ? 0 : need.shares[i] * values[need.variables[i]]),
          0,
        );
        if (inFront >= need.demand * (1 - use - waived(need, values)) + 1e-6) return supported(sensor, 1, separator);
        return coveringRow(need, (other) => !separator.isBehind(other), awake(separator.sensors));
      });
    }
  }
  return [...cuts.values()];
}
