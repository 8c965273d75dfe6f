import { Graph } from "../base/graph";
import { List, Marks } from "../base/lists";
import { ASLEEP, Selection } from "../coverage/selection";
import { RING_CROWD } from "../parameters";
import { Subproblem } from "./subproblem";

/** A window is skipped if its awake neighbours number more than this many times its size: too many links to list. */
const MAX_RING_RATIO = 4;
/** For that test, smaller windows count as having this size. */
const SMALL_WINDOW = 256;

/**
 * Summarises the plan around a window, so that the local search can keep that plan's routes valid without examining the
 * whole field.
 */
export abstract class Surroundings {
  /** The window's nodes, followed by its *ring*: the awake nodes outside the window that have a link into it. */
  protected readonly members: List;
  /** The work done by the last `attach`, not counting the listing of the window's links. */
  work: f64 = 0;

  constructor(protected readonly selection: Selection) {
    this.members = new List(selection.field.nodeCount);
  }

  /** Builds a window's graph of links, including the terminals. Returns false if the graph would be too large. */
  attach(window: Subproblem, inWindow: Marks): bool {
    const size = window.nodes.size;
    this.findRing(window.nodes);
    if (this.members.size - size > MAX_RING_RATIO * max(size, SMALL_WINDOW)) return false;
    window.links = this.link(window, inWindow);
    return window.links != null;
  }

  protected abstract link(window: Subproblem, inWindow: Marks): Graph | null;

  /** Called after the roles in the attached window have changed. `size` is the window's node count. */
  abstract update(size: i32): void;

  /**
   * Collects the ring. It must include every awake neighbour of the window's awake nodes. In a dense network only a
   * sample of the window's sleeping nodes is queried, which finds nearly all the rest of the ring.
   */
  private findRing(window: List): void {
    const radio = this.selection.field.radio!;
    const members = this.members;
    const stride = radio.table || window.size == 0 ? 1 : 1 + radio.neighbours(window.at(0)) / RING_CROWD;
    members.size = 0;
    radio.beginWalk();
    for (let i = 0; i < window.size; i++) {
      radio.claim(window.at(i));
      members.push(window.at(i));
    }
    for (let i = 0; i < window.size; i++) {
      if (i % stride > 0 && this.selection.role[window.at(i)] == ASLEEP) continue;
      for (let k = radio.claimAround(window.at(i)) - 1; k >= 0; k--) {
        if (this.selection.role[radio.found[k]] != ASLEEP) members.push(radio.found[k]);
      }
    }
  }
}
