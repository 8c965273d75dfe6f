import { filled, Floats, zeros } from "../../base/arrays";

/** What a saving in the plan counts for, beside as great a rise of the bound. */
const SAVING_WORTH: f64 = 3;
/** However little they gained, the search and each bound get this much beside the best. Less starves one that would gain later. */
const LEAST_SEARCH_SHARE: f64 = 0.3;
const LEAST_BOUND_SHARE: f64 = 0.04;

export enum Use {
  search,
  coverBound,
  jointBound,
  count,
}

/** Parts each epoch after the first among the search and the bounds, by how much each has lately narrowed the gap. */
@final
export class Shares {
  /** In the second half of each one's work in this epoch. */
  readonly gain: Floats = zeros<f64>(Use.count);
  /** On the work that each gets at effort 1. */
  readonly factor: Floats = filled<f64>(Use.count, 1);

  /** `usual` is that work, and 0 for one that has nothing to do. Their sum stays as it is. */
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
