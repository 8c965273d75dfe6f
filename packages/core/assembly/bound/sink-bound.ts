import { Field, FREE, SINK } from "../field/field";

/** This is subtracted from a count before rounding up, so that a floating-point error cannot add 1 to the count. */
const COUNT_ROUNDING: f64 = 1e-6;

/**
 * A lower bound on the cost of any plan's sinks. It combines two arguments: the sinks must reach the sensors within the
 * hop limit, and they must have enough capacity for all awake sensors.
 */
@final
export class SinkBound {
  cheapestSink: f64 = Infinity;
  private dearestSink: f64 = 0;
  private dearestSensor: f64 = 0;
  private largestCapacity: f64 = 0;
  private fixedCapacity: f64 = 0;

  /** Some sink must cost more than 0. `ofReach` is a lower bound on the sinks' cost, proved from their reach. */
  constructor(
    private readonly field: Field,
    private readonly ofReach: f64,
  ) {
    const limits = field.limits!;
    for (let node = 0; node < field.nodeCount; node++) {
      if (field.kind[node] == SINK) this.fixedCapacity += limits.capacity[node];
      if (field.kind[node] != FREE) continue;
      if (limits.isRoot(node)) {
        this.cheapestSink = min(this.cheapestSink, field.cost(node));
        this.dearestSink = max(this.dearestSink, field.cost(node));
        this.largestCapacity = max<f64>(this.largestCapacity, limits.capacity[node]);
      } else {
        this.dearestSensor = max(this.dearestSensor, field.cost(node));
      }
    }
  }

  /** A lower bound on the number of paid sinks, given a lower bound on the cost of the sensors that are not forced. */
  fewest(sensorCost: f64): f64 {
    const awake =
      this.field.forced.size + (sensorCost > 0 ? ceil(sensorCost / this.dearestSensor - COUNT_ROUNDING) : 0);
    return max(
      ceil(this.ofReach / this.dearestSink - COUNT_ROUNDING),
      ceil((awake - this.fixedCapacity) / this.largestCapacity),
    );
  }

  cost(sensorCost: f64): f64 {
    return max(this.ofReach, this.cheapestSink * this.fewest(sensorCost));
  }
}
