import { idText, isRecord, ScenarioError } from "@wakeset/model";
import { isKept } from "../annotations";
import { rowsOf } from "./sinks";
import type { Values } from "./values";

/** What a table of nodes says of a gateway at each. */
const OF_GATEWAY = ["cost", "capacity"];
const PLACE = ["x", "y", "lon", "lat", "z", "height"];

function idsIn(values: Record<string, Values>): string[] {
  return Array.from(Object.values(values)[0] ?? [], (_, row) => idText(values.id?.[row]) ?? String(row));
}

export function gatewayName(nodeId: unknown): string {
  return `${String(nodeId)}-gateway`;
}

function hostedAt(row: Record<string, unknown>): Record<string, unknown> {
  return {
    id: gatewayName(row.id),
    ...Object.fromEntries([...PLACE, ...OF_GATEWAY].flatMap((key) => (key in row ? [[key, row[key]]] : []))),
    ...Object.fromEntries(Object.entries(row).filter(([key]) => isKept(key))),
  };
}

/**
 * Adds gateways that stand already to the candidates, at no cost. One that has a candidate's id is that candidate, and
 * one that has a sensor's id stands at that sensor. Values in its own row come first.
 */
export function withOwned(candidates: unknown[], owned: Record<string, unknown>[], sensors: unknown): unknown[] {
  const hosts = new Map(rowsOf(sensors).map((row) => [idText(row.id), row]));
  const positions = new Map(candidates.map((sink, at) => [isRecord(sink) ? idText(sink.id) : null, at]));
  const sinks = [...candidates];
  for (const gateway of owned) {
    const host = hosts.get(idText(gateway.id));
    const id = host ? gatewayName(host.id) : String(gateway.id);
    const at = positions.get(id) ?? sinks.length;
    // A second row with this id is added as it is, so that validation names the repeat.
    positions.delete(id);
    sinks[at] = { ...(host && hostedAt(host)), ...(sinks[at] as object), ...gateway, id, cost: 0 };
  }
  return sinks;
}

/** Takes the column of leaves out of the sensors' values, and returns their ids. */
export function takeLeaves(values: Record<string, Values>): string[] {
  const leaves = idsIn(values).filter((_, row) => values.leaf[row]);
  delete values.leaf;
  return leaves;
}

/** A candidate sink at each node's place. With measured links it hears that node, and all that the node hears. */
export function gatewaysAt(values: Record<string, Values>, draft: Record<string, unknown>): Record<string, unknown>[] {
  const taken = new Set(idsIn(values));
  const clash = [...taken].find((id) => taken.has(gatewayName(id)));
  if (clash !== undefined)
    throw new ScenarioError(
      `The gateway at ${clash} would be called ${gatewayName(clash)}, as a node is. Rename that node.`,
      { code: "duplicate-id" },
    );
  if (Array.isArray(draft.links)) {
    const links = draft.links as string[][];
    const heard = links
      .flatMap(([a, b]) => [
        [a, b],
        [b, a],
      ])
      .concat([...taken].map((id) => [id, id]));
    draft.links = links.concat(heard.flatMap(([node, host]) => (taken.has(host) ? [[node, gatewayName(host)]] : [])));
  }
  return rowsOf(values).map(hostedAt);
}

/** The nodes as sensors that are awake and free, but for any that are marked off. */
export function asAwakeSensors(values: Record<string, Values>): Record<string, Values> {
  const own = Object.entries(values).filter(([key]) => ![...OF_GATEWAY, "relayCost"].includes(key));
  return { ...Object.fromEntries(own), force: idsIn(values).map((_, row) => values.force?.[row] ?? "on") };
}
