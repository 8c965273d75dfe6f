import { Vector } from "../../base/vector";
import { isOn } from "../../steps";
import { Wave } from "../../waves/wave";
import { Epoch } from "./epoch";
import { PLAN_WORTH, Step } from "./step";

/** The driver stops after this many epochs with no turn to give. Fewer may stop it before a stalled bound is retried. */
const IDLE_EPOCHS = 3;
/**
 * When an epoch's work is divided, the step that gained most has the weight 1. Every step also gets this weight times
 * its usual fraction of the work, so that a step that gained nothing is tried again. A lower value can starve a step.
 */
const IDLE_WEIGHT: f64 = 0.15;
/**
 * A turn is skipped if its work is less than `LEAST_TURN` times the work of setting it up, or if the time limit cuts it
 * to less than `LEAST_TURN_SHARE` of its usual work. The step's next turn gets that work. A step's last turn in an
 * epoch is never skipped.
 */
const LEAST_TURN: f64 = 12;
const LEAST_TURN_SHARE: f64 = 0.25;

/**
 * The one scheduler. A solver lists its steps in a table, in the order of their turns, and the driver passes through
 * that table once in each epoch. In the first epoch each step gets its usual work. Later epochs divide the same total
 * among the steps by what each has just gained.
 */
@final
export class Driver {
  readonly epoch: Epoch;
  /** The wave of the current turn. The caller runs its jobs and then calls `endWave`. */
  wave: Wave | null = null;
  private readonly turns: Vector<Step> = new Vector<Step>();
  private readonly steps: Vector<Step> = new Vector<Step>();
  /** The index of the next turn. */
  private position: i32 = i32.MAX_VALUE;
  /** The remaining work of a turn that has no wave. */
  private workLeft: f64 = 0;
  private mark: usize = 0;

  /** `setUpWork` is the work of starting a wave. */
  constructor(
    effort: f64,
    private readonly setUpWork: f64,
  ) {
    this.epoch = new Epoch(effort);
  }

  /** Appends turns of a step to the table. */
  add(step: Step, turns: i32 = 1): Driver {
    if (this.countTurns(step, 0) == 0) this.steps.push(step);
    while (turns-- > 0) this.turns.push(step);
    return this;
  }

  /** The work that all steps have done. */
  get spent(): f64 {
    let spent: f64 = 0;
    for (let i = 0; i < this.steps.size; i++) spent += this.steps.items[i].spent;
    return spent;
  }

  /**
   * Does about `work` units of work, or plans a wave. `affordable` is the work that the time limit still allows. Returns
   * false when there is nothing more to do.
   */
  advance(work: f64, affordable: f64): bool {
    this.wave = null;
    if (this.workLeft > 0) {
      this.run(work);
      return true;
    }
    // Under a time limit the epochs never run out, so the driver also stops after a few epochs with nothing to do.
    for (let idle = 0; idle < IDLE_EPOCHS * this.turns.size; idle++) {
      if (this.position >= this.turns.size) this.beginEpoch(affordable);
      if (!(this.epoch.effort > 0)) break;
      if (this.beginTurn(this.turns.items[this.position++], affordable)) return true;
    }
    return false;
  }

  endWave(): void {
    this.current.spent += this.wave!.spent + this.setUpWork;
    this.endTurn();
    rewindArena(this.mark);
  }

  private get current(): Step {
    return this.turns.items[this.position - 1];
  }

  private countTurns(step: Step, from: i32): i32 {
    let count = 0;
    for (let i = from; i < this.turns.size; i++) count += i32(this.turns.items[i] == step);
    return count;
  }

  /** The work at effort 1 of one turn that visits the whole plan. */
  private turnWorkOf(step: Step): f64 {
    const usual = step.hasGivenUp ? 0 : step.usualWork(this.epoch);
    return usual > 0 && isOn(step.name) ? usual * step.factor : 0;
  }

  /** The work at effort 1 of a step's turns from one position on. */
  private workOf(step: Step, from: i32): f64 {
    const count = this.countTurns(step, from);
    return count > 0 ? count * this.turnWorkOf(step) * step.dueShare : 0;
  }

  private workFrom(position: i32): f64 {
    let work: f64 = 0;
    for (let i = 0; i < this.steps.size; i++) work += this.workOf(this.steps.items[i], position);
    return work;
  }

  private beginEpoch(affordable: f64): void {
    this.position = 0;
    this.epoch.begin();
    for (let i = 0; i < this.steps.size; i++) {
      const step = this.steps.items[i];
      step.factor = 1;
      step.carriedWork = 0;
      step.hasGivenUp = false;
    }
    const total = this.workFrom(0);
    if (!this.epoch.isFirst) this.divideByGain(total);
    this.epoch.measure(total, affordable);
  }

  /** Sets the steps' factors, keeping the total work unchanged. */
  private divideByGain(total: f64): void {
    const steps = this.steps.items;
    let mostGain: f64 = 0;
    for (let i = 0; i < this.steps.size; i++) {
      steps[i].gain = this.workOf(steps[i], 0) > 0 ? worthOf(steps[i]) * steps[i].expectedGain() : 0;
      mostGain = max(mostGain, steps[i].gain);
    }
    for (let i = 0; i < this.steps.size; i++) {
      const step = steps[i];
      const gainFactor = step.gain > 0 ? step.gain / mostGain / (this.workOf(step, 0) / total) : 0;
      step.factor = gainFactor + IDLE_WEIGHT * worthOf(step);
      step.gain = 0;
    }
    const scale = total > 0 ? total / this.workFrom(0) : 1;
    for (let i = 0; i < this.steps.size; i++) steps[i].factor *= scale;
  }

  /** Returns false if the step does not apply, or if its turn is skipped. */
  private beginTurn(step: Step, affordable: f64): bool {
    const epoch = this.epoch;
    const usual = this.turnWorkOf(step) * epoch.effort;
    if (!(usual > 0)) return false;
    const isLastTurn = this.countTurns(step, this.position) == 0;
    const later = epoch.effort * this.workFrom(this.position);
    const whole = usual + step.carriedWork;
    const allowed = whole * min(1, affordable / (whole * step.dueShare + later));
    const isCutShort = allowed < whole && allowed * epoch.effort < LEAST_TURN_SHARE * usual;
    const isShort = isCutShort || allowed * step.dueShare < LEAST_TURN * this.setUpWork;
    step.carriedWork = isShort && !isLastTurn ? whole : 0;
    if (step.carriedWork > 0) return false;

    this.mark = markArena();
    const wave = step.begin();
    const wanted = whole * step.dueShare;
    const isSqueezed = wanted + later > affordable;
    const isTimed = epoch.isTimed || isSqueezed;
    const work = isTimed ? (wanted * affordable) / (wanted + later) : wanted;
    // Bad estimates can make the work zero or infinite.
    if (!(work > 0 && work < Infinity) || (wave && wave.totalClaim == 0)) {
      rewindArena(this.mark);
      return false;
    }
    this.wave = wave;
    this.workLeft = wave ? 0 : work;
    if (!wave) return true;
    wave.work = work;
    wave.isTimed = isTimed;
    wave.isLastOfSeries = isLastTurn && (isSqueezed || epoch.hasLastEffort);
    return true;
  }

  private run(work: f64): void {
    const step = this.current;
    for (const pause = step.spent + work; step.spent < pause && this.workLeft > 0;) {
      const done = step.run();
      step.spent += done;
      this.workLeft = done > 0 ? this.workLeft - done : 0;
    }
    if (this.workLeft <= 0) this.endTurn();
  }

  private endTurn(): void {
    const step = this.current;
    const wave = this.wave;
    const turnsLeft = this.countTurns(step, this.position);
    step.wantsRepeat = false;
    const gain = step.end(wave, turnsLeft == 0);
    // The first turns of a step take the easy gains, which says little about what more work would bring.
    if (2 * turnsLeft < this.countTurns(step, 0)) step.gain += max(0, gain);
    if (step.wantsRepeat && turnsLeft == 0 && wave && !wave.isTimed) this.position--;
  }
}

function worthOf(step: Step): f64 {
  return step.improvesPlan ? PLAN_WORTH : 1;
}
