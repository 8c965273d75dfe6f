import type { ActiveSensor, Problem } from "@wakeset/model";
import type { Orders } from "./api";
import { ExactSum } from "./exact-sum";
import type { Inventory } from "./inventory";
import { isSameEntry } from "./orders";
import { NONE } from "./roster";
import type { UndoLog } from "./undo-log";

/** What an awake sensor does. */
export interface Duty {
  readonly senses: boolean;
  /** The node that is its next hop, or `NONE` if the scenario has no sinks. */
  readonly next: number;
  /** NaN unless the plan aims it. */
  readonly heading: number;
  /** What it costs in this role. */
  readonly cost: number;
  /** If hops are limited: the number of hops on its route. Otherwise 0. */
  readonly hops: number;
  /** If sinks have a capacity: the sink at which its route ends. Otherwise `NONE`. */
  readonly sink: number;
}

const NO_CHILDREN: ReadonlySet<number> = new Set();

function isSameDuty(a: Duty | undefined, b: Duty | undefined): boolean {
  if (!a || !b) return a === b;
  const isSameRoute = a.next === b.next && a.hops === b.hops && a.sink === b.sink;
  return isSameRoute && a.senses === b.senses && Object.is(a.heading, b.heading);
}

/** The plan as it stands, by node and by target slot. It remembers what the current call changed, to give the orders. */
export class LivePlan {
  readonly duties: (Duty | undefined)[] = [];
  readonly uncovered = new Set<number>();
  /** With `minSinks`: the sinks that are in use even if no route ends at them. */
  readonly backupSinks = new Set<number>();
  /** If sinks have a capacity: how many routes end at each. */
  readonly loads: Int32Array;
  /** Called when a sensor is woken (1) or put to sleep (-1), also when a step is undone. */
  onWake: ((node: number, change: number) => void) | null = null;

  private readonly children = new Map<number, Set<number>>();
  private readonly total = new ExactSum();
  private readonly sinkCosts: Float64Array | null;
  private readonly dutyBefore = new Map<number, Duty | undefined>();
  /** The nodes that have changed since the orders were last gathered. */
  private readonly ungathered = new Set<number>();
  /** The orders so far, and the entries that they replace. They are by id, as a sensor that is moved gets a new node. */
  private readonly entryBefore = new Map<string, ActiveSensor>();
  private readonly active = new Map<string, ActiveSensor>();
  private readonly inactive = new Set<string>();
  private readonly wasUncovered = new Map<number, boolean>();
  /** How many sensors the current call has woken or put to sleep, not counting those that it changed back. */
  switchCount = 0;

  constructor(
    private readonly inventory: Inventory,
    { network }: Problem,
    private readonly log: UndoLog,
  ) {
    this.sinkCosts = network.sinkCost;
    this.loads = new Int32Array(inventory.sinkCount);
    this.makeRoom();
  }

  get cost(): number {
    return this.total.value;
  }

  /** Must be called after sensors are added. An array that is written far past its end becomes a slow dictionary. */
  makeRoom(): void {
    while (this.duties.length < this.inventory.sensors.ids.length) this.duties.push(undefined);
  }

  /** The sensors whose next hop is this node. */
  childrenOf(node: number): ReadonlySet<number> {
    return this.children.get(node) ?? NO_CHILDREN;
  }

  isInUse(sink: number): boolean {
    return this.children.has(sink) || this.backupSinks.has(sink);
  }

  /** Without a duty, the sensor sleeps. */
  assign(node: number, duty: Duty | undefined): void {
    const before = this.duties[node];
    if (isSameDuty(before, duty)) return;
    if (!this.dutyBefore.has(node)) this.dutyBefore.set(node, before);
    this.replace(node, duty);
    this.log.record(() => this.replace(node, before));
  }

  private replace(node: number, duty: Duty | undefined): void {
    const before = this.duties[node];
    if (before) this.count(node, before, -1);
    if (duty) this.count(node, duty, 1);
    this.duties[node] = duty;
    this.ungathered.add(node);
    if (!before === !duty) return;
    this.switchCount += !duty === !this.dutyBefore.get(node) ? -1 : 1;
    this.onWake?.(node, duty ? 1 : -1);
  }

  private count(node: number, { cost, next, sink }: Duty, change: number): void {
    this.total.add(change * cost);
    if (sink !== NONE) this.loads[sink] += change;
    if (next === NONE) return;
    this.repriceSink(next, () => {
      const children = this.children.get(next) ?? new Set();
      if (change > 0) this.children.set(next, children.add(node));
      else if (children.delete(node) && children.size === 0) this.children.delete(next);
    });
  }

  setBackup(sink: number, isBackup: boolean): void {
    const { backupSinks } = this;
    if (backupSinks.has(sink) === isBackup) return;
    const flip = (): void => this.repriceSink(sink, () => backupSinks.delete(sink) || backupSinks.add(sink));
    flip();
    this.log.record(flip);
  }

  /** Makes a change that may open or close a node that is a sink, and keeps the total cost in step. */
  private repriceSink(node: number, change: () => void): void {
    const cost = this.sinkCosts?.[node] ?? 0;
    if (cost > 0 && this.isInUse(node)) this.total.add(-cost);
    change();
    if (cost > 0 && this.isInUse(node)) this.total.add(cost);
  }

  setCovered(target: number, isCovered: boolean): void {
    if (this.uncovered.has(target) !== isCovered) return;
    if (!this.wasUncovered.has(target)) this.wasUncovered.set(target, isCovered);
    this.log.toggle(this.uncovered, target, !isCovered);
  }

  entryOf(node: number, { senses, next, heading }: Duty): ActiveSensor {
    const { ids } = this.inventory.sensors;
    const entry: ActiveSensor = { id: ids[node], role: senses ? "sense" : "relay", next: ids[next] ?? null };
    if (!Number.isNaN(heading)) entry.heading = heading;
    return entry;
  }

  /** Brings the orders up to date. A long call does that as it goes, so that it can end at once. */
  gatherOrders(): void {
    const { sensors } = this.inventory;
    for (const node of this.ungathered) {
      const before = this.dutyBefore.get(node);
      if (before) this.entryBefore.set(sensors.ids[node], this.entryOf(node, before));
    }
    for (const changed of this.ungathered) {
      const id = sensors.ids[changed];
      const node = sensors.isLeaving(changed) ? sensors.slotOf(id) : changed;
      const duty = this.duties[node];
      const entry = duty && this.entryOf(node, duty);
      if (entry && !isSameEntry(this.entryBefore.get(id), entry)) this.active.set(id, entry);
      else this.active.delete(id);
      if (!entry && this.entryBefore.has(id)) this.inactive.add(id);
      else this.inactive.delete(id);
    }
    this.ungathered.clear();
  }

  /** The orders for the current call. */
  orders(): Orders {
    this.gatherOrders();
    const { targets } = this.inventory;
    const lost: string[] = [];
    const regained: string[] = [];
    for (const [target, wasUncovered] of this.wasUncovered) {
      const id = targets.ids[target];
      const slot = targets.slotOf(id);
      if (slot !== NONE && this.uncovered.has(slot) !== wasUncovered) (wasUncovered ? regained : lost).push(id);
    }
    return { active: [...this.active.values()], inactive: [...this.inactive], lost, regained, cost: this.cost };
  }

  /** Forgets what the current call changed. */
  endCall(): void {
    const { dutyBefore, ungathered, entryBefore, active, inactive, wasUncovered } = this;
    for (const record of [dutyBefore, ungathered, entryBefore, active, inactive, wasUncovered]) record.clear();
    this.switchCount = 0;
  }
}
