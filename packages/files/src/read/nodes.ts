import { idText, ScenarioError } from "@wakeset/model";
import { rowsOf } from "./sinks";
import type { Values } from "./values";

/** What a table of nodes says of a gateway at each. */
const OF_GATEWAY = ["cost", "capacity"];
const PLACE = ["x", "y", "lon", "lat", "z", "height"];

function idsIn(values: Record<string, Values>): string[] {
  return Array.from(Object.values(values)[0] ?? [], (_, row) => idText(values.id?.[row]) ?? String(row));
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
  const nameOf = (id: unknown): string => `${String(id)}-gateway`;
  const clash = [...taken].find((id) => taken.has(nameOf(id)));
  if (clash !== undefined)
    throw new ScenarioError(
      `The gateway at ${clash} would be called ${nameOf(clash)}, as a node is. Rename that node.`,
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
    draft.links = links.concat(heard.flatMap(([node, host]) => (taken.has(host) ? [[node, nameOf(host)]] : [])));
  }
  return rowsOf(values).map((row) => ({
    id: nameOf(row.id),
    ...Object.fromEntries([...PLACE, ...OF_GATEWAY].flatMap((key) => (key in row ? [[key, row[key]]] : []))),
  }));
}

/** The nodes as sensors that are awake and free, but for any that are marked off. */
export function asAwakeSensors(values: Record<string, Values>): Record<string, Values> {
  const own = Object.entries(values).filter(([key]) => ![...OF_GATEWAY, "relayCost"].includes(key));
  return { ...Object.fromEntries(own), force: idsIn(values).map((_, row) => values.force?.[row] ?? "on") };
}
