import { Ints } from "../base/arrays";
import { Graph } from "../base/graph";
import { Random } from "../base/random";
import { Selection } from "../coverage/selection";
import { LEAF_MARKUP, PATH_NOISE } from "../parameters";
import { Network } from "./network";
import { Paths } from "./paths";

/**
 * The interface between the local search moves and a routing policy. Under every policy the moves keep the awake
 * vertices connected: a move connects each sensor that it wakes, and never puts a cut vertex to sleep. A policy can
 * require more by reporting a *lacking* vertex, one whose routes violate the policy. The move then wakes relays to
 * repair that vertex, or puts the vertex to sleep, or is undone.
 */
export abstract class Routing {
  readonly network: Network;
  readonly paths: Paths;
  /**
   * After `network.findCuts`: positive for each sensor that must stay awake because the routes are known to need it.
   */
  pinned: Ints;
  /** How many awake neighbours could forward for each vertex. */
  heard: Ints;
  /** The estimated number of relays that waking a sensor requires, if it has no awake neighbour and if it has one. */
  relaysIfAlone: f64 = 1;
  relaysIfLeaf: f64 = LEAF_MARKUP;
  /**
   * Whether the pinned sensors are exactly the cut vertices. Otherwise only trying to remove a sensor shows whether the
   * routes need it.
   */
  pinsCutVertices: bool = true;
  /** Whether a path may end at a sink that is still closed, and so has to be paid for. */
  mayOpen: bool = true;

  /**
   * The vertices of `links` are the plan's sensors, followed by terminals, which stand for the plan outside the window.
   */
  constructor(plan: Selection, links: Graph, random: Random) {
    const network = new Network(links, plan.role.length);
    this.network = network;
    this.paths = new Paths(plan, network, random);
    this.pinned = network.hanging;
    this.heard = network.heard;
  }

  get work(): i64 {
    return this.network.work;
  }

  /** Called after the roles have been reset to those of the best plan. */
  restore(): void {
    this.network.findCuts();
  }

  // A policy that stores explicit routes overrides the next four methods, to track each change and to undo it.

  beginMove(): void {}

  /** Called after a sensor's role has changed. Returns a stamp with which `rollBack` restores the earlier routes. */
  follow(_sensor: i32): i32 {
    return 0;
  }

  rollBack(_stamp: i32): void {}

  /** Called when the current roles are the best so far. */
  keep(): void {}

  /** Fills `paths.relays` with the relays that would connect a sleeping sensor. Returns false if there is no path. */
  findWayIn(sensor: i32): bool {
    this.paths.clear();
    this.paths.relays.size = 0;
    if (this.network.heard[sensor] > 0) return true;
    this.paths.startAt(sensor);
    return this.paths.find(PATH_NOISE, Infinity, 1);
  }

  /** Returns a vertex whose routes violate the policy, or -1. Prefers a vertex on which no other vertex depends. */
  abstract findLacking(): i32;

  /** A quick, incomplete check: returns a vertex that would be lacking if this sensor slept, or -1. */
  abstract findDependent(sensor: i32): i32;

  /** Fills `paths.relays` with relays that would help a lacking vertex. Returns false if none fit the cost limit. */
  abstract findRelief(vertex: i32, limit: f64): bool;

  /** Called after a sensor has woken, which may make pinned sensors removable. */
  noteWoken(_sensor: i32): void {}
}
