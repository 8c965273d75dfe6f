import { type Group, nodeOf, type Plan, type Problem, ScenarioError, show, type TargetResult } from "@wakeset/model";

/** One awake sensor, sink or target of a plan, with where it stands in the scenario. */
export interface Entry extends Partial<Omit<TargetResult, "id">> {
  id: string;
  role: "sense" | "relay" | "sink" | "target";
  next?: string | null;
  heading?: number;
  /** Of a sink, where the plan lists them. */
  load?: number;
  group: Group;
  row: number;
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
function sinkEntries({ sinks, network }: Problem, plan: Pick<Plan, "sinks">): Entry[] {
  const loads = new Map(plan.sinks?.map(({ id, load }) => [id, load]));
  return Array.from({ length: sinks.count }, (_, row): Entry => {
    const id = sinks.ids.at(row);
    return { id, role: "sink", ...(plan.sinks && { load: loads.get(id) ?? 0 }), group: sinks, row };
  }).filter(({ row, load }) => load !== 0 || !network.sinkCost?.[row]);
}

export function entriesOf(problem: Problem, plan: Pick<Plan, "active" | "targets" | "sinks">): Entry[] {
  const { targets } = problem;
  const stranger = plan.targets.find(({ id }) => targets.ids.rowOf(id) < 0);
  if (stranger) throw misfit("target", stranger.id);
  return [
    ...plan.active.map(({ id, role, next, heading }): Entry => ({ id, role, next, heading, ...locate(problem, id) })),
    ...sinkEntries(problem, plan),
    ...plan.targets.map(({ id, probability, required, covered, reason, best, backedUp }): Entry => {
      return {
        id,
        role: "target",
        probability,
        required,
        covered,
        reason,
        best,
        backedUp,
        group: targets,
        row: targets.ids.rowOf(id),
      };
    }),
  ];
}

/** The coordinates as the user gave them; none where the group has no places. */
export function positionOf({ group: { places }, row }: Pick<Entry, "group" | "row">): number[] {
  if (!places) return [];
  const [across, down, up] = places.globe
    ? [places.globe.lon, places.globe.lat, places.globe.height]
    : [places.x, places.y, places.z];
  return up ? [across[row], down[row], up[row]] : [across[row], down[row]];
}
