import type { Outcome, Steps } from "@wakeset/model";
import { runMilp } from "#highs";
import { checkBound } from "../base/bounds";
import type { Pace } from "../base/pace";
import type { Start } from "../core/request";
import { type Block, matrixOf, splitIntoBlocks } from "./blocks";
import { connectivityCuts } from "./cuts";
import { RowSearch } from "./row-search";
import { knapsackCut } from "./knapsack";
import type { Row } from "./rows";
import type { Program } from "./program";
import { Separators } from "./separators";

/** With more links than this no cuts are made, and the bound is that of the cover alone. */
export const MOST_LINKS = 10_000_000;
/** Cuts on fractional solutions are cheap. They go on until this many rounds have hardly raised the bound. */
const STALLED_ROUNDS = 6;
/** A search of the rows ends after this many slices, of a few milliseconds at most, without a find. */
const MOST_MISSES = 60;
const SEARCH_SLICE = 500_000;

export interface Caller {
  /** Valid plans near these roles. */
  mend(start: Start): Promise<Outcome[]>;
  report(best: Outcome, cost: number, bound: number): void;
}

/**
 * Solves a relaxation that knows only some of the connectivity rows, so its optimum is a bound. The core repairs
 * each solution into a valid plan. Until that plan meets the bound, the rows that the solution breaks are added.
 */
export class Prover {
  private bound: number;
  private bestCost: number;
  private rows: Row[] = [];
  private separators: Separators | null = null;
  private readonly values: Float64Array;
  private readonly rowSearch: RowSearch;
  /** The bound of each block that is solved in whole numbers, under its last row, which changes whenever it grows. */
  private readonly solved = new Map<Row, number>();

  constructor(
    private readonly program: Program,
    private readonly pace: Pace,
    private best: Outcome,
    private readonly caller: Caller,
  ) {
    this.bound = best.lowerBound ?? 0;
    this.bestCost = program.valueOf(best);
    this.values = program.valuesOf(best);
    this.rowSearch = new RowSearch(this.values.length, (variable) => program.costOf(variable));
  }

  /** Builds the first rows. It must have run before `prove`. */
  *prepare(): Steps {
    const { routes } = this.program.variables;
    if (routes) this.separators = yield* Separators.of(routes.toward);
    yield* this.add(yield* this.program.firstRows());
    yield* this.rowSearch.moveTo(this.values);
  }

  private get isProved(): boolean {
    return this.bestCost - this.bound <= this.program.grain.slack;
  }

  private get isOver(): boolean {
    return this.pace.isOver || this.isProved;
  }

  async prove(): Promise<Outcome> {
    while (!this.isOver) {
      await this.solveBlocks(true);
      await this.repair(this.values);
      if (this.isOver || !(await this.cutOff(this.values))) break;
      await this.pace.run(this.rowSearch.moveTo(this.values));
      await this.cutFractions();
      if (this.program.problem.budget === null) await this.searchForCuts();
    }
    checkBound(this.bound, this.bestCost, this.program.grain.slack);
    return { ...this.best, lowerBound: this.bound, isOptimal: this.isProved };
  }

  private async repair(values: Float64Array): Promise<void> {
    const { program } = this;
    // A budget may have no room to give routes to the sensors that lack them.
    const start = program.variables.rolesOf(values, program.problem.budget !== null);
    for (const repaired of await this.caller.mend(start)) {
      const cost = program.valueOf(repaired);
      if (cost < this.bestCost) [this.best, this.bestCost] = [repaired, cost];
    }
    this.caller.report(this.best, this.bestCost, this.bound);
  }

  private *add(cuts: Row[]): Steps<boolean> {
    this.rows = this.rows.concat(cuts);
    yield* this.rowSearch.add(cuts);
    return cuts.length > 0;
  }

  private async findCuts(values: Float64Array): Promise<Row[]> {
    const cuts: Row[][] = [];
    for (const layer of this.program.layers)
      if (this.separators) cuts.push(await connectivityCuts(layer, this.separators, values, this.pace));
    return cuts.flat();
  }

  /** Returns false if these whole numbers break no row. */
  private async cutOff(values: Float64Array): Promise<boolean> {
    const cuts = await this.pace.run(this.program.roundingCuts(values));
    return this.pace.run(this.add(cuts.concat(await this.findCuts(values))));
  }

  private async searchForCuts(): Promise<void> {
    const { rowSearch } = this;
    for (let misses = 0; misses < MOST_MISSES && !this.isOver; misses++) {
      const budget = this.bestCost - this.program.constant - this.program.grain.slack;
      if (rowSearch.seek(budget, Math.min(SEARCH_SLICE, 20 * this.rows.length ** 2))) {
        const before = this.bestCost;
        await this.repair(rowSearch.values);
        if (!(await this.cutOff(rowSearch.values)) && this.bestCost === before) break;
        misses = 0;
      }
      if (this.pace.shouldYield) await this.pace.yield();
    }
  }

  private async cutFractions(): Promise<void> {
    for (let stalled = 0, reached = 0; stalled < STALLED_ROUNDS && !this.isOver;) {
      const bound = await this.solveBlocks(false);
      stalled = bound > reached * 1.001 ? 0 : stalled + 1;
      reached = Math.max(reached, bound);
      const cuts = await this.findCuts(this.values);
      for (const need of this.program.layers.flatMap(({ needs }) => needs)) {
        if (this.pace.shouldYield) await this.pace.yield();
        if (!this.pace.isOver) cuts.push(...knapsackCut(need, this.values));
      }
      if (!(await this.pace.run(this.add(cuts)))) return;
    }
  }

  /** Returns the relaxation's value. */
  private async solveBlocks(inWholeNumbers: boolean): Promise<number> {
    const start = inWholeNumbers ? this.program.valuesOf(this.best) : null;
    const blocks = await this.pace.run(splitIntoBlocks(this.rows, this.values.length));
    const isInBlock = new Uint8Array(this.values.length);
    for (const { variables } of blocks) for (const variable of variables) isInBlock[variable] = 1;
    isInBlock.forEach((is, variable) => (this.values[variable] *= is));
    let value = this.program.constant;
    let bound = value;
    for (const block of blocks) {
      const own =
        this.solved.get(block.rows[block.rows.length - 1]) ??
        (this.pace.isOver ? 0 : await this.solveBlock(block, start));
      value += own;
      bound += this.program.grain.isWhole ? Math.ceil(own) : own;
      if (this.pace.shouldYield) await this.pace.yield();
    }
    this.bound = Math.max(this.bound, bound);
    return value;
  }

  private async solveBlock(block: Block, start: Float64Array | null): Promise<number> {
    const { variables, rows } = block;
    const { isWhole, slack } = this.program.grain;
    // What costs more than the best plan is in no better one, whatever it costs, and a wide range of costs defeats HiGHS.
    const ceiling = this.bestCost + (isWhole ? 1 : 2 * slack);
    const costs = Float64Array.from(variables, (variable) => Math.min(ceiling, this.program.costOf(variable)));
    const known = start && Float64Array.from(variables, (variable) => start[variable]);
    const result = await runMilp(
      {
        ...(await this.pace.run(matrixOf(block))),
        costs,
        isIntegral: known !== null,
        start: known,
        isWhole,
        slack,
        seconds: this.pace.secondsLeft,
      },
      this.pace,
    );
    // With no answer the block falls back on the best plan, which breaks no row, so that the proof ends.
    (result.values ?? known)?.forEach(
      (value, column) => (this.values[variables[column]] = start ? Math.round(value) : value),
    );
    if (start && result.isSolved) this.solved.set(rows[rows.length - 1], result.bound);
    return result.bound;
  }
}
