/** A rooted tree that grows by leaves, and finds common ancestors in logarithmic time by skew-binary jump pointers. */
export class Tree {
  readonly parent: Int32Array;
  /** The nodes in the order in which they were added, so each comes after its parent. */
  readonly nodes: number[];
  private readonly depth: Int32Array;
  private readonly jump: Int32Array;

  constructor(
    size: number,
    readonly root: number,
  ) {
    this.parent = new Int32Array(size).fill(root);
    this.jump = new Int32Array(size).fill(root);
    this.depth = new Int32Array(size);
    this.nodes = [root];
  }

  add(node: number, above: number): void {
    const { depth, jump } = this;
    const far = jump[above];
    this.parent[node] = above;
    depth[node] = depth[above] + 1;
    jump[node] = depth[above] - depth[far] === depth[far] - depth[jump[far]] ? jump[far] : above;
    this.nodes.push(node);
  }

  commonAncestor(a: number, b: number): number {
    const { depth, jump, parent } = this;
    if (depth[a] < depth[b]) [a, b] = [b, a];
    while (depth[a] > depth[b]) a = depth[jump[a]] >= depth[b] ? jump[a] : parent[a];
    while (a !== b) [a, b] = jump[a] === jump[b] ? [parent[a], parent[b]] : [jump[a], jump[b]];
    return a;
  }

  /** Replaces each node's value by the sum over its subtree. */
  sumUp(values: Int32Array): Int32Array {
    for (let at = this.nodes.length - 1; at > 0; at--) values[this.parent[this.nodes[at]]] += values[this.nodes[at]];
    return values;
  }

  /** A node's subtree is `order` from `first[node]`, where the node itself stands, for `size[node]` positions. */
  preorder(): { order: Int32Array; first: Int32Array; size: Int32Array } {
    const { nodes, parent } = this;
    const size = this.sumUp(new Int32Array(parent.length).fill(1));
    const [order, first] = [new Int32Array(nodes.length).fill(this.root), new Int32Array(parent.length)];
    const used = new Int32Array(parent.length).fill(1);
    for (const node of nodes.slice(1)) {
      first[node] = first[parent[node]] + used[parent[node]];
      used[parent[node]] += size[node];
      order[first[node]] = node;
    }
    return { order, first, size };
  }
}
