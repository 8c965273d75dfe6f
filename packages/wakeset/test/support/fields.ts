import type { Scenario, Sensor, Target } from "@wakeset/library";

export type RowScenario = Omit<Scenario, "sensors" | "targets"> & { sensors: Sensor[]; targets: Target[] };

/** Seeded draws for tests. */
export class Dice {
  constructor(private state: number) {
    for (let turn = 0; turn < 4; turn++) this.fraction();
  }

  fraction() {
    this.state = (Math.imul(this.state ^ (this.state >>> 13), 1664525) + 1013904223) >>> 0;
    return this.state / 2 ** 32;
  }

  between(least: number, most: number) {
    return least + this.fraction() * (most - least);
  }

  whole(least: number, most: number) {
    return Math.floor(this.between(least, most + 1));
  }

  chance(probability: number) {
    return this.fraction() < probability;
  }

  pick<Item>(items: readonly Item[]) {
    return items[this.whole(0, items.length - 1)];
  }
}

/** Set it higher to look for rare faults. */
export const ROUNDS = Number(process.env.WAKESET_ROUNDS ?? 1);

export function seeds(count: number) {
  return Array.from({ length: count }, (_, index) => index + 1);
}

export function times<Item>(count: number, make: (index: number) => Item) {
  return Array.from({ length: count }, (_, index) => make(index));
}

/** A field that the paper's algorithms accept: uniform, a lattice full of ties, or heaps of coincident points. */
export function plainField(seed: number): RowScenario {
  const dice = new Dice(seed);
  const count = dice.whole(5, 110);
  const side = Math.sqrt(count * dice.pick([40, 75, 160]));
  const step = [0, 5, side / 3][seed % 3];
  const along = () => (step ? step * Math.round(dice.between(0, side) / step) : dice.between(0, side));
  const place = () => ({ x: along(), y: along() });
  return {
    epsilon: dice.pick([0.5, 0.8, 0.9]),
    radioRange: dice.pick([10, 15, 18, 40]),
    sinks: times(dice.pick([1, 1, 1, 2, 0]), (index) => ({ id: `sink${index}`, ...place() })),
    sensors: times(count, (index) => ({ id: `s${index}`, ...place(), alpha: step ? 0.09 : dice.between(0.08, 0.1) })),
    targets: times(dice.whole(1, 12), (index) => ({
      id: `t${index}`,
      ...place(),
      ...(dice.chance(0.1) && { epsilon: 0.6 }),
    })),
  };
}

/** A field that draws on every part of the model, in any combination. */
export function richField(seed: number, count: number): RowScenario {
  const dice = new Dice(seed);
  const has = Object.fromEntries(
    ["cost", "relay", "view", "force", "height", "globe", "pairs", "links"].map((key) => [key, dice.chance(0.3)]),
  );
  const side = Math.sqrt(count * dice.between(35, 90));
  const place = () => {
    const [x, y] = [dice.between(0, side), dice.between(0, side)];
    const flat = has.globe ? { lon: 8 + x / 75_900, lat: 47 + y / 111_200 } : { x, y };
    return { ...flat, ...(has.height && { z: dice.between(0, 6) }) };
  };
  const oddCost = dice.chance(0.5);
  const sensors = times(count, (index): Sensor => {
    const cost = !has.cost ? 1 : oddCost ? dice.between(0.1, 3) : dice.pick([0, 0.25, 1, 1, 2, 3.5]);
    return {
      id: `s${index}`,
      ...place(),
      alpha: dice.between(0.05, 0.12),
      cost,
      ...(has.relay && { relayCost: cost * dice.pick([0, 0.25, 0.5, 1]) }),
      ...(has.view && dice.chance(0.6) && { heading: dice.between(0, 360), fov: dice.pick([90, 180, 270]) }),
      ...(has.force && dice.chance(0.2) && { force: dice.pick(["on", "off"] as const) }),
    };
  });
  const targets = times(dice.whole(1, 3 + count / 6), (index): Target => {
    return { id: `t${index}`, ...place(), ...(dice.chance(0.2) && { epsilon: dice.between(0.3, 0.9) }) };
  });
  const sinks = times(dice.pick([0, 1, 1, 1, 2]), (index) => ({ id: `sink${index}`, ...place() }));
  const nodes = [...sensors, ...sinks].map(({ id }) => String(id));
  const detections = targets.flatMap((target) =>
    sensors
      .filter(() => dice.chance(Math.min(0.5, 8 / count)))
      .map(({ id }) => ({ sensor: String(id), target: String(target.id), p: dice.pick([0.3, 0.5, 0.6, 0.9, 1]) })),
  );
  return {
    epsilon: dice.pick([0.5, 0.7, 0.8]),
    radioRange: dice.between(10, 24),
    sinks,
    sensors,
    targets,
    ...(has.pairs && { detections }),
    ...(has.links && { links: times(Math.ceil(1.7 * count), () => [dice.pick(nodes), dice.pick(nodes)] as const) }),
  };
}
