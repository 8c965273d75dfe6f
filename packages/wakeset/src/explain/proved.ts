// What is proved about a plan, and which part of that its certificate covers.
import type { Section } from "@wakeset/files";
import type { Labels } from "@wakeset/files/labels";
import { counted, type Plan, type Scenario } from "@wakeset/model";
import { verify } from "@wakeset/reference";
import { percentage } from "./area";
import { askedShare, weightsOf } from "./figures";
import { figure, gap } from "./words";

/** The checker rounds in the safe direction, so a certified bound may fall short of its claim by this fraction. */
const ROUNDING = 1e-7;

/** Which part of a plan's bound its certificate proves, as a clause. Null for a plan without one. */
export function certifiedPart(scenario: Scenario, plan: Plan): string | null {
  const isOfCost = plan.weight === undefined;
  const claimed = isOfCost ? plan.lowerBound : plan.weightBound;
  if (!plan.certificate || typeof claimed !== "number") return null;
  // The search claims only what its certificate proves. `exact` may go on to prove more.
  const certified = plan.algorithm === "exact" ? verify(scenario, plan).certifiedBound : claimed;
  if (certified === undefined) return null;
  if ((isOfCost ? claimed - certified : certified - claimed) <= ROUNDING * claimed)
    return `the certificate proves the whole ${isOfCost ? "lower" : "upper"} bound of ${figure(claimed)}`;
  return `the certificate proves only the search's bound of ${figure(certified)}. The rest, to ${figure(claimed)}, is the exact solver's and is not certified`;
}

function choicesIn(labels: Labels): string {
  if (labels.isOfNodes) return "no choice among the possible sites for gateways";
  return `no choice among the ${counted(labels.siteCount, labels.isSiting ? "possible site" : labels.noun)}`;
}

function taskOf({ problem, isOfNodes, noun }: Labels, { status }: Plan): string {
  if (isOfNodes) return `serves these ${noun}s`;
  if (status === "infeasible") return "does all that can be done";
  const { areas, targets, coverShare } = problem;
  const whole = areas.length > 0 ? `the ${counted(targets.count, "point")} that stand for the area` : "the targets";
  return `covers ${coverShare === null ? "" : `${askedShare(problem)} of `}${whole}`;
}

function boundIn(labels: Labels, plan: Plan): string | null {
  const { cost, lowerBound, weight, weightBound, unproved } = plan;
  const proved = `It is proved that ${choicesIn(labels)}`;
  if (weight !== undefined) {
    if (typeof weightBound !== "number") return null;
    const { total, isEven } = weightsOf(labels.problem, plan);
    const whole = labels.problem.areas.length > 0 ? "points that stand for the area" : "targets";
    const own =
      isEven && total === plan.targets.length
        ? `This plan covers ${figure(weight)} of the ${figure(total)} ${whole}.`
        : `This plan covers a weight of ${figure(weight)}, out of ${figure(total)}.`;
    return `${own} ${proved} covers more${weightBound === weight ? "" : ` than ${figure(weightBound)}`} within the budget.`;
  }
  if (unproved || lowerBound === null || (lowerBound === 0 && cost > 0)) return null;
  if (lowerBound === cost) return `${proved} ${taskOf(labels, plan)} at a lower cost.`;
  const least = labels.money(Math.floor(lowerBound * 100) / 100);
  return `${proved} ${taskOf(labels, plan)} at a cost below ${least}. This plan costs ${labels.money(cost)}, which is at most ${gap(cost, lowerBound)} more than the cheapest.`;
}

function shareIn({ problem }: Labels, plan: Plan, areaShare: string | null): string | null {
  if (problem.coverShare === null) return null;
  const { covered, total, isEven } = weightsOf(problem, plan);
  const whole = areaShare ? "the area" : isEven ? "the targets" : "the targets' weight";
  return `The plan was asked to cover ${askedShare(problem)} of ${whole}, and covers ${areaShare ?? percentage(total > 0 ? covered / total : 1)}.`;
}

/** `areaShare` is how much of the scenario's areas the plan covers, in words. */
export function qualityOf(labels: Labels, plan: Plan, areaShare: string | null): Section {
  const bound = boundIn(labels, plan);
  const certified = bound && certifiedPart(labels.scenario, plan);
  const sentences = [
    shareIn(labels, plan, areaShare),
    bound ?? "Nothing is proved about how far this plan is from the best one.",
    certified &&
      `Anyone who has the plan's JSON file, and the same input files and settings, can check this with “wakeset verify”: ${certified}.`,
  ];
  return { title: "Could another plan do better?", text: sentences.filter(Boolean).join(" ") };
}
