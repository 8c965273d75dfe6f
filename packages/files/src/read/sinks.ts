import { FIELDS, idText, isRecord, option, ScenarioError, show } from "@wakeset/model";
import { isKept } from "../annotations";

type Draft = Record<string, unknown>;

function isColumn(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

/** How many sensors, targets or sinks there are. What is neither rows nor columns has none. */
export function countOf(source: unknown): number {
  if (Array.isArray(source)) return source.length;
  return Object.values(isRecord(source) ? source : {}).find(isColumn)?.length ?? 0;
}

/** Sensors, targets or sinks as rows, each with its id. What is neither rows nor columns gives none. */
export function rowsOf(source: unknown): Draft[] {
  if (Array.isArray(source)) return source.filter(isRecord).map((row, index) => ({ ...row, id: row.id ?? `${index}` }));
  const columns = Object.entries(isRecord(source) ? source : {}).filter(
    (entry): entry is [string, ArrayLike<unknown>] => isColumn(entry[1]),
  );
  return Array.from({ length: columns[0]?.[1].length ?? 0 }, (_, index) => {
    const row: Draft = { id: `${index}` };
    for (const [field, values] of columns)
      if (values[index] !== null && values[index] !== undefined) row[field] = values[index];
    return row;
  });
}

/** Takes rows out of the sensors, in the form that they are in. Those that stay keep their ids. */
function takeSensors(draft: Draft, ids: Set<string | null>): Draft[] {
  const { sensors } = draft;
  if (!isRecord(sensors)) {
    if (!Array.isArray(sensors) || !sensors.every(isRecord)) return [];
    const rows = rowsOf(sensors);
    draft.sensors = rows.filter(({ id }) => !ids.has(idText(id)));
    return rows.filter(({ id }) => ids.has(idText(id)));
  }
  const count = countOf(sensors);
  const names = Array.from({ length: count }, (_, row) => (isColumn(sensors.id) ? sensors.id[row] : null) ?? `${row}`);
  const isTaken = names.map((id) => ids.has(idText(id)));
  const part = (taken: boolean): Draft =>
    Object.fromEntries(
      Object.entries({ ...sensors, id: names }).map(([field, values]) => [
        field,
        isColumn(values) ? (values as unknown[]).filter((_, row) => isTaken[row] === taken) : values,
      ]),
    );
  draft.sensors = part(false);
  return rowsOf(part(true));
}

/** Gives the draft these sinks in place of its own, and drops the measurements that no longer apply. */
export function replaceSinks(draft: Draft, given: unknown[], sensorIds: readonly string[]): void {
  const wanted = new Set<string | null>(sensorIds);
  const former = rowsOf(draft.sinks);
  const found = [
    ...former.filter(({ id }) => wanted.has(idText(id))),
    ...(wanted.size > 0 ? takeSensors(draft, wanted) : []),
  ];
  const unknown = sensorIds.find((id) => !found.some((row) => idText(row.id) === id));
  if (unknown !== undefined)
    throw new ScenarioError(
      `${option("sinkIds")}: no sensor has the id ${show(unknown)}. Give a sensor's id, or a place as in ${option("sinks", { x: 1, y: 2 })}.`,
      { code: "not-found", path: ["sinkIds", sensorIds.indexOf(unknown)] },
    );
  const sinks = [
    ...given,
    ...found.map((row) =>
      Object.fromEntries(
        Object.entries(row).filter(([key]) => FIELDS.sinks.includes(key) || key === "height" || isKept(key)),
      ),
    ),
  ];
  draft.sinks = sinks;

  const gone = new Set(former.map(({ id }) => idText(id)));
  for (const { id } of rowsOf(sinks)) gone.delete(idText(id));
  if (Array.isArray(draft.links))
    draft.links = draft.links.filter((link) => !Array.isArray(link) || !link.some((id) => gone.has(idText(id))));
  if (Array.isArray(draft.detections))
    draft.detections = draft.detections.filter((item) => !isRecord(item) || !wanted.has(idText(item.sensor)));
}
