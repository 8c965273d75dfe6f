import { zeros } from "../base/arrays";
import { Heap } from "../base/heap";
import { List } from "../base/lists";
import { ASLEEP, RELAY, Selection } from "../coverage/selection";
import { Eviction } from "./eviction";
import { ABSENT, LOOSE, Tree } from "./tree";
import { Ways } from "./ways";

/** A relay with more than this many behind it is not tried for sleep, as all of them would have to be hung anew. */
const MOST_LIFTED = 200;

/** The plan's next hops as a tree, which then keeps them up to date. */
export function treeOf(plan: Selection): Tree {
  const tree = new Tree(plan.field.limits!, plan.field.radio!, null, plan.nextHop);
  tree.load(plan.role, plan.nextHop);
  return tree;
}

/** Joins and prunes a whole field's plan within its limits. It starts from the plan's next hops, as far as they hold. */
@final
export class Forest {
  readonly tree: Tree;
  /** What the last `route` woke. */
  readonly bought: List;
  private readonly relays: List;
  private measured: Ways | null = null;

  constructor(private readonly plan: Selection) {
    this.tree = treeOf(plan);
    this.bought = new List(plan.field.nodeCount);
    this.relays = new List(plan.field.nodeCount);
    this.tree.tighten();
  }

  /** They take a flood of the whole field, which a valid plan is spared. */
  get ways(): Ways {
    if (this.measured) return this.measured!;
    const tree = this.tree;
    const ways = new Ways(this.plan, tree, this.plan.field.radio!, this.relays, null);
    for (let node = 0; node < tree.limits.count && tree.limits.hasPrices; node++)
      if (tree.limits.isRoot(node) && tree.depth[node] != ABSENT) ways.open.addRoot(node);
    ways.open.spread();
    this.measured = ways;
    return ways;
  }

  /** Buys relays, and if need be a sink, until a loose sensor hangs. Returns false if it cannot. */
  route(node: i32): bool {
    const isRouted = this.buyWays(node);
    // A way may lead to a sink where no room could be made. Its relays have no route, and must not stay awake.
    for (let i = 0; i < this.bought.size; i++) {
      if (this.tree.depth[this.bought.at(i)] != LOOSE) continue;
      this.plan.assign(this.bought.at(i), ASLEEP);
      this.tree.sleep(this.bought.at(i));
    }
    return isRouted;
  }

  private buyWays(node: i32): bool {
    const plan = this.plan;
    const tree = this.tree;
    const ways = this.ways;
    this.bought.size = 0;
    while (tree.depth[node] == LOOSE && !(tree.limits.isCapped && tree.shiftIn(node))) {
      if (!ways.find(node, Infinity, true)) return false;
      // Two of the relays may share a group. The next way then goes round the second.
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

  /** The furthest go first, so that the others can hang on their routes. Returns false if some stay loose. */
  join(): bool {
    const tree = this.tree;
    const loose = tree.loose;
    const furthest = new Heap(loose.size + 1);
    for (let i = 0; i < loose.size; i++) furthest.push(-this.ways.open.hops[loose.items[i]], loose.items[i]);
    for (; furthest.size > 0; tree.journal.size = 0) this.route(furthest.pop());
    if (loose.size > 0 && tree.limits.isCapped) new Eviction(this.plan, tree, this.ways.any.hops).run();
    return loose.size == 0;
  }

  /** Lets the spare sensors and sinks sleep that no route needs, those first on which fewest hang. */
  prune(): void {
    const plan = this.plan;
    const tree = this.tree;
    const behind = zeros<i32>(plan.field.nodeCount);
    tree.load(plan.role, plan.nextHop);
    const spare = new Heap(tree.order.size + 1);
    for (let i = tree.order.size - 1; i >= 0; i--) {
      const node = tree.order.at(i);
      if (tree.parent[node] >= 0) behind[tree.parent[node]] += behind[node] + 1;
      if (plan.isSpare(node)) spare.push(behind[node], node);
    }
    while (spare.size > 0) {
      const node = spare.pop();
      if (!plan.isSpare(node)) continue;
      const isTried = behind[node] <= MOST_LIFTED || tree.limits.isRoot(node) || tree.childCount[node] == 0;
      if (isTried && this.canLose(node)) plan.assign(node, ASLEEP);
      else if (plan.field.relayCost(node) < plan.field.cost(node)) plan.assign(node, RELAY);
    }
    this.closeIdleSinks();
  }

  /** A sink is paid for only while a route ends there. */
  closeIdleSinks(): void {
    const tree = this.tree;
    for (let i = 0; i < tree.order.size && tree.limits.isRoot(tree.order.at(i)); i++)
      if (tree.childCount[tree.order.at(i)] == 0 && this.plan.isSpare(tree.order.at(i)))
        this.plan.assign(tree.order.at(i), ASLEEP);
  }

  /** Takes a node out of the tree, unless that leaves another loose. */
  private canLose(node: i32): bool {
    const tree = this.tree;
    tree.journal.size = 0;
    tree.sleep(node);
    if (tree.shiftLooseIn()) return true;
    tree.rollBack(0);
    return false;
  }
}
