import type { Steps } from "@wakeset/model";
import type { Layer } from "../layer";
import type { Routes } from "../routes";
import { flatMap, forEach } from "../steps";
import { type Draft, termsOf } from "./draft";
import type { Names } from "./names";

/** The routes of one layer as flows. They have polynomial size, and replace the cuts that `exact` adds as it goes. */
export class Flows {
  /** The vertices that have next hops, none of which is the root. All others in use have a route by themselves. */
  private readonly remote: number[];

  constructor(
    private readonly draft: Draft,
    private readonly names: Names,
    private readonly routes: Routes,
    private readonly layer: Layer,
  ) {
    const { toward } = routes;
    this.remote = [...toward.keys()].filter(
      (vertex) => toward[vertex].length > 0 && !toward[vertex].includes(toward.length),
    );
  }

  /** A flow along an arc is in the balance of both its ends, and in the limit of one. */
  get termCount(): number {
    const arcs = this.remote.reduce((sum, vertex) => sum + this.routes.toward[vertex].length, 0);
    return 3 * arcs * (this.layer.survives ? this.remote.length : 1);
  }

  add(): Steps {
    return this.layer.survives ? this.requireTwoRoutes() : this.requireRoutes();
  }

  private taken(vertex: number): number {
    return this.layer.offset + this.routes.variableOf(vertex);
  }

  private name(kind: string, ...vertices: number[]): string {
    const { names, routes } = this;
    return [
      names.prefix(this.layer.offset) + kind,
      ...vertices.map((vertex) => names.vertex(routes.vertices[vertex])),
    ].join(".");
  }

  /**
   * Adds a flow along the links, in which each remote vertex in use sends `supplyOf` units, and each vertex in use takes
   * in at most `most`. The flow ends at the vertices that are linked to the root.
   */
  private *addFlow(owner: number[], supplyOf: (vertex: number) => number, most: number): Steps {
    const { draft, routes, remote } = this;
    const inflows = routes.toward.map((): number[] => []);
    const outflows = yield* flatMap(remote, (vertex) => [
      routes.toward[vertex].flatMap((hop) => {
        if (owner.includes(hop)) return [];
        const flow = draft.addVariable(this.name("flow", ...owner, vertex, hop), "continuous");
        inflows[hop].push(flow);
        return flow;
      }),
    ]);
    yield* forEach(remote.entries(), ([index, vertex]) => {
      const balance = [...termsOf(outflows[index]), ...termsOf(inflows[vertex], -1)];
      draft.add(this.name("send", ...owner, vertex), [...balance, [this.taken(vertex), -supplyOf(vertex)]], "=", 0);
    });
    yield* forEach(inflows.entries(), ([vertex, flows]) => {
      if (flows.length > 0)
        draft.add(this.name("carry", ...owner, vertex), [...termsOf(flows), [this.taken(vertex), -most]], "<=", 0);
    });
  }

  /** Each vertex in use has a route: all of them send one unit, in one flow. */
  private *requireRoutes(): Steps {
    const { draft, routes, remote } = this;
    yield* this.addFlow([], () => 1, new Set(remote.map((vertex) => routes.vertices[vertex].node)).size);
    // The flow implies these rows for whole numbers, but not for fractions. Copies have them among their own rows.
    for (const vertex of routes.hasCopies ? [] : remote) {
      const hops = routes.toward[vertex].map((hop) => this.taken(hop));
      draft.add(this.name("hop", vertex), [...termsOf(hops), [this.taken(vertex), -1]], ">=", 0);
      yield;
    }
  }

  /** Each sensor in use has two separate routes: it sends two units in a flow of its own, and no other carries both. */
  private *requireTwoRoutes(): Steps {
    for (const source of this.remote) yield* this.addFlow([source], (vertex) => (vertex === source ? 2 : 0), 1);
  }
}
