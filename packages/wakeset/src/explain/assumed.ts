// The model that an answer rests on, for the sensors and sinks that it uses.
import type { Labels, Located } from "@wakeset/files/labels";
import {
  type ActiveSensor,
  batteriesOf,
  type Column,
  counted,
  extentOf,
  type Problem,
  type Schedule,
  valueAt,
  WAVELENGTH,
} from "@wakeset/model";
import { decayOf, reachOf, rowsUpTo } from "@wakeset/reference";
import { figure, length } from "./words";

/** More kinds of sensor than this are described by one example. */
const MOST_KINDS = 6;

function percent(p: number): string {
  return `${figure(Number((100 * p).toPrecision(p > 0.99 && p < 1 ? 5 : 2)))}%`;
}

/** Such as "10 to 30 m", or one value where all are the same. */
function spanOf(values: number[], inWords: (value: number) => string): string {
  return [...new Set(extentOf(Float64Array.from(values)).map(inWords))].join(" to ");
}

function valuesAt(column: Column, rows: number[]): number[] {
  return typeof column === "number" ? [column] : rows.map((row) => column[row]);
}

/** What a sensor detects, in words. */
function curveOf(problem: Problem, row: number): string {
  const { alpha, followsCurve, fov } = problem.sensors;
  const reach = reachOf(problem, row);
  const at = (distance: number): string =>
    `${percent(Math.exp(-decayOf(problem, row, distance)))} at ${length(Number(distance.toPrecision(4)), problem)}`;
  const view = valueAt(fov, row) < 360 ? ` in a view of ${figure(valueAt(fov, row))}°` : "";
  const isLevel = valueAt(alpha, row) === 0 && !valueAt(followsCurve, row);
  if (reach === Infinity)
    return isLevel
      ? `everything${view}, at any distance`
      : `${at(1 / valueAt(alpha, row))}${view}, and less and less beyond`;
  return `${isLevel ? `everything within ${length(reach, problem)}` : `${at(reach / 2)} and ${at(reach)}`}${view}, and nothing beyond`;
}

function sensingOf(labels: Labels, sensing: number[]): string[] {
  const { problem, noun } = labels;
  const { sensors, detections } = problem;
  if (detections) return ["detections are as measured"];
  const columns = [sensors.alpha, sensors.range, sensors.followsCurve, sensors.fov];
  const kinds = new Map<string, number>();
  for (const row of sensing) {
    const device = labels.deviceOf({ group: sensors, row }) ?? "";
    const kind = [device, ...columns.map((column) => valueAt(column, row))].join();
    if (!kinds.has(kind) && kinds.set(kind, row).size > MOST_KINDS) break;
  }
  const rows = [...kinds.values()];
  const devices = rows.map((row) => labels.deviceOf({ group: sensors, row }));
  if (rows.length <= MOST_KINDS && !devices.includes(undefined) && new Set(devices).size === rows.length)
    return rows.map((row, at) => `the ${noun} “${devices[at]}” detects ${curveOf(problem, row)}`);
  const who =
    rows.length === 1
      ? `${/^[aeiou]/i.test(noun) ? "an" : "a"} ${noun}`
      : `the ${noun}s differ: ${labels.nameOf(sensors.ids.at(rows[0]))}, for one,`;
  return [`${who} detects ${curveOf(problem, rows[0])}`];
}

function needOf({ problem: { targets, areas }, isCertain }: Labels): string[] {
  if (isCertain) return [];
  const epsilon = spanOf(
    valuesAt(targets.epsilon, typeof targets.epsilon === "number" ? [] : rowsUpTo(targets.count)),
    (p) => `${figure(100 * p)}%`,
  );
  return [`a ${areas.length > 0 ? "place" : "target"} is covered if it is detected with a probability of ${epsilon}`];
}

function linksOf(
  { problem, noun, sinkNoun, annotations: { linkBudget } }: Labels,
  awake: number[],
  sinks: number[],
): string[] {
  const { sinkRange, minSinks, maxHops, sinkCapacity, leaves } = problem.network;
  const span = (ranges: Column, rows: number[]): string =>
    spanOf(valuesAt(ranges, rows), (range) => length(Number(range.toPrecision(4)), problem));
  const capacities = sinkCapacity && valuesAt(sinkCapacity, sinks).filter((most) => most < problem.sensors.count);
  const leafCount = maxHops > 1 && leaves ? awake.filter((row) => leaves[row]).length : 0;
  return [
    problem.links && "links are as measured",
    !problem.links && !(sinkRange && maxHops === 1) && `radios link within ${span(problem.sensors.radioRange, awake)}`,
    !problem.links &&
      !sinkRange &&
      new Set(valuesAt(problem.sensors.radioRange, awake)).size > 1 &&
      `two ${noun}s link within the shorter of their radio ranges, and a ${sinkNoun} hears each within that ${noun}'s own`,
    !problem.links && sinkRange && `gateways hear within ${span(sinkRange, sinks)}`,
    !problem.links &&
      linkBudget &&
      `a gateway without a range of its own hears as far as ${figure(linkBudget.loss)} dB of median path loss allows, by Hata's ${linkBudget.environment} model at ${figure(linkBudget.frequency)} MHz`,
    maxHops < Infinity &&
      (maxHops === 1 ? `each ${noun} sends straight to a ${sinkNoun}` : `a route has at most ${figure(maxHops)} hops`),
    leafCount > 0 && `${figure(leafCount)} of the ${noun}s never ${leafCount === 1 ? "forwards" : "forward"}`,
    (minSinks ?? 1) > 1 && `each ${noun} is linked to at least ${minSinks} gateways`,
    capacities?.length && `a gateway serves at most ${spanOf(capacities, figure)} ${noun}s`,
  ].filter((text) => typeof text === "string");
}

function groundOf(labels: Labels, awake: number[], usedSinks: number[]): string[] {
  const { ground, sensors, targets, sinks, detections, links, areas } = labels.problem;
  if (!ground) return [];
  const zone =
    ground.wavelength > 0
      ? ` with 60% of its Fresnel zone at ${figure(Math.round(WAVELENGTH / ground.wavelength))} MHz`
      : "";
  const blocksSight = ground.blocksSensing && targets.count > 0 && !detections;
  const blocksRadio = ground.blocksRadio && sinks.count > 0 && !links;
  const blocked = [blocksSight && "sight", blocksRadio && `radio${zone}`].filter(Boolean);
  if (blocked.length === 0) return [];
  const heightsOf = (name: string, group: Located["group"], rows: number[], usual: number): string =>
    `${spanOf(
      rows.map((row) => Number(labels.keyOf({ group, row }, "height") ?? usual)),
      (height) => figure(Number(height.toFixed(1))),
    )} m for ${name}`;
  const heights = [
    heightsOf(`${labels.noun}s`, sensors, awake, ground.height),
    blocksRadio && heightsOf(`${labels.sinkNoun}s`, sinks, usedSinks, ground.height),
    blocksSight &&
      heightsOf(
        areas.length > 0 ? "what is to be detected" : "targets",
        targets,
        rowsUpTo(targets.count),
        ground.targetHeight,
      ),
  ];
  return [
    `the ground blocks ${blocked.join(zone ? ", and " : " and ")}`,
    `heights above the ground are ${heights.filter(Boolean).join(", ")}`,
  ];
}

function obstaclesOf({
  problem: { walls, detections, links, sinks, targets },
  annotations,
  isOfNodes,
  noun,
}: Labels): string[] {
  const zones = annotations.excluded ?? [];
  const names = [...new Set(zones.map(({ id }) => id))];
  const named = names.length <= 5 && !names.includes(undefined) ? `: ${names.join(", ")}` : "";
  return [
    walls && !detections && targets.count > 0 && "walls block sight, at any height",
    walls?.blocksRadio.includes(1) &&
      !links &&
      sinks.count > 0 &&
      `${walls.blocksRadio.includes(0) ? "some " : ""}walls block radio`,
    zones.length > 0 &&
      `no new ${isOfNodes ? "gateway" : noun} stands in ${zones.length === 1 ? "the excluded zone" : `the ${counted(zones.length, "excluded polygon")}`}${named}`,
  ].filter((text) => typeof text === "string");
}

/** Each is a sentence without its capital and its full stop. Where the result uses no sensor or no sink, all are described. */
export function assumptionsOf(labels: Labels, active: ActiveSensor[]): string[] {
  const { sensors, targets, sinks } = labels.problem;
  if (sensors.count === 0) return [];
  const rowsOf = ({ ids, count }: Located["group"], used: string[]): number[] => {
    const rows = used.map((id) => ids.rowOf(id)).filter((row) => row >= 0);
    return rows.length > 0 ? rows : rowsUpTo(count);
  };
  const awake = rowsOf(
    sensors,
    active.map(({ id }) => id),
  );
  const sensing = rowsOf(
    sensors,
    active.flatMap(({ id, role }) => (role === "sense" ? id : [])),
  );
  const usedSinks = rowsOf(sinks, labels.sinksInUse);
  return [
    ...(targets.count > 0 ? [...sensingOf(labels, sensing), ...needOf(labels)] : []),
    ...(sinks.count > 0 ? linksOf(labels, awake, usedSinks) : []),
    ...groundOf(labels, awake, usedSinks),
    ...obstaclesOf(labels),
  ];
}

export function assumptionsOfSchedule(labels: Labels, { shifts }: Schedule): string[] {
  const { scenario, problem } = labels;
  const { ids, cost, relayCost } = problem.sensors;
  const batteries = batteriesOf(scenario);
  const active = shifts.flatMap((shift) => shift.active);
  const lives = Object.entries({ sense: cost, relay: relayCost }).flatMap(([role, drains]) => {
    const rows = active.some((own) => own.role === role)
      ? active.map(({ id }) => ids.rowOf(id)).filter((row) => row >= 0)
      : [];
    const times = rows.map((row) => valueAt(batteries, row) / valueAt(drains, row)).filter(Number.isFinite);
    const span = (): string => spanOf(times, (time) => figure(Number(time.toPrecision(4))));
    return times.length > 0
      ? `${span()} ${scenario.timeUnit ?? "units of time"} of ${role === "sense" ? "sensing" : "relaying"}`
      : [];
  });
  const ofBatteries = lives.length > 0 ? [`a battery lasts for ${lives.join(" or ")}, and sleep draws nothing`] : [];
  return [...assumptionsOf(labels, active), ...ofBatteries];
}
