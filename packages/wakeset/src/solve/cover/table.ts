import { type Problem, SENSE, validate } from "@wakeset/model";
import type { Pace, Watch } from "../../base/pace";
import { Prices } from "../../base/prices";
import { withCore } from "../../core/modules";
import type { Request } from "../../core/request";
import { type Run, runCore } from "../../core/run";
import type { Choice, Cover } from "./cover";
import { pick } from "./grid";
import type { Lists } from "./lists";

/** A covering problem with its pairs written out. Each of its *columns* stands for a candidate of a `Cover`. */
export interface Table {
  /** For each column, the candidate whose cost and place it has. */
  candidates: number[];
  rowCount: number;
  /** If the table's bound holds for the problem: the problem's row for each of its rows, or null if they are the same. */
  rows?: number[] | null;
  /** By column. */
  rowsOf: Lists;
}

/** The columns become sensors, and the rows targets that `quorum` equal detections cover. */
function problemOf(cover: Cover, { candidates, rowCount, rowsOf }: Table): Problem {
  const places = cover.places?.candidates;
  const costs = pick(cover.costs, candidates);
  const cost = costs.every((own) => own === costs[0]) ? costs[0] : costs;
  const epsilon = -Math.expm1(-1);
  const blank = validate({
    epsilon,
    sensors: { cost: new Float64Array(candidates.length) },
    targets: { epsilon: new Float64Array(rowCount).fill(epsilon) },
    sinks: [],
    detections: [],
  });
  return {
    ...blank,
    sensors: {
      ...blank.sensors,
      cost,
      relayCost: cost,
      places: places ? { x: pick(places.x, candidates), y: pick(places.y, candidates), z: null, globe: null } : null,
    },
    detections: {
      sensor: rowsOf.owners(),
      target: rowsOf.items,
      p: Float64Array.of(cover.quorum === 1 ? 1 : -Math.expm1(-1 / cover.quorum)),
    },
  };
}

export interface TableOptions extends Partial<Pick<Request, "algorithm" | "effort" | "seed" | "cellSize">> {
  /** The share of the remaining time that the solve may take. */
  share: number;
  /** Candidates of the table that cover its rows, from which the search goes on. */
  start?: number[];
  run?: Run;
  onProgress?: Watch["onProgress"];
}

/** Solves a table with the core's search and bound. `outer` is the request for the problem that the table is part of. */
export async function solveTable(
  cover: Cover,
  table: Table,
  outer: Request,
  pace: Pace,
  options: TableOptions,
): Promise<Choice> {
  const { share, start, run = runCore, onProgress, ...settings } = options;
  const { candidates } = table;
  const problem = problemOf(cover, table);
  const prices = Prices.of(problem);
  const kept = new Set(start);
  const roles = Uint8Array.from(candidates, (candidate) => (kept.has(candidate) ? SENSE : 0));
  const request: Request = {
    ...outer,
    ...settings,
    isQuestion: false,
    prices,
    weights: Prices.ofWeights(problem.targets),
    start: start ? { roles, headings: null, nextNodes: null } : null,
    known: undefined,
    evidence:
      table.rows === undefined
        ? undefined
        : outer.evidence?.openTable({ cover, rows: table.rows, unit: prices.fromUnits(1) }),
  };
  await pace.breathe();
  const own = pace.part(share, prices, onProgress);
  const { rows, lowerBound } = await withCore(request.module, (core) => run(core, problem, request, own));
  return {
    chosen: Array.from(rows, (column) => candidates[column]).sort((a, b) => a - b),
    lowerBound: lowerBound === null ? null : prices.fromUnits(lowerBound),
  };
}
