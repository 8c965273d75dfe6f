// What each device of a plan is for, and what would be lost without it.
import type { Section, Shading } from "@wakeset/files";
import { type Labels, MOST_NUMBERED } from "@wakeset/files/labels";
import { counted, Ids, type Plan, valueAt } from "@wakeset/model";
import { forwardedBy } from "./figures";
import { type Failures, failuresIfFew, Installation } from "./installation";
import { figure } from "./words";
import type { Zones } from "./zones";

/** A longer table would go unread, so a larger plan lists only those whose failure costs most. */
const [MOST_ROWS, ROWS_OF_LARGE_PLAN] = [150, 25];
const MOST_NAMED_TARGETS = 6;

/** The points by which purposes and losses are measured. */
interface Measure extends Failures {
  zones: Zones;
}

/** An area is measured on the same fine grid as its coverage, since its targets miss what lies between them. */
function measureOfArea({ problem, scenario }: Labels, plan: Plan, { names }: Zones, shading: Shading): Measure {
  const { places, required, ends, probability } = shading;
  const { length: count } = probability;
  const targets = { count, ids: new Ids(count, null), places, epsilon: required, weight: 1 };
  const ofRow = ends.flatMap((end, at) =>
    new Array<string | undefined>(end - (ends[at - 1] ?? 0)).fill(scenario.areas?.[at].id?.toString()),
  );
  return { ...new Installation({ ...problem, targets }, plan).failures(), zones: { names, ofRow } };
}

/** A number of targets or, where they stand for an area, their share of it. `isAny` says that the amount is above 0. */
function amountOf({ problem }: Labels, zones: Zones, count: number, isAny = count > 0): string {
  if (problem.areas.length === 0) return figure(count);
  const percent = (100 * count) / zones.ofRow.length;
  return isAny && percent < 0.1 ? "<0.1%" : `${percent.toFixed(1)}%`;
}

/** The one or two zones that hold most of some targets. */
function whereOf(zones: Zones, targets: number[]): string {
  const counts = new Map<string | undefined, number>();
  for (const target of targets) counts.set(zones.ofRow[target], 1 + (counts.get(zones.ofRow[target]) ?? 0));
  const ranked = [...counts].sort((a, b) => b[1] - a[1]);
  const main = ranked.slice(0, 3 * ranked[0][1] > 2 * targets.length ? 1 : 2);
  if (zones.names.length < 2 || main.some(([zone]) => zone === undefined)) return "";
  const held = main.reduce((sum, [, count]) => sum + count, 0);
  return `, ${held === targets.length ? "" : 2 * held > targets.length ? "mostly " : "partly "}in ${main.map(([zone]) => zone).join(" and ")}`;
}

function describe(labels: Labels, zones: Zones, seen: number[]): string {
  const { areas, targets } = labels.problem;
  if (areas.length > 0 || seen.length > MOST_NAMED_TARGETS)
    return `${amountOf(labels, zones, seen.length)} ${areas.length > 0 ? "of the area" : "targets"}${whereOf(zones, seen)}`;
  return [...seen]
    .sort((a, b) => a - b)
    .map((target) => targets.ids.at(target))
    .join(", ");
}

function purposeOfSensor(labels: Labels, zones: Zones, row: number, seen: number[], carried: number): string {
  const tasks = [
    seen.length > 0 && `${labels.isCertain ? "Covers" : "Helps to cover"} ${describe(labels, zones, seen)}.`,
    carried > 0 && `Forwards for ${labels.counted(carried)}.`,
  ].filter(Boolean);
  if (tasks.length > 0) return tasks.join(" ");
  return valueAt(labels.problem.sensors.force, row) > 0 ? "Was required to be in the plan." : "Is a spare.";
}

function introduce({ problem, isOfNodes, noun: ofSensor }: Labels, noun: string, isAnyLost: boolean): string {
  const what = problem.areas.length > 0 ? "how much of the area" : `how many ${isOfNodes ? ofSensor : "target"}s`;
  const loss = isAnyLost
    ? `The last column says ${what} would be lost if that ${noun} alone failed.`
    : `Nothing would be lost if any one ${noun} failed.`;
  const room = problem.network.sinkCapacity ? ", to any gateway, full or not" : "";
  return problem.sinks.count > 0 ? `${loss} That assumes that the network finds new routes${room}.` : loss;
}

export function purposesOf(
  labels: Labels,
  plan: Plan,
  installed: Installation,
  zones: Zones,
  shading: Shading | null,
): Section[] {
  const { isOfNodes, problem } = labels;
  const losses = failuresIfFew(installed);
  if (!losses) return [];
  const ofTargets: Measure = { ...losses, zones };
  const measure =
    problem.areas.length > 0 && shading?.probability.length ? measureOfArea(labels, plan, zones, shading) : ofTargets;
  const { connected, active } = installed;
  const { carried } = forwardedBy({ active });
  const lossOf = (node: number): { loss: number; isAny: boolean } => {
    const loss = (isOfNodes ? measure.routes : measure.targets)[node];
    return { loss, isAny: loss > 0 || losses.targets[node] > 0 };
  };
  const sensors = (isOfNodes ? [] : connected).map((row, node) => {
    // A sensor may be there for a target that lies outside the area.
    const own = measure.detected[node].length > 0 ? measure : ofTargets;
    return {
      ...{ id: active[node].id, ...lossOf(node) },
      purpose: (): string => purposeOfSensor(labels, own.zones, row, own.detected[node], carried[node]),
    };
  });
  const gateways = (plan.sinks ?? []).map(({ id, load }) => ({
    ...{ id, ...lossOf(connected.length + installed.problem.sinks.ids.rowOf(id)) },
    purpose: (): string => (load > 0 ? `Serves ${labels.counted(load)}.` : "Backs up other gateways."),
  }));
  const all = [...labels.inOrder(sensors), ...gateways];
  if (all.length === 0) return [];
  const shown = all.length > MOST_ROWS ? all.sort((a, b) => b.loss - a.loss).slice(0, ROWS_OF_LARGE_PLAN) : all;
  const isAnyLost = all.some(({ isAny }) => isAny);
  const rows = shown.map(({ id, loss, isAny, purpose }) => {
    const at = labels.find(id);
    const site = at && labels.givenNameOf(at);
    const number = site && all.length > MOST_NUMBERED ? "" : labels.numberOf(id);
    return [number, site, purpose(), isAnyLost ? amountOf(labels, measure.zones, loss, isAny) : ""];
  });
  const noun = isOfNodes ? labels.sinkNoun : gateways.length > 0 ? "device" : labels.noun;
  const cut = shown === all ? "" : ` Of the ${counted(all.length, noun)}, these ${shown.length} matter most.`;
  const table = { header: ["No.", "Site", "Purpose", "Lost if it fails"], rows };
  return [{ title: `What each ${noun} is for`, text: introduce(labels, noun, isAnyLost) + cut, table }];
}
