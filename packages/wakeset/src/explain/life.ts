import { Labels, withMergedShifts } from "@wakeset/files/labels";
import {
  batteriesOf,
  type Column,
  counted,
  extentOf,
  type Problem,
  type Scenario,
  type Schedule,
  valueAt,
} from "@wakeset/model";
import { forEachPair, linkTest, liveSensors, rowsUpTo } from "@wakeset/reference";
import { assumptionsOfSchedule } from "./assumed";
import { assumedRows, failures, listed, row } from "./lines";
import { figure, gap } from "./words";

/** A battery that is drawn this far is spent. */
const SPENT = 0.99;

function short(value: number): string {
  return figure(Number(value.toPrecision(5)));
}

/** The places whose batteries are the most used up, since a new battery helps only where none has any left. */
function limitsOf(problem: Problem, batteries: Column, drawn: Float64Array, lifetime: number): string {
  const { sensors, targets, sinks } = problem;
  const live = liveSensors(problem);
  const timeIn = (sensor: number, charge: number): number => charge / valueAt(sensors.cost, sensor);
  const forced = live.filter(
    (sensor) => valueAt(sensors.force, sensor) > 0 && timeIn(sensor, valueAt(batteries, sensor)) <= lifetime / SPENT,
  );
  if (forced.length > 0)
    return `the forced ${listed(
      forced.map((sensor) => sensors.ids.at(sensor)),
      String,
      5,
    )}, which must sense throughout and runs out`;
  const [left, whole] = [0, 1].map(() => new Float64Array(targets.count));
  const isSeen = new Uint8Array(targets.count);
  forEachPair(problem, live, rowsUpTo(targets.count), (sensor, target, gain) => {
    const share = Math.min(1, gain / -Math.log1p(-valueAt(targets.epsilon, target)));
    isSeen[target] = 1;
    whole[target] += share * (timeIn(sensor, valueAt(batteries, sensor)) || 0);
    left[target] += share * (timeIn(sensor, valueAt(batteries, sensor) - drawn[sensor]) || 0);
  });
  const spentOf = (target: number): number => (whole[target] > 0 ? 1 - left[target] / whole[target] : 1) || 0;
  const ranked = rowsUpTo(targets.count).filter((target) => isSeen[target] && whole[target] >= lifetime * SPENT);
  const weakest = ranked
    .sort((a, b) => spentOf(b) - spentOf(a) || whole[a] - whole[b])
    .filter((target) => spentOf(target) >= SPENT * spentOf(ranked[0]));
  const areLinked = sinks.count > 0 ? linkTest(problem) : (): boolean => false;
  const nearSinks = live.filter((sensor) =>
    rowsUpTo(Math.min(sinks.count, 64)).some((sink) => areLinked(sensor, sensors.count + sink)),
  );
  if (
    nearSinks.length > 0 &&
    nearSinks.every(
      (sensor) => drawn[sensor] >= SPENT * valueAt(batteries, sensor) && valueAt(sensors.relayCost, sensor) > 0,
    )
  )
    return `the sink's neighbours, which are all spent: ${listed(
      nearSinks.map((sensor) => sensors.ids.at(sensor)),
      String,
      8,
    )}`;
  if (lifetime === 0)
    return `flat batteries, without which no plan can cover ${listed(
      weakest.filter((target) => whole[target] < 1e-300).map((target) => targets.ids.at(target)),
      String,
      5,
    ).replace(/^none$/, "every target")}`;
  if (weakest.length === 0) return "no one place";
  return `the sensors that detect ${listed(
    weakest.map((target) => targets.ids.at(target)),
    String,
    5,
  )}, which have used ${Math.round(100 * spentOf(weakest[0]))}% of their charge. Give them larger batteries, or add a sensor near them`;
}

function answerOf({ timeUnit }: Scenario, { lifetime, shifts, uncovered }: Schedule): string {
  const missed = uncovered.filter(({ covered }) => !covered).length;
  const turns =
    counted(shifts.length, "shift") + (missed > 0 ? `, and leaves ${counted(missed, "target")} uncovered` : "");
  if (timeUnit) return `The network lasts ${figure(Number((lifetime / 24).toPrecision(3)))} days, in ${turns}.`;
  return `The network lasts ${short(lifetime)} in ${turns}. A unit of time drains each sensor's cost: for hours and days, give its current and its battery in mA and mAh.`;
}

/** A schedule in a sentence, and its figures by name. `time` is how long the search took, as the end of a clause. */
export function factsOfSchedule(
  { scenario, problem }: Labels,
  whole: Schedule,
  time = "",
): { answer: string; facts: [string, string][] } {
  const schedule = withMergedShifts(whole);
  const { sensors } = problem;
  const { lifetime, upperBound, shifts } = schedule;
  const batteries = batteriesOf(scenario);
  const drawn = new Float64Array(sensors.count);
  let single = 0;
  for (const { duration, active } of shifts) {
    let alone = Infinity;
    for (const { id, role } of active) {
      const sensor = sensors.ids.rowOf(id);
      const drain = valueAt(role === "sense" ? sensors.cost : sensors.relayCost, sensor);
      drawn[sensor] += duration * drain;
      if (drain > 0) alone = Math.min(alone, valueAt(batteries, sensor) / drain);
    }
    single = Math.max(single, alone);
  }
  const isProved = upperBound <= lifetime * (1 + 1e-6);
  if (shifts.length === 0 && schedule.unproved && upperBound === Number.MAX_VALUE)
    return {
      answer: "There is nothing to schedule.",
      facts: [["Lifetime", "none to plan: what could be covered drains no battery"]],
    };
  const sizes = [...new Set(extentOf(Float64Array.from(shifts, ({ active }) => active.length)))]
    .map(figure)
    .join(" to ");
  const unit = scenario.timeUnit ? ` ${scenario.timeUnit}` : "";
  const assurance = isProved
    ? "proved the longest"
    : `not proved the longest: upper bound ${short(upperBound)}, gap ${gap(upperBound, lifetime)}`;
  const facts: [string, string][] = [["Lifetime", `${short(lifetime)}${unit}, ${assurance}`]];
  if (shifts.length > 1)
    facts.push([
      "Gain",
      `${(lifetime / single).toFixed(1)} times as long as one set of sensors would last without shifts (${short(single)}${unit})`,
    ]);
  if (shifts.length > 0)
    facts.push(["Shifts", `${figure(shifts.length)}, with ${sizes} of ${figure(sensors.count)} sensors awake${time}`]);
  facts.push(["Limited by", limitsOf(problem, batteries, drawn, lifetime)]);
  return { answer: answerOf(scenario, schedule), facts };
}

export function summariseSchedule(scenario: Scenario, schedule: Schedule, time: string): string[] {
  const labels = new Labels(scenario, { active: schedule.shifts.flatMap(({ active }) => active) });
  const { answer, facts } = factsOfSchedule(labels, schedule, time);
  return [
    answer,
    "",
    ...facts.map(([name, text]) => row(name, text)),
    ...assumedRows(assumptionsOfSchedule(labels, schedule)),
    ...failures(labels, schedule.uncovered, schedule.status),
  ];
}
