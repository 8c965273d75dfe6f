import { isAimed, validate, valueAt } from "@wakeset/model";
import { bearingOf } from "../../../reference/src/field/sensing";
import { Judge } from "./brute";
import { Dice, richField, times } from "./fields";
import { withAnyCurveAndGround } from "./ground";

/** The ways for a sensor to sense, each as its gains. An aimed one may put any target on the edge of its view. */
function waysToSense({ problem, gains }, row) {
  const all = gains.map((bySensor) => bySensor[row]);
  if (!isAimed(problem, row)) return [all];
  const bearings = all.map((_, target) => bearingOf(problem, row, target));
  const fov = valueAt(problem.sensors.fov, row);
  const from = (edge) =>
    all.map((gain, target) => ((bearings[target] - edge + 720 + 1e-9) % 360 > fov + 2e-9 ? 0 : gain));
  return [...new Map([0, ...bearings.filter(Number.isFinite)].map(from).map((way) => [String(way), way])).values()];
}

function optionsOf(judge, row) {
  const { force, cost, relayCost } = judge.problem.sensors;
  const sensing = waysToSense(judge, row).map((gains) => ({ drain: valueAt(cost, row), gains }));
  const relaying = valueAt(relayCost, row) < valueAt(cost, row) ? [{ drain: valueAt(relayCost, row), gains: [] }] : [];
  return valueAt(force, row) > 0 ? sensing : valueAt(force, row) < 0 ? [null] : [null, ...relaying, ...sensing];
}

/** Every valid choice of roles in a tiny scenario, with its cost, its drains and what it does for each target. */
export function allChoices(scenario) {
  const judge = new Judge(scenario);
  const { problem, rows } = judge;
  const { sensors, targets, quotas } = problem;
  const without = (list, row) => list.filter((other) => other !== row);
  const options = rows.map((row) => optionsOf(judge, row));
  const awakeSets = times(2 ** rows.length, (bits) => rows.filter((row) => (bits >> row) & 1));
  return awakeSets.flatMap((awake) => {
    const ofSinks = judge.routed(awake).length === awake.length ? judge.sinkCost(awake) : Infinity;
    if (ofSinks === Infinity) return [];
    if (quotas.some((quota) => quota.rows.filter((row) => awake.includes(row)).length > quota.most)) return [];
    const survivors = (among) => {
      const afterFailure = among.map((failed) => [failed, ...judge.routed(without(among, failed))]);
      return judge.routed(among).filter((row) => afterFailure.every((still) => still.includes(row)));
    };
    // A leaf's two routes count only if they pass sensors that have two themselves.
    const safe = problem.survives ? survivors(survivors(awake)) : [];
    if (problem.survives && awake.some((row) => valueAt(sensors.force, row) > 0 && !safe.includes(row))) return [];
    const choices = options.reduce(
      (sets, own, row) =>
        sets.flatMap((set) => own.filter((way) => Boolean(way) === awake.includes(row)).map((way) => [...set, way])),
      [[]],
    );
    return choices.map((choice) => {
      const covers = (among, target) =>
        among.reduce((sum, row) => sum + (choice[row].gains[target] ?? 0), 0) >=
        -Math.log1p(-valueAt(targets.epsilon, target)) - 1e-9;
      const drains = choice.map((way) => way?.drain ?? 0);
      const covered = times(targets.count, (target) => covers(awake, target));
      const backedUp = covered.map(
        (_, target) =>
          problem.survives && covers(safe, target) && safe.every((row) => covers(without(safe, row), target)),
      );
      const isRobust = problem.survives && safe.length === awake.length;
      return { cost: drains.reduce((a, b) => a + b, ofSinks), drains, covered, backedUp, isRobust };
    });
  });
}

export function weightOf(scenario, covered) {
  const { weight } = validate(scenario).targets;
  return covered.reduce((sum, is, target) => sum + (is ? valueAt(weight, target) : 0), 0);
}

/** A field that draws on every part of the model and every question, in any combination. A new feature goes in here. */
export function anyScenario(seed: number, count: number) {
  const field = richField(seed, count);
  const dice = new Dice(seed + 0.5e6);
  const has = Object.fromEntries(["groups", "aim", "walls", "force"].map((key) => [key, dice.chance(0.45)]));
  const isWild = dice.chance(0.1);
  const question = dice.pick(["cheapest", "budget", "survive", "share"]);
  const anyId = () => String(dice.pick(field.sensors).id);
  const sensors = field.sensors.map((sensor) => ({
    ...sensor,
    ...(has.aim && !field.detections && dice.chance(0.5) && { heading: "any", fov: dice.pick([30, 90, 200]) }),
    ...(has.force && dice.chance(1 / count) && { force: "on" }),
    ...(isWild && dice.chance(0.4) && { cost: dice.pick([5e11, 1e12 - 1, 1e-6]), relayCost: undefined }),
  }));
  const corner = () => {
    const { x, y, lon, lat } = dice.pick(field.sensors);
    return lon === undefined ? { x: x + 1, y: y - 2 } : { lon: lon + 1e-5, lat: lat - 2e-5 };
  };
  const group = () => ({ sensors: [...new Set(times(dice.whole(1, 4), anyId))], most: dice.pick([0, 1, 1, 1, 2]) });
  const wall = () => ({ points: [corner(), corner()], radio: dice.chance(0.5) });
  const walls = has.walls && !field.detections && !field.links ? times(2, wall) : [];
  const scenario = {
    ...field,
    epsilon: dice.pick([0.3, 0.5, field.epsilon]),
    sensors,
    targets: field.targets.map((target) => ({
      ...target,
      ...(["budget", "share"].includes(question) && { weight: dice.pick([0, 1, 1, 2, 3.25]) }),
    })),
    obstacles: walls.filter(({ points }) => JSON.stringify(points[0]) !== JSON.stringify(points[1])),
    ...(has.groups && { groups: times(dice.whole(1, count / 2), group) }),
    ...(question === "budget" && { budget: dice.pick([0, 1, 2, 3.5, count / 3]) }),
    ...(question === "share" && { coverShare: dice.pick([0.01, 0.2, 1 / 3, 0.5, 0.75, 1]) }),
    ...(question === "survive" && { survive: 1 }),
    ...anyLimits(seed, field, question === "survive"),
  };
  return withAnyCurveAndGround(seed, withAnySinkRadios(seed, scenario), 0.2);
}

/** Some fields get sinks with ranges of their own, and some need two sinks for each sensor. */
function withAnySinkRadios(seed: number, scenario) {
  const dice = new Dice(seed + 0.875e6);
  const { radioRange = 20, sinks, survive } = scenario;
  const hasBackups = sinks.length > 1 && !survive && dice.chance(0.3);
  const range = () => radioRange * dice.pick(hasBackups ? [1, 3, 9] : [0.6, 1, 2]);
  return {
    ...scenario,
    ...(hasBackups && { maxHops: 1, minSinks: 2 }),
    ...(dice.chance(hasBackups ? 0.8 : 0.2) && {
      sinkRange: range(),
      sinks: sinks.map((sink) => (dice.chance(0.5) ? { ...sink, radioRange: range() } : sink)),
    }),
  };
}

/** Half of the fields get none. */
function anyLimits(seed: number, { sensors, sinks, links }, survives: boolean) {
  const dice = new Dice(seed + 0.75e6);
  if (dice.chance(0.5)) return {};
  const leaves = dice.chance(0.5) && { leaves: sensors.filter(() => dice.chance(0.3)).map(({ id }) => id) };
  if (survives) return leaves;
  const hosts = times(dice.whole(0, 1 + sensors.length / 8), () => dice.pick(sensors));
  const further = hosts.map(({ x, y, z, lon, lat }, index) => ({ id: `site${index}`, x, y, z, lon, lat }));
  return {
    ...leaves,
    sinks: [...sinks, ...further].map((sink) => ({
      ...sink,
      ...(dice.chance(0.3) && { cost: dice.pick([0, 0.5, 4]), capacity: dice.whole(1, 3) }),
    })),
    ...(links && { links: [...links, ...hosts.map(({ id }, index) => [id, further[index].id])] }),
    ...(dice.chance(0.6) && { maxHops: dice.whole(1, 3) }),
    ...(dice.chance(0.5) && { sinkCost: dice.pick([0, 1, 2.5]) }),
    ...(dice.chance(0.5) && { sinkCapacity: dice.whole(1, 2 + sensors.length / 8) }),
  };
}

/** An earlier plan of any sensors in any roles. */
export function anyStart(seed: number, { sensors, sinks }) {
  const dice = new Dice(seed + 0.25e6);
  const active = sensors
    .filter(() => dice.chance(0.5))
    .map(({ id }) => ({
      id,
      role: dice.pick(["sense", "relay"]),
      next: dice.pick([...sensors, ...sinks, ...sinks]).id,
      heading: dice.between(0, 360),
    }));
  return { version: 1, status: "feasible", algorithm: "fast", cost: 0, lowerBound: null, targets: [], active };
}
