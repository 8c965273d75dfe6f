import {
  ANY_HEADING,
  extentOf,
  forEachRow,
  type Group,
  type Places,
  type Problem,
  type Steps,
  valueAt,
} from "@wakeset/model";
import type { Additions, Frame } from "../additions";
import type { Inventory } from "../inventory";
import type { UndoLog } from "../undo-log";
import type { WholeField } from "../whole-field";
import { type Axis, type Ball, BallIndex } from "./ball-index";
import { WallIndex } from "./obstacles";
import { WINDOW_RANGES, WINDOW_SENSORS } from "./parameters";
import { SlotTable } from "./slot-table";

const RANGE_SAMPLES = 101;

/** The axes in the order of the places' extent along them, each with that extent. */
function extentsOf(places: Places): [Axis, number][] {
  const extents = (["x", "y", "z"] as const).map((axis): [Axis, number] => {
    const [least, most] = extentOf(places[axis] ?? new Float64Array(1));
    return [axis, most - least];
  });
  return extents.sort(([, a], [, b]) => b - a);
}

/** Where everything stands and how far it reaches, in a form that a change can update and a window can be cut from. */
export class Site {
  /** The problem without its rows. */
  readonly rules: Omit<Problem, "sensors" | "targets" | "sinks">;
  readonly frame: Frame;
  readonly sensors: SlotTable<Problem["sensors"]>;
  readonly targets: SlotTable<Problem["targets"]>;
  readonly sinks: SlotTable<Group>;
  readonly walls: WallIndex | null;
  /** The sensors that a window may hold, with their sensing ranges. */
  readonly usable: BallIndex;
  /** The sensors that work, but are proved to have no route. Windows leave them out. */
  readonly stranded: BallIndex;
  readonly targetIndex: BallIndex;
  /** With their own ranges, if sinks have those. */
  readonly sinkIndex: BallIndex;
  /** The median sensing range, and the radius of an update's first window. */
  readonly usualRange: number;
  readonly windowRadius: number;
  /** No link between two sensors is longer than this. */
  longestLink = 0;

  constructor(
    { problem, sensorNodes, targetSlots }: WholeField,
    inventory: Inventory,
    private readonly log: UndoLog,
  ) {
    const { sensors, targets, sinks, ...rules } = problem;
    const places = sensors.places as Places;
    const sinkNodes = [...inventory.sinkNodes.values()];
    this.rules = rules;
    this.frame = {
      ground: rules.ground,
      chains: rules.chains,
      isOnGlobe: places.globe !== null,
      senses: targets.count > 0,
    };
    this.sensors = new SlotTable(sensors, sensorNodes, inventory.sensors.ids.length);
    this.targets = new SlotTable(targets, targetSlots, inventory.targets.ids.length);
    this.sinks = new SlotTable(sinks, sinkNodes, sinks.count);
    this.noteRadios(sensors);

    const [[across, width], [down, depth]] = extentsOf(places);
    const ranges = Float64Array.from({ length: RANGE_SAMPLES }, (_, sample) =>
      this.rangeOf(sensorNodes[Math.floor((sample * sensors.count) / RANGE_SAMPLES)]),
    );
    this.usualRange = ranges.sort()[RANGE_SAMPLES >> 1];
    const share = WINDOW_SENSORS / sensors.count;
    const byDensity = Math.max(Math.sqrt((share * width * depth) / Math.PI), (share * width) / 2) || 1;
    this.windowRadius = this.usualRange > 0 && this.usualRange < Infinity ? WINDOW_RANGES * this.usualRange : byDensity;

    const newIndex = (): BallIndex => new BallIndex(this.windowRadius, [across, down]);
    [this.usable, this.stranded, this.targetIndex, this.sinkIndex] = [newIndex(), newIndex(), newIndex(), newIndex()];
    this.walls = rules.walls && new WallIndex(rules.walls, this.windowRadius);
  }

  /** Fills the indexes, which the constructor leaves empty. */
  *index({ problem: { sensors, sinks, network }, sensorNodes, targetSlots }: WholeField): Steps {
    yield* forEachRow(sensors.count, (row) => {
      if (valueAt(sensors.force, row) >= 0) this.usable.add(sensorNodes[row], this.ballOf(sensorNodes[row]));
    });
    yield* forEachRow(targetSlots.length, (row) =>
      this.targetIndex.add(targetSlots[row], this.targets.ballAt(targetSlots[row], 0)),
    );
    yield* forEachRow(sinks.count, (sink) =>
      this.sinkIndex.add(sink, this.sinks.ballAt(sink, network.sinkRange?.[sink] ?? 0)),
    );
  }

  private noteRadios({ count, radioRange }: Problem["sensors"]): void {
    if (this.rules.network.maxHops === 1 || this.rules.radioRange === 0) return;
    for (let row = 0; row < count; row++) this.longestLink = Math.max(this.longestLink, valueAt(radioRange, row));
  }

  /** A sensor detects nothing further away than this. */
  rangeOf(node: number): number {
    if (!this.frame.senses) return 0;
    return Math.min(this.sensors.get("range", node), this.rules.decayLimit / this.sensors.get("alpha", node));
  }

  /** A sensor has no link to another sensor further away than this. */
  radioOf(node: number): number {
    return Math.min(this.longestLink, this.sensors.get("radioRange", node));
  }

  ballOf(node: number): Ball {
    return this.sensors.ballAt(node, this.rangeOf(node));
  }

  isAimed(node: number): boolean {
    return this.sensors.get("heading", node) === ANY_HEADING && this.sensors.get("fov", node) < 360;
  }

  /** The sinks that could be linked to a sensor in a ball, if the sensor's radio range is at most `radioRange`. */
  sinksNear(ball: Ball, radioRange: number): number[] {
    return this.sinkIndex.touching(this.rules.network.sinkRange ? ball : { ...ball, radius: ball.radius + radioRange });
  }

  /** Stores the added rows in their slots. They are in no index yet. */
  write({ sensors, targets }: Additions, sensorNodes: number[], targetSlots: number[]): void {
    this.sensors.write(sensors, sensorNodes);
    this.targets.write(targets, targetSlots);
    this.noteRadios(sensors);
  }

  /** Moves a sensor into one of the two indexes of sensors, or with null out of both. */
  file(node: number, index: BallIndex | null): void {
    const ball = this.ballOf(node);
    const before = [this.usable, this.stranded].find((other) => other.delete(node, ball));
    index?.add(node, ball);
    this.log.record(() => {
      index?.delete(node, ball);
      before?.add(node, ball);
    });
  }

  fileTarget(target: number, isPresent: boolean): void {
    const ball = this.targets.ballAt(target, 0);
    const put = (is: boolean): unknown =>
      is ? this.targetIndex.add(target, ball) : this.targetIndex.delete(target, ball);
    put(isPresent);
    this.log.record(() => put(!isPresent));
  }
}
