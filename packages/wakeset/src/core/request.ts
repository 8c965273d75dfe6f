import {
  type Column,
  forEachRow,
  type Group,
  hasAimed,
  isAimed,
  LIMITS,
  type Problem,
  type Steps,
  valueAt,
} from "@wakeset/model";
import { Algorithm, Input, Setting } from "@wakeset/core/wire";
import type { Prices } from "../base/prices";
import { spareWeight } from "../base/share";
import type { Core } from "./instance";
import type { Threads } from "./waves";

const HEADER_BYTES = 16;
const PAGE_BYTES = 65536;
/** Writing an array with more values than this is a step of its own. */
const LONG_PART = 10_000;
/** The gain of a certain detection. It passes any need. */
const CERTAIN = 709;

/** Each node's role in an earlier plan, the heading of those that it aimed, and where routes have limits its next hop or -1. */
export interface Start {
  roles: Uint8Array;
  headings: Float64Array | null;
  nextNodes: Int32Array | null;
}

export interface Request extends Threads {
  algorithm: keyof typeof Algorithm;
  /** Whether it asks more than the cheapest connected cover. */
  isQuestion: boolean;
  seed: number;
  effort: number;
  prices: Prices;
  /** The targets' weights, in units of their own. */
  weights: Prices;
  start: Start | null;
  /** For a schedule: the batteries' charges in units of cost, and the slot or 0. */
  life?: { charges: Float64Array; slot: number };
  /** For measured pairs: about how far a sensor reaches. With it, the core uses the sensors' places to cut tiles. */
  cellSize?: number;
  /** The most pairs, or links that must be written out, that the core loads. Default: the limit of a solve. */
  pairLimit?: number;
  /** Awake sensors in a tile. Tests set it, to cut small fields. */
  tileSize?: number;
  /** The most pairs that a table of gateways may have. Tests set it, to coarsen small fields. */
  mostPairs?: number;
  /** A valid plan, which tests give to the debug core. It checks every reduction, cut, fixing and bound against it. */
  known?: Start;
}

/** An array on the wire: these values one after another, then zeros up to its length. */
interface Block {
  length: number;
  parts: ArrayLike<number>[];
  /** Applied to each value as it is written. */
  convert?: (value: number) => number;
}

const ABSENT: Block = { length: 0, parts: [] };

function block(...parts: (ArrayLike<number> | null | undefined)[]): Block {
  const present = parts.filter((part) => part !== null && part !== undefined);
  return { length: present.reduce((sum, part) => sum + part.length, 0), parts: present };
}

function gainOf(probability: number): number {
  return Math.min(CERTAIN, -Math.log1p(-probability));
}

function needsOf({ targets }: Problem): Block {
  return { ...block(typeof targets.epsilon === "number" ? [targets.epsilon] : targets.epsilon), convert: gainOf };
}

function aimedFovs(problem: Problem): Float64Array | null {
  const { count, fov } = problem.sensors;
  return hasAimed(problem)
    ? new Float64Array(count).map((_, row) => (isAimed(problem, row) ? valueAt(fov, row) : 0))
    : null;
}

type Named<List, Value> = Record<Exclude<keyof List, "count" | number>, Value>;

/** Every name of one of the wire's lists gets its value, in that list's order. */
function inOrder<List extends { count: number }, Value>(list: List, values: Named<List, Value>): Value[] {
  const ordered = new Array<Value>(list.count);
  for (const name in values) ordered[list[name as keyof List] as number] = values[name as keyof typeof values];
  return ordered;
}

function blocksOf(problem: Problem, request: Request, affordable: number): Block[] {
  const { sensors, sinks, targets, detections, links, walls, network, curve, ground } = problem;
  const nodeCount = sensors.count + sinks.count;
  const perNode = (column: Column | Uint8Array | null | undefined): Block =>
    typeof column === "number"
      ? block([column])
      : column
        ? { length: Math.max(1, nodeCount), parts: [column] }
        : ABSENT;
  // With measured links a sink needs no place, and is then put at the origin.
  const coordinate = (axis: "x" | "y" | "z"): Block =>
    sensors.places?.[axis] ? { ...block(sensors.places[axis], sinks.places?.[axis]), length: nodeCount } : ABSENT;
  const flat = (axis: "x" | "y", ...groups: Group[]): Block =>
    walls ? block(...groups.map(({ places }) => (places?.flat ?? places)?.[axis])) : ABSENT;
  const isDirectional = !detections && sensors.fov !== 360;
  const globe = isDirectional ? sensors.places?.globe : null;
  const targetPlaces = detections ? null : targets.places;
  const { prices } = request;
  const withSinks = (costs: Column): Block =>
    prices.sinkCost.length === 0
      ? perNode(costs)
      : block(typeof costs === "number" ? new Float64Array(sensors.count).fill(costs) : costs, prices.sinkCost);
  const weights = request.weights.cost;
  const settings = inOrder<typeof Setting, number>(Setting, {
    algorithm: Algorithm[request.algorithm],
    sensorCount: sensors.count,
    nodeCount,
    targetCount: targets.count,
    measuredPairs: Number(detections !== null),
    measuredLinks: Number(links !== null),
    decayLimit: problem.decayLimit,
    radioRange: problem.radioRange,
    pairLimit: request.pairLimit ?? LIMITS.pairs,
    wholeCosts: Number(prices.isWhole),
    slack: prices.slack,
    seed: request.seed,
    effort: request.effort,
    affordable,
    wallTolerance: walls?.tolerance ?? 0,
    groundColumns: ground?.columns ?? 0,
    groundRows: ground?.rows ?? 0,
    groundBlocksSensing: Number(ground?.blocksSensing),
    groundBlocksRadio: Number(ground?.blocksRadio),
    wavelength: ground?.wavelength ?? 0,
    metresPerUnit: ground?.metresPerUnit ?? 1,
    isQuestion: Number(request.isQuestion),
    budget: problem.budget === null ? NaN : prices.budgetInUnits(problem.budget),
    spareWeight: spareWeight(problem, request.weights),
    survives: Number(problem.survives),
    maxHops: network.maxHops < Infinity ? network.maxHops : 0,
    sinksCost: Number(network.sinkCost !== null),
    minSinks: network.minSinks ?? 1,
    cellSize: request.cellSize ?? 0,
    slot: request.life?.slot ?? 0,
    tileSize: request.tileSize ?? 0,
  });
  const columns = inOrder<typeof Input, Block>(Input, {
    x: coordinate("x"),
    y: coordinate("y"),
    z: coordinate("z"),
    alpha: perNode(sensors.alpha),
    range: perNode(sensors.range),
    followsCurve: perNode(sensors.followsCurve === 0 ? null : sensors.followsCurve),
    curveDistance: block(typeof curve === "string" ? null : curve.distances),
    curveChance: block(typeof curve === "string" ? null : curve.chances),
    cost: withSinks(prices.cost),
    relayCost: prices.relayCost === prices.cost ? ABSENT : withSinks(prices.relayCost),
    force: perNode(sensors.force),
    heading: perNode(isDirectional ? sensors.heading : null),
    fov: perNode(isDirectional ? sensors.fov : null),
    aimedFov: perNode(aimedFovs(problem)),
    lon: perNode(globe?.lon),
    lat: perNode(globe?.lat),
    startRole: perNode(request.start?.roles),
    startHeading: perNode(request.start?.headings),
    startNext: block(request.start?.nextNodes),
    knownRole: perNode(request.known?.roles),
    knownHeading: perNode(request.known?.headings),
    targetX: block(targetPlaces?.x),
    targetY: block(targetPlaces?.y),
    targetZ: block(targetPlaces?.z),
    need: needsOf(problem),
    pairSensor: block(detections?.sensor),
    pairTarget: block(detections?.target),
    pairGain: { ...block(detections?.p), convert: gainOf },
    linkEnds: block(links),
    radioRange:
      typeof sensors.radioRange === "number"
        ? ABSENT
        : block(sensors.radioRange, new Float64Array(sinks.count).fill(Infinity)),
    sinkRange: block(network.sinkRange),
    wallEnds: block(walls?.ends),
    wallBlocksRadio: block(walls?.blocksRadio),
    flatX: flat("x", sensors, sinks),
    flatY: flat("y", sensors, sinks),
    targetFlatX: flat("x", targets),
    targetFlatY: flat("y", targets),
    elevations: block(ground && new Float64Array(ground.elevations.buffer)),
    nodesOnGround: block(sensors.places?.onGround, sinks.places?.onGround),
    targetsOnGround: block(targets.places?.onGround),
    weight: block(typeof weights === "number" ? [weights] : weights),
    groups: block(problem.quotas.flatMap(({ rows, most }) => [...rows, -1 - most])),
    isLeaf: perNode(network.leaves),
    capacity: block(network.sinkCapacity),
    charge: block(request.life?.charges),
  });
  return [block(settings), ...columns];
}

function bytesOf({ length }: Block): number {
  return HEADER_BYTES + 16 * Math.ceil(length / 2);
}

/** Each array is 16-byte aligned, with its size in bytes just before it, like the core's own. */
export function* writeRequestInSteps(core: Core, problem: Problem, request: Request, affordable: number): Steps {
  const blocks = blocksOf(problem, request, affordable);
  let address = core.requestAddress();
  const missing =
    blocks.reduce((end, next) => end + bytesOf(next), address + HEADER_BYTES) - core.memory.buffer.byteLength;
  if (missing > 0) core.memory.grow(Math.ceil(missing / PAGE_BYTES));
  const numbers = new Float64Array(core.memory.buffer);
  const words = new Uint32Array(core.memory.buffer);
  for (const next of blocks) {
    const first = (address + HEADER_BYTES) / 8;
    words[2 * first - 1] = 8 * next.length;
    let at = first;
    for (const part of next.parts) {
      const { convert } = next;
      if (convert) yield* forEachRow(part.length, (row) => (numbers[at + row] = convert(part[row])));
      else numbers.set(part, at);
      at += part.length;
      if (part.length > LONG_PART) yield;
    }
    numbers.fill(0, at, first + next.length);
    address += bytesOf(next);
  }
}
