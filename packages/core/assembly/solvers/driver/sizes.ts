// How the usual work of a step grows with the field.
import { power } from "../../base/numbers";
import { Field } from "../../field/field";
import { SLEEPERS_PER_AWAKE } from "../../parameters";

/**
 * Fields with fewer sensors than `ORDINARY_FIELD` get more work per sensor, and larger fields get less. The two factors
 * limit that scaling.
 */
const ORDINARY_FIELD: f64 = 30_000;
const LARGE_FIELD_FACTOR: f64 = 0.5;
const SMALL_FIELD_FACTOR: f64 = 6;
/**
 * A move is slower when there are more than `USUAL_PAIRS_EACH` sensing pairs per awake sensor, so the work is multiplied
 * by the ratio of the two, raised to `DENSITY_POWER`.
 */
const USUAL_PAIRS_EACH: f64 = 10;
const DENSITY_POWER: f64 = 0.42;
/** Multiplies the work for a plan that must survive a failure, since each move has to look for cut vertices. */
const SURVIVAL_WORK: f64 = 1.5;

/** The size of a search over this field, expressed as the equivalent number of awake sensors in an ordinary field. */
export function searchSizeOf(field: Field, awakeCount: f64): f64 {
  const pairsEach = f64(field.seenBy.count) / (USUAL_PAIRS_EACH * awakeCount + 1);
  const density = power(max(1, pairsEach), DENSITY_POWER) * (field.survives ? SURVIVAL_WORK : 1);
  return sizeFactorOf(field) * (density * awakeCount + f64(field.nodeCount) / SLEEPERS_PER_AWAKE);
}

export function sizeFactorOf(field: Field): f64 {
  return max(LARGE_FIELD_FACTOR, min(SMALL_FIELD_FACTOR, sqrt(ORDINARY_FIELD / field.nodeCount)));
}
