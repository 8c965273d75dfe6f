import { type Group, type Problem, type TargetResult, valueAt } from "@wakeset/model";
import { distance, forEachPair, liveSensors, pointAt, rowsUpTo } from "@wakeset/reference";
import { figure } from "./words";

const MOST_NOTES = 5;

function nearestIn(
  { count, places }: Group,
  to: ReturnType<typeof pointAt>,
  counts: (row: number) => boolean,
): { row: number; away: number } {
  let nearest = { row: -1, away: Infinity };
  for (let row = 0; places && row < count; row++) {
    const away = distance(pointAt(places, row), to);
    if (away < nearest.away && counts(row)) nearest = { row, away };
  }
  return nearest;
}

/** The first of these sensors that sees a target, or -1. */
function firstToSee(problem: Problem, sensors: number[], target: number): number {
  let first = -1;
  forEachPair(problem, sensors, [target], (sensor) => (first = first < 0 ? sensor : first));
  return first;
}

function noteOn(problem: Problem, target: number, isUnseen: boolean): { text: string | null; away: number } {
  const { sensors, sinks, targets } = problem;
  const at = pointAt(targets.places, target);
  const nearest = nearestIn(sensors, at, (row) => valueAt(sensors.force, row) >= 0);
  const note = (text: string | null): ReturnType<typeof noteOn> => ({
    text: text && `${targets.ids.at(target)}: ${text}.`,
    away: nearest.away,
  });
  const dead = firstToSee(
    problem,
    rowsUpTo(sensors.count).filter((row) => valueAt(sensors.force, row) < 0),
    target,
  );
  if (dead >= 0) return note(`sensor ${sensors.ids.at(dead)} would see it, but is forced off`);
  if (!isUnseen || nearest.row < 0) return note(null);
  const hidden = problem.walls ? firstToSee({ ...problem, walls: null }, liveSensors(problem), target) : -1;
  if (hidden >= 0) return note(`only a wall hides it from sensor ${sensors.ids.at(hidden)}`);
  const sink = nearestIn(sinks, at, () => true);
  const reach = Math.min(valueAt(sensors.range, nearest.row), problem.decayLimit / valueAt(sensors.alpha, nearest.row));
  if (sink.away < reach)
    return note(`the sink ${sinks.ids.at(sink.row)} is near enough to see it, but sinks do not sense`);
  const facing = nearest.away < reach ? ", and faces another way" : "";
  return note(
    `the nearest sensor, ${sensors.ids.at(nearest.row)}, is ${figure(Number(nearest.away.toPrecision(4)))}${sensors.places?.globe ? " m" : ""} away${facing}`,
  );
}

/** Why the first few targets get too little, and whether they all lie so far off that the places must be wrong. */
export function examineUnseen(problem: Problem, results: TargetResult[]): { notes: string[]; looksSwapped: boolean } {
  const { sensors, targets, detections, decayLimit } = problem;
  const weak = results.filter(({ reason }) => reason && reason !== "cut-off");
  if (detections || sensors.count === 0) return { notes: [], looksSwapped: false };
  const notes = weak
    .slice(0, MOST_NOTES)
    .map(({ id, reason }) => noteOn(problem, targets.ids.rowOf(id), reason === "out-of-range"));
  const reach = Math.min(valueAt(sensors.range, 0), decayLimit / valueAt(sensors.alpha, 0));
  const looksSwapped =
    weak.length === targets.count && notes.every(({ away }) => away > 1000 * reach && away < Infinity);
  return { notes: notes.flatMap(({ text }) => text ?? []), looksSwapped };
}
