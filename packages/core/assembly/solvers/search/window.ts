import { Ints } from "../../base/arrays";
import { List, Marks } from "../../base/lists";
import { Random } from "../../base/random";
import { Field, FREE } from "../../field/field";
import { ASLEEP, Selection } from "../../plan/selection";

/** Chooses the sensors of a patch: breadth first from a seed, through shared targets and, if asked, through links. */
@final
export class WindowFinder {
  readonly nodes: List;
  readonly contains: Marks;
  private readonly isTargetSeen: Marks;
  private readonly meanDegree: f64;
  private size: i32 = 0;

  constructor(
    private readonly field: Field,
    private readonly random: Random,
  ) {
    this.nodes = new List(field.nodeCount);
    this.contains = new Marks(field.nodeCount);
    this.isTargetSeen = new Marks(field.targetCount);
    this.meanDegree = f64(field.targetsOf.count) / field.nodeCount;
  }

  /** Returns false if the seed can be in no window. */
  grow(selection: Selection, seed: i32, size: i32, withLinks: bool): bool {
    const nodes = this.nodes;
    const radio = withLinks ? this.field.radio : null;
    this.size = size;
    this.contains.clear();
    this.isTargetSeen.clear();
    nodes.size = 0;
    this.admit(seed);
    if (nodes.size == 0) return false;
    if (this.field.nodeCount <= size && withLinks) {
      for (let node = 0; node < this.field.nodeCount; node++) this.admit(node);
      return true;
    }
    if (radio) radio.beginWalk();
    for (let head = 0; head < nodes.size && nodes.size < size; head++) {
      const node = nodes.at(head);
      if (!radio || selection.role[node] != ASLEEP) this.admitRivalsOf(selection, node);
      if (radio) this.admitSome(selection, radio.found, 0, radio.claimAround(node));
    }
    return true;
  }

  private admitRivalsOf(selection: Selection, node: i32): void {
    const targets = this.field.targetsOf;
    const sensors = this.field.sensorsOf;
    for (let e = targets.start[node]; e < targets.start[node + 1] && this.nodes.size < this.size; e++) {
      const target = targets.other[e];
      if (this.isTargetSeen.has(target) || this.field.demand[target] == 0) continue;
      this.isTargetSeen.add(target);
      this.admitSome(selection, sensors.other, sensors.start[target], sensors.degree(target));
    }
  }

  /** Takes the awake ones. Of a crowd of sleeping ones it takes a sample, so that they do not fill the window. */
  private admitSome(selection: Selection, offered: Ints, first: i32, count: i32): void {
    const sample = this.size >> 2;
    for (let i = first; i < first + count; i++) {
      if (count <= sample || selection.role[offered[i]] != ASLEEP) this.admit(offered[i]);
    }
    if (count > sample) for (let i = 0; i < sample; i++) this.admit(offered[first + this.random.below(count)]);
  }

  private admit(node: i32): void {
    if (this.nodes.size == this.size || this.contains.has(node) || this.field.kind[node] != FREE) return;
    // One sensor that sees the whole field would make every patch as large as the field.
    const degree = this.field.targetsOf.degree(node);
    if (degree > 4 * this.size && degree > 50 * this.meanDegree) return;
    this.contains.add(node);
    this.nodes.push(node);
  }
}
