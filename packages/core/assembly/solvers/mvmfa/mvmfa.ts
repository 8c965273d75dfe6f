import { Ints, invert } from "../../base/arrays";
import { ASLEEP, Selection } from "../../coverage/selection";
import { Field } from "../../field/field";
import { Solver } from "../solver";
import { PathFinder } from "./find-path";
import { FlowGraph } from "./flow";

/** The approximate work of one augmenting path, in the units that the search uses. */
const PATH_WORK: f64 = 10_000;

/**
 * MVMFA, the max-flow algorithm of Shan, Xu, Cheng et al. (Sensors 17(6), 1208, 2017).
 * It sends flow along FindPath's augmenting paths until none is left. Sensors with no
 * possible route must already be marked unusable.
 */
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

  advance(work: f64, _affordable: f64, _progress: f64): bool {
    for (; work > 0 && !this.isOver; work -= PATH_WORK) {
      const last = this.finder.findPath();
      if (last >= 0) this.augment(last);
      else this.isOver = true;
    }
    return !this.isOver;
  }

  private augment(last: i32): void {
    const queue = this.finder.queue;
    for (let entry = last; entry >= 0; entry = queue.predecessor(entry)) {
      assert(this.graph.selection.role[queue.node(entry)] == ASLEEP);
      this.graph.wake(queue.node(entry));
    }
    // The high 32 bits of an entry's origin are its target's row in the input.
    this.graph.send(this.targetOfRow[i32(queue.origin(last) >> 32)], queue.pair(last));
    this.graph.settle();
  }

  get plan(): Selection | null {
    return this.isOver ? this.graph.selection : null;
  }
}
