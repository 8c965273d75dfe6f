import type { Problem } from "@wakeset/model";
import type { Pace } from "../../base/pace";
import { type Cover, sampleOf } from "../cover/cover";
import { pick } from "../cover/grid";
import { Lists } from "../cover/lists";
import type { Links, Query } from "./links";

/** The links of a mesh are stored, to search them quickly. They may number this many, and this many for each node. */
const [BASE_LINKS, LINKS_PER_NODE] = [2_000_000, 60];
/** The searches from all sinks may follow this many links, and this many for each sink. */
const [BASE_VISITS, VISITS_PER_SINK] = [300_000_000, 20_000];
const SAMPLES = 32;

function meanOver(count: number, valueOf: (item: number) => number): number {
  const sample = sampleOf(count, SAMPLES);
  return sample.reduce((sum, item) => sum + valueOf(item) / sample.length, 0);
}

/** Breadth-first searches through the nodes of a mesh, within the hop limit. A leaf is reached, but forwards nothing. */
export class Mesh {
  /** The number of links that the searches have followed. */
  visits = 0;
  /** By position in the last search's result: the node from which the search reached that one. Not set for its first nodes. */
  readonly cameFrom: Int32Array;
  private readonly seenIn: Int32Array;
  private readonly queue: Int32Array;
  private readonly start: Int32Array;
  private readonly items: Int32Array;
  private search = 0;

  constructor(
    neighbours: Lists,
    readonly isLeaf: Uint8Array,
  ) {
    [this.start, this.items] = [neighbours.start, neighbours.items];
    [this.cameFrom, this.seenIn, this.queue] = [0, 1, 2].map(() => new Int32Array(isLeaf.length + 1));
  }

  /** These nodes and those within `hops` of them. With `isSender`, the first nodes are left even if they are leaves. */
  spread(first: Int32Array, hops: number, isSender = false): Int32Array {
    const { seenIn, queue, cameFrom, isLeaf, start, items } = this;
    const search = ++this.search;
    let count = first.length;
    queue.set(first);
    for (let i = 0; i < count; i++) seenIn[queue[i]] = search;
    for (let hop = 0, asked = 0; hop < hops && asked < count; hop++) {
      for (const levelEnd = count; asked < levelEnd; asked++) {
        const from = queue[asked];
        if (isLeaf[from] && !(isSender && hop === 0)) continue;
        this.visits += start[from + 1] - start[from];
        for (let link = start[from], end = start[from + 1]; link < end; link++) {
          const node = items[link];
          // A branch here would often be mispredicted, so each node is written, and is kept only if it is new.
          queue[count] = node;
          cameFrom[count] = from;
          count += +(seenIn[node] !== search);
          seenIn[node] = search;
        }
      }
    }
    return queue.subarray(0, count);
  }
}

/** Which nodes each sink can serve, as a covering problem. `mesh` is null if every route has one hop. */
export interface Reach {
  cover: Cover;
  mesh: Mesh | null;
}

export function starOf({ network }: Problem, links: Links, costs: Float64Array): Reach {
  const { places } = links;
  const cover: Cover = {
    rowCount: links.rows.length,
    quorum: network.minSinks ?? 1,
    costs: pick(costs, links.sinkRows),
    places: places && {
      rows: { x: places.nodes.across, y: places.nodes.down },
      candidates: { x: places.sinks.across, y: places.sinks.down },
    },
    origin: { candidates: links.sinkRows, rows: links.rows, isOfSinks: true },
    strength: (sink) => network.sinkRange?.[links.sinkRows[sink]] ?? 1,
    ease: () => 0,
    rowsOf: links.nodesOfSink,
    candidatesOf: links.sinksOfNode,
  };
  return { cover, mesh: null };
}

/** Null if the mesh has too many links to store, or a sink reaches too far to search from each. */
export async function meshOf(problem: Problem, links: Links, costs: Float64Array, pace: Pace): Promise<Reach | null> {
  const { maxHops, leaves } = problem.network;
  const count = links.rows.length;
  const degree = Math.max(
    ...[links.nodesOfNode, links.sinksOfNode].map((query) => meanOver(count, (node) => query(node).length)),
  );
  if (count * degree > BASE_LINKS + LINKS_PER_NODE * count) return null;
  const isLeaf = new Uint8Array(count).map((_, node) => leaves?.[links.rows[node]] ?? 0);
  const mesh = new Mesh(await Lists.from(count, links.nodesOfNode, pace), isLeaf);
  const nodesOf = await Lists.from(costs.length, links.nodesOfSink, pace);
  const rowsOf: Query = (sink) => mesh.spread(nodesOf.of(sink), maxHops - 1);
  const sample = sampleOf(costs.length, SAMPLES);
  for (const sink of sample) {
    rowsOf(sink);
    if (pace.shouldYield) await pace.breathe();
  }
  if ((mesh.visits / sample.length) * costs.length > BASE_VISITS + VISITS_PER_SINK * costs.length) return null;

  const { start, items } = await nodesOf.transposed(count, pace);
  // A node has few candidates if the nodes around it are linked to few sinks.
  const ease = (node: number): number => {
    let sum = 0;
    const near = mesh.spread(Int32Array.of(node), 1, true);
    for (let i = 0; i < near.length; i++) sum += start[near[i] + 1] - start[near[i]];
    return sum;
  };
  const [found, foundIn] = [new Int32Array(costs.length), new Int32Array(costs.length)];
  let search = 0;
  const candidatesOf: Query = (sender) => {
    let size = 0;
    search++;
    for (const node of mesh.spread(Int32Array.of(sender), maxHops - 1, true)) {
      for (let link = start[node]; link < start[node + 1] && (node === sender || !isLeaf[node]); link++) {
        if (foundIn[items[link]] !== search) found[size++] = items[link];
        foundIn[items[link]] = search;
      }
    }
    return found.subarray(0, size);
  };
  const { cover } = starOf(problem, links, costs);
  return {
    cover: {
      ...cover,
      rowsOf,
      candidatesOf,
      strength: (sink) => nodesOf.start[sink + 1] - nodesOf.start[sink],
      ease,
    },
    mesh,
  };
}
