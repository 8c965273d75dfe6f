import { counted, isOwned, type Plan, type Problem } from "@wakeset/model";
import { figure, gap } from "./words";

/** What is proved of an area holds for its grid of sites, not for every place in it. */
function assurance({ cost, lowerBound, weight, weightBound, unproved, targets }: Plan, isArea = false): string {
  const scope = isArea ? " on these sites" : "";
  if (weight !== undefined) return weightBound === weight ? ` No plan${scope} covers more within the budget.` : "";
  if (!unproved && targets.some(({ covered }) => !covered)) return ` No plan${scope} can cover the rest.`;
  if (unproved || !lowerBound) return "";
  return lowerBound === cost
    ? ` No plan${scope} costs less.`
    : ` That costs at most ${gap(cost, lowerBound)} more than the best plan${scope}.`;
}

/** A sentence that tells the gateways to buy from those that stand already. Empty if the plan uses none of the latter. */
function purchaseIn(problem: Problem, { sinks = [] }: Plan): string {
  const owned = sinks.filter(({ id }) => isOwned(problem, problem.sinks.ids.rowOf(id))).length;
  const bought = sinks.length - owned;
  if (owned === 0) return "";
  return ` Buy ${bought > 0 ? counted(bought, "new gateway") : "none"}, as ${figure(owned)} ${owned === 1 ? "stands" : "stand"} already.`;
}

/** A plan in a sentence or two. `areaShare` is how much of the scenario's areas it covers, in words. */
export function answerOf(problem: Problem, plan: Plan, areaShare: string | null): string {
  const { sensors, areas } = problem;
  const covered = plan.targets.filter((target) => target.covered).length;
  const total = plan.targets.length;
  const gateways = plan.sinks && counted(plan.sinks.length, "gateway");
  const purchase = purchaseIn(problem, plan);
  if (total === 0 && gateways) {
    const share = plan.active.length < sensors.count ? `${figure(plan.active.length)} of ` : "";
    return `Use ${gateways} for ${share}the ${counted(sensors.count, "node")}.${purchase}${assurance(plan)}`;
  }
  const sensorsUsed =
    areas.length > 0
      ? `Use ${counted(plan.active.length, "sensor")}`
      : `Keep ${figure(plan.active.length)} of the ${counted(sensors.count, "sensor")} awake`;
  const targets =
    covered === total
      ? `${total === 1 ? "the target" : `all ${counted(total, "target")}`}`
      : `${figure(covered)} of the ${counted(total, "target")}`;
  return `${sensorsUsed}${gateways ? `, with ${gateways},` : ""} to cover ${areaShare ? `${areaShare} of the area` : targets}.${purchase}${assurance(plan, areas.length > 0)}`;
}
