import { Floats, Ints, valueAt } from "../base/arrays";
import { Input, Setting } from "../wire";
import { Request } from "./request";

/** A detection curve that is not exponential. Disc sensors need no curve, as a disc is exponential with alpha = 0. */
@final
export class Curve {
  /** The points of a measured curve. Empty for a half-normal curve. */
  private readonly distances: Floats;
  private readonly chances: Floats;
  private readonly follows: Floats;
  private readonly decayLimit: f64;

  constructor(
    request: Request,
    private readonly nodeRow: Ints,
  ) {
    this.distances = request.column(Input.curveDistance);
    this.chances = request.column(Input.curveChance);
    this.follows = request.column(Input.followsCurve);
    this.decayLimit = request.setting(Setting.decayLimit);
  }

  /**
   * Returns the decay, -ln p, at a distance. `exponential` is the decay under the exponential curve. The half-normal
   * curve is scaled so that the two curves agree at the limit of the sensor's range.
   */
  @inline decayAt(node: i32, distance: f64, exponential: f64): f64 {
    if (!valueAt(this.follows, this.nodeRow[node])) return exponential;
    return this.distances.length ? -Math.log(this.chanceAt(distance)) : (exponential * exponential) / this.decayLimit;
  }

  private chanceAt(distance: f64): f64 {
    const distances = this.distances;
    const chances = this.chances;
    let last = 0;
    for (let span = distances.length; span > 1; span -= span >> 1)
      last += (span >> 1) * i32(distances[last + (span >> 1)] <= distance);
    if (distance <= distances[last]) return chances[last];
    if (last == distances.length - 1) return 0;
    const share = (distance - distances[last]) / (distances[last + 1] - distances[last]);
    return chances[last] + share * (chances[last + 1] - chances[last]);
  }
}
