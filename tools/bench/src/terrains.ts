import type { Scenario } from "wakeset";
import { type Field, fieldOf } from "./fields";

/** Values from 0 to 1 that are spread evenly and have nothing to do with the places. */
export function spread(count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, row) => (row * Math.SQRT2) % 1);
}

export const TERRAINS: Record<string, (sensors: number) => Scenario> = {
  "the paper's": (count) => fieldOf(count),
  "short radios": (count) => fieldOf(count, { radioRange: 18 }),
  "few targets, long routes": (count) => fieldOf(count, { radioRange: 18, targets: Math.ceil(count / 200) }),
  "an area": (count) => fieldOf(count, { targets: count, epsilon: 0.6 }),
  "costs, and cheap relays": (count) => {
    const field = fieldOf(count, { radioRange: 20 });
    const cost = spread(count).map((share) => 1 + Math.floor(5 * share));
    return { ...field, relayCost: 0.5, sensors: { ...field.sensors, cost } };
  },
  cameras: (count) => {
    const field = fieldOf(count, { radioRange: 25, alpha: [0.03, 0.04] });
    return { ...field, fov: 90, sensors: { ...field.sensors, heading: spread(count).map((share) => 360 * share) } };
  },
};

/** One in so many sensors has a sink at its place. */
function withSinks(field: Field, every: number): Field {
  const { x, y } = field.sensors;
  return {
    ...field,
    sinks: Array.from({ length: x.length / every }, (_, row) => ({ id: `g${row}`, x: x[row], y: y[row] })),
  };
}

export const NETWORKS: Record<string, (sensors: number) => Scenario> = {
  "a star": (count) => ({ ...withSinks(fieldOf(count), 10), maxHops: 1, sinkCost: 3 }),
  "a mesh of 7 hops": (count) => ({ ...withSinks(fieldOf(count, { radioRange: 18 }), 20), maxHops: 7, sinkCost: 20 }),
  "gateways that fill up": (count) => ({
    ...withSinks(fieldOf(count, { radioRange: 25 }), 20),
    maxHops: 4,
    sinkCost: 15,
    sinkCapacity: 32,
  }),
  "half are leaves": (count) => ({
    ...withSinks(fieldOf(count, { radioRange: 30 }), 1000),
    leaves: Array.from({ length: count / 2 }, (_, row) => 2 * row),
  }),
  "nodes alone": (count) => {
    const field = withSinks(fieldOf(count, { radioRange: 25 }), 5);
    return {
      ...field,
      targets: [],
      cost: 0,
      sensors: { ...field.sensors, force: new Array<"on">(count).fill("on") },
      maxHops: 3,
      sinkCost: 1,
    };
  },
};

/** Enough sensors around each target for them to take turns, with batteries from 50 to 150. */
export function rotatingField(count: number): Scenario {
  const field = fieldOf(count, { side: 4 * Math.sqrt(count), radioRange: 25, targets: Math.ceil(count / 30) });
  return { ...field, sensors: { ...field.sensors, battery: spread(count).map((share) => 50 + 100 * share) } };
}
