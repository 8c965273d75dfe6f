import { Ids, type Places, type Problem, type Quota, RELAY, SENSE, valueAt } from "@wakeset/model";
import { type Draft, emptyDraft } from "../engine";
import { NONE } from "../roster";
import { cropGround } from "./obstacles";
import type { State } from "./state";
import type { Window } from "./window";

/** The core reads no ids. */
const NO_IDS = new Ids(0, null);

/** The groups of the free sensors, each with the room that the rest of the plan leaves it. */
function quotasOf({ memberships }: State, window: Window): Quota[] {
  if (!memberships.hasGroups) return [];
  const quotas = new Map<number, Quota>();
  for (let row = 0; row < window.freeCount; row++) {
    for (const group of memberships.groupsOf(window.sensors[row])) {
      const quota = quotas.get(group) ?? { rows: [], most: memberships.roomIn(group) };
      quotas.set(group, quota);
      quota.rows.push(row);
    }
  }
  for (const node of window.loose) {
    for (const group of memberships.groupsOf(node)) {
      const quota = quotas.get(group);
      if (quota) quota.most++;
    }
  }
  return [...quotas.values()].filter(({ rows, most }) => most < rows.length);
}

function networkOf({ site, live, memberships }: State, window: Window, sinks: number[]): Problem["network"] {
  const { network } = site.rules;
  const bySink = (column: Float64Array | null): Float64Array | null =>
    column && Float64Array.from(sinks, (sink) => column[sink]);
  // A sink that the rest of the plan uses is paid for already. So is a stand-in, which the repair cannot use.
  const isPaid = (sink: number): boolean => !window.rowOf.has(sink) || (live.isInUse(sink) && !window.loose.has(sink));
  return {
    ...network,
    leaves: network.leaves && Uint8Array.from(window.sensors, (node) => Number(memberships.isLeaf(node))),
    sinkCost: bySink(network.sinkCost)?.map((cost, index) => (isPaid(sinks[index]) ? 0 : cost)) ?? null,
    sinkCapacity: bySink(network.sinkCapacity),
    sinkRange: bySink(network.sinkRange),
  };
}

/** Held sensors are not forced, as their notes say what they do, and they face the way that the plan aims them. */
function settleHeld({ live }: State, window: Window, sensors: Problem["sensors"]): void {
  const { count, force, heading, fov } = sensors;
  if (force !== 0)
    sensors.force = new Float64Array(count).map((_, row) => (row < window.freeCount ? valueAt(force, row) : 0));
  if (fov === 360) return;
  sensors.heading = new Float64Array(count).map((_, row) => {
    const own = valueAt(heading, row);
    return row < window.freeCount || Number.isFinite(own) ? own : live.duties[window.sensors[row]]?.heading || 0;
  });
}

/**
 * A window as a problem for the core. If the field has sinks but none is near, the problem gets a stand-in at the place
 * of a sensor, since the core makes no links for a problem without sinks.
 */
export function problemOf(state: State, window: Window): Problem {
  const { site, inventory } = state;
  const { rules } = site;
  const hasHeights = site.sensors.hasHeights || site.targets.hasHeights || site.sinks.hasHeights;
  const sensors = site.sensors.select(window.sensors, NO_IDS, hasHeights);
  const targets = site.targets.select(window.targets, NO_IDS, hasHeights);
  const needsStandIn = inventory.sinkCount > 0 && window.sinks.length === 0 && sensors.count > 0;
  const sinks = needsStandIn
    ? { count: 1, ids: NO_IDS, places: site.sensors.placesAt(window.sensors.slice(0, 1), hasHeights) }
    : site.sinks.select(window.sinks, NO_IDS, hasHeights);
  settleHeld(state, window, sensors);
  const places = [sensors.places, targets.places, sinks.places] as Places[];
  const { radioRange } = sensors;
  return {
    ...rules,
    sensors,
    targets,
    sinks,
    radioRange:
      typeof radioRange === "number" ? radioRange : radioRange.reduce((a, b) => Math.max(a, b), Number.MIN_VALUE),
    quotas: quotasOf(state, window),
    network: networkOf(state, window, needsStandIn ? [0] : window.sinks),
    walls: site.walls && site.walls.among(places),
    ground: rules.ground && cropGround(rules.ground, places),
  };
}

/** The live plan in a window. A hop that leaves the window is left out. */
export function draftIn({ live }: State, window: Window, problem: Problem): Draft {
  const draft = emptyDraft(problem);
  window.sensors.forEach((node, row) => {
    const duty = live.duties[node];
    if (!duty) return;
    draft.roles[row] = duty.senses ? SENSE : RELAY;
    draft.headings[row] = duty.heading || 0;
    draft.nextNodes[row] = window.rowOf.get(duty.next) ?? NONE;
  });
  window.sinks.forEach((sink, index) => (draft.roles[window.sensors.length + index] = live.isInUse(sink) ? SENSE : 0));
  return draft;
}
