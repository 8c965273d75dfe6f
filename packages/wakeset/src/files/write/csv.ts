import type { Plan, Problem } from "@wakeset/model";
import Papa from "papaparse";
import { entriesOf, positionOf } from "./entries";

/** A spreadsheet would run a cell that starts so. It gets an apostrophe in front. */
const FORMULA = /^[=+\-@\t\r]/;

/** One row for each awake sensor, sink and target. */
export function planAsCsv(problem: Problem, plan: Plan): string {
  const places = problem.sensors.places ?? problem.targets.places;
  const axes = !places ? [] : places.globe ? ["lon", "lat"] : ["x", "y"];
  if (places?.globe ? places.globe.height : places?.z) axes.push("z");
  const rows = entriesOf(problem, plan).map((entry) => {
    const position = positionOf(entry);
    return [
      entry.id,
      entry.role,
      entry.next,
      ...axes.map((_, axis) => position[axis]),
      entry.probability,
      entry.required,
      entry.covered,
      entry.reason,
      entry.best,
    ];
  });
  const header = ["id", "role", "next", ...axes, "probability", "required", "covered", "reason", "best"];
  return `${Papa.unparse([header, ...rows], { escapeFormulae: FORMULA, newline: "\n" })}\n`;
}
