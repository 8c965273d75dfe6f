// Opens the bound and the reductions to bounds.test.ts.
import { filled } from "../../assembly/base/arrays";
import { Random } from "../../assembly/base/random";
import { Reductions } from "../../assembly/bound/reductions";
import { Roles, Selection } from "../../assembly/coverage/selection";
import { Board } from "../../assembly/waves/board";
import { BoundWave } from "../../assembly/waves/bound-wave";
import { field, plan } from "./fixture";

let known: Roles | null = null;
let reductions: Reductions | null = null;

/** Takes the roles as they are now for the known solution of the next bound. */
export function keepAsKnown(): void {
  known = plan().copy().role;
}

/** Runs one job from the field's plan, with or without routes. Returns the bound. */
export function runBound(withRoutes: bool, work: f64): f64 {
  const from = plan();
  const board = new Board(from.field, new Random(1), Infinity);
  const wave = new BoundWave(board.cutOnce(from, null), from, withRoutes, null);
  wave.knownRole = known;
  known = null;
  wave.work = work;
  wave.runHere();
  return wave.total;
}

export function runReductions(): void {
  const cover = plan();
  const isOpen = filled<u8>(field!.targetCount, 1);
  reductions = new Reductions(new Selection(field!), isOpen);
  reductions!.run(cover, null);
}

export function quorumOfTarget(target: i32): i32 {
  return reductions!.quorum[target];
}

export function isImplied(target: i32): bool {
  return !reductions!.isOpen[target];
}

export function isDominated(sensor: i32): bool {
  return reductions!.isDominated[sensor] != 0;
}
