// The module's exports. A solve is `load` and `begin`, then `advance` until it says that it is done, then `finish`.
// A search goes by waves before it finishes: each job is cut here, run on another instance, and its result taken here.
import { blank, Bytes } from "./base/arrays";
import { Field } from "./field/field";
import { Survey } from "./field/survey";
import { tabulate } from "./plan/tables";
import { Answer, describe } from "./plan/answer";
import { requestAddress, requestEnd, setting } from "./request";
import { Finished, solveFast } from "./solvers/fast";
import { Mvmfa } from "./solvers/mvmfa/mvmfa";
import { Search } from "./solvers/search/search";
import { Solver } from "./solvers/solver";
import { BoundJob } from "./tiles/bound-job";
import { Parcel, Term } from "./tiles/parcel";
import { SearchJob } from "./tiles/search-job";
import { Job } from "./tiles/tile";
import { Algorithm, Setting } from "./wire";

export { requestAddress };

let field: Field | null = null;
let survey: Survey | null = null;
let solver: Solver | null = null;
let job: Job | null = null;
let parcel: Parcel | null = null;
let parcelMark: usize = 0;

function isAsked(algorithm: Algorithm): bool {
  return setting(Setting.algorithm) == algorithm;
}

function choose(field: Field, survey: Survey): Solver | null {
  const floods = isAsked(Algorithm.search) || isAsked(Algorithm.mvmfa);
  if (floods && !survey.findRoutes()) return null;
  if (isAsked(Algorithm.mvmfa)) return new Mvmfa(field);
  const earlierRole = field.earlierRoles();
  const plan = solveFast(field, survey, earlierRole);
  if (!plan) return null;
  if (isAsked(Algorithm.search))
    return new Search(
      plan,
      earlierRole,
      u64(i64(setting(Setting.seed))),
      setting(Setting.effort),
      setting(Setting.affordable),
    );
  survey.findRoutesOfWeakTargets(plan.role);
  return new Finished(plan);
}

/** Reads the request and finds the sensing pairs. Returns false if they are too many. */
export function load(): bool {
  rewindArena(requestEnd());
  field = new Field();
  return field!.load();
}

/** Returns -1, or the row of a sensor that is forced on and has no route. */
export function begin(): i32 {
  survey = new Survey(field!);
  solver = choose(field!, survey!);
  return solver ? -1 : survey!.strandedRow;
}

export function advance(work: f64): bool {
  return solver!.advance(i64(work));
}

export function cost(): f64 {
  return solver!.cost();
}

export function lowerBound(): f64 {
  return solver!.lowerBound();
}

export function finish(): Answer {
  const plan = solver!.finish();
  if (CHECKED && !isAsked(Algorithm.mvmfa)) plan.audit();
  return describe(plan, survey!, isAsked(Algorithm.mvmfa));
}

/** After a search: the field's sensing pairs and links, for the exact solver. */
export function tables(linkLimit: i32): Answer {
  return tabulate(search().state.plan, search().state.isRuledOut, search().state.separators, linkLimit);
}

function search(): Search {
  return changetype<Search>(solver!);
}

/** Returns the number of tiles, or 0 when the search is over. */
export function beginWave(affordable: f64): i32 {
  const count = search().beginWave(affordable) ? search().wave!.weights.length : 0;
  parcelMark = markArena();
  return count;
}

/** 0 for a tile that has no job. */
export function workOf(tile: i32): f64 {
  const wave = search().wave!;
  return wave.weights[tile] > 0 ? (search().waveWork * wave.weights[tile]) / wave.weight : 0;
}

export function isTimed(): bool {
  return search().isTimed;
}

export function cutJob(tile: i32): Answer {
  rewindArena(parcelMark);
  return search().wave!.job(tile).parts;
}

/** A job begins an instance afresh. A result arrives in the middle of a wave. */
export function expectParcel(isJob: bool): void {
  rewindArena(isJob ? __heap_base : parcelMark);
  parcel = new Parcel();
}

/** Returns where the wrapper is to write a part of the parcel. */
export function receive(part: i32, bytes: i32): Bytes {
  return parcel!.set<u8>(part, blank<u8>(bytes));
}

export function takeResult(tile: i32): void {
  search().wave!.take(tile, parcel!);
}

export function endWave(): void {
  search().endWave();
}

export function beginJob(): void {
  if (parcel!.term(Term.isBound)) job = new BoundJob(parcel!);
  else job = new SearchJob(parcel!);
}

export function advanceJob(work: f64, budget: f64): bool {
  job!.budget = budget;
  return job!.advance(work);
}

export function spent(): f64 {
  return job!.spent;
}

export function finishJob(): Answer {
  return job!.finish().parts;
}
