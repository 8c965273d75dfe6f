import { blank, Floats, Ints, zeros } from "../base/arrays";
import { ASLEEP, Selection, SENSE } from "../coverage/selection";
import { FREE } from "../field/field";

/** A sensor with more targets than this is seldom exchanged, and slow to check. */
const MANY_TARGETS = 32;

/** One sweep over a cover, which wakes a sensor wherever it can stand in for two. Routes are ignored. */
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
    let count = 0;
    for (let e = sensors.start[target], end = sensors.start[target + 1]; e < end; e++) {
      strong[count] = others[e];
      count += i32(gains[e] >= leastGain) & i32(others[e] != node);
    }
    for (let i = 0; i < count; i++) {
      const other = strong[i];
      if (this.selection.role[other] != ASLEEP || !this.makesUpLack(other)) continue;
      const partner = this.couldReplace[other] - 1;
      this.couldReplace[other] = node + 1;
      if (partner >= 0 && this.replace(node, partner, other)) return;
    }
  }

  private makesUpLack(node: i32): bool {
    const field = this.selection.field;
    const targets = field.targetsOf;
    if (field.kind[node] != FREE || targets.degree(node) > MANY_TARGETS || this.selection.isBlocked(node)) return false;
    if (this.lackingCount == 1) return true;
    let met = 0;
    for (let e = targets.start[node], end = targets.start[node + 1]; e < end; e++) {
      const lack = this.lack[targets.other[e]];
      met += i32(lack > 0) & i32(targets.value[e] >= lack);
    }
    return met == this.lackingCount;
  }

  private replace(node: i32, partner: i32, standIn: i32): bool {
    const selection = this.selection;
    if (selection.field.cost(standIn) >= selection.costOf(node) + selection.costOf(partner)) return false;
    selection.assign(standIn, SENSE);
    selection.assign(node, ASLEEP);
    if (selection.isSpare(partner)) {
      selection.assign(partner, ASLEEP);
      return true;
    }
    selection.assign(node, SENSE);
    selection.assign(standIn, ASLEEP);
    return false;
  }
}

export function exchangeTwoForOne(selection: Selection): void {
  const field = selection.field;
  if (field.hasViews || field.survives || selection.missed > 0) return;
  const mark = markArena();
  const exchange = new Exchange(selection);
  const awake = selection.listAwake();
  for (let i = 0; i < awake.size; i++) {
    const node = awake.at(i);
    const isPlain = field.kind[node] == FREE && field.targetsOf.degree(node) <= MANY_TARGETS;
    if (isPlain && selection.role[node] == SENSE) exchange.offer(node);
  }
  rewindArena(mark);
}
