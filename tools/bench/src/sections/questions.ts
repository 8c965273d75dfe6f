import { type Scenario, type SensorColumns, solve, tradeoff } from "wakeset";
import { words } from "wakeset/explain";
import { timed } from "../clock";
import { fieldOf } from "../fields";
import { figure, table, whole } from "../report";
import { rotatingField } from "../terrains";
import { runTrial } from "../trial";

export async function lifetime(): Promise<void> {
  const row = table("Schedules", "sensors", "one plan", "schedule", "bound", "shifts", "s", "process MB");
  for (const sensors of [1000, 10_000]) {
    const field = rotatingField(sensors);
    const { battery = [] } = field.sensors as SensorColumns;
    const onePlan = Math.min(...(await solve(field)).active.map(({ id }) => Number(battery[Number(id)])));
    const { life, coldMs, peakMb } = await runTrial({ sensors, options: {}, isSchedule: true, isColdOnly: true });
    row(whole(sensors), ...[onePlan, ...(life ?? []), coldMs / 1000, peakMb].map(figure));
  }
}

export async function questions(): Promise<void> {
  const row = table("Questions on 10,000 sensors", "question", "cost", "weight", "gap", "ms");
  const field = fieldOf(10_000, { side: 600, targets: 400 });
  const { cost } = await solve(field);
  const asked: Record<string, Partial<Scenario>> = {
    cheapest: {},
    "half the budget": { budget: Math.round(cost / 2) },
    surviving: { survive: 1 },
    "one of every two sensors": {
      groups: Array.from({ length: 5000 }, (_, pair) => ({ sensors: [`${2 * pair}`, `${2 * pair + 1}`], most: 1 })),
    },
    "aimed, with 90° of view": { heading: "any", fov: 90 },
  };
  for (const [name, change] of Object.entries(asked)) {
    const { value: plan, ms } = await timed(() => solve({ ...field, ...change }));
    const gap = plan.weight
      ? words.gap(plan.weightBound ?? 0, plan.weight)
      : words.gap(plan.cost, plan.lowerBound ?? 0);
    row(name, whole(plan.cost), plan.weight ? whole(plan.weight) : "", gap, figure(ms));
  }
  const curve = await timed(() => tradeoff(field));
  const afresh = await timed(async () => {
    for (const { budget } of curve.value) await solve({ ...field, budget });
  });
  row(`a tradeoff of ${curve.value.length} budgets`, "", "", "", figure(curve.ms));
  row("the same, each afresh", "", "", "", figure(afresh.ms));
}
