import { Ints, zeros } from "../base/arrays";
import { Heap } from "../base/heap";
import { List } from "../base/lists";
import { Pause } from "../base/pauses";
import { Vector } from "../base/vector";
import { ASLEEP, RELAY, Selection } from "../coverage/selection";
import { Eviction } from "./eviction";
import { ABSENT, LOOSE, Tree } from "./tree";
import { Ways } from "./ways";

/** Pruning skips a relay with more descendants than this, because all of them would have to be rerouted. */
const MAX_DESCENDANTS = 200;

/** Builds a routing tree from the plan's next hops. Later changes to the tree are written to `plan.nextHop`. */
export function treeOf(plan: Selection): Tree {
  const tree = new Tree(plan.field.limits!, plan.field.radio!, null, plan.nextHop);
  tree.load(plan.role, plan.nextHop);
  return tree;
}

/** The input rows of the open sinks that are linked to an awake sensor, if each sensor needs several. Otherwise none. */
export function listSinksInUse(plan: Selection): Ints {
  const field = plan.field;
  const rows = new Vector<i32>();
  for (let sink = 0; field.hasTree && field.limits!.minSinks > 1 && sink < field.nodeCount; sink++) {
    let left = field.isRoot(sink) && plan.role[sink] != ASLEEP ? field.radio!.neighbours(sink) : 0;
    const found = field.radio!.found;
    while (left > 0 && (plan.role[found[left - 1]] == ASLEEP || field.isRoot(found[left - 1]))) left--;
    if (left > 0) rows.push(field.nodeRow[sink]);
  }
  return rows.toArray();
}

/**
 * Connects and prunes the plan of a whole field whose routes have limits (hop limit, sink capacities, sensors that
 * never forward). It starts from those of the plan's next hops that are still valid.
 */
@final
export class Forest {
  readonly tree: Tree;
  /** The nodes that the last call of `route` woke, including any that it then put back to sleep. */
  readonly bought: List;
  private readonly relays: List;
  private cachedWays: Ways | null = null;

  constructor(private readonly plan: Selection) {
    this.tree = treeOf(plan);
    this.bought = new List(plan.field.nodeCount);
    this.relays = new List(plan.field.nodeCount);
    // Attach the unrouted sensors that already have a possible parent, and shorten the routes.
    this.tree.tightenWithPauses();
  }

  /**
   * The path finder. It is built on first use, because that searches the whole field and a valid plan never needs it.
   */
  get ways(): Ways {
    if (this.cachedWays) return this.cachedWays!;
    const tree = this.tree;
    const ways = new Ways(this.plan, tree, this.plan.field.radio!, this.relays, null);
    for (let node = 0; node < tree.limits.count && tree.limits.hasPrices; node++)
      if (tree.limits.isRoot(node) && tree.depth[node] != ABSENT) ways.open.addRoot(node);
    ways.open.spread();
    this.cachedWays = ways;
    return ways;
  }

  /** Wakes relays, and a sink if necessary, until an unrouted sensor has a route. Returns false if that fails. */
  route(node: i32): bool {
    Pause.after(100);
    const isRouted = this.wakePaths(node);
    // A path may have led to a sink where no room could be made. Its relays are unrouted and must not stay awake.
    for (let i = 0; i < this.bought.size; i++) {
      if (this.tree.depth[this.bought.at(i)] != LOOSE) continue;
      this.plan.assign(this.bought.at(i), ASLEEP);
      this.tree.sleep(this.bought.at(i));
    }
    return isRouted;
  }

  private wakePaths(node: i32): bool {
    const plan = this.plan;
    const tree = this.tree;
    const ways = this.ways;
    this.bought.size = 0;
    while (tree.depth[node] == LOOSE && !(tree.limits.isCapped && tree.shiftIn(node))) {
      Pause.after(1000);
      if (!ways.find(node, Infinity, true)) return false;
      // Two of the relays may belong to a group with room for only one. The next path then avoids the second.
      for (let i = 0; i < this.relays.size && !plan.isBlocked(this.relays.at(i)); i++) {
        const relay = this.relays.at(i);
        plan.assign(relay, plan.forwardingRole(relay));
        tree.wake(relay);
        this.bought.push(relay);
        if (!tree.limits.isRoot(relay)) continue;
        ways.open.addRoot(relay);
        ways.open.spread();
      }
    }
    return true;
  }

  /**
   * Routes all unrouted sensors, furthest first so that nearer sensors can reuse their relays. Returns false if some
   * remain unrouted.
   */
  join(): bool {
    const tree = this.tree;
    const unrouted = tree.loose;
    const furthest = new Heap(unrouted.size + 1);
    for (let i = 0; i < unrouted.size; i++) furthest.push(-this.ways.open.hops[unrouted.items[i]], unrouted.items[i]);
    for (; furthest.size > 0; tree.journal.size = 0) this.route(furthest.pop());
    if (unrouted.size > 0 && tree.limits.isCapped) new Eviction(this.plan, tree, this.ways.any.hops).run();
    return unrouted.size == 0;
  }

  /**
   * Puts to sleep the sensors and sinks that no target and no route needs, fewest descendants first. A sensor that only
   * a route needs stops sensing, if relaying is cheaper.
   */
  prune(): void {
    const plan = this.plan;
    const tree = this.tree;
    const descendants = zeros<i32>(plan.field.nodeCount);
    tree.load(plan.role, plan.nextHop);
    const spare = new Heap(tree.order.size + 1);
    for (let i = tree.order.size - 1; i >= 0; i--) {
      const node = tree.order.at(i);
      if (tree.parent[node] >= 0) descendants[tree.parent[node]] += descendants[node] + 1;
      if (plan.isSpare(node)) spare.push(descendants[node], node);
    }
    while (spare.size > 0) {
      const node = spare.pop();
      if (!plan.isSpare(node)) continue;
      Pause.after(1000);
      const isTried = descendants[node] <= MAX_DESCENDANTS || tree.limits.isRoot(node) || tree.childCount[node] == 0;
      if (isTried && this.tryRemove(node)) plan.assign(node, ASLEEP);
      else if (plan.field.relayCost(node) < plan.field.cost(node)) plan.assign(node, RELAY);
    }
    this.closeIdleSinks();
  }

  /** Closes the optional sinks at which no route ends and which no sensor needs as a backup, so that the plan does not pay for them. */
  closeIdleSinks(): void {
    const tree = this.tree;
    for (let i = 0; i < tree.order.size && tree.limits.isRoot(tree.order.at(i)); i++) {
      const sink = tree.order.at(i);
      if (tree.childCount[sink] == 0 && this.plan.isSpare(sink) && this.tryRemove(sink)) this.plan.assign(sink, ASLEEP);
    }
  }

  /** Removes a node from the tree and returns true. If that leaves any node unrouted, undoes it and returns false. */
  private tryRemove(node: i32): bool {
    const tree = this.tree;
    tree.journal.size = 0;
    tree.sleep(node);
    if (tree.shiftLooseIn()) return true;
    tree.rollBack(0);
    return false;
  }
}
