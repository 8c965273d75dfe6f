import {
  type Column,
  hasAimed,
  type Ids,
  isAimed,
  LIMITS,
  type Outcome,
  type Places,
  type Plan,
  type Problem,
  REASONS,
  RELAY,
  ScenarioError,
  SENSE,
  showCount,
  valueAt,
} from "@wakeset/model";
import { bearingOf, forEachPair, gainsFrom, prospectsOf, routableSensors, rowsUpTo } from "@wakeset/reference";
import { viewsOf } from "./views";

/** One way for a sensor to face. A forced sensor is a blind `mount` that pays and forwards, with views that cost nothing. */
interface View {
  row: number;
  heading: number;
  kind: "whole" | "mount" | "free";
}

function viewsIn(problem: Problem): View[][] {
  const { sensors, targets, survives } = problem;
  const rows = rowsUpTo(sensors.count);
  const bearings = rows.map((): number[] => []);
  const aimed = rows.filter((row) => isAimed(problem, row) && valueAt(sensors.force, row) >= 0);
  forEachPair(problem, aimed, rowsUpTo(targets.count), (row, target) =>
    bearings[row].push(bearingOf(problem, row, target)),
  );
  return rows.map((row): View[] => {
    if (!isAimed(problem, row)) return [{ row, heading: valueAt(sensors.heading, row), kind: "whole" }];
    const headings = viewsOf(bearings[row], valueAt(sensors.fov, row));
    const as = (kind: View["kind"]): View[] => headings.map((heading) => ({ row, heading, kind }));
    if (valueAt(sensors.force, row) <= 0 || headings.length === 1) return as("whole");
    if (!survives) return [as("mount")[0], ...as("free")];
    throw new ScenarioError(
      `sensors[${row}] is forced on and has the heading "any", which cannot be asked with survive. Give it a heading.`,
    );
  });
}

/** Turns each sensor that is to be aimed into one for each of its views, of which at most one may be awake. */
export class Aiming {
  /** With no heading left open. It is the given one where nothing is aimed. */
  readonly problem: Problem;
  private readonly views: View[] = [];
  private readonly nodesOf: number[][] = [];
  private prospects: ReturnType<typeof prospectsOf> = [];

  constructor(private readonly given: Problem) {
    this.problem = hasAimed(given) ? this.expand() : given;
  }

  rowOf(node: number): number {
    return this.problem === this.given
      ? node
      : (this.views[node]?.row ?? node - this.views.length + this.given.sensors.count);
  }

  private expand(): Problem {
    const { given, views, nodesOf } = this;
    const { sensors, targets, links } = given;
    for (const own of viewsIn(given)) nodesOf.push(own.map((view) => views.push(view) - 1));
    if (views.length > LIMITS.sensors)
      throw new ScenarioError(
        `The sensors can face ${showCount(views.length)} ways, over the limit of ${showCount(LIMITS.sensors)}. Space the targets more widely.`,
      );
    const spread = (column: Column, kind?: View["kind"], value = 0): Float64Array =>
      Float64Array.from(views, (view) => (view.kind === kind ? value : valueAt(column, view.row)));
    const spreadAll = <Shape extends object | null | undefined>(shape: Shape): Shape =>
      shape &&
      (Object.fromEntries(
        Object.entries(shape).map(([key, part]) => [
          key,
          part instanceof Float64Array ? spread(part) : spreadAll(part),
        ]),
      ) as Shape);
    const of =
      (kind: View["kind"], wanted: boolean) =>
      (row: number): number[] =>
        nodesOf[row]?.filter((node) => (views[node].kind === kind) === wanted) ?? [row - sensors.count + views.length];
    const [paying, free, seeing] = [of("free", false), of("free", true), of("mount", false)];
    const rows = rowsUpTo(sensors.count);
    const ends = rowsUpTo((links?.length ?? 0) / 2).flatMap((link) =>
      paying(links?.[2 * link] ?? 0).flatMap((from) => paying(links?.[2 * link + 1] ?? 0).flatMap((to) => [from, to])),
    );
    // Two views of one sensor must not make a target look coverable.
    this.prospects = prospectsOf(given, rowsUpTo(targets.count), () => routableSensors(given));
    return {
      ...given,
      sensors: {
        count: views.length,
        ids: { at: (node: number) => sensors.ids.at(views[node].row) } as Ids,
        places: spreadAll<Places | null>(sensors.places),
        alpha: spread(sensors.alpha, "mount", Infinity),
        range: spread(sensors.range),
        cost: spread(sensors.cost, "free"),
        relayCost: spread(sensors.relayCost, "free"),
        heading: Float64Array.from(views, ({ heading }) => heading),
        fov: spread(sensors.fov),
        force: spread(sensors.force, "free"),
        radioRange: typeof sensors.radioRange === "number" ? sensors.radioRange : spread(sensors.radioRange),
      },
      targets: {
        ...targets,
        epsilon: Float64Array.from(this.prospects, ({ reason }, row) => (reason ? 1 : valueAt(targets.epsilon, row))),
      },
      links:
        links &&
        Int32Array.from(ends.concat(rows.flatMap((row) => free(row).flatMap((node) => [nodesOf[row][0], node])))),
      quotas: given.quotas
        .map(({ rows: members, most }) => ({ rows: members.flatMap(paying), most }))
        .concat(rows.filter((row) => seeing(row).length > 1).map((row) => ({ rows: seeing(row), most: 1 }))),
    };
  }

  /** An earlier plan's roles, each on the view that is nearest to its heading. */
  rolesOf(start: Plan): Uint8Array {
    const roles = new Uint8Array(this.problem.sensors.count);
    for (const { id, role, heading = 0 } of start.active) {
      const row = this.given.sensors.ids.rowOf(id);
      const turn = (node: number): number =>
        this.views[node].kind === "mount" ? 360 : Math.abs(((this.views[node].heading - heading + 540) % 360) - 180);
      if (row >= 0)
        roles[this.nodesOf[row]?.reduce((a, b) => (turn(b) < turn(a) ? b : a)) ?? row] =
          role === "sense" ? SENSE : RELAY;
    }
    return roles;
  }

  /** An outcome in the given problem's rows, with its headings. */
  collapse(outcome: Outcome): Outcome {
    const { given, views } = this;
    if (this.problem === given) return outcome;
    const heading = new Float64Array(given.sensors.count).map((_, row) => views[this.nodesOf[row][0]].heading);
    for (const node of outcome.rows) heading[views[node].row] = views[node].heading;
    const kept = [...outcome.rows.keys()].filter((i) => views[outcome.rows[i]].kind !== "free");
    const rows = Int32Array.from(kept, (i) => views[outcome.rows[i]].row);
    const roles = Uint8Array.from(kept, (i) => outcome.roles[i]);
    const aimed = { ...given, sensors: { ...given.sensors, heading } };
    return {
      ...outcome,
      rows,
      roles,
      nextNodes: Int32Array.from(kept, (i) => (outcome.nextNodes[i] < 0 ? -1 : this.rowOf(outcome.nextNodes[i]))),
      headings: Float64Array.from(rows, (row, i) => (roles[i] === SENSE && isAimed(given, row) ? heading[row] : NaN)),
      gains: gainsFrom(
        aimed,
        [...rows].filter((_, i) => roles[i] === SENSE),
        rowsUpTo(given.targets.count),
      ),
      reasons: Uint8Array.from(this.prospects, ({ reason }) => REASONS.indexOf(reason)),
      bestGains: Float64Array.from(this.prospects, ({ bestGain }) => bestGain),
    };
  }
}
