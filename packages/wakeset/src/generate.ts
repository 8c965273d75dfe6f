import { LIMITS, obeys, RULES, type Scenario, ScenarioError, showCount } from "@wakeset/model";
import { randomFractions } from "./base/random";
import { type Checks, checkSettings } from "./base/checks";

export interface GenerateOptions {
  sensors: number;
  targets: number;
  /** Default 1. */
  seed?: number;
  /** Default 0.8. */
  epsilon?: number;
  /** Default 40. */
  radioRange?: number;
  /** Of the square. Default: 75 square metres for each sensor. */
  side?: number;
  /** The least and the most. Default 0.08 and 0.1. */
  alpha?: readonly [number, number];
  /** Typed columns in place of rows, with positions for ids: the same field, quicker to make and to solve. */
  columns?: boolean;
}

function countCheck(limit: number): Checks[string] {
  return [
    (value): boolean => Number.isInteger(value) && Number(value) >= 0 && Number(value) <= limit,
    `a whole number from 0 to ${showCount(limit)}`,
  ];
}

const CHECKS: Checks = {
  sensors: countCheck(LIMITS.sensors),
  targets: countCheck(LIMITS.targets),
  seed: [Number.isSafeInteger, "a whole number"],
  epsilon: [(value): boolean => obeys(value, RULES.epsilon), RULES.epsilon.wanted],
  radioRange: [(value): boolean => obeys(value, RULES.radioRange), RULES.radioRange.wanted],
  side: [(value): boolean => obeys(value, RULES.x) && value > 0, "a length above 0"],
  alpha: [
    (value): boolean => Array.isArray(value) && value.length === 2 && value.every((end) => obeys(end, RULES.alpha)),
    "two numbers from 0 up",
  ],
  columns: [(value): boolean => typeof value === "boolean", "true or false"],
};

/** The paper's kind of field: uniform positions in a square, with the sink in the middle. It may be unsolvable. */
export function generate(options: GenerateOptions): Scenario {
  checkSettings(options, CHECKS);
  const {
    sensors,
    targets,
    seed = 1,
    epsilon = 0.8,
    radioRange = 40,
    alpha: [leastAlpha, mostAlpha] = [0.08, 0.1],
  } = options;
  if (sensors === undefined || targets === undefined)
    throw new ScenarioError("generate needs both counts, as in { sensors: 300, targets: 20 }.", {
      code: "missing",
      option: sensors === undefined ? "sensors" : "targets",
    });
  const side = options.side ?? Math.sqrt(75 * sensors);
  const random = randomFractions(seed);
  const draw = (count: number, least: number, most: number, parts: number): Float64Array => {
    const values = new Float64Array(count);
    for (let row = 0; row < count; row++) values[row] = Math.round((least + random() * (most - least)) * parts) / parts;
    return values;
  };
  const sensor = {
    x: draw(sensors, 0, side, 1e3),
    y: draw(sensors, 0, side, 1e3),
    alpha: draw(sensors, leastAlpha, mostAlpha, 1e6),
  };
  const target = { x: draw(targets, 0, side, 1e3), y: draw(targets, 0, side, 1e3) };
  const middle = Math.round(side * 500) / 1e3;
  return {
    version: 1,
    epsilon,
    pMin: 0.2,
    radioRange,
    sinks: [{ id: "sink", x: middle, y: middle }],
    sensors: options.columns
      ? sensor
      : Array.from(sensor.x, (x, row) => ({ id: `s${row}`, x, y: sensor.y[row], alpha: sensor.alpha[row] })),
    targets: options.columns ? target : Array.from(target.x, (x, row) => ({ id: `t${row}`, x, y: target.y[row] })),
  };
}
