// The exports of both modules. A solve is `load` and `begin`, then `advance` until it says that it is finished, then `finish`.
// When `advance` plans a wave, each of its jobs is cut here, run on another instance, and its result taken here.
import { blank, Bytes, Floats } from "./base/arrays";
import { Field } from "./field/field";
import { loadField } from "./field/load";
import { Request } from "./field/request";
import { Answer, describe } from "./solvers/answer";
import { Budget } from "./solvers/budget/budget";
import { Scheduler } from "./solvers/lifetime/scheduler";
import { Solve } from "./solvers/solve";
import { Solver } from "./solvers/solver";
import { Parcel } from "./subproblem/parcel";
import { Job } from "./subproblem/tile";
import { jobFor } from "./waves/wave";
import { Algorithm, Step } from "./wire";

export { requestAddress } from "./field/request";

let request: Request | null = null;
let field: Field | null = null;
let solve: Solve | null = null;
let job: Job | null = null;
let parcel: Parcel | null = null;
/** What is allocated after this lasts only until the next parcel or shift. */
let passingMark: usize = 0;

function solver(): Solver {
  return solve!.solver!;
}

/** After a trap: whether it was for want of memory. */
export function isOutOfMemory(): bool {
  return isArenaFull();
}

/** Reads the request and finds the sensing pairs. Returns false if they are too many. */
export function load(): bool {
  request = Request.read();
  field = loadField(request!);
  return field != null;
}

/** Builds the first plan. Returns null if there is one, and otherwise the numbers of a `Refusal`. */
export function begin(): Floats | null {
  solve = new Solve(request!, field!);
  return solve!.solver ? null : solve!.refusal;
}

/** Returns a `Step`, or the number of tiles in the wave that it has planned. */
export function advance(work: f64, affordable: f64, progress: f64): i32 {
  solver().wave = null;
  const isWorking = solver().advance(work, affordable, progress);
  const wave = solver().wave;
  passingMark = markArena();
  return !isWorking ? Step.finished : wave ? wave.claims.length : Step.paused;
}

/** NaN until there is a plan. */
export function cost(): f64 {
  const plan = solver().plan;
  return plan ? plan.cost : NaN;
}

/** The weight of the targets that could be met and are not. Without a budget each weighs 1. */
export function missed(): f64 {
  const plan = solver().plan;
  return plan ? plan.missed : 0;
}

export function lowerBound(): f64 {
  return solve!.isAsked(Algorithm.search) ? solver().lowerBound : NaN;
}

export function finish(): Answer {
  return solve!.finish();
}

/** After `finish`: the field's sensing pairs and links, for the exact solver. */
export function tables(linkLimit: i32): Answer {
  return solve!.tabulate(linkLimit);
}

/** 0 for a tile that has no job. */
export function workOf(tile: i32): f64 {
  return solver().wave!.workOf(tile);
}

export function isTimed(): bool {
  return solver().wave!.isTimed;
}

export function series(): i32 {
  return solver().wave!.series;
}

export function cutJob(tile: i32): Answer {
  rewindArena(passingMark);
  return solver().wave!.job(tile).parts;
}

/** A job begins an instance afresh. A result arrives in the middle of a wave. */
export function expectParcel(isJob: bool): void {
  rewindArena(isJob ? __heap_base : passingMark);
  parcel = new Parcel();
}

/** Returns where the wrapper is to write a part of the parcel. */
export function receive(part: i32, bytes: i32): Bytes {
  return parcel!.set<u8>(part, blank<u8>(bytes));
}

export function takeResult(tile: i32): void {
  solver().wave!.take(tile, parcel!);
}

export function endWave(): void {
  solver().endWave();
}

export function beginJob(): void {
  job = jobFor(parcel!);
}

export function advanceJob(work: f64, allowance: f64): bool {
  job!.allowance = allowance;
  return job!.advance(work);
}

export function spent(): f64 {
  return job!.spent;
}

export function finishJob(): Answer {
  return job!.finish().parts;
}

// What follows is for the other questions, and does nothing in the plain one's module.

/** With a budget: the weight of all the targets that could be met. */
export function totalWeight(): f64 {
  let total: f64 = 0;
  for (let target = 0; QUESTIONS && target < field!.targetCount; target++)
    if (field!.demand[target] > 0) total += solve!.question!.field.weight(target);
  return total;
}

/** With a budget that no plan has kept yet: a lower bound on what the forced sensors and their routes cost. */
export function leastCost(): f64 {
  return QUESTIONS ? changetype<Budget>(solver()).leastCost : NaN;
}

function scheduler(): Scheduler {
  return changetype<Scheduler>(solver());
}

/** Infinite if some plan drains nothing. */
export function lifetime(): f64 {
  return QUESTIONS ? scheduler().lifetime : NaN;
}

export function upperBound(): f64 {
  return QUESTIONS ? scheduler().upperBound : NaN;
}

/** Returns the number of shifts. */
export function finishSchedule(): i32 {
  if (QUESTIONS) scheduler().finish();
  passingMark = markArena();
  return QUESTIONS ? scheduler().best.count : 0;
}

export function duration(shift: i32): f64 {
  return QUESTIONS ? scheduler().best.duration.items[shift] : NaN;
}

/** For -1 it is a valid plan whatever the batteries hold, and its marks are what every shift gives. */
export function shift(index: i32): Answer | null {
  rewindArena(passingMark);
  return QUESTIONS ? describe(scheduler().shift(index), solve!.survey, solve!.question, false) : null;
}
