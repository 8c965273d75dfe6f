import { TOLERANCE } from "../field/sensing";
import type { Choice, Graph, SensingEdge } from "./graph";

/** A way from the source: through a target and one of its sensing edges, then along nodes that end at a sink. */
export interface Path {
  target: number;
  edge: SensingEdge;
  nodes: number[];
}

export interface Augmentation extends Path {
  flow: number;
  /** The sensors on the path that were asleep. */
  woken: number[];
}

/** The residual graph. Links have no limit, so only source and sensing edges fill up, and no reverse edges are needed. */
export class Flow implements Choice {
  readonly awake = new Set<number>();
  readonly sensing = new Set<number>();
  /** What each target's source edge can still take. */
  readonly residual: number[];
  private readonly used = new Set<SensingEdge>();

  constructor(readonly graph: Graph) {
    this.residual = [...graph.needs];
  }

  /** A used edge is full, or else its target is. */
  openEdges(target: number): SensingEdge[] {
    return this.residual[target] > TOLERANCE ? this.graph.sensing[target].filter((edge) => !this.used.has(edge)) : [];
  }

  isAsleep(node: number): boolean {
    return node < this.graph.sensorCount && !this.awake.has(node);
  }

  /** Sends flow along the paths that a search finds, and wakes their sensors, until it finds none. */
  *augmentAlong(findPath: (flow: Flow) => Path | null): Generator<Augmentation> {
    for (let path = findPath(this); path; path = findPath(this)) {
      const flow = Math.min(path.edge.gain, this.residual[path.target]);
      const woken = path.nodes.filter((node) => this.isAsleep(node));
      this.residual[path.target] -= flow;
      this.used.add(path.edge);
      this.sensing.add(path.edge.sensor);
      for (const sensor of woken) this.awake.add(sensor);
      yield { ...path, flow, woken };
    }
  }
}

export function maximiseFlow(graph: Graph, findPath: (flow: Flow) => Path | null): Choice {
  const flow = new Flow(graph);
  Array.from(flow.augmentAlong(findPath));
  return flow;
}
