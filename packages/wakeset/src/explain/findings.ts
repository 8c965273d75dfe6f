// What a report says of a plan or a schedule, beyond its map and its lists.
import type { Findings, Section, Shading } from "@wakeset/files";
import type { Labels } from "@wakeset/files/labels";
import { counted, type Plan, type Schedule, type TargetResult } from "@wakeset/model";
import { answerOf } from "./answer";
import { percentage, shareOf } from "./area";
import { assumptionsOf, assumptionsOfSchedule } from "./assumed";
import { certifiedPart } from "./certified";
import { askedShare, leftOutOf, weightsOf } from "./figures";
import { Installation } from "./installation";
import { factsOfSchedule } from "./life";
import { listed } from "./lines";
import { purposesOf } from "./purposes";
import { figure, gap } from "./words";
import { coverageIn, LESS_RANGE, zonesOf } from "./zones";

const MOST_NAMED = 60;

const CAUSES = {
  "out-of-range": "Out of sight or out of range of every possible site",
  "too-weak": "Detected too weakly, even from all possible sites together",
  "cut-off": "Seen only from sites that can have no radio route",
};

function sentence(clause: string): string {
  return `${clause[0].toUpperCase()}${clause.slice(1)}.`;
}

function questionOf(labels: Labels): string {
  const { budget, coverShare, survives, targets, areas, sinks } = labels.problem;
  if (targets.count === 0) return "Where do the gateways go?";
  if (budget !== null) return `What is the most that a budget of ${labels.money(budget)} can cover?`;
  const whole = areas.length > 0 ? "the area" : coverShare === null ? "every target" : "the targets";
  const what = coverShare === null ? whole : `${askedShare(labels.problem)} of ${whole}`;
  return `Which ${labels.noun}s cover ${what}${sinks.count > 0 ? ` and reach a ${labels.sinkNoun}` : ""} at the least cost${survives ? ", even if one fails" : ""}?`;
}

/** What is left uncovered, by its cause. The points of an area are counted, since their ids mean nothing to a reader. */
function shortfallsIn(labels: Labels, targets: TargetResult[]): Section[] {
  const { problem } = labels;
  const byChoice =
    problem.budget !== null
      ? "Left out to stay within the budget"
      : problem.coverShare !== null
        ? "Left out to save cost"
        : "Not reached by this plan, though another might";
  const causeOf = ({ covered, reason, backedUp }: TargetResult): string | null =>
    covered
      ? backedUp === false
        ? "Covered, but lost if one particular sensor fails"
        : null
      : reason
        ? CAUSES[reason]
        : byChoice;
  const byCause = new Map<string, string[]>();
  for (const target of targets) {
    const cause = causeOf(target);
    if (cause && !byCause.get(cause)?.push(target.id)) byCause.set(cause, [target.id]);
  }
  const leftOut = leftOutOf(problem);
  if (leftOut.length > 0)
    byCause.set(
      (problem.network.minSinks ?? 1) > 1
        ? "Turned off, or heard from too few sites for gateways"
        : "Turned off, or out of reach of every site for a gateway",
      leftOut,
    );
  const items = [...byCause].map(([cause, ids]) =>
    problem.areas.length > 0
      ? `${cause}: about ${Math.max(0.1, (100 * ids.length) / problem.targets.count).toFixed(1)}% of the area.`
      : `${cause} (${figure(ids.length)}): ${listed(ids, String, MOST_NAMED)}.`,
  );
  return items.length > 0 ? [{ title: labels.isOfNodes ? "What is not served" : "What is not covered", items }] : [];
}

function qualityOf(labels: Labels, plan: Plan, areaShare: string | null): Section {
  const { problem, scenario } = labels;
  const { cost, lowerBound, weight = 0, weightBound, status, unproved } = plan;
  const weights = weightsOf(problem, plan);
  const isArea = areaShare !== null;
  const points = isArea ? `the ${counted(problem.targets.count, "point")} that stand for the area` : "the targets";
  const sites = labels.isOfNodes
    ? "the possible sites for gateways"
    : `the ${figure(labels.siteCount)} ${labels.isSiting ? "possible sites" : `${labels.noun}s`}`;
  const task =
    status === "infeasible"
      ? "does all that can be done"
      : problem.coverShare !== null
        ? `covers ${askedShare(problem)} of ${points}`
        : labels.isOfNodes
          ? `serves these ${labels.noun}s`
          : `covers ${points}`;
  const ofBudget =
    typeof weightBound === "number" &&
    `This plan covers a weight of ${figure(weight)}, out of ${figure(weights.total)}. It is proved that no choice among ${sites} covers more${weightBound === weight ? "" : ` than ${figure(weightBound)}`} within the budget.`;
  const ofCost =
    problem.budget === null &&
    !unproved &&
    lowerBound !== null &&
    (lowerBound > 0 || cost === 0) &&
    `It is proved that no choice among ${sites} ${task} at a ${lowerBound === cost ? "lower cost." : `cost below ${labels.money(Math.floor(lowerBound * 100) / 100)}. This plan costs ${labels.money(cost)}, which is at most ${gap(cost, lowerBound)} more than the cheapest. It may be the cheapest itself.`}`;
  const certified = certifiedPart(scenario, plan);
  const text = [
    problem.coverShare !== null &&
      `The plan was asked to cover ${askedShare(problem)} of ${isArea ? "the area" : `the targets${weights.isEven ? "" : "' weight"}`}, and covers ${areaShare ?? percentage(weights.total > 0 ? weights.covered / weights.total : 1)}.`,
    ofBudget || ofCost || "Nothing is proved about how far this plan is from the best one.",
    certified &&
      `The plan's JSON file holds a certificate of that proof, and ${certified.replace("the certificate", "it")}.`,
  ];
  return { title: "Could another plan do better?", text: text.filter(Boolean).join(" ") };
}

function assumptionsIn(assumptions: string[]): Section[] {
  const items = assumptions.map(sentence);
  return items.length > 0 ? [{ title: "Assumptions", items }] : [];
}

export function findingsOfPlan(labels: Labels, plan: Plan, shading: Shading | null): Findings {
  const { problem, isOfNodes, annotations } = labels;
  const installed = new Installation(problem, plan);
  const zones = zonesOf(labels);
  const coverage = zones.ofRow.length > 0 ? coverageIn(labels, plan, installed, zones, shading) : null;
  const areaShare = problem.areas.length > 0 && shading?.probability.length ? percentage(shareOf(shading)) : null;
  const counts: [number, string][] = [
    ...(isOfNodes ? [] : [[plan.active.length, labels.noun] as [number, string]]),
    ...(plan.sinks ? [[plan.sinks.length, "gateway"] as [number, string]] : []),
  ];
  const isPriced =
    Boolean(annotations.devices ?? annotations.currency) || !counts.some(([count]) => count === plan.cost);
  const whole = isOfNodes
    ? `of the ${labels.noun}s served`
    : areaShare
      ? "of the area covered"
      : "of the targets covered";
  return {
    question: questionOf(labels),
    answer: answerOf(labels, plan, areaShare),
    figures: [
      ...(isPriced ? [[labels.money(plan.cost), "total cost"] as [string, string]] : []),
      ...counts.map(([count, noun]): [string, string] => [figure(count), count === 1 ? noun : `${noun}s`]),
      ...(coverage?.shares ?? []).map((share, at): [string, string] => [share, at === 0 ? whole : LESS_RANGE]),
    ],
    sections: [
      ...purposesOf(labels, plan, installed, zones),
      ...(coverage ? [coverage.section] : []),
      ...shortfallsIn(labels, plan.targets),
      ...assumptionsIn(assumptionsOf(labels, plan.active)),
      qualityOf(labels, plan, areaShare),
    ],
  };
}

export function findingsOfSchedule(labels: Labels, schedule: Schedule): Findings {
  const { answer, facts } = factsOfSchedule(labels, schedule);
  return {
    question: "Who is awake when, so that the batteries last longest?",
    answer,
    figures: [],
    sections: [
      { title: "Battery life", items: facts.map(([name, text]) => sentence(`${name}: ${text}`)) },
      ...shortfallsIn(labels, schedule.uncovered),
      ...assumptionsIn(assumptionsOfSchedule(labels, schedule)),
    ],
  };
}
