import {
  forEachRow,
  type Group,
  isRecord,
  type Problem,
  type Scenario,
  type Sensor,
  type Steps,
  type Target,
} from "@wakeset/model";
import { NONE, Roster } from "./roster";
import type { UndoLog } from "./undo-log";

/** A scenario without its sensors and targets. */
export type Settings = Omit<Scenario, "sensors" | "targets">;

/** A change that has been checked. The sensors and targets that exist already are named by their slots. */
export interface CheckedChange {
  removeSensors: number[];
  removeTargets: number[];
  addSensors: Sensor[];
  addTargets: Target[];
  /** These are ids, as they may name sensors that the same change adds. */
  fail: string[];
  restore: string[];
}

/** What a change did, by slot. */
export interface Effects {
  /** The sensors that can no longer be used, because they failed or were removed. */
  withdrawn: number[];
  restored: number[];
  addedSensors: number[];
  addedTargets: number[];
  removedTargets: number[];
}

/** Copies lists and plain objects at every depth. A user's own keys may hold anything else, which is shared. */
function deepCopy<Value>(value: Value, depth = 0): Value {
  // The deepest value that a scenario defines is a coordinate of a ring of an area. A user's keys may be circular.
  if (depth > 5) return value;
  if (Array.isArray(value)) return value.map((item) => deepCopy(item, depth + 1)) as Value;
  if (ArrayBuffer.isView(value)) return structuredClone(value);
  if (!isRecord(value) || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, deepCopy(item, depth + 1)])) as Value;
}

/** Like `deepCopy`. A list such as the detections may have millions of items. */
function* copyInSteps(settings: Settings): Steps<Settings> {
  const copy: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(settings)) {
    const items: unknown[] = [];
    if (Array.isArray(value)) yield* forEachRow(value.length, (index) => items.push(deepCopy(value[index], 2)));
    copy[key] = Array.isArray(value) ? items : deepCopy(value, 1);
  }
  return copy as Settings;
}

/** Returns what copies a row of a table. Every row gets an id, since a position no longer names a row once others are removed. */
function rowCopier<Row extends Sensor | Target>(
  table: readonly Row[] | object,
  { count, ids }: Group,
): (index: number) => Row {
  if (Array.isArray(table)) return (index) => ({ ...table[index], id: table[index].id ?? ids.at(index) });
  const columns = Object.entries(table).filter(([, column]) => typeof column === "object" && column?.length === count);
  return (index) => {
    const row: Record<string, unknown> = { id: ids.at(index) };
    for (const [key, column] of columns) if ((column[index] ?? null) !== null) row[key] = column[index];
    return row as Row;
  };
}

/** The scenario with every change so far. Sinks and sensors share one series of slots, *nodes*, with the sinks first. */
export class Inventory {
  readonly sensors: Roster<Sensor>;
  readonly targets: Roster<Target>;
  readonly sinkCount: number;
  readonly sinkNodes: Map<string, number>;

  private constructor(
    readonly settings: Settings,
    sinks: Group,
    private readonly log: UndoLog,
  ) {
    const sinkIds = Array.from({ length: sinks.count }, (_, sink) => sinks.ids.at(sink));
    this.sensors = new Roster(sinkIds);
    this.targets = new Roster();
    this.sinkCount = sinkIds.length;
    this.sinkNodes = new Map(sinkIds.map((id, node) => [id, node]));
  }

  static *of({ sensors, targets, ...settings }: Scenario, problem: Problem, log: UndoLog): Steps<Inventory> {
    const inventory = new Inventory(yield* copyInSteps(settings), problem.sinks, log);
    yield* inventory.sensors.fill(problem.sensors, rowCopier<Sensor>(sensors, problem.sensors));
    yield* inventory.targets.fill(problem.targets, rowCopier<Target>(targets, problem.targets));
    return inventory;
  }

  apply(change: CheckedChange): Effects {
    const { sensors, targets } = this;
    for (const slot of change.removeSensors) sensors.remove(slot);
    for (const slot of change.removeTargets) targets.remove(slot);
    const addedSensors = change.addSensors.map((row) => sensors.add(String(row.id), row));
    const addedTargets = change.addTargets.map((row) => targets.add(String(row.id), row));
    const setOff = (ids: string[], isOff: boolean): number[] =>
      ids.map((id) => sensors.slotOf(id)).filter((slot) => this.setOff(slot, isOff) && !sensors.isArriving(slot));
    return {
      withdrawn: [...change.removeSensors, ...setOff(change.fail, true)],
      restored: setOff(change.restore, false),
      addedSensors,
      addedTargets,
      removedTargets: change.removeTargets,
    };
  }

  /** Returns false if the sensor was already in that state. */
  private setOff(slot: number, isOff: boolean): boolean {
    const { rows } = this.sensors;
    const before = rows[slot];
    const { force, ...unforced } = before as Sensor;
    if ((force === "off") === isOff) return false;
    rows[slot] = isOff ? { ...unforced, force: "off" } : unforced;
    this.log.record(() => (rows[slot] = before));
    return true;
  }

  /** Whether a sensor is in the scenario and has not failed. */
  isUsable(node: number): boolean {
    return !this.sensors.isLeaving(node) && this.sensors.rows[node]?.force !== "off";
  }

  /** The scenario with these sensors and targets, sharing its objects with this inventory. */
  view(sensorSlots = this.sensors.list(), targetSlots = this.targets.list()): Scenario {
    const { groups, leaves, detections, links } = this.settings;
    const isOriginal = (roster: Roster<unknown>, id: string | number): boolean =>
      (roster.origins[roster.slotOf(String(id))] ?? NONE) !== NONE;
    let shown: Set<number> | undefined;
    const hasSensor = (id: string | number): boolean =>
      isOriginal(this.sensors, id) && (shown ??= new Set(sensorSlots)).has(this.sensors.slotOf(String(id)));
    const hasNode = (id: string | number): boolean => this.sinkNodes.has(String(id)) || hasSensor(id);
    return {
      ...this.settings,
      sensors: sensorSlots.map((slot) => this.sensors.rows[slot] as Sensor),
      targets: targetSlots.map((slot) => this.targets.rows[slot] as Target),
      ...(groups && { groups: groups.map((group) => ({ ...group, sensors: group.sensors.filter(hasSensor) })) }),
      ...(leaves && { leaves: leaves.filter(hasSensor) }),
      ...(links && { links: links.filter((link) => link.every(hasNode)) }),
      ...(detections && {
        detections: detections.filter(({ sensor, target }) => hasSensor(sensor) && isOriginal(this.targets, target)),
      }),
    };
  }

  /** The scenario, as a copy that the caller may change. */
  copy(): Scenario {
    const { sensors, targets, ...settings } = this.view();
    const copyRows = <Row>(rows: unknown): Row[] => (rows as Row[]).map((row) => ({ ...row }));
    return { ...deepCopy(settings), sensors: copyRows<Sensor>(sensors), targets: copyRows<Target>(targets) };
  }

  commit(): void {
    this.sensors.commit();
    this.targets.commit();
  }

  rollBack(): void {
    this.sensors.rollBack();
    this.targets.rollBack();
  }
}
