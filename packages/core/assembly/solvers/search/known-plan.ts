import { Floats } from "../../base/arrays";
import { RELAY, Selection, SENSE } from "../../coverage/selection";
import { Field } from "../../field/field";
import { Clusters } from "../../subproblem/clusters";

/** Debug builds only: a plan that a test supplies, used to check the reductions and the clusters' bounds. */
@final
export class KnownPlan {
  /** The plan's sensing sensors, without its relays. The reductions replace any dominated sensors in this cover. */
  readonly cover: Selection;

  private constructor(readonly plan: Selection) {
    const cover = new Selection(plan.field);
    for (let node = 0; node < plan.role.length; node++)
      if (plan.role[node] > RELAY && plan.field.hasChoice(node)) cover.assign(node, plan.role[node]);
    this.cover = cover;
  }

  /** Null unless the field has a known plan that covers all its targets. */
  static of(field: Field): KnownPlan | null {
    if (!field.knownRole) return null;
    const plan = Selection.withRoles(field, field.knownRole!);
    for (let target = 0; target < field.targetCount; target++) if (plan.left[target] > 0) return null;
    return new KnownPlan(plan);
  }

  /**
   * Asserts that the plan has every forced sensor, and that no replacement has uncovered a target or raised the cost.
   */
  checkReductions(): void {
    const field = this.plan.field;
    for (let i = 0; i < field.forced.size; i++)
      assert(this.plan.role[field.forced.at(i)] >= SENSE || field.isAimed(field.forced.at(i)));
    for (let target = 0; target < field.targetCount; target++) assert(this.cover.left[target] <= 0);
    assert(this.cover.freeCost <= this.plan.freeCost * (1 + 1e-9));
  }

  checkBounds(clusters: Clusters, bounds: Floats): void {
    const costs = clusters.costsIn(this.cover);
    for (let cluster = 0; cluster < costs.length; cluster++) assert(bounds[cluster] <= costs[cluster] * (1 + 1e-9));
  }
}
