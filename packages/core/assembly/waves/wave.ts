import { Floats, zeros } from "../base/arrays";
import { Pause } from "../base/pauses";
import { BoundJob } from "../bound/bound-job";
import { Selection } from "../coverage/selection";
import { Sweep } from "../moves/sweep";
import { Parcel, Task, Term } from "../subproblem/parcel";
import { Job } from "../subproblem/tile";
import { Board } from "./board";

/** The work between the points at which `runHere` may pause. */
const SLICE = 400_000;

export function jobFor(parcel: Parcel): Job {
  if (parcel.task == Task.bound) return new BoundJob(parcel);
  return new Sweep(parcel);
}

/**
 * A batch of jobs, one per tile. Every job is cut from the same plan, and the results are merged in tile order, so the
 * outcome does not depend on which thread ran a job or when.
 */
export abstract class Wave {
  /**
   * The plan with the results merged in. It may have unrouted sensors, or miss targets on the borders between tiles.
   */
  readonly next: Selection;
  /** Each tile's weight in the division of the wave's work. A tile with weight 0 gets no job. */
  readonly claims: Floats;
  /** The wave's work budget, whether the budget was scaled to fit a time limit, and the work actually done. */
  work: f64 = 0;
  isTimed: bool = false;
  spent: f64 = 0;
  /**
   * Waves with the same positive number use the same tiles, and each job resumes from the memo (saved state) of the
   * tile's previous job.
   */
  series: i32 = 0;
  isLastOfSeries: bool = true;
  private readonly seed: i32;

  /** The board must have been cut into tiles. */
  constructor(
    protected readonly board: Board,
    protected readonly from: Selection,
  ) {
    this.next = from.copy();
    this.claims = zeros<f64>(board.tiling.count);
    this.seed = board.random.below(1 << 30);
  }

  get totalClaim(): f64 {
    let total: f64 = 0;
    for (let tile = 0; tile < this.claims.length; tile++) total += this.claims[tile];
    return total;
  }

  workOf(tile: i32): f64 {
    return this.claims[tile] > 0 ? (this.work * this.claims[tile]) / this.totalClaim : 0;
  }

  job(tile: i32): Parcel {
    this.board.cutter.tile = tile;
    this.board.cutter.turn = this.seed;
    const parcel = this.cut(tile);
    parcel.setTerm(Term.seed, f64(this.seed + tile));
    parcel.setTerm(Term.series, this.isLastOfSeries ? 0 : this.series);
    return parcel;
  }

  take(tile: i32, result: Parcel): void {
    this.spent += result.term(Term.spent);
    this.merge(tile, result);
  }

  /** Runs a short wave to completion in this WebAssembly instance. */
  runHere(): void {
    for (let tile = 0; tile < this.claims.length; tile++) {
      if (this.claims[tile] == 0) continue;
      const mark = markArena();
      const job = jobFor(this.job(tile));
      job.allowance = this.workOf(tile);
      while (!job.advance(SLICE)) Pause.after(SLICE);
      this.take(tile, job.finish());
      rewindArena(mark);
    }
  }

  protected abstract cut(tile: i32): Parcel;

  /**
   * Merges a job's result into `next`. Must not keep anything that it allocates, as the arena is rewound afterwards.
   */
  protected abstract merge(tile: i32, result: Parcel): void;
}
