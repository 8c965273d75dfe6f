import { blank, Bytes, Floats, zeros } from "../base/arrays";
import { Heap } from "../base/heap";
import { List } from "../base/lists";
import { Pause } from "../base/pauses";
import { Field, FREE } from "../field/field";
import { TINY } from "../parameters";
import { Reductions } from "./reductions";

/**
 * How many times the core is widened, how many sensors it gains each time per sensor of the known cover, and how many
 * subgradient steps follow each widening. Higher values give better multipliers, but take longer.
 */
const PRICINGS = 7;
const NEW_PER_AWAKE: f64 = 4;
const STEPS = 12;
/**
 * The step length starts at this fraction of Polyak's step and falls toward 0. `MOMENTUM` is the fraction of the
 * previous direction that a step keeps. Higher values move further, but converge less well.
 */
const FIRST_STEP_SHARE: f64 = 0.3;
const MOMENTUM: f64 = 0.5;

/**
 * Quickly finds multipliers for plain targets, to guide a greedy cover. It takes subgradient steps on a *core* of
 * sensors, which grows by reduced cost (Caprara, Fischetti and Toth, 1999). The result is not used as a lower bound,
 * because the steps ignore the sensors outside the core.
 */
@final
export class Pricing {
  private readonly core: List;
  private readonly subgradient: Floats;
  private readonly direction: Floats;

  /** `run` improves `multiplier` in place, and adds sensors to `isInCore`. */
  constructor(
    private readonly field: Field,
    private readonly reductions: Reductions,
    private readonly multiplier: Floats,
    private readonly isInCore: Bytes,
  ) {
    this.core = new List(field.nodeCount);
    this.subgradient = blank<f64>(field.targetCount);
    this.direction = zeros<f64>(field.targetCount);
  }

  /** `cost` and `awakeCount` describe a known cover. Its cost is the target value in Polyak's step length. */
  run(cost: f64, awakeCount: i32): void {
    for (let node = 0; node < this.isInCore.length; node++) if (this.isInCore[node]) this.core.push(node);
    for (let turn = 0; turn < PRICINGS; turn++) {
      this.widenCore(NEW_PER_AWAKE * awakeCount);
      for (let step = 0; step < STEPS; step++) {
        Pause.after(this.field.targetCount + this.core.size);
        this.step(cost, FIRST_STEP_SHARE * (1 - (f64(turn) / PRICINGS + f64(step) / STEPS) / 2));
      }
    }
  }

  @inline private loadOf(node: i32): f64 {
    const pairs = this.field.targetsOf;
    const multiplier = this.multiplier;
    const targets = pairs.other;
    let load: f64 = 0;
    for (let e = pairs.start[node], end = pairs.start[node + 1]; e < end; e++) load += multiplier[targets[e]];
    return load;
  }

  private widenCore(count: f64): void {
    const field = this.field;
    const mark = markArena();
    const outside = new Heap(field.nodeCount + 1);
    for (let node = 0; node < field.nodeCount; node++)
      if (field.kind[node] == FREE && !this.isInCore[node] && !this.reductions.isDominated[node])
        outside.push(field.cost(node) / (this.loadOf(node) + TINY), node);
    for (; count > 0 && outside.size > 0; count--) {
      const node = outside.pop();
      this.core.push(node);
      this.isInCore[node] = 1;
    }
    rewindArena(mark);
  }

  private step(cost: f64, share: f64): void {
    const pairs = this.field.targetsOf;
    const multiplier = this.multiplier;
    const direction = this.direction;
    const subgradient = this.subgradient;
    let bound: f64 = 0;
    let norm: f64 = TINY;
    for (let target = 0; target < subgradient.length; target++) subgradient[target] = this.reductions.quorum[target];
    for (let i = 0; i < this.core.size; i++) {
      const node = this.core.at(i);
      const reduced = this.field.cost(node) - this.loadOf(node);
      if (reduced >= 0) continue;
      bound += reduced;
      for (let e = pairs.start[node], end = pairs.start[node + 1]; e < end; e++) subgradient[pairs.other[e]]--;
    }
    for (let target = 0; target < subgradient.length; target++) {
      const way = MOMENTUM * direction[target] + subgradient[target];
      direction[target] = this.reductions.isOpen[target] && (way > 0 || multiplier[target] > 0) ? way : 0;
      norm += direction[target] * direction[target];
      bound += multiplier[target] * this.reductions.quorum[target];
    }
    const length = (share * min(cost, max(0, cost - bound))) / norm;
    for (let target = 0; target < subgradient.length; target++)
      multiplier[target] = max(0, multiplier[target] + length * direction[target]);
  }
}
