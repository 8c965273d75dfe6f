import {
  checkKeys,
  codeFor,
  idText,
  isRecord,
  markedMessage,
  type Path,
  ScenarioError,
  type Sensor,
  show,
  showPath,
  type Target,
} from "@wakeset/model";
import type { CheckedChange, Inventory } from "./inventory";
import { NONE, type Roster } from "./roster";

const KEYS = ["fail", "restore", "addSensors", "removeSensors", "addTargets", "removeTargets"] as const;
type Key = (typeof KEYS)[number];

/** Copies a change's lists and rows, so that the caller may reuse them while the change waits for its turn. */
export function copyChange(change: unknown): unknown {
  if (!isRecord(change)) return change;
  const copyList = (list: unknown): unknown =>
    Array.isArray(list) ? Array.from(list, (item) => (isRecord(item) ? { ...item } : item)) : list;
  return Object.fromEntries(Object.entries(change).map(([key, list]) => [key, copyList(list)]));
}

function listAt(change: Record<string, unknown>, key: Key, example: string): unknown[] {
  const list = change[key] ?? [];
  if (Array.isArray(list)) return list;
  throw new ScenarioError(`${key} is ${show(list)}. Give a list such as [${example}].`, {
    code: "invalid",
    path: [key],
  });
}

function idAt(path: Path, value: unknown): string {
  const id = idText(value);
  if (id !== null) return id;
  throw new ScenarioError(`${showPath(path)} is ${show(value)}. Give an id: some text or a number.`, {
    code: codeFor(value) === "missing" ? "missing" : "invalid",
    path,
  });
}

/** The ids in a list, each once. */
function idsIn(change: Record<string, unknown>, key: Key, noun: string, exists: (id: string) => boolean): Set<string> {
  const ids = listAt(change, key, '"a", "b"').map((value, index) => {
    const id = idAt([key, index], value);
    if (exists(id)) return id;
    throw new ScenarioError(
      `${key}[${index}]: there is no ${noun} with the id ${show(id)}. Correct the id, or leave it out.`,
      {
        code: "not-found",
        path: [key, index],
      },
    );
  });
  return new Set(ids);
}

/** The rows in a list, by id. `conflictOf` says why an id cannot be used, if it cannot. */
function rowsIn<Row>(
  change: Record<string, unknown>,
  key: Key,
  conflictOf: (id: string) => string | null,
): Map<string, Row> {
  const example = '{ "id": "a", "x": 1, "y": 2 }';
  const rows = new Map<string, Row>();
  listAt(change, key, example).forEach((row, index) => {
    if (!isRecord(row))
      throw new ScenarioError(`${key}[${index}] is ${show(row)}. Give an object such as ${example}.`, {
        code: "invalid",
        path: [key, index],
      });
    const path = [key, index, "id"];
    const id = idAt(path, row.id);
    const conflict = rows.has(id) ? "is already in this list. Give each its own" : conflictOf(id);
    if (conflict)
      throw new ScenarioError(`${key}[${index}]: the id ${show(id)} ${conflict}.`, { code: "duplicate-id", path });
    rows.set(id, row as Row);
  });
  return rows;
}

/** Checks a change's form and its ids. The values in the added rows are checked by `readAdditions`. */
export function checkChange(change: unknown, { sensors, targets, sinkNodes }: Inventory): CheckedChange {
  if (!isRecord(change))
    throw new ScenarioError(`The change is ${show(change)}. Give an object such as { "fail": ["a"] }.`, {
      code: "invalid",
      path: [],
    });
  checkKeys("key of a change", change, KEYS);
  const has = (roster: Roster<unknown>, id: string): boolean => roster.slotOf(id) !== NONE;
  const removedSensors = idsIn(change, "removeSensors", "sensor", (id) => has(sensors, id));
  const removedTargets = idsIn(change, "removeTargets", "target", (id) => has(targets, id));
  const keepsSensor = (id: string): boolean => has(sensors, id) && !removedSensors.has(id);
  const inUse = (list: Key): string => `is in use. Give another id, or name it in ${list} too to replace the old one`;
  const addedSensors = rowsIn<Sensor>(change, "addSensors", (id) => {
    if (sinkNodes.has(id)) return "is a sink's. Sensors and sinks need different ids";
    return keepsSensor(id) ? inUse("removeSensors") : null;
  });
  const addedTargets = rowsIn<Target>(change, "addTargets", (id) =>
    has(targets, id) && !removedTargets.has(id) ? inUse("removeTargets") : null,
  );
  const willExist = (id: string): boolean => keepsSensor(id) || addedSensors.has(id);
  const fail = idsIn(change, "fail", "sensor", willExist);
  const restore = idsIn(change, "restore", "sensor", willExist);
  listAt(change, "restore", "").forEach((id, index) => {
    if (fail.has(String(id)))
      throw new ScenarioError(`restore[${index}]: sensor ${show(id)} is in fail too. Leave it out of one list.`, {
        code: "conflict",
        path: ["restore", index],
      });
  });
  return {
    removeSensors: Array.from(removedSensors, (id) => sensors.slotOf(id)),
    removeTargets: Array.from(removedTargets, (id) => targets.slotOf(id)),
    addSensors: [...addedSensors.values()],
    addTargets: [...addedTargets.values()],
    fail: [...fail],
    restore: [...restore],
  };
}

/** Rewords an error about a scenario's row as an error about the change, if the row is one that the change adds. */
export function blameChange(error: unknown, firstAddedRow: { sensors: number; targets: number }): unknown {
  if (!(error instanceof ScenarioError)) return error;
  const lists = { sensors: "addSensors", targets: "addTargets" };
  const renamed = (table: unknown, row: unknown): [string, number] | null =>
    (table === "sensors" || table === "targets") && Number(row) >= firstAddedRow[table]
      ? [lists[table], Number(row) - firstAddedRow[table]]
      : null;
  const [table, row, ...rest] = error.path ?? [];
  const place = renamed(table, row);
  if (!place) return error;
  const message = markedMessage(error).replace(/\b(sensors|targets)\[(\d+)\]/g, (text, name, index) =>
    showPath(renamed(name, index) ?? [text]),
  );
  return new ScenarioError(message, { code: error.code, option: error.option, path: [...place, ...rest] });
}
