import { ScenarioError, show } from "./errors";
import { idText } from "./ids";
import { LIMITS } from "./limits";
import { checkedList, unknownId } from "./measured";
import type { Group, Network } from "./problem";
import type { Rows } from "./rows";

export interface NetworkSettings {
  maxHops?: number;
  sinkCost?: number;
  sinkCapacity?: number;
}

/** A sink's own keys are the user's unless their question is asked. */
export function sinkFields({ sinkCost, sinkCapacity }: NetworkSettings): string[] {
  return [...(sinkCost === undefined ? [] : ["cost"]), ...(sinkCapacity === undefined ? [] : ["capacity"])];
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
  const { maxHops = Infinity, sinkCost, sinkCapacity } = settings;
  const limit = (["maxHops", "sinkCost", "sinkCapacity"] as const).find((key) => settings[key] !== undefined);
  if (limit && scenario.survive === 1)
    throw new ScenarioError(
      `The scenario has both ${limit} ${show(settings[limit])} and survive, which cannot be asked together. Leave one out.`,
      { code: "conflict", path: [limit], option: limit },
    );
  return {
    maxHops,
    leaves: readLeaves(scenario.leaves, sensors),
    sinkCost: sinkCost === undefined ? null : sinks.numbers("cost", sinkCost),
    sinkCapacity: sinkCapacity === undefined ? null : sinks.numbers("capacity", sinkCapacity),
  };
}
