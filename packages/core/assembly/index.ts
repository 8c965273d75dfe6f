// The exports of both WebAssembly modules. To solve, the wrapper calls `load` and `begin`, then `advance` until that
// returns `Step.finished`, and then `finish`. When `advance` plans a wave, the wrapper gets each job from `cutJob`,
// runs the job on another instance, and passes the result back to `takeResult`.
import { blank, Bytes, filled, Floats } from "./base/arrays";
import { ProofLog, setCertifying } from "./bound/proof-log";
import { Field } from "./field/field";
import { loadField } from "./field/load";
import { Request } from "./field/request";
import { Notes } from "./live/notes";
import { Repair } from "./live/repair";
import { noteLinks, noteStranded } from "./live/routes";
import { Answer, describe } from "./solvers/answer";
import { Budget } from "./solvers/budget/budget";
import { Scheduler } from "./solvers/lifetime/scheduler";
import { Solve } from "./solvers/solve";
import { Solver } from "./solvers/solver";
import { Parcel } from "./subproblem/parcel";
import { Job } from "./subproblem/tile";
import { jobFor } from "./waves/wave";
import { Algorithm, Step } from "./wire";

export { emptyPauseStack } from "./base/pauses";
export { requestAddress } from "./field/request";
export { skipSteps } from "./steps";

let request: Request | null = null;
let field: Field | null = null;
let solve: Solve | null = null;
let job: Job | null = null;
let parcel: Parcel | null = null;
let notes: Notes | null = null;
/** An arena mark. Memory allocated after it is valid only until the next parcel or shift is requested. */
let scratchMark: usize = 0;

function solver(): Solver {
  return solve!.solver!;
}

/** After a trap: whether the cause was running out of memory. */
export function isOutOfMemory(): bool {
  return isArenaFull();
}

/** Reads the request and finds the sensing pairs and links. Returns false if there are too many of either. */
export function load(): bool {
  if (QUESTIONS) setCertifying(false, false);
  request = Request.read();
  field = loadField(request!);
  return field != null;
}

/** Builds the first plan. Returns null on success, and otherwise an array indexed by `Refusal`. */
export function begin(): Floats | null {
  solve = new Solve(request!, field!);
  return solve!.solver ? null : solve!.refusal;
}

/** Does about `work` units of work. Returns a `Step` or, if it has planned a wave, the wave's number of tiles. */
export function advance(work: f64, affordable: f64, progress: f64): i32 {
  solver().wave = null;
  const isWorking = solver().advance(work, affordable, progress);
  const wave = solver().wave;
  scratchMark = markArena();
  return !isWorking ? Step.finished : wave ? wave.claims.length : Step.paused;
}

/** The cost of the best plan, or NaN if there is no plan yet. */
export function cost(): f64 {
  const plan = solver().plan;
  return plan ? plan.cost : NaN;
}

/** The total weight of the targets that could be covered but are not. Without a budget, each target weighs 1. */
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

/** The work budget of a tile's job in the current wave, or 0 if the tile has no job. */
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
  rewindArena(scratchMark);
  return solver().wave!.job(tile).parts;
}

/**
 * Prepares to receive a parcel. A job resets the instance's whole arena. A result arrives in the middle of a wave, so
 * it keeps the solver's state.
 */
export function expectParcel(isJob: bool): void {
  rewindArena(isJob ? __heap_base : scratchMark);
  parcel = new Parcel();
}

/** Allocates one part of the parcel, and returns the address to which the wrapper must write that part. */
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

// The remaining exports are for certificates, budgets, schedules and the planner. They do nothing in the module built
// without `QUESTIONS`.

/** Between `load` and `begin`: makes the bounds' jobs return their proof logs. */
export function certify(allowsSplits: bool): void {
  if (QUESTIONS) setCertifying(true, allowsSplits);
}

/** Before `finish`: as its only array, a proof log of the lemmas that no job has returned. */
export function proofLog(): Answer | null {
  if (!QUESTIONS) return null;
  const log = new ProofLog();
  solver().logLemmas(log);
  return filled<usize>(1, changetype<usize>(log.toArray()));
}

/** With a budget: the total weight of the targets that could be covered. */
export function totalWeight(): f64 {
  let total: f64 = 0;
  for (let target = 0; QUESTIONS && target < field!.targetCount; target++)
    if (field!.demand[target] > 0) total += solve!.question!.field.weight(target);
  return total;
}

/** With `coverShare`: the most that `missed` may be in a plan that covers the share. Otherwise 0. */
export function mostMissed(): f64 {
  return QUESTIONS && solve!.question ? solve!.question!.mostMissed : 0;
}

/** When no plan within the budget has been found: a lower bound on the cost of the forced sensors and their routes. */
export function leastCost(): f64 {
  return QUESTIONS ? changetype<Budget>(solver()).leastCost : NaN;
}

function scheduler(): Scheduler {
  return changetype<Scheduler>(solver());
}

/** The schedule's lifetime, which is infinite if some plan drains no battery. */
export function lifetime(): f64 {
  return QUESTIONS ? scheduler().lifetime : NaN;
}

export function upperBound(): f64 {
  return QUESTIONS ? scheduler().upperBound : NaN;
}

/** Returns the number of shifts. */
export function finishSchedule(): i32 {
  if (QUESTIONS) scheduler().finish();
  scratchMark = markArena();
  return QUESTIONS ? scheduler().best.count : 0;
}

export function duration(shift: i32): f64 {
  return QUESTIONS ? scheduler().best.duration.items[shift] : NaN;
}

/**
 * Describes a shift's plan. For index -1 it describes a valid plan that ignores the batteries' charges, and whose
 * per-target marks state the coverage that every shift provides.
 */
export function shift(index: i32): Answer | null {
  rewindArena(scratchMark);
  return QUESTIONS ? describe(scheduler().shift(index), solve!.survey, solve!.question, false) : null;
}

/** After `load`, in place of `begin`: returns the table of notes that the planner's calls below read and write. */
export function openNotes(): Floats | null {
  if (QUESTIONS) notes = new Notes(field!);
  return QUESTIONS ? notes!.values : null;
}

/** Notes which next hops of the request's earlier plan are links. */
export function findLinks(): void {
  if (QUESTIONS) noteLinks(request!, field!, notes!);
}

/** Notes which sensors can have no route. */
export function findStranded(): void {
  if (QUESTIONS) noteStranded(request!, field!, notes!);
}

/** Repairs the window that the request holds. See `Repair.run`. */
export function repairWindow(work: f64, mayLeave: f64): bool {
  return QUESTIONS ? new Repair(request!, field!, notes!).run(work, mayLeave) : false;
}
