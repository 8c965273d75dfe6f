import {
  asGiven,
  groundAt,
  type Group,
  type Plan,
  type Problem,
  standOn,
  type Terrain,
  validate,
  withPlane,
} from "@wakeset/model";
import { gainsFrom, liveSensors } from "@wakeset/reference";
import { type Advice, leastThatWorks, type Trials } from "./trials";

/** No mast is advised above this, in metres. */
const TALLEST = 300;

/** The same places with no mast lower than this. */
function raised<Nodes extends Group>(problem: Problem, ground: Terrain, group: Nodes, least: number): Nodes {
  const { places } = group;
  if (!places?.onGround) return group;
  const { onGround } = places;
  const { x: across, y: down } = asGiven(places);
  const heights = across.map((x, row) =>
    Math.max(least, onGround[3 * row + 2] - groundAt(ground, x, down[row])[2] || 0),
  );
  return { ...group, places: withPlane(problem, standOn(ground, places, heights)) };
}

function withMasts(problem: Problem, ground: Terrain, least: number): Problem {
  return {
    ...problem,
    sensors: raised(problem, ground, problem.sensors, least),
    sinks: raised(problem, ground, problem.sinks, least),
  };
}

async function leastMast(works: (height: number) => boolean | Promise<boolean>): Promise<number | null> {
  const height = await leastThatWorks(0.5, TALLEST, async (value) => works(value), Math.ceil);
  return height !== null && height <= TALLEST ? height : null;
}

/** The mast that would let a sensor see a target which only the ground hides from it, or null. */
export function mastToSee(problem: Problem, sensor: number, target: number): Promise<number | null> {
  const { ground, sensors } = problem;
  const { x, y, globe } = sensors.places ?? { x: [], y: [] };
  if (!ground) return Promise.resolve(null);
  const [east, north] = [globe?.lon ?? x, globe?.lat ?? y].map((values) => Float64Array.of(values[sensor]));
  const own = <Value>(column: Value): Value =>
    (typeof column === "number" ? column : (column as Float64Array)[sensor]) as Value;
  const { alpha, range, followsCurve, heading, fov } = sensors;
  return leastMast((height) => {
    const at = { x: east, y: north, z: null, globe: globe ? { lon: east, lat: north, height: null } : null };
    const alone = { ...sensors, count: 1, places: withPlane(problem, standOn(ground, at, height)) };
    Object.assign(alone, {
      alpha: own(alpha),
      range: own(range),
      followsCurve: own(followsCurve),
      heading: own(heading),
      fov: own(fov),
    });
    return gainsFrom({ ...problem, sensors: alone }, [0], [target])[target] > 0;
  });
}

/** The height of masts at which the ground costs no target. */
export async function adviseOnMasts(trials: Trials, problem: Problem, plan: Pick<Plan, "targets">): Promise<Advice[]> {
  const { scenario } = trials;
  const { ground, network } = problem;
  if (!ground || !scenario.ground || liveSensors(problem).length === 0) return [];
  const plain = {
    ...problem,
    budget: null,
    coverShare: null,
    survives: false,
    quotas: [],
    network: { ...network, sinkCost: null, sinkCapacity: null },
  };
  const countLost = async (changed: Problem): Promise<number> =>
    (await trials.solve(() => changed))?.targets.filter(({ reason }) => reason).length ?? Infinity;
  const lost = plan.targets.filter(({ reason }) => reason).length;
  const anyway = await countLost({ ...plain, ground: { ...ground, blocksSensing: false, blocksRadio: false } });
  const height =
    anyway < lost
      ? await leastMast(async (least) => (await countLost(withMasts(plain, ground, least))) <= anyway)
      : null;
  if (height === null) return [];
  const text = `Masts of at least ${height} m would cover the ${lost - anyway === 1 ? "target" : `${lost - anyway} targets`} that the ground now hides or cuts off.`;
  const change = { ground: { ...scenario.ground, height } };
  // Those with a height of their own keep it.
  return [
    (await countLost({ ...plain, ...pickNodes(validate({ ...scenario, ...change })) })) <= anyway
      ? { text, change }
      : { text },
  ];
}

function pickNodes({ sensors, sinks }: Problem): Pick<Problem, "sensors" | "sinks"> {
  return { sensors, sinks };
}
