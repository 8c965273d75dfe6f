import {
  type Group,
  nodeOf,
  type Plan,
  type Problem,
  ScenarioError,
  show,
  type TargetResult,
  valueAt,
} from "@wakeset/model";
import type { Labels } from "../labels";

/** One awake sensor, sink or target of a plan, with where it stands in the scenario. */
export interface Entry extends Partial<Omit<TargetResult, "id">> {
  id: string;
  role: "sense" | "relay" | "sink" | "target";
  next?: string | null;
  heading?: number;
  /** Of a sink, where the plan lists them. */
  load?: number;
  /** Whether it must be bought. A sink has this where sinks have a cost, and a sensor where the scenario says what is installed. */
  new?: boolean;
  /** Of an awake sensor, where the plan lists its sinks: the sink at which its route ends, and the route's length. */
  gateway?: string;
  hops?: number;
  /** With a catalogue. */
  device?: string;
  /** What it adds to the plan's cost. A node of a table of nodes has none, and nor has a sink that is no candidate. */
  cost?: number;
  group: Group;
  row: number;
}

/** A row of a table, which also lists the nodes that the plan leaves out. */
export interface TableEntry extends Omit<Entry, "role"> {
  role: Entry["role"] | "unserved";
}

function misfit(what: string, id: string): ScenarioError {
  return new ScenarioError(
    `The plan's ${what} ${show(id)} is not in the scenario. Give the scenario that the plan was made for.`,
    { code: "not-found" },
  );
}

export function locate(problem: Problem, id: string): Pick<Entry, "group" | "row"> {
  const { sensors, sinks } = problem;
  const node = nodeOf(problem, id);
  if (node < 0) throw misfit("sensor", id);
  return node < sensors.count ? { group: sensors, row: node } : { group: sinks, row: node - sensors.count };
}

/** Candidates that are not used are no part of the network. */
function sinkEntries(labels: Labels, plan: Pick<Plan, "sinks">): Entry[] {
  const { problem } = labels;
  const { sinks, network } = problem;
  const loads = new Map(plan.sinks?.map(({ id, load }) => [id, load]));
  const isShown = (row: number): boolean => !plan.sinks || !network.sinkCost?.[row] || loads.has(sinks.ids.at(row));
  return Array.from({ length: sinks.count }, (_, row) => row)
    .filter(isShown)
    .map((row): Entry => {
      const id = sinks.ids.at(row);
      const use = plan.sinks && { load: loads.get(id) ?? 0, ...(network.sinkCost && { new: labels.isNewSink(row) }) };
      const at = { group: sinks, row };
      return { id, role: "sink", ...use, device: labels.deviceOf(at), cost: network.sinkCost?.[row], ...at };
    });
}

/** Follows each route to its sink. A route that is broken or runs in a loop gets no gateway. */
function addGateways({ sensors }: Problem, awake: Entry[]): void {
  const entryOf = new Array<Entry | undefined>(sensors.count);
  const isWalked = new Uint8Array(sensors.count);
  for (const entry of awake) entryOf[entry.row] = entry;
  const after = ({ next }: Entry): Entry | undefined => entryOf[sensors.ids.rowOf(next ?? "")];
  for (const first of awake) {
    const walked: Entry[] = [];
    for (let entry: Entry | undefined = first; entry && !isWalked[entry.row]; entry = after(entry)) {
      isWalked[entry.row] = 1;
      walked.push(entry);
    }
    for (const entry of walked.reverse()) {
      const { gateway, hops = 0 } = after(entry) ?? { gateway: entry.next ?? undefined };
      if (gateway !== undefined) Object.assign(entry, { gateway, hops: hops + 1 });
    }
  }
}

export function entriesOf(labels: Labels, plan: Pick<Plan, "active" | "targets" | "sinks">): Entry[] {
  const { problem, scenario } = labels;
  const { sensors, targets } = problem;
  const stranger = plan.targets.find(({ id }) => targets.ids.rowOf(id) < 0);
  if (stranger) throw misfit("target", stranger.id);
  const installed = labels.isOfNodes ? undefined : labels.installed;
  const awake = labels.inOrder(plan.active).map(({ id, role, next, heading }): Entry => {
    const at = locate(problem, id);
    const cost = labels.isOfNodes ? undefined : valueAt(role === "sense" ? sensors.cost : sensors.relayCost, at.row);
    return {
      id,
      role,
      next,
      heading,
      ...(installed && { new: !installed.has(id) }),
      device: labels.deviceOf(at),
      cost,
      ...at,
    };
  });
  if (plan.sinks) addGateways(problem, awake);
  return [
    ...awake,
    ...sinkEntries(labels, plan),
    ...plan.targets.map(({ id, probability, required, covered, reason, best, backedUp }): Entry => {
      const row = targets.ids.rowOf(id);
      // Where no epsilon is given, the plan holds a stand-in that means nothing to a reader.
      const isAsked = (scenario.epsilon ?? labels.keyOf({ group: targets, row }, "epsilon")) !== undefined;
      return {
        id,
        role: "target",
        probability,
        required: isAsked ? required : undefined,
        covered,
        reason,
        best,
        backedUp,
        group: targets,
        row,
      };
    }),
  ];
}

/** For a table of nodes, those that are turned off, so that a table of the plan still has every node. */
export function unservedEntries({ isOfNodes, problem: { sensors } }: Labels): TableEntry[] {
  if (!isOfNodes) return [];
  return Array.from({ length: sensors.count }, (_, row) => row)
    .filter((row) => valueAt(sensors.force, row) < 0)
    .map((row) => ({ id: sensors.ids.at(row), role: "unserved", group: sensors, row }));
}

/** The coordinates as the user gave them; none where the group has no places. */
export function positionOf({ group: { places }, row }: Pick<Entry, "group" | "row">): number[] {
  if (!places) return [];
  const [across, down, up] = places.globe
    ? [places.globe.lon, places.globe.lat, places.globe.height]
    : [places.x, places.y, places.z];
  return up ? [across[row], down[row], up[row]] : [across[row], down[row]];
}
