import type { ActiveSensor, Orders, Plan } from "@wakeset/library";
import type { Changes } from "../project/project";

/** A plan, or one shift of a schedule, which lists only the targets that it does not cover. */
export type State = Pick<Plan, "active" | "targets" | "sinks" | "cost">;

function uncoveredIn({ targets }: State): Set<string> {
  return new Set(targets.filter(({ covered }) => !covered).map(({ id }) => id));
}

/** The orders that a planner would give, for changes that it does not take, such as a wall or a gateway. */
export function ordersBetween(before: State, after: State, exists: (target: string) => boolean): Orders {
  const earlier = new Map(before.active.map((entry) => [entry.id, entry]));
  const awake = new Set(after.active.map(({ id }) => id));
  const isSame = ({ id, role, next, heading }: ActiveSensor): boolean => {
    const old = earlier.get(id);
    return old?.role === role && old.next === next && old.heading === heading;
  };
  const [missedBefore, missedAfter] = [uncoveredIn(before), uncoveredIn(after)];
  return {
    active: after.active.filter((entry) => !isSame(entry)),
    inactive: [...earlier.keys()].filter((id) => !awake.has(id)),
    lost: [...missedAfter].filter((id) => !missedBefore.has(id)),
    regained: [...missedBefore].filter((id) => !missedAfter.has(id) && exists(id)),
    cost: after.cost,
  };
}

export function changesOf(orders: Orders, before: State, after: State): Changes {
  const ordered = new Set(orders.active.map(({ id }) => id));
  const [old, now] = [before, after].map(({ sinks = [] }) => new Set(sinks.map(({ id }) => id)));
  return {
    orders,
    before: before.active.filter(({ id }) => ordered.has(id)),
    openedSinks: [...now].filter((id) => !old.has(id)),
    closedSinks: [...old].filter((id) => !now.has(id)),
  };
}
