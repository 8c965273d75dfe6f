import { Dice, times } from "./fields";

const RANGE = 18;
const ALPHA = 0.07;

const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
const detection = (sensor, target) =>
  distance(sensor, target) < RANGE ? Math.exp(-ALPHA * distance(sensor, target)) : 0;
const together = (chances) => 1 - chances.reduce((miss, chance) => miss * (1 - chance), 1);

function shuffled(dice: Dice, items) {
  return items
    .map((item) => [dice.fraction(), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);
}

/** Grows random trees from the sinks. To survive, a sensor joins only beside a sink or beside two that have joined. */
function plantRoutes(dice: Dice, { sensors, sinks, radioRange, maxHops = Infinity, survive }, share: number) {
  const routes = new Map(sinks.map((sink) => [sink, { next: null, sink, hops: 0 }]));
  const chosen = shuffled(dice, sensors).slice(0, Math.ceil(share * sensors.length));
  const nodes = [...sinks, ...chosen];
  const neighbours = new Map(
    chosen.map((sensor) => [sensor, nodes.filter((node) => node !== sensor && distance(node, sensor) < radioRange)]),
  );
  for (let before = 0; routes.size > before;) {
    before = routes.size;
    for (const sensor of chosen.filter((other) => !routes.has(other))) {
      const hooks = neighbours.get(sensor).filter((node) => routes.get(node)?.hops < maxHops);
      if (hooks.length < (survive && !hooks.some((node) => sinks.includes(node)) ? 2 : 1)) continue;
      const next = dice.pick(hooks);
      routes.set(sensor, { next, sink: routes.get(next).sink, hops: routes.get(next).hops + 1 });
    }
  }
  for (const sink of sinks) routes.delete(sink);
  return routes;
}

function plantTargets(dice: Dice, awake, { epsilon, survive }, count: number) {
  return times(awake.length && count, () => dice.pick(awake))
    .map(({ x, y }, index) => ({ id: `t${index}`, x: x + dice.between(-6, 6), y: y + dice.between(-6, 6) }))
    .map((target) => [target, awake.map((sensor) => detection(sensor, target)).sort((a, b) => b - a)])
    .filter(([, chances]) => together(chances.slice(survive ? 1 : 0)) > epsilon + 1e-6)
    .map(([target, chances]) => ({ target, probability: together(chances) }));
}

/** Groups of neighbours, or of sensors anywhere, with just enough room for the planted plan. */
function plantGroups(dice: Dice, sensors, routes) {
  const order = dice.chance(0.5) ? shuffled(dice, sensors) : sensors.toSorted((a, b) => a.x - b.x);
  const size = dice.pick([2, 3, 8]);
  return times(Math.floor(order.length / size), (index) => order.slice(size * index, size * (index + 1)))
    .filter(() => dice.chance(0.7))
    .map((members) => ({
      sensors: members.map(({ id }) => id),
      most: Math.max(1, members.filter((sensor) => routes.has(sensor)).length),
    }));
}

/**
 * A scenario that is built around a valid plan, which is returned with it. The capacities, the groups and the budget
 * leave that plan little or no room to spare.
 */
export function plantedScenario(seed: number, count: number) {
  const dice = new Dice(seed + 2e6);
  const side = 10 * Math.sqrt(count);
  const place = () => ({ x: dice.between(0, side), y: dice.between(0, side) });
  const question = dice.pick(["cheapest", "cheapest", "cheapest", "budget", "survive"]);
  const has = Object.fromEntries(
    ["costs", "groups", "leaves", "maxHops", "sinkCost", "sinkCapacity"].map((key, index) => [
      key,
      dice.chance(0.55) && (index < 3 || question !== "survive"),
    ]),
  );
  const sensors = times(count, (index) => ({
    id: `s${index}`,
    ...place(),
    cost: has.costs ? dice.pick([0.5, 1, 2, 3.25]) : 1,
  }));
  const sinks = times(Math.ceil(count * dice.pick([0.005, 0.03, 0.15])), (index) => ({ id: `k${index}`, ...place() }));
  const field = {
    epsilon: dice.pick([0.5, 0.8]),
    alpha: ALPHA,
    range: RANGE,
    radioRange: dice.pick([18, 25, 40]),
    sensors,
    sinks,
    ...(has.maxHops && { maxHops: dice.pick([1, 2, 3, 6]) }),
    ...(has.sinkCost && { sinkCost: dice.pick([1, 5]) }),
    ...(question === "survive" && { survive: 1 }),
  };
  const routes = plantRoutes(dice, field, dice.pick([0.3, 0.6, 1]));
  const awake = sensors.filter((sensor) => routes.has(sensor));
  const forwarding = new Set([...routes.values()].map(({ next }) => next));
  const loads = new Map(sinks.map((sink) => [sink, 0]));
  for (const { sink } of routes.values()) loads.set(sink, loads.get(sink) + 1);
  const inUse = sinks.filter((sink) => loads.get(sink) > 0);
  const cost = awake.reduce((sum, sensor) => sum + sensor.cost, inUse.length * (field.sinkCost ?? 0));
  const targets = plantTargets(dice, awake, field, Math.ceil(count * dice.pick([0.02, 0.1])));
  const [forcedShare, spareRoom] = [dice.pick([0, 0.05, 0.3, 1]), dice.pick([1, 1.2])];
  const mayBeLeaf = (sensor) => (field.survive ? !routes.has(sensor) : !forwarding.has(sensor));
  const scenario = {
    ...field,
    sensors: sensors.map((sensor) =>
      routes.has(sensor) && dice.chance(forcedShare) ? { ...sensor, force: "on" } : sensor,
    ),
    targets: targets.map(({ target }) => target),
    ...(has.sinkCapacity && {
      sinkCapacity: 1,
      sinks: sinks.map((sink) => ({ ...sink, capacity: Math.max(1, Math.ceil(spareRoom * loads.get(sink))) })),
    }),
    ...(has.groups && { groups: plantGroups(dice, sensors, routes) }),
    ...(has.leaves && { leaves: sensors.filter((s) => mayBeLeaf(s) && dice.chance(0.3)).map(({ id }) => id) }),
    ...(question === "budget" && { budget: cost }),
  };
  const plan = {
    version: 1,
    status: "feasible",
    algorithm: "planted",
    cost,
    lowerBound: null,
    active: awake.map((sensor) => ({ id: sensor.id, role: "sense", next: routes.get(sensor).next.id })),
    targets: targets.map(({ target, probability }) => ({
      id: target.id,
      probability,
      required: field.epsilon,
      covered: true,
      ...(field.survive && { backedUp: true }),
    })),
    ...((has.sinkCost || has.sinkCapacity) && { sinks: inUse.map((sink) => ({ id: sink.id, load: loads.get(sink) })) }),
    ...(question === "budget" && { weight: targets.length, weightBound: null }),
  };
  return { scenario, plan };
}
