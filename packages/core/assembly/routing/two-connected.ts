import { zeros } from "../base/arrays";
import { Graph } from "../base/graph";
import { IndexSet } from "../base/lists";
import { Random } from "../base/random";
import { Selection } from "../coverage/selection";
import { PATH_NOISE } from "../parameters";
import { Routing } from "./routing";

/**
 * An ear starts from up to this many vertices at the far end of the part that has only one route. More start vertices
 * make ears shorter and cheaper.
 */
const EAR_SOURCES = 4;

/**
 * The routing policy for plans that must survive a failure: each awake sensor still has a route after any one other
 * sensor fails. Equivalently, the head of each sensor's block is the root vertex, which stands for all the sinks.
 */
@final
export class TwoConnected extends Routing {
  private readonly root: i32;

  constructor(
    plan: Selection,
    links: Graph,
    private readonly awake: IndexSet,
    private readonly random: Random,
  ) {
    super(plan, links, random);
    this.root = links.start.length - 2;
    // `pinned` caches a failed removal until a sensor wakes nearby.
    this.pinsCutVertices = false;
    this.pinned = zeros<i32>(links.start.length);
    this.relaysIfAlone = 2;
    this.relaysIfLeaf = 1;
  }

  findLacking(): i32 {
    const network = this.network;
    const sensorCount = this.awake.items.length;
    let lacking = -1;
    network.findCuts();
    for (let i = 0, count = network.awakeCount - 1; i < count; i++) {
      const vertex = i < this.awake.size ? this.awake.items[i] : sensorCount + i - this.awake.size;
      if (network.head[vertex] == this.root) continue;
      lacking = vertex;
      if (network.hanging[vertex] == 0) break;
    }
    network.work += network.awakeCount;
    return lacking;
  }

  findDependent(sensor: i32): i32 {
    const network = this.network;
    for (let e = network.links.start[sensor], end = e + network.heard[sensor]; e < end; e++) {
      const peer = network.peers[e];
      const first = network.links.start[peer];
      const isInChain =
        network.heard[peer] == 2 && network.peers[first] != this.root && network.peers[first + 1] != this.root;
      if (isInChain && peer != this.root) return peer;
    }
    return -1;
  }

  /**
   * Finds an ear (a path that adds a second route). The ear starts in the component that a cut vertex separates from
   * the root and that contains `vertex`. It ends at any awake vertex outside that component except the cut vertex.
   */
  findRelief(vertex: i32, limit: f64): bool {
    let cut = this.network.head[vertex];
    while (this.network.head[cut] != this.root) cut = this.network.head[cut];
    return (
      this.findEar(vertex, cut, limit, 1 + this.random.below(EAR_SOURCES)) ||
      this.findEar(vertex, cut, limit, i32.MAX_VALUE)
    );
  }

  private findEar(vertex: i32, cut: i32, limit: f64, mostSources: i32): bool {
    const paths = this.paths;
    paths.clear();
    paths.avoid(cut);
    paths.startAtPieceOf(vertex);
    return paths.find(PATH_NOISE, limit, mostSources);
  }

  noteWoken(sensor: i32): void {
    const network = this.network;
    const start = network.links.start;
    this.pinned[sensor] = 0;
    for (let e = start[sensor], end = e + network.heard[sensor]; e < end; e++) {
      const peer = network.peers[e];
      this.pinned[peer] = 0;
      for (let k = start[peer], last = k + network.heard[peer]; k < last; k++) this.pinned[network.peers[k]] = 0;
      network.work += network.heard[peer];
    }
  }
}
