import { expect } from "vitest";
import { openPlanner, ScenarioError, solve, verify } from "@wakeset/library";
import { type Dice, times } from "../support/fields";

const idOf = ({ id }) => String(id);

/** The scenario after a change, worked out without the planner. */
export function changed(scenario, change) {
  const { fail = [], restore = [], addSensors = [], removeSensors = [], addTargets = [], removeTargets = [] } = change;
  const sensors = [...scenario.sensors.filter((sensor) => !removeSensors.includes(idOf(sensor))), ...addSensors].map(
    (sensor) => {
      const { force, ...unforced } = sensor;
      if (fail.includes(idOf(sensor))) return { ...unforced, force: "off" };
      return force === "off" && restore.includes(idOf(sensor)) ? unforced : sensor;
    },
  );
  const targets = [...scenario.targets.filter((target) => !removeTargets.includes(idOf(target))), ...addTargets];
  const [nodeIds, targetIds] = [[...sensors, ...scenario.sinks], targets].map((rows) => new Set(rows.map(idOf)));
  const isNode = (id) => nodeIds.has(String(id));
  const { groups, leaves, links, detections } = scenario;
  return {
    ...scenario,
    sensors,
    targets,
    ...(groups && { groups: groups.map((group) => ({ ...group, sensors: group.sensors.filter(isNode) })) }),
    ...(leaves && { leaves: leaves.filter(isNode) }),
    ...(links && { links: links.filter((link) => link.every(isNode)) }),
    ...(detections && { detections: detections.filter((pair) => isNode(pair.sensor) && targetIds.has(pair.target)) }),
  };
}

/** A network that knows only the orders that it was given, and a copy of the scenario that it keeps itself. */
export class Follower {
  private serial = 0;

  private constructor(
    readonly planner,
    public scenario,
    readonly active: Map<string, object>,
    readonly uncovered: Set<string>,
    public cost: number,
  ) {}

  static async open(scenario, options?) {
    const planner = await openPlanner(scenario, options);
    const { active, targets, cost } = await planner.plan();
    const uncovered = new Set(targets.filter(({ covered }) => !covered).map(idOf));
    return new Follower(planner, scenario, new Map(active.map((entry) => [entry.id, entry])), uncovered, cost);
  }

  /** Also checks that no order is needless. */
  obey(orders) {
    for (const id of orders.inactive) expect(this.active.delete(id), `${id} was awake`).toBe(true);
    for (const entry of orders.active) {
      expect(entry).not.toEqual(this.active.get(entry.id));
      this.active.set(entry.id, entry);
    }
    for (const id of orders.lost) this.uncovered.add(id);
    for (const id of orders.regained) this.uncovered.delete(id);
    this.cost = orders.cost;
    return orders;
  }

  async update(change) {
    const orders = await this.planner.update(change);
    this.scenario = changed(this.scenario, change);
    for (const id of change.removeTargets ?? []) this.uncovered.delete(id);
    return this.obey(orders);
  }

  /** Returns null if the change is refused, which it may be only if the scenario could then have no plan. */
  async tryUpdate(change) {
    return this.update(change).catch(async (error) => {
      if (!(error instanceof ScenarioError && ["infeasible", "no-plan-found"].includes(error.code))) throw error;
      if (error.code === "infeasible")
        await expect(solve(changed(this.scenario, change))).rejects.toThrow(ScenarioError);
      return null;
    });
  }

  async improve(options?) {
    return this.obey(await this.planner.improve(options));
  }

  /** Checks that the plan is valid and that the orders add up to it. */
  async check() {
    const plan = await this.planner.plan();
    expect(verify(this.scenario, plan).problems).toEqual([]);
    const asText = (entries) => entries.map((entry) => JSON.stringify(entry)).sort();
    expect(asText(plan.active)).toEqual(asText([...this.active.values()]));
    expect(new Set(plan.targets.filter(({ covered }) => !covered).map(idOf))).toEqual(this.uncovered);
    expect(plan.cost).toBe(this.cost);
    return plan;
  }

  /** A place on the line between two sensors that are near each other, so that it is on any ground. */
  private anyPlace(dice: Dice, sensors) {
    const from = dice.pick(sensors);
    const axes = ["x", "y", "lon", "lat"].filter((axis) => axis in from);
    const distance = (other) => Math.hypot(...axes.map((axis) => other[axis] - from[axis]));
    const [to] = times(20, () => dice.pick(sensors)).sort((a, b) => distance(a) - distance(b));
    const share = dice.between(0, 0.3);
    return Object.fromEntries(axes.map((axis) => [axis, from[axis] + share * (to[axis] - from[axis])]));
  }

  /** A random change of one or several kinds. New rows are modelled on those of the `first` scenario. */
  anyChange(dice: Dice, first) {
    const { sensors, targets } = this.scenario;
    const some = (ids) => (ids.length === 0 ? [] : [...new Set(times(dice.pick([1, 1, 1, 3]), () => dice.pick(ids)))]);
    const like = (rows, id) => ({ ...dice.pick(rows), ...this.anyPlace(dice, first.sensors), id });
    const someSensors = () => some(dice.chance(0.8) ? [...this.active.keys()] : sensors.map(idOf));
    const moving = (ids, rows) => [ids, ids.map((id) => like(rows, id))];
    const targetModels = first.targets.length > 0 ? first.targets : [{}];
    const kinds = [
      () => ({ fail: someSensors() }),
      () => ({ restore: some(sensors.filter(({ force }) => force === "off").map(idOf)) }),
      () => ({ removeSensors: someSensors() }),
      () => ({ addSensors: times(dice.whole(1, 2), () => like(first.sensors, `new${this.serial++}`)) }),
      () => ({ removeTargets: some(targets.map(idOf)) }),
      () => ({ addTargets: times(dice.whole(1, 2), () => like(targetModels, `new${this.serial++}`)) }),
      () => (([removeSensors, addSensors]) => ({ removeSensors, addSensors }))(moving(someSensors(), first.sensors)),
      () =>
        (([removeTargets, addTargets]) => ({ removeTargets, addTargets }))(
          moving(some(targets.map(idOf)), targetModels),
        ),
    ];
    const parts = times(dice.pick([1, 1, 1, 3]), () => dice.pick(kinds)());
    const change = parts.reduce((all, part) =>
      Object.keys(part).some((key) => key in all) ? all : { ...all, ...part },
    );
    const stays = (id) => !change.removeSensors?.includes(id);
    return {
      ...change,
      fail: change.fail?.filter(stays),
      restore: change.restore?.filter((id) => stays(id) && !change.fail?.includes(id)),
    };
  }
}
