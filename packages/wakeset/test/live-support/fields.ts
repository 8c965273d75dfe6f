import { Dice, times } from "../support/fields";
import { anyScenario } from "../support/questions";

/**
 * A field of many windows, with any of the features that are repaired locally. Its radios are often so short, and its
 * gateways so few, that one failure can cut off a part of it. Some fields are long and narrow.
 */
export function anyLocalField(seed: number, count: number) {
  const dice = new Dice(seed + 0.125e6);
  const { budget, coverShare, survive, detections, links, minSinks, ...scenario } = anyScenario(seed, count);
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

/** Nodes that must all be served, with a candidate gateway beside every third. */
export function anyNodeField(seed: number, count: number) {
  const dice = new Dice(seed + 0.25e6);
  const side = 100 * Math.sqrt(count);
  const sensors = times(count, (id) => ({
    id: `n${id}`,
    x: dice.between(0, side),
    y: dice.between(0, side),
    force: "on",
  }));
  const maxHops = dice.pick([1, 1, 3]);
  return {
    ...{ sensors, targets: [], cost: 0, sinkCost: 1, maxHops, sinkRange: 450, radioRange: 150 },
    sinks: sensors.filter((_, row) => row % 3 === 0).map(({ id, x, y }) => ({ id: `at-${id}`, x, y })),
    ...(dice.chance(0.5) && { sinkCapacity: dice.pick([8, 30]) }),
    ...(maxHops === 1 && dice.chance(0.3) && { minSinks: 2 }),
  };
}
