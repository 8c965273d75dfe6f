import { Labels } from "@wakeset/files/labels";
import { counted, type Plan, type Scenario } from "@wakeset/model";
import { percentage, shadingOf, shareOf } from "./area";
import type { Assessment, AssessOptions } from "./assess";
import { Installation, withRanges } from "./installation";
import { listed, row } from "./lines";
import { figure } from "./words";

const MOST_RANKED = 20;

/** The sensors on which the most targets depend. */
function rankingOf({ active }: Assessment, noun: string, nameOf: (id: string) => string): string[] {
  const ranked = active.filter(({ isConnected }) => isConnected).sort((a, b) => b.dependents - a.dependents);
  const shown = ranked.slice(0, MOST_RANKED);
  if (shown.length === 0) return [];
  const width = figure(shown[0].dependents).length;
  return [
    "",
    `The covered ${noun}s that would be lost if one sensor failed:`,
    ...shown.map(({ id, dependents }) => `  ${figure(dependents).padStart(width)}  ${nameOf(id)}`),
    ...(ranked.length > MOST_RANKED
      ? [`  and ${figure(ranked.length - MOST_RANKED)} more sensors; the JSON lists them all`]
      : []),
  ];
}

/** What `assess` found with these arguments, in lines of plain text. The wording may change between releases. */
export function summariseAssessment(
  scenario: Scenario,
  plan: Plan,
  result: Assessment,
  { rangeScale = 1 }: AssessOptions = {},
): string[] {
  const labels = new Labels(scenario, plan);
  const { problem } = labels;
  const nameOf = (id: string): string =>
    labels.annotations.numberSites ? `site ${labels.nameOf(id)}` : labels.nameOf(id);
  const { targets, active } = result;
  const cutOff = active.flatMap(({ id, isConnected }) => (isConnected ? [] : nameOf(id)));
  const connected = active.length - cutOff.length;
  if (targets.length === 0)
    return [
      `${figure(connected)} of the ${counted(active.length, "node")} can reach a gateway of the plan.`,
      ...(cutOff.length > 0 ? ["", row("Cut off", listed(cutOff))] : []),
    ];
  const noun = problem.areas.length > 0 ? "point" : "target";
  const before = new Set(plan.targets.flatMap(({ id, covered }) => (covered ? id : [])));
  const changed = (wanted: boolean): string[] =>
    targets.flatMap(({ id, covered }) => (covered === wanted && before.has(id) !== wanted ? id : []));
  const lists = Object.entries({ Lost: changed(false), Gained: changed(true) }).map(([label, ids]) => [
    label,
    problem.areas.length > 0 && ids.length > 0 ? counted(ids.length, noun) : listed(ids),
  ]);
  const installed = problem.areas.length > 0 ? new Installation(withRanges(problem, rangeScale), plan) : null;
  const shading = installed && shadingOf(installed.problem, { ...plan, active: installed.active });
  const covered = targets.filter((target) => target.covered).length;
  const isWeighted = Math.abs(result.coveredShare - covered / targets.length) > 1e-9;
  return [
    `The plan covers ${figure(covered)} of the ${counted(targets.length, noun)}, or ${percentage(result.coveredShare)}${isWeighted ? " of their weight" : ""}. As it was made, it covered ${figure(before.size)}.`,
    "",
    ...(shading?.probability.length ? [row("Area", `${percentage(shareOf(shading))} is covered`)] : []),
    ...lists.flatMap(([label, text]) => (label === "Gained" && text === "none" ? [] : row(label, text))),
    ...(cutOff.length > 0 ? [row(problem.sinks.count > 0 ? "Cut off" : "Turned off", listed(cutOff))] : []),
    ...rankingOf(result, noun, nameOf),
  ];
}
