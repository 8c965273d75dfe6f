// Repairs a plan with the library's planner, which stays open between edits so that a repair costs little.
import { type Change, openPlanner, type Orders, type Plan, type Planner, type Sensor } from "@wakeset/library";
import { isFailure } from "../project/network";
import type { Answer, Edit, Kind, Project } from "../project/project";
import { type Reading, Site } from "../site/site";
import { rowAt } from "../site/table";

/** An open planner, and where it stands. */
export interface Kept {
  answer: Answer;
  plan: Plan;
  site: Site;
  planner: Promise<Planner>;
}

function kindOf(edit: Edit): Kind | undefined {
  return "item" in edit ? edit.item.kind : "kind" in edit ? edit.kind : undefined;
}

/** Whether a planner takes this edit. It would forget that a moved sensor was awake, and it keeps the terrain that it began with. */
export function suitsPlanner(edit: Edit, { scenario }: Site): boolean {
  if (edit.type === "move" || edit.type === "add")
    return !scenario.ground && (kindOf(edit) === "target" || (edit.type === "add" && edit.kind === "sensor"));
  return kindOf(edit) === "sensor" || kindOf(edit) === "target";
}

/** The change that leads from one site to a later one, which has further edits. */
function changeBetween(before: Site, after: Site): Change {
  const first = before.project.edits.length;
  const edits = after.project.edits.slice(first);
  const idsOf = (test: (edit: Edit) => boolean): string[] => [
    ...new Set(edits.flatMap((edit, at) => (test(edit) ? (after.editedIds[first + at] ?? []) : []))),
  ];
  const forceOf = (id: string): unknown => after.tables.sensor.force?.[after.rowOf("sensor", id)];
  // The planner's `restore` would let a sensor sleep that must be awake, so such a sensor is given anew.
  const sensors = idsOf((edit) => kindOf(edit) === "sensor" && !isFailure(edit)).concat(
    idsOf(isFailure).filter((id) => forceOf(id) === "on"),
  );
  const [replaced, targets] = [[...new Set(sensors)], idsOf((edit) => kindOf(edit) === "target")];
  const toggled = idsOf(isFailure).filter((id) => !replaced.includes(id));
  const heldBy = (site: Site, kind: Kind, ids: string[]): string[] => ids.filter((id) => site.rowOf(kind, id) >= 0);
  const rowsFor = (kind: Kind, ids: string[]): Sensor[] =>
    heldBy(after, kind, ids).map((id) => ({ ...rowAt(after.tables[kind], after.rowOf(kind, id)), id }) as Sensor);
  return {
    fail: toggled.filter((id) => forceOf(id) === "off"),
    restore: toggled.filter((id) => forceOf(id) !== "off"),
    removeSensors: heldBy(before, "sensor", replaced),
    addSensors: rowsFor("sensor", replaced),
    removeTargets: heldBy(before, "target", targets),
    addTargets: rowsFor("target", targets),
  };
}

/** A planner lists what was given anew last, and the site keeps it in its row. */
function inOrderOf(site: Site, plan: Plan): Plan {
  const sorted = <Row extends { id: string }>(kind: Kind, rows: Row[]): Row[] =>
    rows
      .map((row): [number, Row] => [site.rowOf(kind, row.id), row])
      .sort(([a], [b]) => a - b)
      .map(([, row]) => row);
  return { ...plan, active: sorted("sensor", plan.active), targets: sorted("target", plan.targets) };
}

/** Adapts `start`, which was made for other files or settings, to this site. It stays unchanged if it is still valid. */
export async function keptPlanFor(site: Site, leftOut: string[], start: Plan): Promise<Plan> {
  const planner = await openPlanner(site.scenarioWithout(leftOut), { start, algorithm: "fast" });
  try {
    return inOrderOf(site, await planner.plan());
  } finally {
    planner.close();
  }
}

export class Keeper {
  private kept: Kept | undefined;

  /** The planner that stands at an answer of this project. Any other is closed. */
  at(answer: Answer, project: Project, reading: Reading): Kept {
    const { kept } = this;
    const edits = project.edits.slice(0, answer.editCount);
    const isSame =
      kept?.answer.setup === answer.setup &&
      kept.answer.result === answer.result &&
      JSON.stringify(kept.site.project.edits) === JSON.stringify(edits);
    if (kept && isSame) return kept;
    void kept?.planner.then(
      (planner) => planner.close(),
      () => undefined,
    );
    const [plan, site] = [JSON.parse(answer.result) as Plan, new Site(reading, { ...project, edits })];
    const planner = openPlanner(site.scenarioWithout(answer.leftOut), { start: plan });
    return (this.kept = { answer, plan, site, planner });
  }

  /** Brings a planner up to a later site. The orders are told at once, and the whole plan then becomes an answer. */
  async update(
    { planner, site: before }: Kept,
    site: Site,
    onOrders: (orders: Orders) => void,
    answerFor: (plan: Plan, orders: Orders) => Answer,
  ): Promise<Answer> {
    // Until this update is over, no other may take the planner.
    this.kept = undefined;
    const open = await planner;
    try {
      const orders = await open.update(changeBetween(before, site));
      onOrders(orders);
      const plan = inOrderOf(site, await open.plan());
      return (this.kept = { answer: answerFor(plan, orders), plan, site, planner }).answer;
    } catch (error) {
      open.close();
      throw error;
    }
  }
}
