import { filled, Floats, zeros } from "../../base/arrays";

/** A saving in the plan's cost counts this many times as much as an equal rise in the bound. */
const SAVING_WORTH: f64 = 3;
/**
 * The minimum work of the search and of each bound, as a share of the work of whichever gained most. Lower values can
 * starve a use that would gain later.
 */
const LEAST_SEARCH_SHARE: f64 = 0.3;
const LEAST_BOUND_SHARE: f64 = 0.04;

export enum Use {
  search,
  coverBound,
  jointBound,
  count,
}

/**
 * Divides the work of each epoch after the first among three *uses*: the search, the cover bound and the joint bound.
 * Each use gets work in proportion to how much it has recently narrowed the gap.
 */
@final
export class Shares {
  /** For each use: how much it narrowed the gap in the second half of its work in this epoch. */
  readonly gain: Floats = zeros<f64>(Use.count);
  /** For each use: the factor on its usual work at effort 1. */
  readonly factor: Floats = filled<f64>(Use.count, 1);

  /**
   * Sets the factors, keeping the total work unchanged. `usual` is each use's usual work, or 0 if it has nothing to do.
   */
  divide(usual: Floats): void {
    const gain = this.gain;
    let most: f64 = 0;
    let work: f64 = 0;
    let weight: f64 = 0;
    gain[Use.search] *= SAVING_WORTH;
    for (let use = 0; use < Use.count; use++) most = usual[use] > 0 ? max(most, gain[use]) : most;
    for (let use = 0; use < Use.count; use++) {
      const least = use == Use.search ? LEAST_SEARCH_SHARE : LEAST_BOUND_SHARE;
      gain[use] = usual[use] > 0 ? (most > 0 ? max(least, gain[use] / most) : 1) : 0;
      work += usual[use];
      weight += gain[use];
    }
    for (let use = 0; use < Use.count; use++) {
      this.factor[use] = usual[use] > 0 ? (work * gain[use]) / (weight * usual[use]) : 1;
      gain[use] = 0;
    }
  }
}
