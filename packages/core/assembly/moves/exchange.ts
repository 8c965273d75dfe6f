import { blank, Floats, Ints, zeros } from "../base/arrays";
import { Pause } from "../base/pauses";
import { ASLEEP, Selection, SENSE } from "../coverage/selection";
import { FREE } from "../field/field";
import { isOn } from "../steps";
import { SearchStep } from "../step-names";

/** Sensors with more targets than this are skipped: they can rarely be exchanged, and are slow to check. */
const MANY_TARGETS = 32;

/**
 * One pass over a cover that wakes any sensor that can replace two awake sensors, or one more expensive sensor. Routes
 * are ignored.
 */
@final
class Exchange {
  /** Each target's unmet demand if the current sensor slept; 0 for the targets that do not depend on that sensor. */
  private readonly deficit: Floats;
  /** For each sleeping sensor: 1 plus the number of an awake sensor that it could replace, or 0 if none is known. */
  private readonly couldReplace: Ints;
  /** The sleeping sensors that could make up the largest deficit on their own. */
  private readonly candidates: Ints;
  private deficitCount: i32 = 0;

  constructor(private readonly selection: Selection) {
    this.deficit = zeros<f64>(selection.field.targetCount);
    this.couldReplace = zeros<i32>(selection.field.nodeCount);
    this.candidates = blank<i32>(selection.field.nodeCount + 1);
  }

  offer(node: i32): void {
    const selection = this.selection;
    const targets = selection.field.targetsOf;
    let neediest = -1;
    this.deficitCount = 0;
    for (let e = targets.start[node]; e < targets.start[node + 1]; e++) {
      const target = targets.other[e];
      const deficit = selection.left[target] + targets.value[e];
      if (deficit <= 0 || selection.field.demand[target] == 0) continue;
      this.deficit[target] = deficit;
      this.deficitCount++;
      if (neediest < 0 || deficit > this.deficit[neediest]) neediest = target;
    }
    if (neediest >= 0) this.findReplacement(node, neediest);
    for (let e = targets.start[node]; e < targets.start[node + 1]; e++) this.deficit[targets.other[e]] = 0;
  }

  private findReplacement(node: i32, target: i32): void {
    const field = this.selection.field;
    const sensors = field.sensorsOf;
    const leastGain = this.deficit[target] * field.need[target];
    const candidates = this.candidates;
    const others = sensors.other;
    const gains = sensors.value;
    const role = this.selection.role;
    let count = 0;
    for (let e = sensors.start[target], end = sensors.start[target + 1]; e < end; e++) {
      candidates[count] = others[e];
      count += i32(gains[e] >= leastGain) & i32(role[others[e]] == ASLEEP);
    }
    let cheapest = node;
    for (let i = 0; i < count; i++) {
      const other = candidates[i];
      if (!this.coversDeficits(other)) continue;
      const partner = this.couldReplace[other] - 1;
      this.couldReplace[other] = node + 1;
      if (partner >= 0 && this.replace(node, partner, other)) return;
      if (field.cost(other) < field.cost(cheapest)) cheapest = other;
    }
    if (cheapest == node) return;
    this.swap(node, cheapest);
    this.dropSpareAround(cheapest);
  }

  private swap(leaving: i32, coming: i32): void {
    this.selection.assign(coming, SENSE);
    this.selection.assign(leaving, ASLEEP);
  }

  private coversDeficits(node: i32): bool {
    const field = this.selection.field;
    const targets = field.targetsOf;
    const deficit = this.deficit;
    const others = targets.other;
    const shares = targets.value;
    const degree = targets.degree(node);
    if (degree < this.deficitCount || degree > MANY_TARGETS) return false;
    if (field.kind[node] != FREE || this.selection.isBlocked(node)) return false;
    if (this.deficitCount == 1) return true;
    let met = 0;
    for (let e = targets.start[node], end = e + degree; e < end; e++)
      met += i32(deficit[others[e]] > 0) & i32(shares[e] >= deficit[others[e]]);
    return met == this.deficitCount;
  }

  private replace(node: i32, partner: i32, replacement: i32): bool {
    const selection = this.selection;
    if (selection.field.cost(replacement) >= selection.costOf(node) + selection.costOf(partner)) return false;
    this.swap(node, replacement);
    if (!selection.isSpare(partner)) {
      this.swap(replacement, node);
      return false;
    }
    selection.assign(partner, ASLEEP);
    this.dropSpareAround(replacement);
    return true;
  }

  /**
   * Puts redundant sensors to sleep. Only a sensor that shares a target with the replacement can have become redundant.
   */
  private dropSpareAround(replacement: i32): void {
    const selection = this.selection;
    const targets = selection.field.targetsOf;
    const sensors = selection.field.sensorsOf;
    for (let e = targets.start[replacement]; e < targets.start[replacement + 1]; e++) {
      for (let k = sensors.start[targets.other[e]]; k < sensors.start[targets.other[e] + 1]; k++)
        if (selection.isSpare(sensors.other[k])) selection.assign(sensors.other[k], ASLEEP);
    }
  }
}

export function exchange(selection: Selection): void {
  const field = selection.field;
  if (field.hasViews || field.survives || selection.missed > 0 || !isOn(SearchStep.exchange)) return;
  const mark = markArena();
  const sweep = new Exchange(selection);
  const awake = selection.listAwake();
  for (let i = 0; i < awake.size; i++) {
    const node = awake.at(i);
    Pause.after(200);
    const isPlain = field.kind[node] == FREE && field.targetsOf.degree(node) <= MANY_TARGETS;
    if (isPlain && selection.role[node] == SENSE) sweep.offer(node);
  }
  rewindArena(mark);
}
