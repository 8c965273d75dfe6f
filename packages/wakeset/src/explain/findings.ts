// What a report says of a plan or a schedule, beyond its map and its lists.
import type { Findings, Section, Shading } from "@wakeset/files";
import type { Labels } from "@wakeset/files/labels";
import type { Plan, Problem, Schedule, TargetResult } from "@wakeset/model";
import { rowsUpTo } from "@wakeset/reference";
import { answerOf } from "./answer";
import { percentage, shareOf } from "./area";
import { assumptionsOf, assumptionsOfSchedule } from "./assumed";
import { askedShare, leftOutOf } from "./figures";
import { Installation } from "./installation";
import { factsOfSchedule } from "./life";
import { listed } from "./lines";
import { qualityOf } from "./proved";
import { purposesOf } from "./purposes";
import { figure } from "./words";
import { coverageIn, zonesOf } from "./zones";

const MOST_NAMED = 60;

const CAUSES = {
  "out-of-range": "Out of sight or out of range of every site that can be used",
  "too-weak": "Detected too weakly, even from all possible sites together",
  "cut-off": "Seen only from sites that can have no radio route",
};

const ABOUT_POINTS =
  "The plan was made for a grid of points that stands for the area. The percentages above are measured on a finer grid, so they can differ a little from the share of these points.";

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

/** Why a target fails, or null if it does not. */
function causeOf({ budget, coverShare }: Problem, { covered, reason, backedUp }: TargetResult): string | null {
  if (covered) return backedUp === false ? "Covered, but lost if one particular sensor fails" : null;
  if (reason) return CAUSES[reason];
  if (budget !== null) return "Left out to stay within the budget";
  return coverShare === null ? "Not reached by this plan, though another might" : "Left out to save cost";
}

/** What is left uncovered, by its cause. The points of an area are counted, since their ids mean nothing to a reader. */
function shortfallsIn(labels: Labels, targets: TargetResult[]): Section[] {
  const { problem, isOfNodes, annotations } = labels;
  const group = isOfNodes ? problem.sensors : problem.targets;
  const byCause = new Map<string, string[]>();
  for (const target of targets) {
    const cause = causeOf(problem, target);
    if (cause && !byCause.get(cause)?.push(target.id)) byCause.set(cause, [target.id]);
  }
  const leftOut = leftOutOf(problem);
  const unheard = (problem.network.minSinks ?? 1) > 1 ? "too few" : "none";
  if (leftOut.length > 0)
    byCause.set(`Within reach of ${unheard} of the sites for gateways, unless the input marks them as off`, leftOut);
  const named = (id: string): string => {
    const kept = (annotations.keep ?? []).flatMap(
      (name) => labels.keptOf({ group, row: group.ids.rowOf(id) }, name) ?? [],
    );
    return kept.length > 0 ? `${id} (${kept.join(", ")})` : id;
  };
  const items = [...byCause].map(([cause, ids]) =>
    problem.areas.length > 0
      ? `${cause}: ${figure(ids.length)} of the ${figure(group.count)} points.`
      : `${cause} (${figure(ids.length)}): ${listed(ids, named, MOST_NAMED)}.`,
  );
  const title = isOfNodes ? "What is not served" : "What is not covered";
  return items.length > 0 ? [{ title, ...(problem.areas.length > 0 && { text: ABOUT_POINTS }), items }] : [];
}

/** The cost is left out where it only counts the devices. `shares` are the coverage as planned, and with less range. */
function figuresOf(labels: Labels, plan: Plan, shares: string[], isArea: boolean): Findings["figures"] {
  const { isOfNodes, noun, annotations } = labels;
  const counts = new Map<string, number>();
  if (!isOfNodes) counts.set(noun, plan.active.length);
  if (plan.sinks) counts.set("gateway", plan.sinks.length);
  const figures: Findings["figures"] = [...counts].map(([name, count]) => [
    figure(count),
    count === 1 ? name : `${name}s`,
  ]);
  if ((annotations.devices ?? annotations.currency) || ![...counts.values()].includes(plan.cost)) {
    const [left, total] = [labels.money(labels.costLeft()), labels.money(plan.cost)];
    if (labels.installed) figures.unshift([left, "left to buy"], [total, "whole network, at these prices"]);
    else figures.unshift([total, "total cost"]);
  }
  const whole = isOfNodes ? `of the ${noun}s served` : `of the ${isArea ? "area" : "targets"} covered`;
  return figures.concat(shares.map((share, at) => [share, at === 0 ? whole : "with 10% less range"]));
}

function assumptionsIn(assumptions: string[]): Section[] {
  const items = assumptions.map(sentence);
  return items.length > 0 ? [{ title: "Assumptions", items }] : [];
}

export function findingsOfPlan(labels: Labels, plan: Plan, shading: Shading | null): Findings {
  const { problem } = labels;
  const installed = new Installation(problem, plan);
  const zones = zonesOf(labels);
  const coverage = zones.ofRow.length > 0 ? coverageIn(labels, plan, installed, zones, shading) : null;
  const areaShare = problem.areas.length > 0 && shading?.probability.length ? percentage(shareOf(shading)) : null;
  return {
    question: questionOf(labels),
    answer: answerOf(labels, plan, areaShare),
    figures: figuresOf(labels, plan, coverage?.shares ?? [], areaShare !== null),
    sections: [
      ...purposesOf(labels, plan, installed, zones, shading),
      ...(coverage ? [coverage.section] : []),
      ...shortfallsIn(labels, plan.targets),
      ...assumptionsIn(assumptionsOf(labels, plan.active)),
      qualityOf(labels, plan, areaShare),
    ],
  };
}

export function findingsOfSchedule(labels: Labels, schedule: Schedule): Findings {
  const { answer, facts } = factsOfSchedule(labels, schedule);
  const { count, ids } = labels.problem.sensors;
  const woken = new Set(schedule.shifts.flatMap(({ active }) => active.map(({ id }) => id)));
  const idle = rowsUpTo(labels.annotations.numberSites ? 0 : count).filter((row) => !woken.has(ids.at(row)));
  if (idle.length > 0)
    facts.push([`Never awake (${figure(idle.length)})`, listed(idle, (row) => ids.at(row), MOST_NAMED)]);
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
