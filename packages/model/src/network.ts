import { option, ScenarioError, show } from "./errors";
import { idText } from "./ids";
import { LIMITS } from "./limits";
import { checkedList, unknownId } from "./measured";
import type { Group, Network } from "./problem";
import type { Rows } from "./rows";

export interface NetworkSettings {
  maxHops?: number;
  sinkCost?: number;
  sinkCapacity?: number;
  sinkRange?: number;
  minSinks?: number;
}

/** A sink's own keys are the user's unless their question is asked. */
export function sinkFields({ sinkCost, sinkCapacity, sinkRange }: NetworkSettings): string[] {
  const settings = { cost: sinkCost, capacity: sinkCapacity, radioRange: sinkRange };
  return Object.entries(settings).flatMap(([field, setting]) => (setting === undefined ? [] : field));
}

function readLeaves(value: unknown, sensors: Group): Uint8Array | null {
  const ids = checkedList(["leaves"], value ?? [], LIMITS.sensors, '"a", "b"');
  if (ids.length === 0) return null;
  const isLeaf = new Uint8Array(sensors.count);
  ids.forEach((id, index) => {
    const row = sensors.ids.rowOf(idText(id) ?? "");
    if (row < 0) throw unknownId(["leaves", index], "sensor", id);
    isLeaf[row] = 1;
  });
  return isLeaf;
}

export function readNetwork(
  scenario: Record<string, unknown>,
  settings: NetworkSettings,
  sensors: Group,
  sinks: Rows,
): Network {
  const { maxHops = Infinity, sinkCost, sinkCapacity, sinkRange, minSinks = null } = settings;
  const limit = (["maxHops", "sinkCost", "sinkCapacity"] as const).find((key) => settings[key] !== undefined);
  if (limit && scenario.survive === 1)
    throw new ScenarioError(
      `The scenario has both ${limit} ${show(settings[limit])} and survive, which cannot be asked together. Leave one out.`,
      { code: "conflict", path: [limit], option: limit },
    );
  if (minSinks !== null && minSinks > 1 && maxHops !== 1)
    throw new ScenarioError(
      `The scenario: minSinks is ${minSinks}, which counts direct links to sinks, so no sensor may forward. Give ${option("maxHops", 1)}, or leave ${option("minSinks")} out.`,
      { code: "conflict", path: ["minSinks"] },
    );
  return {
    maxHops,
    minSinks,
    sinkRange: sinkRange === undefined ? null : sinks.numbers("radioRange", sinkRange),
    leaves: readLeaves(scenario.leaves, sensors),
    sinkCost: sinkCost === undefined ? null : sinks.numbers("cost", sinkCost),
    sinkCapacity: sinkCapacity === undefined ? null : sinks.numbers("capacity", sinkCapacity),
  };
}
