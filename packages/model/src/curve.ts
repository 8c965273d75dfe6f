import { ScenarioError, show } from "./errors";
import { didYouMean } from "./keys";
import type { Curve } from "./problem";
import { obeys, RULES } from "./rules";

const NAMES = ["exponential", "disc", "half-normal"] as const;
const WANTED = `"${NAMES.join('", "')}", or points such as [[0, 0.9], [100, 0.2]]`;

export function readCurve(value: unknown): Curve {
  const name = NAMES.find((known) => known === (value ?? "exponential"));
  if (name) return name;
  if (!Array.isArray(value) || value.length === 0) {
    const hint = typeof value === "string" ? didYouMean(value, NAMES) : "";
    throw new ScenarioError(`The scenario: curve is ${show(value)}. Give ${WANTED}.${hint}`, {
      code: "invalid",
      path: ["curve"],
      option: "curve",
    });
  }
  value.forEach((point: unknown, index) => {
    const [distance, p] = Array.isArray(point) && point.length === 2 ? point : [];
    if (!obeys(distance, RULES.alpha) || !obeys(p, RULES.p))
      throw new ScenarioError(
        `curve[${index}] has the distance ${show(distance)} and p ${show(p)}. Give a distance from 0 up, and ${RULES.p.wanted}.`,
        { code: "invalid", path: ["curve", index] },
      );
    if (index > 0 && distance <= value[index - 1][0])
      throw new ScenarioError(
        `curve[${index}]: the distance ${distance} follows ${value[index - 1][0]}. Give each once, rising.`,
        { code: "invalid", path: ["curve", index] },
      );
  });
  return {
    distances: Float64Array.from(value, ([distance]) => distance),
    chances: Float64Array.from(value, ([, p]) => p),
  };
}

/** No pair counts further away than this. */
export function reachOfPoints({ distances, chances }: Exclude<Curve, string>, pMin: number): number {
  const last = chances.reduce((found, p, index) => (p > pMin ? index : found), -1);
  if (last < 0 || last === chances.length - 1) return last < 0 ? 0 : distances[last];
  return (
    distances[last] +
    ((chances[last] - pMin) / (chances[last] - chances[last + 1])) * (distances[last + 1] - distances[last])
  );
}
