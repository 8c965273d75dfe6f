import { type Plan, type Problem, type Scenario, validate } from "@wakeset/model";
import { Pace, type Watch } from "../base/pace";
import { Prices } from "../base/prices";
import type { Options } from "../solve/options";
import type { ImproveOptions, Orders } from "./api";
import { blameChange, checkChange } from "./change";
import { type CheckedChange, type Effects, Inventory } from "./inventory";
import { LivePlan } from "./live-plan";
import { allowsWindows, LocalField } from "./local/local-field";
import { UndoLog } from "./undo-log";
import { WholeField } from "./whole-field";

const NO_PRICES = new Prices({ cost: 1, relayCost: 1, count: 0 });

/** The options of one `improve`, with the signal by which a later update ends it. */
export interface Improvement extends ImproveOptions {
  finishSignal: AbortSignal;
}

/** The planner reports costs itself, so the pace needs no prices of its own. */
function paceOf(watch: Watch): Pace {
  return new Pace(watch, NO_PRICES, performance.now());
}

/** A field and its plan. Its calls must not overlap. Each is applied whole, or not at all. */
export class Deployment {
  private readonly live: LivePlan;
  /** Null if changes are repaired over the whole field. */
  private local: LocalField | null = null;
  /** What the first solve proved, which holds until the field changes. */
  private proof: Partial<Plan> | null = null;
  private seed: number;
  private readonly threads: Pick<Options, "threads" | "workerUrl">;

  private constructor(
    private readonly log: UndoLog,
    private readonly inventory: Inventory,
    problem: Problem,
    { seed = 1, threads, workerUrl }: Options,
  ) {
    this.live = new LivePlan(this.inventory, problem, this.log);
    this.seed = seed % 2 ** 31;
    this.threads = { threads, workerUrl };
  }

  static async open(scenario: Scenario, options: Options): Promise<Deployment> {
    const began = performance.now();
    const problem = validate(scenario);
    const pace = paceOf({ signal: options.signal });
    const log = new UndoLog();
    const deployment = new Deployment(log, await pace.run(Inventory.of(scenario, problem, log)), problem, options);
    const whole = deployment.wholeField(problem, pace);
    const plan = await whole.begin(options, began);
    await deployment.index(whole, plan);
    options.signal?.throwIfAborted();
    const { algorithm, status, lowerBound, weightBound } = plan;
    deployment.proof = {
      algorithm,
      lowerBound,
      ...(status === "optimal" && { status }),
      ...(weightBound !== undefined && { weightBound }),
    };
    deployment.commit();
    return deployment;
  }

  private wholeField(problem?: Problem, pace = paceOf({})): WholeField {
    return new WholeField(this.inventory, this.live, pace, problem);
  }

  /** Prepares for repairs in windows, if the question allows them. */
  private async index(whole: WholeField, plan: Plan): Promise<void> {
    const { inventory, live, log } = this;
    this.local = allowsWindows(whole.problem) ? await LocalField.of(whole, plan, inventory, live, log) : null;
  }

  private readonly nextSeed = (): number => ++this.seed;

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
      const local = this.local?.fits(change) ? this.local : null;
      const additions = local?.read(change) ?? null;
      const effects = this.apply(change);
      if (Object.values(effects).every((slots) => slots.length === 0)) return;
      const isRepaired = await local?.repair(effects, additions, this.nextSeed, paceOf({}));
      if (!isRepaired) await this.repairWholeField(change);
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
      const whole = this.wholeField();
      await this.index(whole, await whole.repair(this.nextSeed()));
    } catch (error) {
      throw blameChange(error, {
        sensors: sensors.count - addSensors.length,
        targets: targets.count - addTargets.length,
      });
    }
  }

  improve(options: Improvement): Promise<Orders> {
    return this.transact(async () => {
      const pace = paceOf(options);
      if (pace.isOver || this.proof?.status === "optimal") return;
      await (this.local?.improve(options, this.nextSeed, pace) ?? this.improveWholeField(options, pace));
      options.signal?.throwIfAborted();
    });
  }

  /** A search from a `start` changes little, so it is repeated for as long as it gains and the options allow. */
  private async improveWholeField({ maxChanges = Infinity, ...options }: Improvement, pace: Pace): Promise<void> {
    const { effort, signal, finishSignal } = options;
    const whole = this.wholeField();
    let plan: Plan | null = await whole.describe();
    while (plan && !pace.isOver) {
      await pace.yield();
      const { mark } = this.log;
      const timeLimit = options.timeLimit === undefined ? undefined : Math.max(0, pace.secondsLeft);
      const search = { ...this.threads, effort: effort ?? 1, timeLimit, signal, finishSignal, seed: this.nextSeed() };
      plan = await whole.search(search, plan);
      if (this.live.switchCount > maxChanges) return this.log.rollBack(mark);
      if (plan)
        pace.tell({
          cost: this.live.cost,
          lowerBound: null,
          ...(plan.weight !== undefined && { weight: plan.weight }),
        });
    }
  }

  async plan(): Promise<Plan> {
    const { inventory, live } = this;
    // Sleeping sensors only decide why a target is uncovered, and most of a large field sleeps.
    const awake =
      this.local && live.uncovered.size === 0 ? inventory.sensors.list().filter((node) => live.duties[node]) : [];
    const field = awake.length > 0 ? new WholeField(inventory, live, paceOf({}), undefined, awake) : this.wholeField();
    const plan = { ...(await field.describe()), ...this.proof };
    // The first solve added the same costs in another order, so its bound may differ from their sum in the last digit.
    return plan.status === "optimal" && plan.lowerBound !== null ? { ...plan, lowerBound: plan.cost } : plan;
  }

  scenario(): Scenario {
    return this.inventory.copy();
  }
}
