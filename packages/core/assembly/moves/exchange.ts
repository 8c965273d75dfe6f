import { blank, Floats, Ints, zeros } from "../base/arrays";
import { ASLEEP, Selection, SENSE } from "../coverage/selection";
import { FREE } from "../field/field";

/** A sensor with more targets than this is seldom exchanged, and slow to check. */
const MANY_TARGETS = 32;

/** One sweep over a cover, which wakes a sensor wherever it can stand in for two, or for a dearer one. Routes are ignored. */
@final
class Exchange {
  /** What each target would lack without the sensor in hand; 0 for the others. */
  private readonly lack: Floats;
  /** For a sleeping sensor: one that it could stand in for, plus 1. */
  private readonly couldReplace: Ints;
  /** The sensors that give the neediest target what it would lack. */
  private readonly strong: Ints;
  private lackingCount: i32 = 0;

  constructor(private readonly selection: Selection) {
    this.lack = zeros<f64>(selection.field.targetCount);
    this.couldReplace = zeros<i32>(selection.field.nodeCount);
    this.strong = blank<i32>(selection.field.nodeCount + 1);
  }

  offer(node: i32): void {
    const selection = this.selection;
    const targets = selection.field.targetsOf;
    let neediest = -1;
    this.lackingCount = 0;
    for (let e = targets.start[node]; e < targets.start[node + 1]; e++) {
      const target = targets.other[e];
      const lack = selection.left[target] + targets.value[e];
      if (lack <= 0 || selection.field.demand[target] == 0) continue;
      this.lack[target] = lack;
      this.lackingCount++;
      if (neediest < 0 || lack > this.lack[neediest]) neediest = target;
    }
    if (neediest >= 0) this.seekStandIn(node, neediest);
    for (let e = targets.start[node]; e < targets.start[node + 1]; e++) this.lack[targets.other[e]] = 0;
  }

  private seekStandIn(node: i32, target: i32): void {
    const field = this.selection.field;
    const sensors = field.sensorsOf;
    const leastGain = this.lack[target] * field.need[target];
    const strong = this.strong;
    const others = sensors.other;
    const gains = sensors.value;
    const role = this.selection.role;
    let count = 0;
    for (let e = sensors.start[target], end = sensors.start[target + 1]; e < end; e++) {
      strong[count] = others[e];
      count += i32(gains[e] >= leastGain) & i32(role[others[e]] == ASLEEP);
    }
    let cheapest = node;
    for (let i = 0; i < count; i++) {
      const other = strong[i];
      if (!this.makesUpLack(other)) continue;
      const partner = this.couldReplace[other] - 1;
      this.couldReplace[other] = node + 1;
      if (partner >= 0 && this.replace(node, partner, other)) return;
      if (field.cost(other) < field.cost(cheapest)) cheapest = other;
    }
    if (cheapest == node) return;
    this.swap(node, cheapest);
    this.dropSpareBeside(cheapest);
  }

  private swap(leaving: i32, coming: i32): void {
    this.selection.assign(coming, SENSE);
    this.selection.assign(leaving, ASLEEP);
  }

  private makesUpLack(node: i32): bool {
    const field = this.selection.field;
    const targets = field.targetsOf;
    const lack = this.lack;
    const others = targets.other;
    const shares = targets.value;
    const degree = targets.degree(node);
    if (degree < this.lackingCount || degree > MANY_TARGETS) return false;
    if (field.kind[node] != FREE || this.selection.isBlocked(node)) return false;
    if (this.lackingCount == 1) return true;
    let met = 0;
    for (let e = targets.start[node], end = e + degree; e < end; e++)
      met += i32(lack[others[e]] > 0) & i32(shares[e] >= lack[others[e]]);
    return met == this.lackingCount;
  }

  private replace(node: i32, partner: i32, standIn: i32): bool {
    const selection = this.selection;
    if (selection.field.cost(standIn) >= selection.costOf(node) + selection.costOf(partner)) return false;
    this.swap(node, standIn);
    if (!selection.isSpare(partner)) {
      this.swap(standIn, node);
      return false;
    }
    selection.assign(partner, ASLEEP);
    this.dropSpareBeside(standIn);
    return true;
  }

  /** Only a sensor that shares a target with a stand-in can have become spare. */
  private dropSpareBeside(standIn: i32): void {
    const selection = this.selection;
    const targets = selection.field.targetsOf;
    const sensors = selection.field.sensorsOf;
    for (let e = targets.start[standIn]; e < targets.start[standIn + 1]; e++) {
      for (let k = sensors.start[targets.other[e]]; k < sensors.start[targets.other[e] + 1]; k++)
        if (selection.isSpare(sensors.other[k])) selection.assign(sensors.other[k], ASLEEP);
    }
  }
}

export function exchange(selection: Selection): void {
  const field = selection.field;
  if (field.hasViews || field.survives || selection.missed > 0) return;
  const mark = markArena();
  const sweep = new Exchange(selection);
  const awake = selection.listAwake();
  for (let i = 0; i < awake.size; i++) {
    const node = awake.at(i);
    const isPlain = field.kind[node] == FREE && field.targetsOf.degree(node) <= MANY_TARGETS;
    if (isPlain && selection.role[node] == SENSE) sweep.offer(node);
  }
  rewindArena(mark);
}
