// The module's exports. A solve is `load` and `begin`, then `advance` until it says that it is done, then `finish`.
import { blank, Bytes } from "./base/arrays";
import { Field } from "./field/field";
import { Survey } from "./field/survey";
import { tabulate } from "./field/tables";
import { Answer, describe } from "./plan/answer";
import { input, requestAddress, requestEnd, setting } from "./request";
import { Finished, solveFast } from "./solvers/fast";
import { Mvmfa } from "./solvers/mvmfa/mvmfa";
import { Search } from "./solvers/search/search";
import { Solver } from "./solvers/solver";
import { Algorithm, Input, Setting } from "./wire";

export { requestAddress };

let field: Field | null = null;
let survey: Survey | null = null;
let solver: Solver | null = null;

function isAsked(algorithm: Algorithm): bool {
  return setting(Setting.algorithm) == algorithm;
}

function earlierRoles(field: Field): Bytes | null {
  const byRow = input(Input.startRole);
  if (byRow.length == 0) return null;
  const roles = blank<u8>(field.nodeCount);
  for (let node = 0; node < field.nodeCount; node++) roles[node] = u8(byRow[field.nodeRow[node]]);
  return roles;
}

function choose(field: Field, survey: Survey): Solver | null {
  const floods = isAsked(Algorithm.search) || isAsked(Algorithm.mvmfa);
  if (floods && !survey.findRoutes()) return null;
  if (isAsked(Algorithm.mvmfa)) return new Mvmfa(field);
  const earlierRole = earlierRoles(field);
  const plan = solveFast(field, survey, earlierRole);
  if (!plan) return null;
  if (isAsked(Algorithm.search))
    return new Search(plan, earlierRole, u64(i64(setting(Setting.seed))), setting(Setting.effort));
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
  return tabulate(field!, linkLimit);
}
