// Runs the driver on steps that only count their work, for driver.test.ts.
import { Vector } from "../../assembly/base/vector";
import { Driver } from "../../assembly/solvers/driver/driver";
import { Epoch } from "../../assembly/solvers/driver/epoch";
import { Step } from "../../assembly/solvers/driver/step";
import { SearchStep } from "../../assembly/step-names";
import { Wave } from "../../assembly/waves/wave";

class CountingStep extends Step {
  turns: i32 = 0;

  constructor(
    private readonly work: f64,
    private readonly gainPerTurn: f64,
  ) {
    super(SearchStep.planSearch, true);
  }

  usualWork(_epoch: Epoch): f64 {
    return this.work;
  }

  begin(): Wave | null {
    this.turns++;
    return null;
  }

  run(): f64 {
    return 1;
  }

  end(_wave: Wave | null, _isLastTurn: bool): f64 {
    return this.gainPerTurn;
  }
}

let driver: Driver | null = null;
let steps: Vector<CountingStep> | null = null;

export function beginTable(effort: f64, setUpWork: f64): void {
  rewindArena(__heap_base);
  driver = new Driver(effort, setUpWork);
  steps = new Vector<CountingStep>();
}

export function addStep(work: f64, gainPerTurn: f64, turns: i32): void {
  const step = new CountingStep(work, gainPerTurn);
  steps!.push(step);
  driver!.add(step, turns);
}

/** Runs the table in slices of `slice` work, with a time limit that allows `affordable` work in all. */
export function runTable(slice: f64, affordable: f64): void {
  while (driver!.spent < affordable && driver!.advance(slice, affordable - driver!.spent));
}

export function stepWork(index: i32): f64 {
  return steps!.items[index].spent;
}

export function stepTurns(index: i32): i32 {
  return steps!.items[index].turns;
}
