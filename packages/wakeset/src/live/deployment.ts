import { type Plan, type Problem, type Scenario, validate } from "@wakeset/model";
import type { Options } from "../solve/options";
import type { ImproveOptions, Orders } from "./api";
import { blameChange, checkChange } from "./change";
import { type CheckedChange, type Effects, Inventory } from "./inventory";
import { LivePlan } from "./live-plan";
import { UndoLog } from "./undo-log";
import { WholeField } from "./whole-field";

/** The options of one `improve`, with the signal by which a later update ends it. */
export interface Improvement extends ImproveOptions {
  finishSignal: AbortSignal;
}

/** A field and its plan. Its calls must not overlap. Each is applied whole, or not at all. */
export class Deployment {
  private readonly log = new UndoLog();
  private readonly inventory: Inventory;
  private readonly live: LivePlan;
  /** What the first solve proved, which holds until the field changes. */
  private proof: Pick<Plan, "algorithm" | "status" | "lowerBound" | "weightBound"> | null = null;
  private seed: number;
  private readonly threads: Pick<Options, "threads" | "workerUrl">;

  private constructor(scenario: Scenario, problem: Problem, { seed = 1, threads, workerUrl }: Options) {
    this.inventory = new Inventory(scenario, problem, this.log);
    this.live = new LivePlan(this.inventory, problem, this.log);
    this.seed = seed % 2 ** 31;
    this.threads = { threads, workerUrl };
  }

  static async open(scenario: Scenario, options: Options): Promise<Deployment> {
    const began = performance.now();
    const problem = validate(scenario);
    const deployment = new Deployment(scenario, problem, options);
    const solved = await deployment.wholeField(problem).begin(options, began);
    options.signal?.throwIfAborted();
    if (solved) {
      const { algorithm, status, lowerBound, weightBound } = solved;
      deployment.proof = { algorithm, status, lowerBound, ...(weightBound !== undefined && { weightBound }) };
    }
    deployment.commit();
    return deployment;
  }

  private wholeField(problem?: Problem): WholeField {
    return new WholeField(this.inventory, this.live, problem);
  }

  private commit(): void {
    this.inventory.commit();
    this.log.clear();
    this.live.endCall();
  }

  /** Runs a call that changes the plan, and returns its orders. If it fails, all that it changed is undone. */
  private async transact(call: () => Promise<void>): Promise<Orders> {
    try {
      await call();
      return this.live.orders();
    } catch (error) {
      this.log.rollBack();
      this.inventory.rollBack();
      throw error;
    } finally {
      this.commit();
    }
  }

  update(given: unknown): Promise<Orders> {
    return this.transact(async () => {
      const change = checkChange(given, this.inventory);
      const effects = this.apply(change);
      if (Object.values(effects).every((slots) => slots.length === 0)) return;
      await this.repairWholeField(change);
      this.proof = null;
    });
  }

  private apply(change: CheckedChange): Effects {
    const effects = this.inventory.apply(change);
    this.live.makeRoom();
    for (const target of effects.removedTargets) this.live.setCovered(target, true);
    return effects;
  }

  private async repairWholeField({ addSensors, addTargets }: CheckedChange): Promise<void> {
    const { sensors, targets } = this.inventory;
    try {
      await this.wholeField().repair(++this.seed);
    } catch (error) {
      throw blameChange(error, {
        sensors: sensors.count - addSensors.length,
        targets: targets.count - addTargets.length,
      });
    }
  }

  improve({ maxChanges = Infinity, ...options }: Improvement): Promise<Orders> {
    return this.transact(async () => {
      options.signal?.throwIfAborted();
      if (options.finishSignal.aborted || this.proof?.status === "optimal") return;
      const whole = this.wholeField();
      await whole.search({ ...options, ...this.threads, seed: ++this.seed }, await whole.describe());
      if (this.live.switchCount > maxChanges) this.log.rollBack();
    });
  }

  async plan(): Promise<Plan> {
    return { ...(await this.wholeField().describe()), ...this.proof };
  }

  scenario(): Scenario {
    return this.inventory.copy();
  }
}
