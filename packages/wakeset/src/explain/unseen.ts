import { type Group, type Problem, type TargetResult, valueAt } from "@wakeset/model";
import { distance, forEachPair, liveSensors, pointAt, reachOf, rowsUpTo } from "@wakeset/reference";
import { mastToSee } from "./masts";
import { length } from "./words";

const MOST_NOTES = 5;
const MOST_MASTS = 30;

interface Note {
  text: string | null;
  /** To the nearest live sensor. */
  away: number;
}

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

/** Of the nearest few sensors from which only the ground hides a target: the one that needs the lowest mast, and that mast. */
async function mastsFor(problem: Problem, target: number): Promise<string | null> {
  const [hidden, live] = [new Map<number, number>(), liveSensors(problem)];
  if (!problem.ground) return null;
  forEachPair({ ...problem, ground: null }, live, [target], (sensor, _, gain) => hidden.set(sensor, gain));
  forEachPair(problem, live, [target], (sensor) => hidden.delete(sensor));
  const at = pointAt(problem.targets.places, target);
  const awayOf = (sensor: number): number => distance(pointAt(problem.sensors.places, sensor), at);
  const nearest = [...hidden.keys()].sort((a, b) => awayOf(a) - awayOf(b)).slice(0, MOST_MASTS);
  const heights = (await Promise.all(nearest.map((sensor) => mastToSee(problem, sensor, target)))).map(
    (height) => height ?? Infinity,
  );
  const lowest = Math.min(...heights);
  if (nearest.length === 0) return null;
  return `${problem.sensors.ids.at(nearest[heights.indexOf(lowest)])}, ${lowest < Infinity ? `which would see it from a mast of ${lowest} m` : "and no mast is tall enough"}`;
}

async function noteOn(problem: Problem, target: number, isUnseen: boolean, hasZones: boolean): Promise<Note> {
  const { sensors, sinks, targets } = problem;
  const at = pointAt(targets.places, target);
  const nearest = nearestIn(sensors, at, (row) => valueAt(sensors.force, row) >= 0);
  const note = (text: string | null): Note => ({
    text: text && `${targets.ids.at(target)}: ${text}.`,
    away: nearest.away,
  });
  const dead = firstToSee(
    problem,
    rowsUpTo(sensors.count).filter((row) => valueAt(sensors.force, row) < 0),
    target,
  );
  if (dead >= 0)
    return note(
      `sensor ${sensors.ids.at(dead)} would see it, but is forced off${hasZones ? " or in an excluded zone" : ""}`,
    );
  const masts = await mastsFor(problem, target);
  if (masts) return note(`only the ground hides it from sensor ${masts}`);
  if (!isUnseen || nearest.row < 0) return note(null);
  const hidden = problem.walls ? firstToSee({ ...problem, walls: null }, liveSensors(problem), target) : -1;
  if (hidden >= 0) return note(`only a wall hides it from sensor ${sensors.ids.at(hidden)}`);
  const sink = nearestIn(sinks, at, () => true);
  const reach = reachOf(problem, nearest.row);
  if (sink.away < reach)
    return note(`the sink ${sinks.ids.at(sink.row)} is near enough to see it, but sinks do not sense`);
  const facing = nearest.away < reach ? ", and faces another way" : "";
  return note(
    `the nearest sensor, ${sensors.ids.at(nearest.row)}, is ${length(Number(nearest.away.toPrecision(4)), problem)} away${facing}`,
  );
}

/** Why the first few targets get too little, and whether they all lie so far off that the places must be wrong. */
export async function examineUnseen(
  problem: Problem,
  results: TargetResult[],
  hasZones: boolean,
): Promise<{ notes: string[]; looksSwapped: boolean }> {
  const { sensors, targets, detections } = problem;
  const weak = results.filter(({ reason }) => reason && reason !== "cut-off");
  if (detections || sensors.count === 0) return { notes: [], looksSwapped: false };
  const notes = await Promise.all(
    weak
      .slice(0, MOST_NOTES)
      .map(({ id, reason }) => noteOn(problem, targets.ids.rowOf(id), reason === "out-of-range", hasZones)),
  );
  const reach = reachOf(problem, 0);
  const looksSwapped =
    weak.length === targets.count && notes.every(({ away }) => away > 1000 * reach && away < Infinity);
  return { notes: notes.flatMap(({ text }) => text ?? []), looksSwapped };
}
