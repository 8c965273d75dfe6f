import { filled } from "../base/arrays";
import { Edges, Graph } from "../base/graph";
import { List, Marks } from "../base/lists";
import { Selection } from "../coverage/selection";
import { SINK } from "../field/field";
import { ANY_SINK, Blocks } from "../routing/blocks";
import { sparseCertificate } from "../routing/certificate";
import { Subnet } from "../routing/subnet";
import { Subproblem } from "./subproblem";
import { Surroundings } from "./surroundings";

/** The work of finding the biconnected components, per awake node. */
const BLOCKS_WORK: f64 = 90;

/**
 * The surroundings of a window in a plan that must survive a failure: the window's awake neighbours, plus a summary
 * (see `Blocks.summarise`) of the biconnected components that join those neighbours to the sinks.
 */
@final
export class Mesh extends Surroundings {
  /** `beyond` is a summary of the same kind for the network outside the tile. */
  constructor(
    selection: Selection,
    private readonly beyond: Edges,
  ) {
    super(selection);
  }

  protected link(window: Subproblem, inWindow: Marks): Graph | null {
    const size = window.nodes.size;
    const field = this.selection.field;
    const members = this.members;
    const vertexOf = filled<i32>(field.nodeCount, ANY_SINK);
    let count = 0;
    for (let member = 0; member < members.size; member++)
      if (member < size || field.kind[members.at(member)] != SINK) vertexOf[members.at(member)] = count++;
    const links = field.radio!.linksAmong(members);
    for (let i = 0; i < 2 * links.count; i++) links.ends[i] = vertexOf[members.at(links.ends[i])];
    const root = this.blocksOutside(inWindow).summarise(vertexOf, count, links);
    for (let i = 0; i < 2 * links.count; i++) if (links.ends[i] == ANY_SINK) links.ends[i] = root;
    return Graph.of(root + 1, links);
  }

  private blocksOutside(inWindow: Marks): Blocks {
    const field = this.selection.field;
    const awake = this.selection.listAwake();
    const outside = new List(awake.size);
    for (let i = 0; i < awake.size; i++) if (!inWindow.has(awake.at(i))) outside.push(awake.at(i));
    const links = sparseCertificate(new Subnet(field, outside));
    const ends = this.beyond.ends;
    let endCount = field.nodeCount;
    for (let i = 0; i < ends.length; i += 2) {
      links.add(ends[i], ends[i + 1]);
      endCount = max(endCount, 1 + max(ends[i], ends[i + 1]));
    }
    this.work = BLOCKS_WORK * outside.size + field.nodeCount;
    return new Blocks(field, links, endCount);
  }

  update(_size: i32): void {}
}
