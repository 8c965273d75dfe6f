import { Dice, times } from "../support/fields";
import { anyScenario } from "../support/questions";

/**
 * A field of many windows, with any of the features that are repaired locally. Its radios are often so short, and its
 * gateways so few, that one failure can cut off a part of it. Some fields are long and narrow.
 */
export function anyLocalField(seed: number, count: number) {
  const dice = new Dice(seed + 0.125e6);
  const { budget, survive, detections, links, minSinks, ...scenario } = anyScenario(seed, count);
  const [across, down] = "lon" in scenario.sensors[0] ? ["lon", "lat"] : ["x", "y"];
  const origin = scenario.sensors[0];
  const stretch = scenario.ground ? 1 : dice.pick([1, 1, 1.5, 4]);
  const placed = (row) => ({
    ...row,
    [across]: origin[across] + (row[across] - origin[across]) * stretch,
    [down]: origin[down] + (row[down] - origin[down]) / Math.max(1, stretch / 2),
  });
  const hasOwnRadios = dice.chance(0.2);
  const sensors = scenario.sensors.map(({ force, ...sensor }) => ({
    ...placed(sensor),
    ...(force === "off" && { force }),
    ...(hasOwnRadios && { radioRange: dice.between(10, 30) }),
    ...(sensor.alpha && { alpha: sensor.alpha * (dice.chance(0.003) ? 0.3 : 1.5) }),
  }));
  const wall = () => {
    const [from, to] = times(2, () => dice.pick(sensors));
    const between = (share) =>
      Object.fromEntries([across, down].map((axis) => [axis, from[axis] + share * (to[axis] - from[axis])]));
    return { points: [between(0.1), between(dice.between(0.2, 0.6))], radio: dice.chance(0.5) };
  };
  return {
    ...scenario,
    sensors,
    targets: scenario.targets.map(placed),
    sinks: scenario.sinks.map(placed),
    obstacles: times(dice.pick([0, 0, 12]), wall).filter(({ points: [a, b] }) => a[across] !== b[across]),
    ...(scenario.maxHops && { maxHops: dice.pick([1, 3, 8]) }),
  };
}
