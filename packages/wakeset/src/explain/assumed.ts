import { type Column, extentOf, type Problem, valueAt, WAVELENGTH } from "@wakeset/model";
import { decayOf, reachOf } from "@wakeset/reference";
import { row } from "./lines";
import { figure, length } from "./words";

function percent(p: number): string {
  return `${figure(Number((100 * p).toPrecision(p > 0.99 && p < 1 ? 5 : 2)))}%`;
}

function isUniform(column: Column): boolean {
  return typeof column === "number" || column.every((value) => value === column[0]);
}

/** What the first sensor detects, in words. */
function curveOf(problem: Problem): string {
  const reach = reachOf(problem, 0);
  const at = (distance: number): string => {
    const rounded = Number(distance.toPrecision(4));
    return `${percent(Math.exp(-decayOf(problem, 0, distance)))} at ${length(rounded, problem)}`;
  };
  const isLevel = valueAt(problem.sensors.alpha, 0) === 0 && !valueAt(problem.sensors.followsCurve, 0);
  if (reach === Infinity)
    return isLevel
      ? "everything, at any distance"
      : `${at(1 / valueAt(problem.sensors.alpha, 0))}, and less and less beyond`;
  return `${isLevel ? `everything within ${length(reach, problem)}` : `${at(reach / 2)} and ${at(reach)}`}, and nothing beyond`;
}

function groundOf({ ground, sinks }: Problem): string[] {
  if (!ground) return [];
  const zone =
    ground.wavelength > 0
      ? ` with 60% of its Fresnel zone at ${figure(Math.round(WAVELENGTH / ground.wavelength))} MHz`
      : "";
  const blocked = [ground.blocksSensing && "sight", ground.blocksRadio && sinks.count > 0 && `radio${zone}`].filter(
    Boolean,
  );
  const heights = `sensors and sinks stand ${figure(ground.height)} m above it and targets ${figure(ground.targetHeight)} m, unless they have a height of their own`;
  return [row("", `the ground blocks ${blocked.join(", and ") || "nothing"}`), row("", heights)];
}

function linksOf(problem: Problem): string[] {
  const { sinkRange, minSinks, maxHops } = problem.network;
  const span = (ranges: Column): string =>
    [...new Set(typeof ranges === "number" ? [ranges] : extentOf(ranges))]
      .map((range) => length(range, problem))
      .join(" to ");
  const backups =
    minSinks !== null && minSinks > 1 ? [`each awake sensor is linked to at least ${minSinks} gateways`] : [];
  if (problem.links) return ["links as measured", ...backups];
  const ofSensors = sinkRange && maxHops === 1 ? [] : [`radios link within ${span(problem.sensors.radioRange)}`];
  return [...ofSensors, ...(sinkRange ? [`gateways hear within ${span(sinkRange)}`] : []), ...backups];
}

/** The model that the answer rests on. */
export function assumedIn(problem: Problem): string[] {
  const { sensors, targets, sinks, detections } = problem;
  if (sensors.count === 0) return [];
  const parts: string[] = [];
  if (targets.count > 0) {
    const areAlike = [sensors.alpha, sensors.range, sensors.followsCurve].every(isUniform);
    const who = areAlike ? "a sensor" : `the sensors differ: ${sensors.ids.at(0)}, for one,`;
    parts.push(detections ? "detections as measured" : `${who} detects ${curveOf(problem)}`);
  }
  if (sinks.count > 0) parts.push(...linksOf(problem));
  return [...parts.map((text, index) => row(index === 0 ? "Assumed" : "", text)), ...groundOf(problem)];
}
