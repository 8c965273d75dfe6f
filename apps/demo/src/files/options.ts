import type { ReadOptions } from "@wakeset/library/files";
import { type Example, type TableName, USUAL_POWER } from "../jobs";
import { byId } from "../page";
import type { Field } from "../project/field";
import type { Held } from "./list";

/** The settings on screen, as tables are to be read with them. */
export function settingsOf({ project, unit }: Field, held: Map<TableName, Held>, example: Example | null): ReadOptions {
  const { epsilon, alpha, pMin, curve, fov, heading, relayCost, budget, survive } = project.scenario;
  const { range, radioRange, maxHops, sinkCapacity, ground } = project.scenario;
  const { height, targetHeight, frequency, blocks } = ground ?? {};
  // Nodes alone cost nothing, which is no setting for a table of sensors.
  const cost = project.job === "gateways" ? undefined : project.scenario.cost;
  const withUnit = (value: number | undefined): string | undefined => (value === undefined ? value : value + unit);
  const ofSensing = !held.has("nodes") && {
    epsilon,
    alpha,
    pMin,
    curve,
    fov,
    heading,
    cost,
    relayCost,
    budget,
    survive,
  };
  const noSinks = !example && !held.has("sinks") && !held.has("nodes") && { sinks: [] };
  return {
    set: { ...example?.set, maxHops, sinkCapacity, ...ofSensing, ...noSinks },
    lengths: { range: withUnit(range), radioRange: withUnit(held.has("links") ? undefined : radioRange) },
    ground: held.has("ground") ? { height, targetHeight, frequency, blocks } : undefined,
    power: project.job === "life" && !example ? { current: String((project.power ?? USUAL_POWER).current) } : undefined,
  };
}

/** The user's corrections to how the files are read. */
export function readersOptions(held: Map<TableName, Held>, example: Example | null): ReadOptions {
  const text = (id: string): string | undefined => byId(id).value.trim() || undefined;
  const number = (id: string): number | undefined => byId(id).valueAsNumber || undefined;
  const pairs = (text("columns") ?? "").split(",").filter((pair) => pair.trim() !== "");
  const typed = Object.fromEntries(pairs.map((pair) => `${pair}=`.split("=").map((part) => part.trim())));
  return {
    sinkIds: [text("sink-id") ?? []].flat(),
    columns: Object.assign(typed, ...[...held.values()].map(({ columns }) => columns)),
    layers: Object.fromEntries([...held].flatMap(([table, { layer }]) => (layer ? [[table, layer]] : []))),
    skipIncomplete: byId("skip").checked,
    crs: text("crs") ?? example?.options?.crs,
    elevationUnit: text("elevation-unit"),
    leaves: text("leaves"),
    minLinkQuality: number("quality"),
    sensorSpacing: number("sensor-spacing"),
    targetSpacing: number("target-spacing"),
  };
}
