import { Bytes, zeros } from "../base/arrays";
import { ASLEEP, RELAY, Roles, Selection, SENSE } from "../coverage/selection";
import { Relaxation } from "./relaxation";
import { TIES_EACH } from "./ties";

/** The relative amount by which a valid bound may exceed a cost because of rounding errors. */
const ROUNDING: f64 = 1e-9;

/**
 * Debug builds only: a valid plan that a test supplies, expressed as a 0-1 solution of one relaxation. The solution
 * must satisfy every row, no bound may exceed its cost, and no fixing or pruning may exclude it while its cost is
 * within the cutoff. Each check is an assertion, so a fault is caught where it arises, even if the final bound looks
 * plausible.
 */
@final
export class KnownSolution {
  private readonly plan: Selection;
  /** The solution's value in each column of the program. */
  private readonly values: Bytes;

  /** `roles` holds the roles of the relaxation's real sensors. Any waivers are numbered after those sensors. */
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
    // A relaxation without routes has no relays. Without separate columns for views, every awake sensor senses.
    const relayRole = !relaxation.parents ? ASLEEP : relaxation.sensing ? RELAY : SENSE;
    for (let sensor = 0; sensor < roles.length; sensor++)
      if (field.hasChoice(sensor) && roles[sensor] >= SENSE) plan.assign(sensor, roles[sensor]);
      else if (roles[sensor] == RELAY && plan.role[sensor] == ASLEEP && field.hasChoice(sensor))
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

  /**
   * Gives each awake sensor an arc from a parent that is already routed. Under a hop limit, the parent must also be
   * fewer hops from a sink.
   */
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

  /**
   * Asserts that the solution satisfies every row, including the cuts. Row (1) of a knapsack target is skipped, because
   * `takeRoles` has checked that the target is covered.
   */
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

  /** Whether the solution agrees with every fixed column. */
  get isAllowed(): bool {
    const program = this.relaxation.program;
    for (let column = 0; column < this.relaxation.firstArc; column++)
      if (this.values[column] < program.lower[column] || this.values[column] > program.upper[column]) return false;
    return true;
  }

  /**
   * Whether the solution is within the cutoff and agrees with the fixed columns, so that the search must not lose it.
   */
  isWanted(cutoff: f64, isWhole: bool): bool {
    return this.plan.cost * (isWhole ? 1 : 1 + ROUNDING) <= cutoff && this.isAllowed;
  }

  checkBound(bound: f64): void {
    assert(bound <= this.plan.cost + ROUNDING * (this.plan.cost + this.relaxation.unit));
  }
}
