// What each device of a plan is for, and what would be lost without it.
import type { Section } from "@wakeset/files";
import { type Labels, MOST_NUMBERED } from "@wakeset/files/labels";
import { counted, type Plan } from "@wakeset/model";
import { forwardedBy } from "./figures";
import { failuresIfFew, type Installation } from "./installation";
import { listed } from "./lines";
import type { Zones } from "./zones";

/** A longer table would go unread, so a larger plan lists only those whose failure costs most. */
const [MOST_ROWS, ROWS_OF_LARGE_PLAN] = [150, 25];
const MOST_NAMED_TARGETS = 6;

function amountOf({ problem: { areas, targets } }: Labels, count: number): string {
  if (areas.length === 0) return counted(count, "target");
  const percent = (100 * count) / targets.count;
  return `${percent < 0.1 ? "under 0.1" : percent.toFixed(1)}% of the area`;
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
  if (areas.length > 0 || seen.length > MOST_NAMED_TARGETS) return amountOf(labels, seen.length) + whereOf(zones, seen);
  return listed(
    [...seen].sort((a, b) => a - b),
    (target) => targets.ids.at(target),
  );
}

export function purposesOf(labels: Labels, plan: Plan, installed: Installation, zones: Zones): Section[] {
  const { problem, isOfNodes, annotations, sinkNoun } = labels;
  const losses = failuresIfFew(installed);
  if (!losses) return [];
  const { connected } = installed;
  const forwarded = forwardedBy(plan).carried;
  const places = new Map(plan.active.map(({ id }, at) => [id, at]));
  const ofSensor = (id: string, node: number): string[] => {
    const [seen, carried] = [losses.detected[node], forwarded[places.get(id) ?? 0]];
    return [
      seen.length > 0 ? `${labels.isCertain ? "Covers" : "Helps to cover"} ${describe(labels, zones, seen)}.` : "",
      carried > 0 ? `Forwards for ${labels.counted(carried)}.` : "",
    ];
  };
  const sensors = (isOfNodes ? [] : connected).map((row, node) => {
    const id = problem.sensors.ids.at(row);
    const fallback =
      labels.keyOf({ group: problem.sensors, row }, "force") === "on"
        ? "Was required to be in the plan."
        : "Is a spare.";
    return { id, node, purpose: (): string => ofSensor(id, node).filter(Boolean).join(" ") || fallback };
  });
  const sinks = (plan.sinks ?? []).map(({ id, load }) => ({
    id,
    node: connected.length + installed.problem.sinks.ids.rowOf(id),
    purpose: (): string => (load > 0 ? `Serves ${labels.counted(load)}.` : "Backs up other gateways."),
  }));
  const lostBy = (node: number): number => (isOfNodes ? losses.routes : losses.targets)[node];
  const all = [...sensors, ...sinks];
  const shown =
    all.length > MOST_ROWS
      ? [...all].sort((a, b) => lostBy(b.node) - lostBy(a.node)).slice(0, ROWS_OF_LARGE_PLAN)
      : all;
  const isAnyLost = all.some(({ node }) => lostBy(node) > 0);
  const rows = shown.map(({ id, node, purpose }) => {
    const at = labels.find(id);
    const site = at && !(annotations.numberSites && at.group === problem.sensors) ? labels.siteOf(at) : "";
    const lost = !isAnyLost
      ? ""
      : lostBy(node) === 0
        ? "nothing"
        : isOfNodes
          ? labels.counted(lostBy(node))
          : amountOf(labels, lostBy(node));
    return [site && all.length > MOST_NUMBERED ? "" : labels.numberOf(id), site, purpose(), lost];
  });
  const noun = isOfNodes ? sinkNoun : sinks.length > 0 ? "device" : labels.noun;
  const reroutes =
    problem.sinks.count > 0
      ? `, once the rest have taken new routes${problem.network.sinkCapacity ? " and if the gateways have room" : ""}`
      : "";
  const cut =
    shown.length < all.length ? ` Of the ${counted(all.length, noun)}, these ${shown.length} matter most.` : "";
  const text = `${isAnyLost ? `The last column says what would be lost if that ${noun} alone` : `Nothing would be lost if any one ${noun}`} failed${reroutes}.${cut}`;
  const table = { header: ["No.", "Site", "Purpose", "Lost if it fails"], rows };
  return rows.length > 0 ? [{ title: `What each ${noun} is for`, text, table }] : [];
}
