import { type Pace, type Progress, TimeIsUp } from "../../base/pace";
import type { Request } from "../../core/request";
import type { Run } from "../../core/run";
import { fitCells, type PlacedCover, type Survey } from "./cells";
import { relaxed, restricted, wholeTable } from "./coarsen";
import { type Choice, costOf, type Cover } from "./cover";
import { estimateEvenBound, evenBound } from "./even-bound";
import { solveTable, type Table } from "./table";

/** A problem with more pairs than this is *dense*, and is solved through coarser tables. */
const MOST_WHOLE_PAIRS = 2_500_000;
/** The pairs of a coarse table: a constant, and an amount for each row of the problem. */
const [BASE_PAIRS, PAIRS_PER_ROW] = [1_000_000, 4];
/** Under a time limit, a table has at most this many pairs for each second that is left. */
const PAIRS_PER_SECOND = 250_000;
/** How many times as wide as a row's cell a candidate's cell is, in a table for a plan and in one for the bound. */
const [PLAN_RATIO, BOUND_RATIO] = [0.7, 0.22];
/** The table for the bound begins with this many times the pairs, and may keep this many times once dominated columns are gone. */
const [DOMINATED, OVERLOAD] = [4, 2];
/** A table for the bound has no cell of rows smaller than this share of a candidate's reach, as its bound would rise too slowly. */
const FINEST_BOUND_CELL = 0.2;
/** A table with fewer rows than this gets more effort for its bound, up to a factor. Its long columns make the bound rise slowly. */
const [MANY_ROWS, MOST_BOUND_EFFORT] = [10_000, 4];
/** The even bound visits every pair, so it is tried only up to this many times the pairs of a table. */
const MOST_VISITED = 30;
/** The effort for a table for a plan. A further table gains more than a longer search of one does. */
const PLAN_EFFORT = 0.5;
/** At effort 1, there are at most this many tables for a plan, and they end with the first that gains nothing. */
const ROUNDS = 8;
/** The share of a time limit that the first table for a plan gets, then the bound, and then each further table. */
const [FIRST_SHARE, BOUND_SHARE, LATER_SHARE] = [0.4, 0.4, 0.5];

export interface CoverTask {
  cover: Cover;
  survey: Survey;
  request: Request;
  pace: Pace;
  /** Makes a valid choice for the cover, which it is given in its quickest form. The result costs no more. */
  chooseFirst(cover: Cover): Promise<number[]>;
  /** If set, that first choice is the answer, and only the bound is wanted. */
  keepsFirst: boolean;
  /** How a problem that is not dense is solved. Default: by the core alone. */
  run?: Run;
  /** Told the cost and the bound as they improve. */
  report?(cost: number, lowerBound: number | null): void;
}

export function isDense({ pairs }: Survey, { mostPairs = MOST_WHOLE_PAIRS }: Request): boolean {
  return pairs > mostPairs;
}

/** Solves a problem that is too dense to write out, by the core's search on restricted tables and its bound on a relaxed one. */
class DenseSolver implements Choice {
  lowerBound: number | null;
  /** The pace for writing tables, which is given up when the time is over. */
  private readonly writing: Pace;
  private readonly reach: number;
  private planCell: number;

  constructor(
    private readonly cover: PlacedCover,
    private readonly task: CoverTask,
    public chosen: number[],
  ) {
    this.reach = task.survey.reach;
    this.lowerBound = task.request.algorithm === "search" ? 0 : null;
    this.writing = task.pace.part(1, task.request.prices);
    this.writing.abandonsWork = true;
    this.planCell = this.reach / 7;
  }

  private get mostPairs(): number {
    const { request, pace } = this.task;
    const affordable = PAIRS_PER_SECOND * Math.max(1, pace.secondsLeft);
    return request.mostPairs ?? Math.min(affordable, BASE_PAIRS + PAIRS_PER_ROW * this.cover.rowCount);
  }

  async solve(): Promise<Choice> {
    await this.solveTables().catch((error: unknown) => (error instanceof TimeIsUp ? undefined : Promise.reject(error)));
    return { chosen: this.chosen, lowerBound: this.lowerBound };
  }

  private async solveTables(): Promise<void> {
    const { request, pace, keepsFirst } = this.task;
    const isSearch = request.algorithm === "search";
    if (!keepsFirst && !pace.isOver) await this.improve(0, FIRST_SHARE);
    if (isSearch && !pace.isOver) await this.bound();
    if (isSearch && !pace.isOver) await this.boundEvenly();
    const effort = isSearch && !keepsFirst ? request.effort : 0;
    for (let round = 1, idle = 0; round < ROUNDS * effort && idle < effort && !pace.isOver && !this.isProved; round++) {
      const before = costOf(this.cover, this.chosen);
      await this.improve(round, LATER_SHARE);
      idle = costOf(this.cover, this.chosen) < before ? 0 : idle + 1;
    }
  }

  private get isProved(): boolean {
    return costOf(this.cover, this.chosen) - (this.lowerBound ?? 0) <= this.task.request.prices.slack;
  }

  private async improve(round: number, share: number): Promise<void> {
    const { cover, mostPairs, task } = this;
    const { request, pace } = task;
    const shift = (round * 0.618034) % 1;
    const cells = await fitCells(
      cover,
      { size: this.planCell, finest: 0, ratio: PLAN_RATIO, shift, mostPairs },
      this.writing,
    );
    this.planCell = cells.size;
    const table = await restricted(cover, cells, this.chosen, round, this.writing);
    const { chosen } = await solveTable(cover, table, request, pace, {
      share,
      cellSize: this.reach,
      effort: PLAN_EFFORT * Math.min(1, request.effort),
      seed: request.seed + round,
      ...(round > 0 && { algorithm: "improve", start: this.chosen }),
    });
    if (costOf(cover, chosen) <= costOf(cover, this.chosen)) this.chosen = chosen;
    task.report?.(costOf(cover, this.chosen), this.lowerBound);
  }

  /** How many columns are dominated is not known in advance. If too few are, the cells are made coarser. */
  private async relaxedTable(): Promise<Table> {
    const { cover, mostPairs, writing: pace } = this;
    const shape = {
      size: FINEST_BOUND_CELL * this.reach,
      finest: FINEST_BOUND_CELL * this.reach,
      ratio: BOUND_RATIO,
      shift: 0,
      mostPairs: (DOMINATED * mostPairs) / cover.quorum,
    };
    const table = await relaxed(cover, await fitCells(cover, shape, pace), pace);
    const load = table.rowsOf.items.length / mostPairs;
    if (load <= OVERLOAD) return table;
    return relaxed(
      cover,
      await fitCells(cover, { ...shape, mostPairs: (OVERLOAD * shape.mostPairs) / load }, pace),
      pace,
    );
  }

  private async bound(): Promise<void> {
    const { cover, task } = this;
    const { request, pace } = task;
    const table = await this.relaxedTable();
    const factor = Math.max(1, Math.min(MOST_BOUND_EFFORT, MANY_ROWS / table.rowCount));
    // Tiles save memory, but their seams would weaken the bound of a field that is only a few ranges wide.
    const cellSize = table.rowCount > MANY_ROWS ? this.reach : 0;
    const options = { cellSize, share: BOUND_SHARE, effort: factor * Math.min(MOST_BOUND_EFFORT, request.effort) };
    this.lowerBound = (await solveTable(cover, table, request, pace, options)).lowerBound;
    task.report?.(costOf(cover, this.chosen), this.lowerBound);
  }

  private async boundEvenly(): Promise<void> {
    const { cover, task, writing: pace } = this;
    const known = this.lowerBound ?? 0;
    if (task.survey.pairs > MOST_VISITED * this.mostPairs || (await estimateEvenBound(cover, pace)) <= known) return;
    const bound = await evenBound(cover, pace);
    this.lowerBound = Math.max(known, task.request.prices.isWhole ? Math.ceil(bound) : bound);
    task.report?.(costOf(cover, this.chosen), this.lowerBound);
  }
}

/** The cheapest choice that is found for a covering problem of any density, with a bound if the algorithm has one. */
export async function solveCover(task: CoverTask): Promise<Choice> {
  const { cover, survey, request, pace, keepsFirst, run, report } = task;
  const { places } = cover;
  const isSearch = request.algorithm === "search";
  // A table that is small enough to write at once also makes the first choice quicker.
  const table = isDense(survey, request) ? null : await wholeTable(cover, pace);
  const first = await task.chooseFirst(table ? { ...cover, rowsOf: (at): Int32Array => table.rowsOf.of(at) } : cover);
  const firstCost = costOf(cover, first);
  report?.(firstCost, isSearch ? 0 : null);
  if (firstCost === 0 || (keepsFirst && !isSearch)) return { chosen: first, lowerBound: isSearch ? 0 : null };
  if (places && !table) return new DenseSolver({ ...cover, places }, task, first).solve();
  const onProgress = ({ cost, lowerBound }: Progress): void => report?.(keepsFirst ? firstCost : cost, lowerBound);
  const options = { share: 1, run, onProgress, cellSize: places ? survey.reach : 0 };
  const { chosen, lowerBound } = await solveTable(
    cover,
    table ?? (await wholeTable(cover, pace)),
    request,
    pace,
    options,
  );
  return { chosen: keepsFirst || firstCost < costOf(cover, chosen) ? first : chosen, lowerBound };
}
