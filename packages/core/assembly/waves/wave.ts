import { Floats, zeros } from "../base/arrays";
import { BoundJob } from "../bound/bound-job";
import { Selection } from "../coverage/selection";
import { Sweep } from "../moves/sweep";
import { Parcel, Task, Term } from "../subproblem/parcel";
import { Job } from "../subproblem/tile";
import { Board } from "./board";

export function jobFor(parcel: Parcel): Job {
  if (parcel.task == Task.bound) return new BoundJob(parcel);
  return new Sweep(parcel);
}

/** One job for each tile. All are cut from the same roles and taken in order, so it never matters who ran them or when. */
export abstract class Wave {
  /** The roles as the results change them. They may lack routes, or miss targets on the seams. */
  readonly next: Selection;
  /** Each tile's claim on the wave's work. One with none has no job. */
  readonly claims: Floats;
  /** The work that it is to do, whether that was cut or stretched to fit a time limit, and what it did. */
  work: f64 = 0;
  isTimed: bool = false;
  spent: f64 = 0;
  /** Waves with the same number above 0 have the same tiles, and each job gets the memo of the one before it. */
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

  /** Runs a short wave in this instance, with no pause. */
  runHere(): void {
    for (let tile = 0; tile < this.claims.length; tile++) {
      if (this.claims[tile] == 0) continue;
      const mark = markArena();
      const job = jobFor(this.job(tile));
      job.allowance = this.workOf(tile);
      while (!job.advance(Infinity));
      this.take(tile, job.finish());
      rewindArena(mark);
    }
  }

  protected abstract cut(tile: i32): Parcel;

  /** It may keep nothing that it allocates. */
  protected abstract merge(tile: i32, result: Parcel): void;
}
