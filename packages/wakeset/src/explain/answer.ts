import type { Labels, Located } from "@wakeset/files/labels";
import { counted, type Plan, type Problem } from "@wakeset/model";
import { percentage } from "./area";
import { askedShare, weightsOf } from "./figures";
import { listed } from "./lines";
import { figure, gap } from "./words";

/** What is proved of an area holds for its grid of sites, not for every place in it. */
function assurance(labels: Labels, plan: Plan): string {
  const { problem } = labels;
  const { cost, lowerBound, weight, weightBound, unproved, targets, status } = plan;
  const scope = problem.areas.length > 0 ? " on these sites" : "";
  // Much of the cost of a network that is partly installed is paid already, so a budget for all of it would mislead.
  if (weight !== undefined && labels.installed) return "";
  if (weight !== undefined) {
    const budget = `the budget of ${labels.money(problem.budget ?? 0)}`;
    return weightBound === weight
      ? ` No plan${scope} covers more${scope && " grid points"} within ${budget}.`
      : ` That is within ${budget}.`;
  }
  const hasShare = problem.coverShare !== null;
  if (hasShare && status === "infeasible")
    return ` No plan${scope} ${unproved ? "was found that covers" : "can cover"} the ${askedShare(problem)} that was asked.`;
  if (!hasShare && !unproved && targets.some(({ covered }) => !covered))
    return ` No plan${scope} can cover ${scope ? "all of it" : "the rest"}.`;
  if (unproved || !lowerBound) return "";
  // A cheaper plan may cover as much of an area, by leaving out some of the points that stand for it.
  const plans = hasShare
    ? `plan for ${askedShare(problem)}${scope}`
    : `plan${scope && `${scope} that covers every grid point`}`;
  // The sentence before this one prices only what is left to buy.
  const whole = labels.installed && ` The whole network costs ${labels.money(cost)}.`;
  return lowerBound === cost
    ? `${whole ?? ""} No ${plans} costs less.`
    : `${whole ? `${whole} That is` : " That costs"} at most ${gap(cost, lowerBound)} more than the best ${plans}.`;
}

/** A sentence that tells the sensors to install from those that stand already. Empty if the scenario does not say. */
function additionsIn(labels: Labels, { active }: Plan): string {
  const { installed, isOfNodes, annotations, spare } = labels;
  if (!installed || isOfNodes || active.length === 0) return "";
  const added = labels.inOrder(active).filter(({ id }) => !installed.has(id));
  const nameAt = (at: Located): string => {
    const number = labels.siteNumberOf(at);
    return number ? `no. ${number}` : labels.siteOf(at);
  };
  const retired = spare.length > 0 ? ` To take down: ${listed(spare, nameAt)}.` : "";
  if (added.length === 0) return ` ${active.length === 1 ? "It is" : "They are all"} installed.${retired}`;
  const names = listed(added, ({ id }) => (annotations.numberSites ? "no. " : "") + labels.nameOf(id));
  return ` Of the ${labels.counted(active.length)}, ${figure(added.length)} ${added.length === 1 ? "is" : "are"} still to install: ${names}.${retired}`;
}

/** A sentence that tells the gateways to buy from those that stand already. Empty if the plan uses none of the latter. */
function purchaseIn(labels: Labels, { sinks = [] }: Plan): string {
  const owned = sinks.filter(({ id }) => !labels.isNewSink(labels.problem.sinks.ids.rowOf(id))).length;
  const bought = sinks.length - owned;
  if (owned === 0) return "";
  if (bought === 0) return ` ${owned === 1 ? "It stands" : "They all stand"} already, so there is none to buy.`;
  return ` Buy ${counted(bought, "new gateway")}; the other ${owned === 1 ? "stands" : `${figure(owned)} stand`} already.`;
}

function targetsIn(problem: Problem, plan: Plan): string {
  const [covered, total] = [plan.targets.filter((target) => target.covered).length, plan.targets.length];
  if (covered === total) return total === 1 ? "the target" : `all ${counted(total, "target")}`;
  const weights = weightsOf(problem, plan);
  const share = `${percentage(weights.covered / weights.total)}${weights.isEven ? "" : " of their weight"}`;
  return `${figure(covered)} of the ${counted(total, "target")}${problem.coverShare !== null && weights.total > 0 ? ` (${share})` : ""}`;
}

/** A plan in a sentence or two. `areaShare` is how much of the scenario's areas it covers, in words. */
export function answerOf(labels: Labels, plan: Plan, areaShare: string | null): string {
  const { problem, annotations, isSiting } = labels;
  const { count } = problem.sensors;
  const { length: used } = plan.active;
  const gateways = plan.sinks && counted(plan.sinks.length, "gateway");
  const isPriced = Boolean(annotations.devices ?? annotations.currency);
  const price = isPriced && !labels.installed ? `, at a cost of ${labels.money(plan.cost)}` : "";
  const left =
    isPriced && labels.installed && labels.costLeft() > 0
      ? ` What is left to buy costs ${labels.money(labels.costLeft())}.`
      : "";
  const fragile = plan.targets.filter(({ covered, backedUp }) => covered && backedUp === false).length;
  const warning = fragile > 0 ? ` ${counted(fragile, "target")} would not survive every failure.` : "";
  const rest = additionsIn(labels, plan) + purchaseIn(labels, plan) + left + assurance(labels, plan) + warning;
  if (plan.targets.length === 0 && gateways)
    return `Use ${gateways} for ${used < count ? `${figure(used)} of ` : ""}the ${counted(count, labels.isOfNodes ? labels.noun : "node")}${price}.${rest}`;
  const sensors = isSiting
    ? `Use ${labels.counted(used)}`
    : `Keep ${figure(used)} of the ${labels.counted(count)} awake`;
  const what = areaShare ? `${areaShare} of the area` : targetsIn(problem, plan);
  return `${sensors}${gateways ? `, with ${gateways},` : ""} to cover ${what}${price}.${rest}`;
}
