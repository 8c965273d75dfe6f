import { Bytes, zeros } from "../base/arrays";
import { ASLEEP, RELAY, Roles, Selection, SENSE } from "../coverage/selection";
import { Relaxation } from "./relaxation";
import { TIES_EACH } from "./ties";

/** The share of a cost by which a valid bound may pass it through rounding. */
const ROUNDING: f64 = 1e-9;

/**
 * Debug builds only: a valid plan that a test supplies, as a 0-1 solution of one relaxation. No row may cut it off,
 * no bound may pass its cost, and no fixing or pruning may lose it while it is cheap enough to be wanted.
 * Each check is an assertion, so a fault is caught where it arises, even if the final bound looks plausible.
 */
@final
export class KnownSolution {
  private readonly plan: Selection;
  /** By column of the program. */
  private readonly values: Bytes;

  /** The roles are those of the relaxation's sensors. Any waivers follow them. */
  constructor(
    private readonly relaxation: Relaxation,
    roles: Roles,
  ) {
    this.plan = new Selection(relaxation.field);
    this.values = zeros<u8>(relaxation.program.cost.length);
    this.takeRoles(roles);
    if (relaxation.parents) this.takeArcs();
  }

  private takeRoles(roles: Roles): void {
    const relaxation = this.relaxation;
    const field = relaxation.field;
    const plan = this.plan;
    // A relaxation without routes has no relays, and one without columns for views lets every awake sensor sense.
    const relayRole = !relaxation.parents ? ASLEEP : relaxation.sensing ? RELAY : SENSE;
    for (let sensor = 0; sensor < roles.length; sensor++)
      if (field.isOpen(sensor) && roles[sensor] >= SENSE) plan.assign(sensor, roles[sensor]);
      else if (roles[sensor] == RELAY && plan.role[sensor] == ASLEEP && field.isOpen(sensor))
        plan.assign(sensor, relayRole);
    for (let target = 0; target < field.targetCount; target++) {
      if (field.hasWaivers && plan.left[target] > 0) plan.assign(roles.length + target, SENSE);
      assert(plan.left[target] <= 0);
    }
    plan.recount();
    for (let sensor = 0; sensor < field.nodeCount; sensor++) {
      this.values[sensor] = u8(plan.role[sensor] != ASLEEP);
      if (plan.role[sensor] >= SENSE) this.values[relaxation.sensing + plan.viewOf(sensor)] = 1;
    }
  }

  /** Gives each awake sensor an arc from one that has a route already, and under a hop limit has fewer hops. */
  private takeArcs(): void {
    const parents = this.relaxation.parents!;
    const count = this.plan.role.length;
    const isRouted = zeros<u8>(count + 1);
    const depth = zeros<i32>(count + 1);
    const hopLimit = this.relaxation.hopLimit;
    if (hopLimit) hopLimit.measureDepths(this.plan.role, depth);
    isRouted[count] = 1;
    for (let hasGrown = true; hasGrown;) {
      hasGrown = false;
      for (let sensor = 0; sensor < count; sensor++) {
        for (let e = parents.start[sensor]; e < parents.start[sensor + 1]; e++) {
          if (isRouted[sensor] || !this.values[sensor] || !isRouted[parents.to[e]]) continue;
          if (hopLimit && parents.to[e] < count && depth[parents.to[e]] >= depth[sensor]) continue;
          this.values[this.relaxation.firstArc + e] = isRouted[sensor] = 1;
          hasGrown = true;
        }
      }
    }
    for (let sensor = 0; sensor < count; sensor++) assert(isRouted[sensor] == this.values[sensor]);
  }

  private sumOf(row: i32): f64 {
    const program = this.relaxation.program;
    let sum = 0;
    for (let e = program.start.items[row]; e < program.start.items[row + 1]; e++) {
      const entry = program.entries.items[e];
      sum += entry >= 0 ? this.values[entry] : -i32(this.values[~entry]);
    }
    return sum;
  }

  /** Every row holds, and so every cut does. A target's own row is met by its cover, which `takeRoles` has checked. */
  checkRows(): void {
    const program = this.relaxation.program;
    const covers = this.relaxation.covers;
    const pairs = this.plan.field.sensorsOf;
    for (let row = 0; row < program.rowCount; row++) {
      const target = row - covers.firstRow;
      const isOfCovers = target >= 0 && target < pairs.ownerCount && !covers.isPlain(target);
      assert(isOfCovers || this.sumOf(row) >= program.least.items[row]);
    }
    const ties = covers.ties;
    for (let tie = 0; ties && tie < ties.rowOf.length; tie++) {
      const target = tie / TIES_EACH;
      for (let e = pairs.start[target]; e < pairs.start[target + 1] && ties.rowOf[tie] >= 0; e++) {
        const isInSet = (ties.maskOf[e] >> (tie % TIES_EACH)) & 1;
        if (isInSet && this.values[pairs.other[e]]) assert(this.sumOf(ties.rowOf[tie]) >= 1);
      }
    }
  }

  /** Whether it agrees with every column that is fixed. */
  get isAllowed(): bool {
    const program = this.relaxation.program;
    for (let column = 0; column < this.relaxation.firstArc; column++)
      if (this.values[column] < program.lower[column] || this.values[column] > program.upper[column]) return false;
    return true;
  }

  /** Whether a search for solutions that cost no more than the cutoff must still be able to find it. */
  isWanted(cutoff: f64, isWhole: bool): bool {
    return this.plan.cost * (isWhole ? 1 : 1 + ROUNDING) <= cutoff && this.isAllowed;
  }

  checkBound(bound: f64): void {
    assert(bound <= this.plan.cost + ROUNDING * (this.plan.cost + this.relaxation.unit));
  }
}
