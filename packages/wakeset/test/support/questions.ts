import { validate, valueAt } from "@wakeset/model";
import { Judge } from "./brute";
import { times } from "./fields";

/** Every valid choice of roles in a tiny scenario, with its cost, its drains and what it does for each target. */
export function allChoices(scenario) {
  const { gains, neighbours, problem, rows } = new Judge(scenario);
  const { sensors, sinks, targets, quotas } = problem;
  const routed = (awake) => {
    const reached = new Set(times(sinks.count, (sink) => sensors.count + sink));
    for (const node of reached) for (const other of neighbours[node]) if (awake.includes(other)) reached.add(other);
    return sinks.count === 0 || awake.every((row) => reached.has(row));
  };
  const covers = (sensing, target) =>
    sensing.reduce((sum, row) => sum + gains[target][row], 0) >= -Math.log1p(-valueAt(targets.epsilon, target)) - 1e-9;
  const without = (list, row) => list.filter((other) => other !== row);
  const roleSets = rows.reduce(
    (sets, row) => {
      const force = valueAt(sensors.force, row);
      const own =
        force > 0
          ? [2]
          : force < 0
            ? [0]
            : valueAt(sensors.relayCost, row) < valueAt(sensors.cost, row)
              ? [0, 1, 2]
              : [0, 2];
      return sets.flatMap((roles) => own.map((role) => [...roles, role]));
    },
    [[]],
  );
  return roleSets.flatMap((roles) => {
    const [awake, sensing] = [rows.filter((row) => roles[row] > 0), rows.filter((row) => roles[row] === 2)];
    if (!routed(awake) || quotas.some((quota) => quota.rows.filter((row) => roles[row]).length > quota.most)) return [];
    const drains = roles.map((role, row) => (role ? valueAt(role === 2 ? sensors.cost : sensors.relayCost, row) : 0));
    const isRobust = problem.survives && awake.every((row) => routed(without(awake, row)));
    const covered = times(targets.count, (target) => covers(sensing, target));
    const backedUp = covered.map(
      (is, target) => is && isRobust && sensing.every((row) => covers(without(sensing, row), target)),
    );
    return { cost: drains.reduce((a, b) => a + b, 0), drains, covered, backedUp, isRobust };
  });
}

export function weightOf(scenario, covered) {
  const { weight } = validate(scenario).targets;
  return covered.reduce((sum, is, target) => sum + (is ? valueAt(weight, target) : 0), 0);
}
