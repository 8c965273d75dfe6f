// The module's exports. A solve is `load` and `begin`, then `advance` until it says that it is done, then `finish`.
import { blank, Bytes } from "./base/arrays";
import { Field } from "./field/field";
import { Survey } from "./field/survey";
import { tabulate } from "./field/tables";
import { Answer, describe } from "./plan/answer";
import { Request, requestAddress } from "./request";
import { Finished, solveFast } from "./solvers/fast";
import { Mvmfa } from "./solvers/mvmfa/mvmfa";
import { Search } from "./solvers/search/search";
import { Solver } from "./solvers/solver";

export { requestAddress };

const SEARCH = 0;
const MVMFA = 2;

let request: Request | null = null;
let field: Field | null = null;
let survey: Survey | null = null;
let solver: Solver | null = null;

function earlierRoles(request: Request, field: Field): Bytes | null {
  if (request.startRole.length == 0) return null;
  const roles = blank<u8>(field.nodeCount);
  for (let node = 0; node < field.nodeCount; node++) roles[node] = u8(request.startRole[field.nodeRow[node]]);
  return roles;
}

function choose(request: Request, field: Field, survey: Survey): Solver | null {
  const floods = request.algorithm == SEARCH || request.algorithm == MVMFA;
  if (floods && !survey.findRoutes()) return null;
  if (request.algorithm == MVMFA) return new Mvmfa(field);
  const earlierRole = earlierRoles(request, field);
  const plan = solveFast(field, survey, earlierRole);
  if (!plan) return null;
  if (request.algorithm == SEARCH) return new Search(plan, earlierRole, request.seed, request.effort);
  survey.findRoutesOfWeakTargets(plan.role);
  return new Finished(plan);
}

/** Reads the request and finds the sensing pairs. Returns false if they are too many. */
export function load(): bool {
  rewindArena(__heap_base);
  request = new Request();
  rewindArena(request!.read());
  field = new Field();
  return field!.load(request!);
}

/** Returns -1, or the row of a sensor that is forced on and has no route. */
export function begin(): i32 {
  survey = new Survey(field!);
  solver = choose(request!, field!, survey!);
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
  if (CHECKED && request!.algorithm != MVMFA) plan.audit();
  return describe(plan, survey!, request!.algorithm == MVMFA);
}

/** After a search: the field's sensing pairs and links, for the exact solver. */
export function tables(linkLimit: i32): Answer {
  return tabulate(field!, linkLimit);
}
