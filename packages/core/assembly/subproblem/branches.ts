import { Bytes, Ints, zeros } from "../base/arrays";
import { Graph } from "../base/graph";
import { Marks } from "../base/lists";
import { treeOf } from "../routing/forest";
import { Tree } from "../routing/tree";
import { Subproblem } from "./subproblem";
import { Surroundings } from "./surroundings";
import { pasteHops, TreeCutter } from "./tree-cutter";

/** A window is skipped if it involves more outside nodes than this, because listing their links would take too long. */
const MAX_OUTSIDE_NODES = 6000;
/** The counted work of writing out one member's links. */
const WORK_PER_MEMBER: f64 = 60;

/**
 * The surroundings of a window in a plan whose routes have limits. Sensors that route through the window stay awake,
 * but may be rerouted. The other awake neighbours of the window keep their routes, and act as the window's roots
 * (vertices where a route may end).
 */
@final
export class Branches extends Surroundings {
  private nextHop!: Ints;

  protected link(window: Subproblem, inWindow: Marks): Graph | null {
    const field = this.selection.field;
    const members = this.members;
    const tree = treeOf(this.selection);
    const isMember = zeros<u8>(field.nodeCount);
    // A held node keeps its route, as that route does not pass through the window.
    const isHeld = zeros<u8>(field.nodeCount);
    for (let member = 0; member < members.size; member++) isMember[members.at(member)] = 1;
    for (let i = 0; i < tree.order.size; i++) {
      const node = tree.order.at(i);
      isHeld[node] = u8(!inWindow.has(node) && (tree.parent[node] < 0 || isHeld[tree.parent[node]] != 0));
      if (!isHeld[node] && !isMember[node]) members.push(node);
    }
    if (tree.limits.needsBackups) this.addBackups(tree, inWindow, window.nodes.size, isHeld);
    if (members.size - window.nodes.size > MAX_OUTSIDE_NODES) return null;
    const cutter = new TreeCutter(tree);
    // No other window changes the tree meanwhile, so this one gets all the room that its sinks have left.
    window.field.limits = cutter.cut(members, isHeld, false);
    window.nextHop = this.nextHop = cutter.nextHop;
    this.work = f64(tree.work) + WORK_PER_MEMBER * members.size;
    return Graph.of(members.size, field.radio!.linksAmong(members));
  }

  /**
   * An outside sensor that is linked to an open sink of the window may need that sink as a backup. So the sensor is not
   * held, and its other open sinks become members.
   */
  private addBackups(tree: Tree, inWindow: Marks, size: i32, isHeld: Bytes): void {
    const radio = this.selection.field.radio!;
    const members = this.members;
    const isMember = zeros<u8>(isHeld.length);
    for (let member = 0; member < members.size; member++) isMember[members.at(member)] = 1;
    for (let member = size; member < members.size; member++) {
      const sensor = members.at(member);
      const count = tree.parent[sensor] < 0 ? 0 : radio.neighbours(sensor);
      for (let i = 0; i < count; i++)
        if (tree.depth[radio.found[i]] == 0 && inWindow.has(radio.found[i])) isHeld[sensor] = 0;
      for (let i = 0; i < count && !isHeld[sensor]; i++) {
        if (tree.depth[radio.found[i]] != 0 || isMember[radio.found[i]]) continue;
        isMember[radio.found[i]] = 1;
        members.push(radio.found[i]);
      }
    }
  }

  update(_size: i32): void {
    pasteHops(this.nextHop, this.members, this.selection.nextHop);
  }
}
