import type { Problem } from "@wakeset/model";
import type { Vertex } from "../routes";
import type { Variables } from "../variables";
import { Labels } from "./labels";

/** Names the variables of a program after the ids that they are about. docs/models.md lists the forms. */
export class Names {
  readonly targets: Labels;
  private readonly sensors: Labels;
  private readonly sinks: Labels;
  private readonly headings: string[] = [];

  constructor(
    problem: Problem,
    private readonly variables: Variables,
  ) {
    this.sensors = new Labels("sensors", problem.sensors);
    this.targets = new Labels("targets", problem.targets);
    this.sinks = new Labels("sinks", problem.sinks, "s");
  }

  /** Marks the names of a second layer, which holds the sensors that have two routes. */
  prefix(offset: number): string {
    return offset > 0 ? "safe_" : "";
  }

  node(node: number): string {
    const { sensorCount } = this.variables;
    return node < sensorCount ? this.sensors.of(node) : this.sinks.of(node - sensorCount);
  }

  vertex({ node, depth, sink }: Vertex): string {
    return `${this.node(node)}${depth > 0 ? `.${depth}` : ""}${sink >= 0 && sink !== node ? `.${this.node(sink)}` : ""}`;
  }

  /** Call it once for each variable. A target's variable says that the target is covered, and not that it is waived. */
  variable(variable: number): string {
    const { variables } = this;
    const own = variable % variables.count;
    const prefix = this.prefix(variable - own);
    if (own < variables.sensorCount) return `${prefix}awake.${this.node(own)}`;
    if (own >= variables.waiver(0)) return `cover.${this.targets.of(own - variables.waiver(0))}`;
    const view = variables.viewAt(own);
    if (view && Number.isNaN(view.heading)) return `${prefix}sense.${this.node(view.sensor)}`;
    if (view) {
      const name = `${prefix}aim.${this.node(view.sensor)}.${own - variables.sensorCount}`;
      this.headings.push(`${name} has the heading ${view.heading}`);
      return name;
    }
    const vertex = variables.routes?.vertexOf(own) as Vertex;
    return `${vertex.node < variables.sensorCount ? "route" : "use"}.${this.vertex(vertex)}`;
  }

  /** What the names so far do not say themselves. */
  legend(): string[] {
    return [this.sensors, this.targets, this.sinks].flatMap((labels) => labels.legend()).concat(this.headings);
  }
}
