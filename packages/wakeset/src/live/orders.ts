// Orders for callers that hold whole plans. A planner gathers the same orders as it goes, in `LivePlan`.
import type { ActiveSensor, Plan } from "@wakeset/model";
import type { Orders } from "./api";

/** A plan, or one shift of a schedule. Its targets need only include those that are not covered. */
export type NetworkState = Pick<Plan, "active" | "targets" | "sinks" | "cost">;

export function isSameEntry(a: ActiveSensor | undefined, b: ActiveSensor): boolean {
  return a?.role === b.role && a.next === b.next && a.heading === b.heading;
}

function uncoveredIn({ targets }: NetworkState): Set<string> {
  return new Set(targets.filter(({ covered }) => !covered).map(({ id }) => id));
}

/** The orders that lead from one state to another. A target that no longer exists is not reported as regained. */
export function ordersBetween(before: NetworkState, after: NetworkState, exists: (target: string) => boolean): Orders {
  const earlier = new Map(before.active.map((entry) => [entry.id, entry]));
  const awake = new Set(after.active.map(({ id }) => id));
  const [missedBefore, missedAfter] = [uncoveredIn(before), uncoveredIn(after)];
  return {
    active: after.active.filter((entry) => !isSameEntry(earlier.get(entry.id), entry)),
    inactive: [...earlier.keys()].filter((id) => !awake.has(id)),
    lost: [...missedAfter].filter((id) => !missedBefore.has(id)),
    regained: [...missedBefore].filter((id) => !missedAfter.has(id) && exists(id)),
    cost: after.cost,
  };
}

/** The awake sensors once the orders are carried out. Those that were ordered come last. */
export function activeAfter(before: readonly ActiveSensor[], { active, inactive }: Orders): ActiveSensor[] {
  const changed = new Set([...inactive, ...active.map(({ id }) => id)]);
  return before.filter(({ id }) => !changed.has(id)).concat(active);
}
