import { isAimed, type Plan, type Problem } from "@wakeset/model";
import type { Pace } from "../../base/pace";
import { type Additions, readAdditions } from "../additions";
import type { ImproveOptions } from "../api";
import { hasBackups } from "../drafts";
import { listStranded } from "../engine";
import type { CheckedChange, Effects, Inventory } from "../inventory";
import type { LivePlan } from "../live-plan";
import type { UndoLog } from "../undo-log";
import type { WholeField } from "../whole-field";
import { BarredTargets } from "./barred";
import { Improver } from "./improver";
import { Levels } from "./levels";
import { Memberships } from "./memberships";
import { type Context, Repairer } from "./repairer";
import { Site } from "./site";
import type { State } from "./state";

/** The indexes are built again when the sensors have become this many times as numerous, to fit the larger field. */
const REBUILD_GROWTH = 4;

/**
 * Whether changes can be repaired in windows. A budget or a share ties all places together, two separate routes may run anywhere,
 * and measured tables need not follow the places.
 */
export function allowsWindows(problem: Problem): boolean {
  const { sensors, budget, coverShare, survives, detections, links } = problem;
  return (
    sensors.count > 0 && (budget ?? coverShare) === null && !survives && !detections && !links && !hasBackups(problem)
  );
}

/** The field in the form in which the time of a repair depends only on the change. */
export class LocalField {
  private readonly state: State;
  private readonly barred: BarredTargets;
  /** Awake sensors that stand for the places that have changed since `improve` last searched there. */
  private readonly changed = new Set<number>();
  private readonly mostSensors: number;
  private aimedCount = 0;

  private constructor(whole: WholeField, inventory: Inventory, live: LivePlan, log: UndoLog) {
    const { problem, sensorNodes } = whole;
    this.state = {
      inventory,
      live,
      log,
      site: new Site(whole, inventory, log),
      levels: new Levels(live, log),
      memberships: new Memberships(problem.quotas, problem.network.leaves, sensorNodes, inventory, live),
      doomed: new Set(),
    };
    this.barred = new BarredTargets(this.state);
    this.mostSensors = REBUILD_GROWTH * sensorNodes.length;
    for (let row = 0; row < sensorNodes.length; row++) this.aimedCount += Number(isAimed(problem, row));
  }

  /** `plan` is the live plan. */
  static async of(
    whole: WholeField,
    plan: Plan,
    inventory: Inventory,
    live: LivePlan,
    log: UndoLog,
  ): Promise<LocalField> {
    const isAnyCutOff = plan.targets.some(({ reason }) => reason === "cut-off");
    const strandedRows = isAnyCutOff ? await listStranded(whole.problem) : [];
    await whole.pace.breathe();
    const local = new LocalField(whole, inventory, live, log);
    const { site } = local.state;
    await whole.pace.run(site.index(whole));
    for (const row of strandedRows) site.file(whole.sensorNodes[row], site.stranded);
    plan.targets.forEach(({ covered, reason }, row) => covered || reason || local.barred.add(whole.targetSlots[row]));
    return local;
  }

  /** False for the first targets of a field that had none, and if the field outgrows its indexes. */
  fits({ addSensors, addTargets }: CheckedChange): boolean {
    const { site, inventory } = this.state;
    const sensorCount = inventory.sensors.count + addSensors.length;
    return (site.frame.senses || addTargets.length === 0) && sensorCount <= this.mostSensors;
  }

  /** Checks the values of the rows that a change adds. */
  read(change: CheckedChange): Additions | null {
    const { inventory, site } = this.state;
    const addsAny = change.addSensors.length + change.addTargets.length > 0;
    return addsAny ? readAdditions(change, inventory.settings, site.frame) : null;
  }

  /** Repairs the plan after the inventory has changed. Returns false if that needs the whole field. */
  async repair(effects: Effects, additions: Additions | null, nextSeed: () => number, pace: Pace): Promise<boolean> {
    const { site, doomed, inventory, log } = this.state;
    if (additions) site.write(additions, effects.addedSensors, effects.addedTargets);
    const countAimed = (nodes: number[]): number => nodes.filter((node) => site.isAimed(node)).length;
    const removed = effects.withdrawn.filter((node) => inventory.sensors.isLeaving(node));
    const { aimedCount } = this;
    this.aimedCount += countAimed(effects.addedSensors) - countAimed(removed);
    log.record(() => (this.aimedCount = aimedCount));
    doomed.clear();
    return new Repairer(this.state, this.contextOf(nextSeed, pace)).run(effects);
  }

  improve(options: ImproveOptions, nextSeed: () => number, pace: Pace): Promise<void> {
    this.state.doomed.clear();
    return new Improver(this.state, this.contextOf(nextSeed, pace), options).run();
  }

  private contextOf(nextSeed: () => number, pace: Pace): Context {
    const { memberships, site } = this.state;
    const mayBar = memberships.hasGroups || site.rules.network.sinkCapacity !== null || this.aimedCount > 0;
    return { barred: this.barred, changed: this.changed, mayBar, nextSeed, pace };
  }
}
