import { Field, FREE, SINK } from "../field/field";

/** This is subtracted from a count before rounding up, so that a floating-point error cannot add 1 to the count. */
const COUNT_ROUNDING: f64 = 1e-6;

/**
 * A lower bound on the cost of any plan's sinks. It combines two arguments: the sinks must reach the sensors within the
 * hop limit, and they must have enough capacity for all awake sensors.
 */
@final
export class SinkBound {
  private cheapest: f64 = Infinity;
  private dearest: f64 = 0;
  private dearestSensor: f64 = 0;
  private largest: f64 = 0;
  private freeRoom: f64 = 0;

  /** `ofReach` is the lower bound on the sinks' cost that has already been proved from their reach. */
  constructor(
    private readonly field: Field,
    private readonly ofReach: f64,
  ) {
    const limits = field.limits!;
    for (let node = 0; node < field.nodeCount; node++) {
      if (field.kind[node] == SINK) this.freeRoom += limits.capacity[node];
      if (field.kind[node] != FREE) continue;
      if (limits.isRoot(node)) {
        this.cheapest = min(this.cheapest, field.cost(node));
        this.dearest = max(this.dearest, field.cost(node));
        this.largest = max<f64>(this.largest, limits.capacity[node]);
      } else {
        this.dearestSensor = max(this.dearestSensor, field.cost(node));
      }
    }
  }

  /** A lower bound on the number of paid sinks, given a lower bound on the cost of the free sensors. */
  fewest(sensorCost: f64): f64 {
    const awake =
      this.field.forced.size + (sensorCost > 0 ? ceil(sensorCost / this.dearestSensor - COUNT_ROUNDING) : 0);
    return max(ceil(this.ofReach / this.dearest - COUNT_ROUNDING), ceil((awake - this.freeRoom) / this.largest));
  }

  cost(sensorCost: f64): f64 {
    return max(this.ofReach, this.cheapest * this.fewest(sensorCost));
  }
}
