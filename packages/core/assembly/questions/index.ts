// The exports of the second module, which answers the other questions so that the plain one pays nothing for them.
// It is driven like the first. With batteries in the request it makes a schedule, whose shifts are read one by one.
import { blank, Bytes, zeros } from "../base/arrays";
import { List } from "../base/lists";
import { Random } from "../base/random";
import { Field, UNUSABLE } from "../field/field";
import { Survey } from "../field/survey";
import { Answer, describe } from "../plan/answer";
import { Selection } from "../plan/selection";
import { tabulate } from "../plan/tables";
import { input, isSet, requestAddress, requestEnd, setting } from "../request";
import { Algorithm, Input, Output, Setting } from "../wire";
import { Designer } from "./design/designer";
import { Scheduler } from "./lifetime/scheduler";
import { Question } from "./question";

export { requestAddress };

let field: Field | null = null;
let survey: Survey | null = null;
let question: Question | null = null;
let designer: Designer | null = null;
let scheduler: Scheduler | null = null;
let shiftMark: usize = 0;

export function load(): bool {
  rewindArena(requestEnd());
  field = new Field();
  return field!.load();
}

/** Returns -1, or the row of a sensor that is forced on and cannot have the routes that it needs. */
export function begin(): i32 {
  const random = new Random(u64(i64(setting(Setting.seed))));
  const isSchedule = input(Input.charge).length > 0;
  const searches = setting(Setting.algorithm) == Algorithm.search;
  survey = new Survey(field!);
  if (!survey!.findRoutes()) return survey!.strandedRow;
  const asked =
    !isSchedule || isSet(Setting.survives) || input(Input.quotas).length > 0 ? new Question(field!, random) : null;
  question = asked;
  designer = null;
  scheduler = null;
  if (asked && asked.stranded < 0) asked.construct(field!.earlierRoles());
  if (asked && asked.stranded >= 0) return field!.nodeRow[asked.stranded];
  const effort = searches ? setting(Setting.effort) : 0;
  if (isSchedule) scheduler = new Scheduler(field!, asked, effort, setting(Setting.slot), random);
  else designer = new Designer(asked!.design, asked!.budget, effort, searches, field!.earlierRoles(), random);
  return -1;
}

export function advance(work: f64, progress: f64): bool {
  return scheduler ? scheduler!.advance(work, progress) : designer!.advance(work, progress);
}

export function cost(): f64 {
  return designer!.bestCost;
}

/** Of all the targets that could be met. */
export function worth(): f64 {
  return designer!.totalWorth;
}

/** The worth of the targets that could be met and are not. */
export function missed(): f64 {
  return designer!.bestMissed;
}

/** Of the cost, or with a budget of what is missed. It equals that exactly when the plan is proved optimal. */
export function lowerBound(): f64 {
  if (setting(Setting.algorithm) != Algorithm.search) return NaN;
  const value = question!.budget < Infinity ? missed() : cost();
  return designer!.isProved ? value : question!.budget == Infinity && missed() > 0 ? 0 : min(value, designer!.proved);
}

function answerFor(plan: Selection, marks: Bytes): Answer {
  const answer = describe(plan, survey!, false);
  const byRow = blank<u8>(marks.length);
  for (let target = 0; target < marks.length; target++) byRow[field!.targetRow[target]] = marks[target];
  answer[Output.marks] = changetype<usize>(byRow);
  return answer;
}

export function finish(): Answer {
  designer!.finish();
  const marks = blank<u8>(field!.targetCount);
  return answerFor(question!.conclude(marks), marks);
}

/** After `finish`. The targets that cannot be met have no demand. */
export function tables(linkLimit: i32): Answer {
  const design = question!.design;
  for (let target = 0; target < design.worth.length; target++) if (design.worth[target] == 0) field!.demand[target] = 0;
  for (let node = 0; node < field!.nodeCount; node++) if (design.isBarred[node]) field!.kind[node] = UNUSABLE;
  return tabulate(design.plan, zeros<u8>(field!.nodeCount), new List(0), linkLimit);
}

/** Infinite if some plan drains nothing. */
export function lifetime(): f64 {
  return scheduler!.isEndless ? Infinity : scheduler!.best.lifetime;
}

export function upperBound(): f64 {
  return scheduler!.upperBound;
}

/** Returns the number of shifts. */
export function finishSchedule(): i32 {
  scheduler!.finish();
  shiftMark = markArena();
  return scheduler!.best.count;
}

export function duration(shift: i32): f64 {
  return scheduler!.best.duration.items[shift];
}

/** For -1, only what it says of the targets holds. */
export function shift(index: i32): Answer {
  rewindArena(shiftMark);
  const plan = index >= 0 ? scheduler!.batteries.planOf(scheduler!.best, index) : scheduler!.anyPlan();
  return answerFor(plan, scheduler!.finder.marks);
}
