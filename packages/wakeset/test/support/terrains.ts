import { Dice, type RowScenario, times } from "./fields";

/** What each terrain changes in a uniform field: settings, and a sensor's own values. */
const TERRAINS = {
  "short radios": { radioRange: 14 },
  "an area": { targetShare: 1, epsilon: 0.6 },
  "cheap relays": { radioRange: 16, sensor: (dice) => ({ cost: dice.whole(4, 20) / 4, relayCost: 0.5 }) },
  "odd costs": { radioRange: 16, sensor: (dice) => ({ cost: dice.between(1, 3) }) },
  "high certainty": { area: 8, epsilon: 0.99, radioRange: 7 },
  corridor: { stretch: 8, radioRange: 30 },
  cameras: { radioRange: 22, sensor: (dice) => ({ alpha: 0.03, heading: dice.between(0, 360), fov: 90 }) },
  discs: {
    targetShare: 1,
    sinks: [],
    sensor: (dice) => ({ alpha: 0, range: dice.between(6, 20), cost: dice.whole(1, 4) }),
  },
  backbone: { targetShare: 1, radioRange: 15, sensor: () => ({ alpha: 0, range: 15 }) },
};

export const terrainNames = Object.keys(TERRAINS);

export function terrain(name: string, count: number, seed: number): RowScenario {
  const {
    area = 70,
    stretch = 1,
    targetShare = count < 20 ? 0.3 : 0.08,
    sensor = () => ({}),
    ...settings
  } = TERRAINS[name];
  const dice = new Dice(seed);
  const side = Math.sqrt(area * count);
  const place = () => ({ x: dice.between(0, side * stretch ** 0.5), y: dice.between(0, side / stretch ** 0.5) });
  return {
    epsilon: 0.7,
    radioRange: 40,
    sinks: [{ id: "sink", ...place() }],
    sensors: times(count, () => ({ ...place(), alpha: 0.08, ...sensor(dice) })),
    targets: times(Math.ceil(count * targetShare), place),
    ...settings,
  };
}
