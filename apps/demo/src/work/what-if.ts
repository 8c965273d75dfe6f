// What a plan achieves with no change to it, when a sensor fails or an assumption turns out wrong.
import { type Plan, type Scenario, solve } from "@wakeset/library";
import { assess } from "@wakeset/library/explain";
import { areaShareOf, validate, withRanges } from "@wakeset/library/page";
import { idAt, rowCount, tableOf } from "../site/table";

export interface Supposition {
  /** The id of a sensor that fails. */
  failed?: string;
  rangeScale?: number;
  /** Values in place of the scenario's. */
  change?: Partial<Scenario>;
}

export interface Consequence {
  /** The sensors that still work and have a route, and what they do for each target. Routes are given only for a failure. */
  plan: Plan;
  /** The share of the areas that is covered, measured as an answer's is. */
  areaShare?: number;
  /** The ids of the targets that the plan covered and now does not, and of the working sensors with no route. */
  lost: string[];
  cutOff: string[];
}

function withForces(scenario: Scenario, forceOf: (id: string, own: unknown) => unknown): Scenario {
  const table = tableOf(scenario.sensors);
  const force = Array.from({ length: rowCount(table) }, (_, row) =>
    forceOf(idAt(table, row), table.force?.[row] ?? null),
  );
  return { ...scenario, sensors: { ...table, force } as Scenario["sensors"] };
}

/** The next hop of each of these sensors, on routes through each other alone. Empty where the gateways have no room for them. */
async function hopsAmong(scenario: Scenario, start: Plan, ids: Set<string>): Promise<Map<string, string | null>> {
  const { budget: _budget, coverShare: _share, survive: _survive, minSinks: _minSinks, ...plain } = scenario;
  const used = start.sinks && new Set(start.sinks.map(({ id }) => id));
  const sinks = scenario.sinks.filter(({ id }) => scenario.sinkCost === undefined || used?.has(String(id)));
  const awake = withForces({ ...plain, sinks }, (id) => (ids.has(id) ? "on" : "off"));
  const routed = await solve(awake, { algorithm: "fast", start }).catch(() => undefined);
  return new Map(routed?.active.map(({ id, next }) => [id, next]));
}

export async function whatIf(
  given: Scenario,
  plan: Plan,
  { failed, rangeScale, change }: Supposition,
): Promise<Consequence> {
  const changed = { ...given, ...change };
  const scenario = failed === undefined ? changed : withForces(changed, (id, own) => (id === failed ? "off" : own));
  const { targets, active } = await assess(scenario, plan, { rangeScale });
  const working = plan.active.filter((_, at) => active[at].isConnected);
  const hops = failed === undefined ? undefined : await hopsAmong(scenario, plan, new Set(working.map(({ id }) => id)));
  const { certificate: _, ...rest } = plan;
  const left = {
    ...rest,
    active: working.map((entry) => ({ ...entry, next: hops?.get(entry.id) ?? null })),
    targets: targets.map((target, row) => ({
      ...target,
      required: Number(change?.epsilon ?? plan.targets[row].required),
    })),
  };
  const hasArea = Boolean(scenario.areas?.length) && !scenario.detections;
  return {
    plan: left,
    ...(hasArea && { areaShare: areaShareOf(withRanges(validate(scenario), rangeScale ?? 1), left) }),
    lost: targets.flatMap(({ id, covered }, row) => (!covered && plan.targets[row].covered ? id : [])),
    cutOff: active.flatMap(({ id, isConnected }) => (isConnected || id === failed ? [] : id)),
  };
}
