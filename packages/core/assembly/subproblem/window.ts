import { blank, Floats, Ints } from "../base/arrays";
import { List, Marks } from "../base/lists";
import { Random } from "../base/random";
import { ASLEEP, Selection } from "../coverage/selection";
import { Field, UNUSABLE } from "../field/field";
import { LEAST_SAMPLE, SAMPLE_RIVALS, SAMPLE_SHARE, SLEEPERS_PER_AWAKE, TINY } from "../parameters";

/**
 * The most sensors in a window when links depend on distance. A window lists its links explicitly, and all its sensors
 * might be in range of each other.
 */
const MAX_LINKED_NODES = 6000;

/**
 * A sensor is left out if it sees more targets than both `WIDE_FOR_WINDOW` times the window's size and `WIDE_FOR_FIELD`
 * times the mean number of targets per sensor.
 */
const WIDE_FOR_WINDOW = 30;
const WIDE_FOR_FIELD = 50;
/** The sample taken from a large set of sleeping sensors grows with the window's size, up to a window of this size. */
const LARGEST_SAMPLED = 2000;

/** Chooses the sensors of a window, by breadth-first search from a seed through shared targets and radio links. */
@final
export class WindowFinder {
  readonly nodes: List;
  readonly contains: Marks;
  /** The search queue: the window's nodes, and the fixed nodes that the search only passes through. */
  private readonly queue: List;
  private readonly isFixedSeen: Marks;
  private readonly isTargetSeen: Marks;
  private readonly meanDegree: f64;
  private readonly mostNodes: i32;
  /** Each sensor's total share of its targets' needs, per unit of cost. */
  private readonly strength: Floats;
  private size: i32 = 0;
  /** How much of the window is filled, counted in sleeping sensors. */
  private filled: i32 = 0;

  constructor(
    private readonly field: Field,
    private readonly random: Random,
  ) {
    this.nodes = new List(field.nodeCount);
    this.contains = new Marks(field.nodeCount);
    this.queue = new List(field.nodeCount);
    this.isFixedSeen = new Marks(field.nodeCount);
    this.isTargetSeen = new Marks(field.targetCount);
    this.mostNodes = field.radio && !field.radio!.table ? MAX_LINKED_NODES : i32.MAX_VALUE;
    this.strength = blank<f64>(field.nodeCount);
    for (let node = 0; node < field.nodeCount; node++) {
      let shares: f64 = 0;
      for (let e = field.targetsOf.start[node]; e < field.targetsOf.start[node + 1]; e++)
        shares += field.targetsOf.value[e];
      this.strength[node] = shares / (field.cost(node) + TINY);
    }
    this.meanDegree = f64(field.targetsOf.count) / field.nodeCount;
  }

  /** Whether the window has reached its size limit, as opposed to running out of reachable sensors. */
  @inline get isFull(): bool {
    return this.filled >= this.size * SLEEPERS_PER_AWAKE || this.nodes.size == this.mostNodes;
  }

  /**
   * Builds a window around `seed`. `size` is counted in awake sensors. Returns false if the seed cannot be used.
   * The window may be empty if the seed is a fixed node.
   */
  grow(selection: Selection, seed: i32, size: i32): bool {
    const nodes = this.nodes;
    const radio = this.field.radio;
    this.size = size;
    this.contains.clear();
    this.isTargetSeen.clear();
    this.filled = nodes.size = this.queue.size = 0;
    this.isFixedSeen.clear();
    this.admit(selection, seed);
    if (this.queue.size == 0) return false;
    // Routes, groups and a budget tie together sensors that share no target. So a window of over half the field takes
    // all of it, including the parts that the search below would never reach.
    if (
      (radio != null || this.field.hasGroups || this.field.weights != null) &&
      size > this.field.nodeCount >> 1 &&
      this.field.nodeCount < this.mostNodes
    ) {
      this.size = this.field.nodeCount + 1;
      for (let node = 0; node < this.field.nodeCount; node++) this.admit(selection, node);
      return true;
    }
    if (radio) radio.beginWalk();
    for (let head = 0; head < this.queue.size && !this.isFull; head++) {
      const node = this.queue.at(head);
      if (!radio || head == 0 || selection.role[node] != ASLEEP) this.admitSharingTargets(selection, node);
      if (radio) this.admitSome(selection, radio.found, 0, radio.claimAround(node));
    }
    return true;
  }

  private admitSharingTargets(selection: Selection, node: i32): void {
    const targets = this.field.targetsOf;
    const sensors = this.field.sensorsOf;
    for (let e = targets.start[node]; e < targets.start[node + 1] && !this.isFull; e++) {
      const target = targets.other[e];
      if (this.isTargetSeen.has(target) || this.field.demand[target] == 0) continue;
      this.isTargetSeen.add(target);
      this.admitSome(selection, sensors.other, sensors.start[target], sensors.degree(target));
      if (this.field.hasGroups && !this.field.weights && selection.left[target] > 0)
        this.admitBlockersOf(selection, target);
    }
  }

  /**
   * A sensor in a full group can wake only if another member goes to sleep. So for each such sensor of an uncovered
   * target, add one awake member of the group to the window, however far away that member is.
   */
  private admitBlockersOf(selection: Selection, target: i32): void {
    const sensors = this.field.sensorsOf;
    const members = this.field.groups!.membersOf;
    for (let e = sensors.start[target]; e < sensors.start[target + 1]; e++) {
      if (!this.contains.has(sensors.other[e]) || !selection.isBlocked(sensors.other[e])) continue;
      const group = selection.groupBelow(sensors.other[e], 1);
      const count = members.degree(group);
      for (let i = 0, first = this.random.below(count); i < count; i++) {
        const member = members.other[members.start[group] + ((first + i) % count)];
        if (selection.role[member] == ASLEEP || !this.field.hasChoice(member)) continue;
        this.admit(selection, member);
        break;
      }
    }
  }

  /**
   * Adds `count` candidates from index `first` on. If they are many, adds the awake ones and only a sample of the sleeping
   * ones, so that those do not fill the window.
   */
  private admitSome(selection: Selection, candidates: Ints, first: i32, count: i32): void {
    const sample = i32(max<f64>(LEAST_SAMPLE, min(this.size, LARGEST_SAMPLED) * SAMPLE_SHARE));
    for (let i = first; i < first + count; i++) {
      if (count <= 2 * sample || selection.role[candidates[i]] != ASLEEP) this.admit(selection, candidates[i]);
    }
    for (let i = 0; i < sample && count > 2 * sample; i++) {
      let best = candidates[first + this.random.below(count)];
      for (let k = 1; k < SAMPLE_RIVALS; k++) {
        const other = candidates[first + this.random.below(count)];
        if (this.strength[other] > this.strength[best]) best = other;
      }
      this.admit(selection, best);
    }
  }

  private admit(selection: Selection, node: i32): void {
    if (this.isFull || this.contains.has(node) || this.isFixedSeen.has(node)) return;
    if (!this.field.hasChoice(node)) {
      this.isFixedSeen.add(node);
      if (this.field.kind[node] != UNUSABLE) this.queue.push(node);
      return;
    }
    // One sensor that sees the whole field would make every window as large as the field.
    const degree = this.field.targetsOf.degree(node);
    if (degree > WIDE_FOR_WINDOW * this.size && degree > WIDE_FOR_FIELD * this.meanDegree) return;
    this.contains.add(node);
    this.nodes.push(node);
    this.queue.push(node);
    this.filled += selection.role[node] == ASLEEP ? 1 : SLEEPERS_PER_AWAKE;
  }
}
