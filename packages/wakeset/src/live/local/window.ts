import { type Places, type Problem, valueAt } from "@wakeset/model";
import { NONE } from "../roster";
import { type Ball, distance } from "./ball-index";
import { MOST_DEPENDENTS, MOST_RING_RADII } from "./parameters";
import type { State } from "./state";

function union(lists: number[][]): number[] {
  return lists.length === 1 ? lists[0] : [...new Set(lists.flat())];
}

/**
 * The part of the field that one repair sees. The sensors in its balls are *free*: their roles may change. The awake
 * sensors around them are *held* in their roles. A held sensor is a *dependent* if its route passes through a free
 * sensor, so that the repair must keep it connected. Otherwise it is an *anchor*, at which the repair's routes may end.
 *
 *     sink ── anchors ──( free sensors )── dependents ── their descendants, which the repair need not see
 */
export class Window {
  /** The nodes of the free sensors, and then of the held ones. */
  readonly sensors: number[] = [];
  readonly freeCount: number;
  readonly sinks: number[];
  readonly targets: number[];
  /** The doomed sensors in the balls. The repair does without them. */
  readonly gone: number[] = [];
  /** The position of each awake sensor and each sink in the window's problem. */
  readonly rowOf = new Map<number, number>();
  /** The awake sensors that may go to sleep or are gone, and the sinks that may be closed. */
  readonly loose = new Set<number>();
  /** Whether every usable sensor of the field is free. */
  readonly isWhole: boolean;

  private readonly dependence = new Map<number, boolean>();
  private lowestLevel = Infinity;
  private omitsSinks = false;
  private free: Set<number> | undefined;

  /**
   * A window that `isThrifty` saves time where the field is dense. It holds the sensors that many others depend on,
   * and leaves out the sinks outside its balls that would have to be paid for.
   */
  constructor(
    private readonly state: State,
    readonly balls: Ball[],
    private readonly isThrifty: boolean,
  ) {
    const { site, live, doomed } = state;
    // For each ball, a larger one that holds every target which its sensors could see.
    const sensed: Ball[] = [];
    const insides = balls.map((ball) => {
      const inside = site.usable.within(ball);
      sensed.push({ ...ball, radius: Math.max(ball.radius, site.usable.lastExtent) });
      return inside;
    });
    for (const node of union(insides)) {
      if (!live.duties[node]) {
        this.sensors.push(node);
      } else if (doomed.has(node)) {
        this.gone.push(node);
        this.loosen(node);
      } else if (!this.isHub(node)) {
        this.include(node);
        this.loosen(node);
      }
    }
    this.freeCount = this.sensors.length;
    this.sinks = union(balls.map((ball, index) => this.sinksNear(ball, insides[index])));
    this.isWhole = this.freeCount + this.gone.length === site.usable.size && !this.omitsSinks;
    this.targets = union(sensed.map((ball) => site.targetIndex.within(ball)));
    balls.forEach((ball, index) => this.holdRing(ball, sensed[index]));
    this.holdRelatives();
    this.sinks.forEach((sink, index) => this.rowOf.set(sink, this.sensors.length + index));
  }

  /** Whether a limit on hops or on loads makes a change of route matter to all of a sensor's descendants. */
  get countsDescendants(): boolean {
    const { maxHops, sinkCapacity } = this.state.site.rules.network;
    return maxHops < Infinity || sinkCapacity !== null;
  }

  private include(node: number): void {
    if (!this.rowOf.has(node)) this.rowOf.set(node, this.sensors.push(node) - 1);
  }

  private loosen(node: number): void {
    this.loose.add(node);
    this.lowestLevel = Math.min(this.lowestLevel, this.state.levels.of(node));
  }

  private isHub(node: number): boolean {
    if (!this.isThrifty) return false;
    const { live } = this.state;
    if (!this.countsDescendants) return live.childrenOf(node).size > MOST_DEPENDENTS;
    const family = [node];
    for (const member of family)
      for (const child of live.childrenOf(member)) if (family.push(child) > MOST_DEPENDENTS) return true;
    return false;
  }

  private sinksNear(ball: Ball, inside: number[]): number[] {
    const { site, live } = this.state;
    const sinks = site.sinksNear(ball, site.sensors.greatest("radioRange", inside));
    const { sinkCost } = site.rules.network;
    if (!sinkCost) return sinks;
    return sinks.filter((sink) => {
      if (sinkCost[sink] === 0) return true;
      const isInside = distance(ball, site.sinks.ballAt(sink, 0)) <= ball.radius;
      if (isInside && live.isInUse(sink) && !this.isHub(sink)) this.loosen(sink);
      const isOmitted = this.isThrifty && !isInside && !live.isInUse(sink);
      this.omitsSinks ||= isOmitted;
      return !isOmitted;
    });
  }

  private hold(node: number): void {
    if (this.rowOf.has(node) || this.loose.has(node)) return;
    this.include(node);
    // A dependent needs its route into the window, or the repair would have to find it another.
    for (let member = node; this.isDependent(member); this.include(member)) {
      member = this.state.live.duties[member]?.next ?? NONE;
      if (this.rowOf.has(member) || this.loose.has(member)) break;
    }
  }

  /** Holds the awake sensors that could see one of the window's targets, or be linked to a free sensor. */
  private holdRing(ball: Ball, sensed: Ball): void {
    const { site, live } = this.state;
    const linked = ball.radius + Math.min(site.longestLink, MOST_RING_RADII * ball.radius);
    const radius = linked - site.usualRange > sensed.radius ? linked - site.usualRange : sensed.radius;
    for (const node of site.usable.touching({ ...ball, radius })) if (live.duties[node]) this.hold(node);
  }

  /** Holds the next hops and the children of the loose nodes, however far away they are. */
  private holdRelatives(): void {
    const { live, inventory } = this.state;
    const { countsDescendants } = this;
    const family = [...this.loose];
    for (const node of this.loose) {
      const next = live.duties[node]?.next ?? NONE;
      if (next >= inventory.sinkCount) this.hold(next);
    }
    for (const node of family) {
      for (const child of live.childrenOf(node)) {
        if (this.loose.has(child)) continue;
        this.hold(child);
        if (countsDescendants) family.push(child);
      }
    }
  }

  /** For a held sensor. */
  isDependent(first: number): boolean {
    const { live, levels } = this.state;
    const path: number[] = [];
    let answer: boolean | undefined;
    for (let node = first; (answer = this.dependence.get(node)) === undefined;) {
      path.push(node);
      node = live.duties[node]?.next ?? NONE;
      if (this.loose.has(node)) this.dependence.set(node, true);
      else if (node === NONE || levels.of(node) <= this.lowestLevel) this.dependence.set(node, false);
    }
    for (const node of path) this.dependence.set(node, answer);
    return answer;
  }

  /** Whether a sensor may have a link to a sensor or a sink that the window leaves out. `sensors` are the window's. */
  isBorder(row: number, sensors: Problem["sensors"]): boolean {
    if (this.isWhole) return false;
    if (row >= this.freeCount || this.omitsSinks) return true;
    const { x, y, z } = sensors.places as Places;
    const radius = Math.min(this.state.site.longestLink, valueAt(sensors.radioRange, row));
    const own = { x: x[row], y: y[row], z: z ? z[row] : 0, radius };
    for (const ball of this.balls) if (distance(ball, own) + radius <= ball.radius) return false;
    return true;
  }

  /** Whether every sensor that could see a target is free or gone, so that the repair knows all that it could get. */
  seesAllOf(target: number): boolean {
    const { site } = this.state;
    const free = (this.free ??= new Set([...this.sensors.slice(0, this.freeCount), ...this.gone]));
    return site.usable.touching(site.targets.ballAt(target, 0)).every((node) => free.has(node));
  }
}
