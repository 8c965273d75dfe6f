import type { ActiveSensor, Plan, PlanColumns, TargetResult } from "@wakeset/library";
import type { Field } from "./field";

function listActive(field: Field, { sensor, senses, next, heading }: PlanColumns["active"]): ActiveSensor[] {
  const { sensorCount } = field;
  const idOf = (node: number): string =>
    field.idOf(node < sensorCount ? { kind: "sensor", row: node } : { kind: "sink", row: node - sensorCount });
  return Array.from(sensor, (row, i) => ({
    id: idOf(row),
    role: senses[i] ? "sense" : "relay",
    next: next[i] < 0 ? null : idOf(next[i]),
    ...(heading && !Number.isNaN(heading[i]) && { heading: heading[i] }),
  }));
}

function listTargets(field: Field, columns: PlanColumns["targets"]): TargetResult[] {
  const results = Array.from(columns.probability, (probability, row): TargetResult => ({
    id: field.idOf({ kind: "target", row }),
    probability,
    required: columns.required[row],
    covered: columns.covered[row] === 1,
  }));
  for (const { target, ...why } of columns.uncoverable) Object.assign(results[target], why);
  columns.backedUp?.forEach((is, row) => (results[row].backedUp = is === 1));
  return results;
}

/** A worker hands over columns, since copying a large plan's objects takes longer than making them here. */
export function planOf(field: Field, columns: PlanColumns): Plan {
  return { ...columns, active: listActive(field, columns.active), targets: listTargets(field, columns.targets) };
}
