// The columns that the files gain from a catalogue, from numbered sites and from the user's own tables.
import type { Labels, Located } from "../labels";
import type { TableEntry } from "./entries";
import type { Cell } from "./report";

export type Column<Row> = [name: string, cellOf: (row: Row) => Cell];

/** The names that a plan's own columns and properties may have. */
const OWN =
  "id role next x y z lon lat probability required covered reason best heading backedup load gateway hops new";

/** A kept column whose name is `taken`, in any case, gets "input_" in front. */
export function keptColumns(labels: Labels, taken: string[]): Column<Located>[] {
  return (labels.annotations.keep ?? []).map((name) => [
    taken.includes(name.toLowerCase()) ? `input_${name}` : name,
    (at): Cell => labels.keptOf(at, name),
  ]);
}

export function furtherColumns(labels: Labels): Column<TableEntry>[] {
  const { devices, numberSites } = labels.annotations;
  const ofDevices: Column<TableEntry>[] = [
    ["device", ({ device }): Cell => device],
    ["cost", ({ cost }): Cell => cost],
    ["site", (entry): Cell => (entry.role === "target" ? undefined : labels.siteOf(entry))],
  ];
  const number: Column<TableEntry> = [
    "number",
    ({ id, role }): Cell => (role === "sense" || role === "relay" ? Number(labels.numberOf(id)) : undefined),
  ];
  const own = [...(devices ? ofDevices : []), ...(numberSites && !labels.isOfNodes ? [number] : [])];
  return [...own, ...keptColumns(labels, [...OWN.split(" "), ...own.map(([name]) => name)])];
}
