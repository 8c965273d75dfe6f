import { type Problem, SENSE, validate } from "@wakeset/model";
import type { Pace, Watch } from "../../base/pace";
import { Prices } from "../../base/prices";
import { withCore } from "../../core/modules";
import type { Request } from "../../core/request";
import { type Run, runCore } from "../../core/run";
import type { Choice, Cover } from "./cover";

/** A covering problem with its pairs written out, as the core takes it. Each of its *columns* stands for a candidate. */
export class Table {
  private columns = new Int32Array(1024);
  private rows = new Int32Array(1024);
  private pairCount = 0;

  constructor(
    private readonly cover: Cover,
    /** For each column, the candidate whose cost and place it has. */
    readonly candidates: number[],
    private readonly rowCount: number,
  ) {}

  add(column: number, row: number): void {
    if (this.pairCount === this.rows.length) {
      const [columns, rows] = [new Int32Array(2 * this.pairCount), new Int32Array(2 * this.pairCount)];
      columns.set(this.columns);
      rows.set(this.rows);
      [this.columns, this.rows] = [columns, rows];
    }
    this.columns[this.pairCount] = column;
    this.rows[this.pairCount++] = row;
  }

  /** The columns become sensors, and the rows targets that `quorum` equal detections cover. */
  get problem(): Problem {
    const { cover, candidates, pairCount } = this;
    const select = (values: Float64Array): Float64Array => Float64Array.from(candidates, (at) => values[at]);
    const places = cover.places?.candidates;
    const costs = select(cover.costs);
    const cost = costs.every((own) => own === costs[0]) ? costs[0] : costs;
    const epsilon = -Math.expm1(-1);
    const blank = validate({
      epsilon,
      sensors: { cost: new Float64Array(candidates.length) },
      targets: { epsilon: new Float64Array(this.rowCount).fill(epsilon) },
      sinks: [],
      detections: [],
    });
    return {
      ...blank,
      sensors: {
        ...blank.sensors,
        cost,
        relayCost: cost,
        places: places ? { x: select(places.x), y: select(places.y), z: null, globe: null } : null,
      },
      detections: {
        sensor: this.columns.subarray(0, pairCount),
        target: this.rows.subarray(0, pairCount),
        p: new Float64Array(pairCount).fill(cover.quorum === 1 ? 1 : -Math.expm1(-1 / cover.quorum)),
      },
    };
  }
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
export async function solveTable(table: Table, outer: Request, pace: Pace, options: TableOptions): Promise<Choice> {
  const { share, start, run = runCore, onProgress, ...settings } = options;
  const { problem, candidates } = table;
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
  };
  await pace.breathe();
  const { rows, lowerBound } = await withCore(request.module, (core) =>
    run(core, problem, request, pace.part(share, prices, onProgress)),
  );
  return {
    chosen: Array.from(rows, (column) => candidates[column]).sort((a, b) => a - b),
    lowerBound: lowerBound === null ? null : prices.fromUnits(lowerBound),
  };
}
