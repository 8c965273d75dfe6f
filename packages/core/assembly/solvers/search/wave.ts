import { Floats, zeros } from "../../base/arrays";
import { Parcel, Term } from "../../tiles/parcel";
import { State } from "./state";

/** One job for each tile. All are cut from the same state and taken in order, so it never matters who ran them or when. */
export abstract class Wave {
  /** Each tile's claim on the wave's work. One with none has no job. */
  readonly weights: Floats;
  private readonly seed: i32;

  constructor(protected readonly state: State) {
    this.weights = zeros<f64>(state.tiling.count);
    this.seed = state.random.below(1 << 30);
  }

  get weight(): f64 {
    let total: f64 = 0;
    for (let tile = 0; tile < this.weights.length; tile++) total += this.weights[tile];
    return total;
  }

  job(tile: i32): Parcel {
    const parcel = this.cut(tile);
    parcel.setTerm(Term.seed, f64(this.seed + tile));
    return parcel;
  }

  protected abstract cut(tile: i32): Parcel;

  abstract take(tile: i32, result: Parcel): void;

  abstract end(): void;
}
