import { type Column, LIMITS, type Places, type Problem } from "@wakeset/model";
import type { Core } from "./instance";

const ALGORITHM_CODES = { search: 0, fast: 1, mvmfa: 2 };
const HEADER_BYTES = 16;
const PAGE_BYTES = 65536;
/** The gain of a certain detection. It passes any need. */
const CERTAIN = 709;

export interface Request {
  algorithm: keyof typeof ALGORITHM_CODES;
  seed: number;
  effort: number;
  /** Every cost is a multiple of this, or it is 0. */
  costGrain: number;
  /** Each sensor's role in an earlier plan. */
  startRoles: Uint8Array | null;
}

/** An array on the wire: these values one after another, then zeros up to its length. */
interface Block {
  length: number;
  parts: ArrayLike<number>[];
}

const ABSENT: Block = { length: 0, parts: [] };

function block(...parts: (ArrayLike<number> | null | undefined)[]): Block {
  const present = parts.filter((part) => part !== null && part !== undefined);
  return { length: present.reduce((sum, part) => sum + part.length, 0), parts: present };
}

function needsOf({ targets }: Problem): Block {
  const need = (epsilon: number): number => -Math.log1p(-epsilon);
  return block(typeof targets.epsilon === "number" ? [need(targets.epsilon)] : targets.epsilon.map(need));
}

/** In the order that packages/core/assembly/request.ts reads them. */
function blocksOf(problem: Problem, request: Request): Block[] {
  const { sensors, sinks, targets, detections, links } = problem;
  const nodeCount = sensors.count + sinks.count;
  const perNode = (column: Column | Uint8Array | null | undefined): Block =>
    typeof column === "number"
      ? block([column])
      : column
        ? { length: Math.max(1, nodeCount), parts: [column] }
        : ABSENT;
  // With measured links a sink needs no place, and is then put at the origin.
  const coordinate = (axis: keyof Omit<Places, "globe">): Block =>
    sensors.places?.[axis] ? { ...block(sensors.places[axis], sinks.places?.[axis]), length: nodeCount } : ABSENT;
  const isDirectional = !detections && sensors.fov !== 360;
  const globe = isDirectional ? sensors.places?.globe : null;
  const targetPlaces = detections ? null : targets.places;
  return [
    block([
      ALGORITHM_CODES[request.algorithm],
      sensors.count,
      nodeCount,
      targets.count,
      Number(detections !== null),
      Number(links !== null),
      problem.decayLimit,
      problem.radioRange,
      LIMITS.pairs,
      request.costGrain,
      request.seed,
      request.effort,
    ]),
    coordinate("x"),
    coordinate("y"),
    coordinate("z"),
    perNode(sensors.alpha),
    perNode(sensors.range),
    perNode(sensors.cost),
    perNode(sensors.relayCost === sensors.cost ? null : sensors.relayCost),
    perNode(sensors.force),
    perNode(isDirectional ? sensors.heading : null),
    perNode(isDirectional ? sensors.fov : null),
    perNode(globe?.lon),
    perNode(globe?.lat),
    perNode(request.startRoles),
    block(targetPlaces?.x),
    block(targetPlaces?.y),
    block(targetPlaces?.z),
    needsOf(problem),
    block(detections?.sensor),
    block(detections?.target),
    block(detections?.p.map((p) => Math.min(CERTAIN, -Math.log1p(-p)))),
    block(links),
  ];
}

function bytesOf({ length }: Block): number {
  return HEADER_BYTES + 16 * Math.ceil(length / 2);
}

/** Each array is 16-byte aligned, with its size in bytes just before it, like the core's own. */
export function writeRequest(core: Core, problem: Problem, request: Request): void {
  const blocks = blocksOf(problem, request);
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
      numbers.set(part, at);
      at += part.length;
    }
    numbers.fill(0, at, first + next.length);
    address += bytesOf(next);
  }
}
