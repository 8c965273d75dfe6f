import { hasAimed, type Plan } from "@wakeset/model";
import Papa from "papaparse";
import type { Labels } from "../labels";
import { furtherColumns } from "./columns";
import { positionOf, type TableEntry } from "./entries";
import type { Cell } from "./report";

/** A spreadsheet would run a cell that starts so. It gets an apostrophe in front. */
const FORMULA = /^[=+\-@\t\r]/;

/** Most text needs no escaping, and asking the library about every cell would take most of the time. */
export function cellOf(text: string | null | undefined): string {
  if (!text || /^\w[\w.:-]*$/.test(text)) return text ?? "";
  // Spreadsheets in other locales split at these.
  return Papa.unparse([[text]], { escapeFormulae: FORMULA, quotes: /[;\t]/.test(text) });
}

/** The same for a user's own cell, in which a negative number stays a number. */
export function ownCellOf(value: Cell): string {
  const text = String(value ?? "");
  return /^-\d+(\.\d+)?$/.test(text) ? text : cellOf(text);
}

/** One row for each awake sensor, sink and target. */
export function planAsCsv(labels: Labels, plan: Plan, entries: TableEntry[]): string {
  const { problem } = labels;
  const further = furtherColumns(labels);
  const places = problem.sensors.places ?? problem.targets.places;
  const axes = !places ? [] : places.globe ? ["lon", "lat"] : ["x", "y"];
  if (places?.globe ? places.globe.height : places?.z) axes.push("z");
  const extras = [
    ...(hasAimed(problem) ? (["heading"] as const) : []),
    ...(problem.survives ? (["backedUp"] as const) : []),
    ...(plan.sinks ? (["load", "gateway", "hops"] as const) : []),
    ...((plan.sinks && problem.network.sinkCost) || labels.installed ? (["new"] as const) : []),
  ];
  const header = [
    "id",
    "role",
    "next",
    ...axes,
    "probability",
    "required",
    "covered",
    "reason",
    "best",
    ...extras,
    ...further.map(([name]) => cellOf(name)),
  ];
  const rows = entries.map((entry) => {
    const { id, role, next, probability, required, covered, reason, best } = entry;
    const position = positionOf(entry);
    const place = axes.map((_, axis) => position[axis]);
    return [
      cellOf(id),
      cellOf(role),
      cellOf(next),
      ...place,
      probability,
      required,
      covered,
      cellOf(reason),
      best,
      ...extras.map((key) => (key === "gateway" ? cellOf(entry[key]) : entry[key])),
      ...further.map(([, valueOf]) => ownCellOf(valueOf(entry))),
    ].join();
  });
  return `${[header.join()].concat(rows).join("\n")}\n`;
}
