import { forEachRow, limitOn, type Outcome, type Problem, type Steps } from "@wakeset/model";
import type { Row } from "./rows";
import { flatMap, forEach } from "./steps";

/** With more arcs than this, depths and sinks are left out. The bound still holds, and is weaker. */
export const MOST_ARCS = 3_000_000;

/** A sensor or a sink on a route. A sensor may have a copy for each depth, and for each sink. */
export interface Vertex {
  node: number;
  depth: number;
  sink: number;
}

/** Each node's fewest hops to some sinks, within the limit. */
function* hopsFrom(sinks: number[], neighbours: number[][], { sensors, network }: Problem): Steps<Map<number, number>> {
  const hops = new Map(sinks.map((sink) => [sink, 0]));
  for (const [node, count] of hops) {
    if (count >= network.maxHops || network.leaves?.[node]) continue;
    for (const other of neighbours[node]) if (other < sensors.count && !hops.has(other)) hops.set(other, count + 1);
    yield;
  }
  return hops;
}

/** The most arcs that one direction of a link becomes. A link that ends at a sink is only in that sink's part. */
export function copiesPerLink({ sensors, sinks, network }: Problem): number {
  const depths = network.maxHops < sensors.count ? network.maxHops : 1;
  return depths * (network.sinkCapacity && network.maxHops > 1 ? sinks.count : 1);
}

/**
 * The directed graph that routes run in. Each vertex has a 0–1 variable, and a valid plan's vertices all have a path to
 * the root. Under a hop limit it is layered by depth (Gouveia, Simonetti and Uchoa, 2011), and with capacities it has a
 * part for each sink. Otherwise vertex s is sensor s.
 */
export class Routes {
  readonly vertices: Vertex[] = [];
  /** Each vertex's possible next hops. The root is vertex `vertices.length`. */
  readonly toward: number[][] = [];
  /** By node. A sink that is free has none, as it is part of the root. */
  readonly copies: number[][] = [];
  private readonly neighbours: number[][] = [];
  readonly isLayered: boolean;
  private readonly isSplit: boolean;

  private constructor(
    private readonly problem: Problem,
    arcCount: number,
    private readonly firstVariable: number,
  ) {
    const { sensors, network } = problem;
    const fits = copiesPerLink(problem) * arcCount <= MOST_ARCS;
    this.isLayered = fits && network.maxHops < sensors.count;
    this.isSplit = fits && network.sinkCapacity !== null;
  }

  /** Its own variables begin at `firstVariable`. */
  static *of(problem: Problem, linkEnds: Int32Array, firstVariable: number): Steps<Routes> {
    const routes = new Routes(problem, linkEnds.length, firstVariable);
    const { neighbours, copies, toward, vertices } = routes;
    yield* forEachRow(
      problem.sensors.count + problem.sinks.count,
      (node) => ([neighbours[node], copies[node]] = [[], []]),
    );
    yield* forEachRow(linkEnds.length, (end) => neighbours[linkEnds[end]].push(linkEnds[end ^ 1]));
    yield* routes.addVertices();
    yield* forEach(vertices, (vertex) => toward.push(routes.hopsOf(vertex)));
    return routes;
  }

  /** How many variables it adds to those of the sensors. */
  get variableCount(): number {
    return this.vertices.length - (this.hasCopies ? 0 : this.problem.sensors.count);
  }

  get hasCopies(): boolean {
    return this.isLayered || this.isSplit;
  }

  private *addVertices(): Steps {
    const { sensors, sinks, network } = this.problem;
    const add = (node: number, depth: number, sink: number): unknown =>
      this.copies[node].push(this.vertices.push({ node, depth, sink }) - 1);
    const all = Array.from({ length: sinks.count }, (_, sink) => sensors.count + sink);
    if (!this.hasCopies) yield* forEachRow(sensors.count, (sensor) => add(sensor, 0, -1));
    for (const part of !this.hasCopies ? [] : this.isSplit ? all.map((sink) => [sink]) : [all]) {
      for (const [node, fewest] of yield* hopsFrom(part, this.neighbours, this.problem)) {
        const [first, last] = this.isLayered ? [fewest, network.maxHops] : [0, 0];
        for (let depth = first; depth <= last && node < sensors.count; depth++)
          add(node, depth, this.isSplit ? part[0] : -1);
        yield;
      }
    }
    for (const sink of all) if (network.sinkCost?.[sink - sensors.count]) add(sink, 0, sink);
  }

  private hopsOf({ node, depth, sink }: Vertex): number[] {
    const { sensors, network } = this.problem;
    const root = this.vertices.length;
    if (node >= sensors.count) return [root];
    if (depth === 1 && sink >= 0) return [this.copies[sink][0] ?? root];
    return this.neighbours[node].flatMap((other) => {
      if (other >= sensors.count)
        return depth > 1 || (sink >= 0 && sink !== other) ? [] : (this.copies[other][0] ?? root);
      return network.leaves?.[other] ? [] : (this.copyOf(other, Math.max(0, depth - 1), sink) ?? []);
    });
  }

  private copyOf(node: number, depth: number, sink: number): number | undefined {
    return this.copies[node].find((copy) => this.vertices[copy].depth === depth && this.vertices[copy].sink === sink);
  }

  variableOf(vertex: number): number {
    const shared = this.hasCopies ? 0 : this.problem.sensors.count;
    return vertex < shared ? vertex : this.firstVariable + vertex - shared;
  }

  /** The vertex of one of its own variables. */
  vertexOf(variable: number): Vertex {
    return this.vertices[variable - this.firstVariable + (this.hasCopies ? 0 : this.problem.sensors.count)];
  }

  /** An awake sensor has one copy, which has a next hop, and no sink is overloaded. */
  *rows(isForced: (sensor: number) => boolean): Steps<Row[]> {
    const { sensors, network } = this.problem;
    const sum = (vertices: number[], weight: number, ...more: [number, number][]): Omit<Row, "least"> => ({
      variables: [...vertices.map((vertex) => this.variableOf(vertex)), ...more.map(([variable]) => variable)],
      weights: [...vertices.map(() => weight), ...more.map(([, own]) => own)],
    });
    const rows: Row[] = [];
    const loads = new Map<number, number[]>();
    for (let sensor = 0; sensor < sensors.count && this.hasCopies; sensor++) {
      const copies = this.copies[sensor];
      for (const sign of [1, -1])
        rows.push(
          isForced(sensor)
            ? { ...sum(copies, sign), least: sign }
            : { ...sum(copies, sign, [sensor, -sign]), least: 0 },
        );
      for (const copy of copies) {
        const { sink } = this.vertices[copy];
        if (!this.toward[copy].includes(this.vertices.length))
          rows.push({ ...sum(this.toward[copy], 1, [this.variableOf(copy), -1]), least: 0 });
        if (sink >= 0 && !loads.get(sink)?.push(copy)) loads.set(sink, [copy]);
        yield;
      }
    }
    for (const [sink, members] of loads) {
      const most = Math.min(members.length, network.sinkCapacity?.[sink - sensors.count] ?? Infinity);
      const [use] = this.copies[sink];
      rows.push(
        use === undefined
          ? { ...sum(members, -1), least: -most }
          : { ...sum(members, -1, [this.variableOf(use), most]), least: 0 },
      );
    }
    return rows.concat(yield* this.backupRows(isForced));
  }

  /** An awake sensor is linked to `minSinks` sinks in use. A sink that is free always counts. */
  private backupRows(isForced: (sensor: number) => boolean): Steps<Row[]> {
    const { sensors, network } = this.problem;
    const minSinks = network.minSinks ?? 1;
    return flatMap(this.neighbours.slice(0, minSinks > 1 ? sensors.count : 0).entries(), ([sensor, neighbours]) => {
      const sinks = neighbours.filter((node) => node >= sensors.count);
      const variables = sinks.flatMap((sink) => this.copies[sink].map((vertex) => this.variableOf(vertex)));
      const weights = variables.map(() => 1);
      const wanted = minSinks - (sinks.length - variables.length);
      if (wanted <= 0) return [];
      return isForced(sensor)
        ? [{ variables, weights, least: wanted }]
        : [{ variables: [...variables, sensor], weights: [...weights, -wanted], least: 0 }];
    });
  }

  /** The vertices of a valid plan. */
  verticesOf({ rows, nextNodes, sinks = new Int32Array() }: Outcome): number[] {
    const { count } = this.problem.sensors;
    if (!limitOn(this.problem)) return [...rows];
    const next = new Map([...rows].map((row, i) => [row, nextNodes[i]]));
    const vertices = [...rows].flatMap((row) => {
      let [node, depth] = [row, 0];
      for (; node < count; depth++) node = next.get(node) ?? count;
      return [
        ...this.copies[node],
        this.copyOf(row, this.isLayered ? depth : 0, this.isSplit ? node : -1) ?? [],
      ].flat();
    });
    return [...new Set([...vertices, ...[...sinks].flatMap((sink) => this.copies[count + sink])])];
  }

  /** The next hop of each node that is taken and has a route. It is -1 for a sink, and for a sensor that hears the root. */
  nextHops(isTaken: (vertex: number) => boolean): Map<number, number> {
    const root = this.vertices.length;
    const children = new Map<number, number[]>();
    this.toward.forEach((hops, vertex) => {
      for (const hop of isTaken(vertex) ? hops : []) if (!children.get(hop)?.push(vertex)) children.set(hop, [vertex]);
    });
    const hopOf = new Map([[root, root]]);
    for (const hop of hopOf.keys())
      for (const child of children.get(hop) ?? []) if (!hopOf.has(child)) hopOf.set(child, hop);
    hopOf.delete(root);
    return new Map(
      [...hopOf].map(([vertex, hop]) => {
        const { node, sink } = this.vertices[vertex];
        return [node, hop < root ? this.vertices[hop].node : sink === node ? -1 : sink];
      }),
    );
  }
}
