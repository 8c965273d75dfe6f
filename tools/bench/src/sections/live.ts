import { type Change, openPlanner, type Orders, type Planner, type Scenario, solve } from "wakeset";
import { quickest, timed } from "../clock";
import { type Field, fieldOf } from "../fields";
import { figure, mark, table, whole } from "../report";

const UPDATES = 2000;
const DRIFT_SENSORS = 15_000;

function quantile(values: number[], share: number): number {
  return Float64Array.from(values).sort()[Math.floor(share * (values.length - 1))];
}

/** Draws seeded changes to a field, and follows the orders so that the sensors that fail are awake ones. */
class Traffic {
  private readonly awake: Set<string>;
  private readonly everAwake: string[];
  private readonly failed: string[] = [];
  private state = 1;
  private addedCount = 0;

  constructor(
    private readonly field: Field,
    private readonly planner: Planner,
    awake: string[],
  ) {
    this.awake = new Set(awake);
    this.everAwake = awake;
  }

  static async open(field: Field, planner: Planner): Promise<Traffic> {
    return new Traffic(
      field,
      planner,
      (await planner.plan()).active.map(({ id }) => id),
    );
  }

  private below(count: number): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * count);
  }

  private anyPlace(): { x: number; y: number } {
    const { x, y } = this.field.sensors;
    return { x: x[this.below(x.length)], y: y[this.below(y.length)] };
  }

  moveTarget(id = this.below(this.field.targets.x.length)): Change {
    return { removeTargets: [id], addTargets: [{ id, ...this.anyPlace() }] };
  }

  /** In turn: a failure, a target's move, a new sensor, and the repair of the failed sensor. */
  change(turn: number): Change {
    if (turn % 4 === 1) return this.moveTarget();
    if (turn % 4 === 2) return { addSensors: [{ id: `new${this.addedCount++}`, ...this.anyPlace(), alpha: 0.09 }] };
    if (turn % 4 === 3) return { restore: this.failed.splice(0) };
    let id: string;
    do id = this.everAwake[this.below(this.everAwake.length)];
    while (!this.awake.has(id));
    this.failed.push(id);
    return { fail: [id] };
  }

  async send(change: Change): Promise<{ value: Orders; ms: number }> {
    const run = await timed(() => this.planner.update(change));
    for (const id of run.value.inactive) this.awake.delete(id);
    for (const { id } of run.value.active) {
      if (!this.awake.has(id)) this.everAwake.push(id);
      this.awake.add(id);
    }
    return run;
  }
}

async function timeUpdates(field: Field): Promise<{ fastMs: number; openMs: number; times: number[] }> {
  const fast = await quickest(() => solve(field, { algorithm: "fast" }));
  const { value: planner, ms: openMs } = await timed(() => openPlanner(field, { start: fast.value }));
  const traffic = await Traffic.open(field, planner);
  const times: number[] = [];
  for (let turn = 0; turn < UPDATES; turn++) times.push((await traffic.send(traffic.change(turn))).ms);
  planner.close();
  return { fastMs: fast.ms, openMs, times };
}

function gatewaysOver({ sensors: { x, y } }: Field): Scenario["sinks"] {
  return Array.from({ length: x.length / 100 }, (_, sink) => ({ id: `g${sink}`, x: x[sink], y: y[sink] }));
}

async function speed(): Promise<void> {
  const row = table(
    "Live updates, ms",
    "field",
    "sensors",
    "fast from scratch",
    "opening",
    "median",
    "99th percentile",
  );
  const measure = async (name: string, field: Field): Promise<number> => {
    const { fastMs, openMs, times } = await timeUpdates(field);
    row(
      name,
      whole(field.sensors.x.length),
      ...[fastMs, openMs, quantile(times, 0.5), quantile(times, 0.99)].map(figure),
    );
    return quantile(times, 0.5);
  };
  const growths: number[] = [];
  for (const radioRange of [40, 18]) {
    const small = await measure(`radios of ${radioRange} m`, fieldOf(10_000, { radioRange }));
    growths.push((await measure(`radios of ${radioRange} m`, fieldOf(1_000_000, { radioRange }))) / small);
  }
  const field = fieldOf(100_000);
  const pairs = Array.from({ length: 50_000 }, (_, pair) => ({ sensors: [2 * pair, 2 * pair + 1], most: 1 }));
  await measure("aimed, with 90° of view", { ...field, heading: "any", fov: 90 });
  await measure("one of every two sensors", { ...field, groups: pairs });
  await measure("gateways to buy, 4 hops", { ...field, sinks: gatewaysOver(field), sinkCost: 5, maxHops: 4 });
  mark("median update at a million sensors / that at 10,000", Math.max(...growths), "at most", 3);
}

async function drift(): Promise<void> {
  const title = `After every target of ${whole(DRIFT_SENSORS)} sensors has moved, one at a time`;
  const row = table(title, "radios", "orders per move", "cost / a fresh plan's", "the same, after improve");
  for (const radioRange of [40, 18]) {
    const field = fieldOf(DRIFT_SENSORS, { radioRange });
    const planner = await openPlanner(field);
    const traffic = await Traffic.open(field, planner);
    const targetCount = field.targets.x.length;
    let [orderCount, cost] = [0, 0];
    for (let target = 0; target < targetCount; target++) {
      const { value: orders } = await traffic.send(traffic.moveTarget(target));
      orderCount += orders.active.length + orders.inactive.length;
      cost = orders.cost;
    }
    const scenario = await planner.scenario();
    const fresh = await timed(() => solve(scenario));
    const improved = await planner.improve({ timeLimit: fresh.ms / 500 });
    const ratios = [cost, improved.cost].map((own) => (own / fresh.value.cost).toFixed(3));
    row(`${radioRange} m`, figure(orderCount / targetCount), ...ratios);
    planner.close();
  }
}

export async function live(): Promise<void> {
  await speed();
  await drift();
}
