import { Bytes, Floats, zeros } from "../../base/arrays";
import { Field, FREE } from "../../field/field";
import { ASLEEP, Selection, SENSE } from "../../plan/selection";
import { Quotas } from "./quotas";

/** A plan that may leave targets unmet, at a loss. A target that wants a backup is met without its strongest sensor. */
@final
export class Design {
  readonly plan: Selection;
  /** The worth of the unmet targets. */
  missed: f64 = 0;
  /** The sensors that no site may wake, beside the unusable. */
  readonly isBarred: Bytes;
  /** The largest share that each target gets, where it wants a backup. */
  private readonly strongest: Floats;

  /** The quotas must be empty as yet. A target of no worth is passed over. */
  constructor(
    readonly field: Field,
    readonly worth: Floats,
    readonly quotas: Quotas,
    public survives: bool,
  ) {
    this.plan = new Selection(field);
    this.isBarred = zeros<u8>(field.nodeCount);
    this.strongest = zeros<f64>(field.targetCount);
    for (let i = 0; i < field.forced.size; i++) quotas.count(field.forced.at(i), 1);
    this.recount();
  }

  /** Needed after `worth` or `survives` has changed, and against drift. */
  recount(): void {
    this.missed = 0;
    for (let target = 0; target < this.field.targetCount; target++) {
      this.strongest[target] = this.strongestWithout(target, -1);
      if (this.lackOf(target) > 0) this.missed += this.worth[target];
    }
    this.plan.recount();
  }

  @inline lackOf(target: i32): f64 {
    return this.plan.left[target] + this.strongest[target];
  }

  @inline isWanting(target: i32): bool {
    return this.lackOf(target) > 0 && this.worth[target] > 0;
  }

  private strongestWithout(target: i32, node: i32): f64 {
    const pairs = this.field.sensorsOf;
    let gain: f64 = 0;
    for (let e = pairs.start[target]; this.survives && e < pairs.start[target + 1]; e++)
      if (this.plan.role[pairs.other[e]] == SENSE && pairs.other[e] != node) gain = max(gain, pairs.value[e]);
    return gain > 0 ? this.field.share(target, gain) : 0;
  }

  assign(node: i32, role: u8): void {
    const plan = this.plan;
    const pairs = this.field.targetsOf;
    const before = plan.role[node];
    this.quotas.count(node, i32(role != ASLEEP) - i32(before != ASLEEP));
    for (let e = pairs.start[node]; (role == SENSE) != (before == SENSE) && e < pairs.start[node + 1]; e++) {
      const target = pairs.other[e];
      const share = pairs.value[e];
      const wasMet = this.lackOf(target) <= 0;
      if (this.survives && share >= this.strongest[target])
        this.strongest[target] = role == SENSE ? share : this.strongestWithout(target, node);
      const isMet = this.lackOf(target) + (role == SENSE ? -share : share) <= 0;
      if (isMet != wasMet) this.missed += isMet ? -this.worth[target] : this.worth[target];
    }
    plan.assign(node, role);
  }

  assignAll(role: Bytes): void {
    for (let node = 0; node < role.length; node++)
      if (role[node] != this.plan.role[node] && this.field.kind[node] == FREE) this.assign(node, role[node]);
  }

  /** The worth that would be missed if a sensor stopped sensing. */
  lossOf(node: i32): f64 {
    const pairs = this.field.targetsOf;
    let loss: f64 = 0;
    for (let e = pairs.start[node]; this.plan.role[node] == SENSE && e < pairs.start[node + 1]; e++) {
      const target = pairs.other[e];
      const share = pairs.value[e];
      const lack = this.lackOf(target);
      if (lack > 0 || lack + share <= 0) continue;
      const isStrongest = this.survives && share >= this.strongest[target];
      if (!isStrongest || lack + this.strongestWithout(target, node) > 0) loss += this.worth[target];
    }
    return loss;
  }

  /** How much nearer a sensor would bring the unmet targets, by their worth, with a bonus for each that it completes. */
  benefitOf(node: i32): f64 {
    const pairs = this.field.targetsOf;
    let benefit: f64 = 0;
    for (let e = pairs.start[node]; e < pairs.start[node + 1]; e++) {
      const target = pairs.other[e];
      const share = pairs.value[e];
      const lack = this.lackOf(target);
      if (lack <= 0) continue;
      // Beside a stronger sensor the whole share counts. A new strongest one lets the old one's count.
      const gain = this.survives ? min(share, this.strongest[target]) : share;
      benefit += this.worth[target] * (gain >= lack ? lack + 0.5 : 0.5 * (gain + min(share, lack)));
    }
    return benefit;
  }
}
