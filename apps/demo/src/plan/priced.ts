import { type ActiveSensor, type Plan, type Scenario, ScenarioError } from "@wakeset/library";
import { fileIn } from "../project/project";
import type { Site } from "../site/site";

/** How much of the question a plan answers. */
export function achievedBy({ weight, status, targets }: Plan): number {
  if (weight !== undefined) return weight;
  return status !== "infeasible"
    ? Infinity
    : targets.reduce((sum, own) => sum + Number(own.covered) + Number(own.backedUp ?? 0), 0);
}

export function costOfSensors(site: Site, entries: readonly ActiveSensor[]): number {
  return entries.reduce((sum, { id, role }) => {
    const row = site.rowOf("sensor", id);
    const cost = site.valueOf(row, "cost", 1);
    return sum + (role === "sense" ? cost : site.valueOf(row, "relayCost", cost));
  }, 0);
}

export function cheapestSensorIn(site: Site): number {
  let least = Infinity;
  for (let row = 0; row < site.count("sensor"); row++) least = Math.min(least, site.valueOf(row, "cost", 1));
  return least;
}

/** What a gateway costs the user, whether the solver or the user placed it. */
export function priceOfSink(site: Site, id: string): number {
  const row = site.rowOf("sink", id);
  return site.scenario.sinkCost === undefined
    ? 0
    : Number(site.tables.sink.cost?.[row] ?? site.scenario.sinkCost) + site.waivedAt(row);
}

/** Among sites that have prices, the default cost of 1 would make one that has none, or that the user adds, look nearly free. */
export function checkPrices(site: Site): void {
  const { project, reading, scenario } = site;
  const hasPrices = reading.accounts.some(({ table, columns }) => table === "sinks" && "cost" in columns);
  if (
    !hasPrices ||
    scenario.sinkCost === undefined ||
    project.settings.sinkCost !== undefined ||
    fileIn(project, "catalogue")
  )
    return;
  const added = project.edits.flatMap((edit) => (edit.type === "add" && edit.kind === "sink" ? edit.id : []));
  const unpriced = scenario.sinks.find(({ id, cost = null }) => cost === null || added.includes(String(id)));
  if (unpriced)
    throw new ScenarioError(
      `The other sites have prices, but "${unpriced.id}" has none. Give the cost of a gateway for every site without a price.`,
      { code: "missing", option: "sinkCost" },
    );
}

/**
 * The plan as it is paid for. The solver takes the gateways that the user placed as free, but they must be bought, so they
 * get their prices back. The bound stays as it is, which holds with or without them.
 */
export function asBought(
  site: Site,
  scenario: Scenario,
  plan: Plan,
): { scenario: Scenario; plan: Plan; placed: string[] } {
  const waivedFor = (id: unknown): number => site.waivedAt(site.rowOf("sink", String(id)));
  const placed = (plan.sinks ?? []).map(({ id }) => id).filter((id) => waivedFor(id) > 0);
  if (!site.tables.sink.waived) return { scenario, plan, placed };
  const extra = placed.reduce((sum, id) => sum + waivedFor(id), 0);
  const sinks = scenario.sinks.map((sink) =>
    waivedFor(sink.id) > 0 ? { ...sink, cost: (sink.cost ?? 0) + waivedFor(sink.id) } : sink,
  );
  const { certificate: _, ...rest } = plan;
  const status = extra > 0 && plan.status === "optimal" ? "feasible" : plan.status;
  return {
    scenario: { ...scenario, sinks },
    plan: { ...rest, status, cost: plan.cost + extra },
    placed,
  };
}
