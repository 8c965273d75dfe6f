// What is known of the network in the field: whether there is one, and how it stood before its orders.
import type { ActiveSensor, Plan } from "@wakeset/library";
import type { Answer, Edit, OrderSet, Project, Reversal } from "./project";

export function isFailure({ type }: Edit): boolean {
  return type === "fail" || type === "restore";
}

/** The edits that the project's last answer does not take into account. */
export function newEditsOf({ edits, answer }: Project): Edit[] {
  return edits.slice(answer?.editCount);
}

/** Whether the network is deployed: the user marked the plan as installed, a sensor failed, or a schedule has run. */
export function isInField({ edits, isInstalled }: Project): boolean {
  return Boolean(isInstalled) || edits.some((edit) => isFailure(edit) || edit.type === "advance");
}

/** Once there is a list of orders, every answer adds to it, so that the list always leads to the plan on screen. */
export function givesOrders(project: Project): boolean {
  return Boolean(project.answer && (project.answer.orders ?? isInField(project)));
}

function reversed(plan: Plan, { active, added, lost, regained, sinks }: Reversal): Plan {
  const [changed, covered] = [new Set([...added, ...active.map(({ id }) => id)]), new Set(lost)];
  return {
    ...plan,
    active: [...plan.active.filter(({ id }) => !changed.has(id)), ...active],
    targets: [
      ...plan.targets.filter((target) => !target.covered && !covered.has(target.id)),
      ...regained.map((id) => ({ id, covered: false, probability: 0, required: 1 })),
    ],
    sinks,
    certificate: undefined,
  };
}

/**
 * The plan as it was before its last sets of orders, or undefined if one of them cannot be reversed. Only its sensors,
 * its gateways and its uncovered targets are rebuilt, so it serves as the start of a repair or of orders, and is never shown.
 */
export function planBefore(plan: Plan, sets: readonly OrderSet[]): Plan | undefined {
  return sets.reduceRight<Plan | undefined>(
    (later, { reversal }) => later && reversal && reversed(later, reversal),
    plan,
  );
}

/** The sets at the end of the list that all pass a test. */
export function lastSets(sets: readonly OrderSet[], test: (set: OrderSet) => unknown): OrderSet[] {
  return sets.slice(sets.findLastIndex((set) => !test(set)) + 1);
}

/** Undefined for a schedule. */
export function planIn({ result }: Answer): Plan | undefined {
  const parsed = JSON.parse(result) as Plan | object;
  return "active" in parsed ? parsed : undefined;
}

/** The ids of the sensors and gateways that stood before the list of orders. Undefined unless a plan is marked as installed. */
export function installedIn({ isInstalled, answer }: Project, plan: Plan | undefined): string[] | undefined {
  if (!isInstalled || !plan) return undefined;
  const { active = [], sinks = [] } = planBefore(plan, answer?.orders ?? []) ?? {};
  return [...active, ...sinks].map(({ id }) => id);
}

/** The sensors whose next hops lead to a gateway through each other alone. One with no next hop needs no route. */
export function stillRouted(entries: readonly ActiveSensor[], isGateway: (id: string) => boolean): ActiveSensor[] {
  const senders = new Map<string | null, ActiveSensor[]>();
  for (const entry of entries) if (!senders.get(entry.next)?.push(entry)) senders.set(entry.next, [entry]);
  const routed = entries.filter(({ next }) => next === null || isGateway(next));
  for (const { id } of routed) routed.push(...(senders.get(id) ?? []));
  return routed;
}
