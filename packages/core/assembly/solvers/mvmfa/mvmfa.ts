import { blank, Ints, invert } from "../../base/arrays";
import { List, Marks } from "../../base/lists";
import { Field, UNUSABLE } from "../../field/field";
import { ASLEEP, Selection } from "../../plan/selection";
import { Solver } from "../solver";
import { EntryQueue } from "./entries";
import { FlowGraph } from "./flow";

const UNSURE = -2;

/**
 * The paper's FindPath, with short cuts that leave its answer unchanged:
 *
 * - It ends at the first node beside an awake one. From there the printed search runs to the sink at the same rho.
 * - It drops entries whose count / flow + gap / widestFlow is above a limit. That sum never falls along a path,
 *   so no dropped entry could have closed a node ahead of one that was kept. If no path is left, the limit is raised.
 * - That alone would visit the whole rim of the awake network for each path. So it first keeps only the *viable*
 *   entries, with (count + gap) / flow within the limit. Any other can get ahead of a viable one only with a smaller
 *   count at a gap above 0, so this is exact unless it meets a viable entry of count 2 or more at such a gap.
 */
@final
class PathFinder {
  readonly queue: EntryQueue = new EntryQueue();
  private readonly targets: List;
  private readonly isQueued: Marks;
  /** The first entry in the queue for each node. */
  private readonly leader: Ints;
  private limit: f64 = 0;
  private onlyViable: bool = false;

  constructor(private readonly graph: FlowGraph) {
    this.targets = new List(graph.field.targetCount);
    this.isQueued = new Marks(graph.field.nodeCount);
    this.leader = blank<i32>(graph.field.nodeCount);
  }

  /** The last sleeping entry of the next augmenting path, or -1 if there is none. */
  findPath(): i32 {
    for (this.limit = this.graph.bestCase.least * (1 + 1e-9); this.limit < Infinity; this.limit *= 1.2) {
      let entry = this.search(true);
      if (entry == UNSURE) entry = this.search(false);
      if (entry >= 0) return entry;
    }
    return -1;
  }

  private search(onlyViable: bool): i32 {
    const queue = this.queue;
    queue.clear();
    this.isQueued.clear();
    this.targets.size = 0;
    this.onlyViable = onlyViable;
    (onlyViable ? this.graph.bestCase : this.graph.influence).listUpTo(this.limit * (1 + 1e-12), this.targets);
    for (let i = 0; i < this.targets.size; i++) this.leave(this.targets.at(i));
    while (queue.size > 0) {
      const entry = queue.pop();
      if (this.leader[queue.node(entry)] != entry) continue;
      if (this.graph.gap[queue.node(entry)] == 0) return entry;
      if (onlyViable && queue.count(entry) > 1) return UNSURE;
      this.expand(entry);
    }
    return -1;
  }

  private leave(target: i32): void {
    const field = this.graph.field;
    const pairs = field.sensorsOf;
    for (let pair = pairs.start[target]; pair < pairs.start[target + 1]; pair++) {
      const flow = this.graph.flowThrough(target, pair);
      const origin = (i64(field.targetRow[target]) << 32) | field.nodeRow[pairs.other[pair]];
      if (flow > 0) this.offer(flow, 1, origin, pairs.other[pair], -1, pair);
    }
  }

  private expand(entry: i32): void {
    const queue = this.queue;
    const field = this.graph.field;
    const flow = queue.flow(entry);
    const count = queue.count(entry) + 1;
    if (!this.matters(flow, count, this.graph.gap[queue.node(entry)] - 1)) return;
    const radio = field.radio!;
    for (let i = radio.neighbours(queue.node(entry)) - 1; i >= 0; i--) {
      const node = radio.found[i];
      if (field.kind[node] != UNUSABLE) this.offer(flow, count, queue.origin(entry), node, entry, queue.pair(entry));
    }
  }

  @inline private matters(flow: i64, count: i32, gap: i32): bool {
    if (this.onlyViable) return f64(count + gap) / f64(flow) <= this.limit;
    return f64(count) / f64(flow) + f64(gap) / this.graph.widestFlow <= this.limit;
  }

  private offer(flow: i64, count: i32, origin: i64, node: i32, predecessor: i32, pair: i32): void {
    if (!this.matters(flow, count, this.graph.gap[node])) return;
    const rows = this.graph.field.nodeRow;
    const rank = (i64(rows[node]) << 32) | (predecessor < 0 ? 0 : rows[this.queue.node(predecessor)]);
    const entry = this.queue.draft(flow, count, origin, rank, node, predecessor, pair);
    if (!this.queue.offer(entry, this.isQueued.has(node) ? this.leader[node] : -1)) return;
    this.isQueued.add(node);
    this.leader[node] = entry;
  }
}

/** About the work of one augmenting path, in the search's units. */
const PATH_WORK = 10_000;

/** Sends flow along FindPath's paths until there is none. The field's routes must be known. */
@final
export class Mvmfa extends Solver {
  private readonly targetOfRow: Ints;
  private readonly graph: FlowGraph;
  private readonly finder: PathFinder;
  private isOver: bool = false;

  constructor(field: Field) {
    super();
    const graph = new FlowGraph(field, new Selection(field));
    this.targetOfRow = invert(field.targetRow);
    this.graph = graph;
    this.finder = new PathFinder(graph);
  }

  advance(work: i64): bool {
    for (; work > 0 && !this.isOver; work -= PATH_WORK) {
      const last = this.finder.findPath();
      if (last >= 0) this.augment(last);
      else this.isOver = true;
    }
    return this.isOver;
  }

  private augment(last: i32): void {
    const queue = this.finder.queue;
    for (let entry = last; entry >= 0; entry = queue.predecessor(entry)) {
      assert(this.graph.selection.role[queue.node(entry)] == ASLEEP);
      this.graph.wake(queue.node(entry));
    }
    this.graph.send(this.targetOfRow[i32(queue.origin(last) >> 32)], queue.pair(last));
    this.graph.settle();
  }

  finish(): Selection {
    return this.graph.selection;
  }

  cost(): f64 {
    return this.isOver ? this.graph.selection.cost : NaN;
  }
}
