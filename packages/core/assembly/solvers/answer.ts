import { blank, Longs } from "../base/arrays";
import { ranksOf } from "../base/sorting";
import { RELAY, Selection, SENSE } from "../coverage/selection";
import { Field, FREE, UNUSABLE } from "../field/field";
import { COVERABLE, Survey } from "../field/survey";
import { Forest, listSinksInUse } from "../routing/forest";
import { findNextHops } from "../routing/subnet";
import { Output } from "../wire";
import { Question } from "./question";

/** The addresses of the result's arrays. */
export type Answer = StaticArray<usize>;

function gainOf(selection: Selection, target: i32): f64 {
  const pairs = selection.field.viewsOf;
  const views = pairs.other;
  const gains = changetype<Longs>(pairs.value);
  let gain: f64 = 0;
  for (let e = pairs.start[target], end = pairs.start[target + 1]; e < end; e++)
    gain += reinterpret<f64>(gains[e] & -i64(selection.isTaken(views[e])));
  return gain;
}

function bestGainOf(field: Field, target: i32): f64 {
  const pairs = field.sensorsOf;
  let gain: f64 = 0;
  for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++)
    if (field.kind[pairs.other[e]] != UNUSABLE) gain += pairs.value[e];
  return gain;
}

/**
 * Builds the result arrays, in input order, from a plan for the whole field. If there is a question,
 * `Question.conclude` must have been called on the plan.
 */
export function describe(selection: Selection, survey: Survey, question: Question | null, lowestRow: bool): Answer {
  const field = selection.field;
  const nextHop = blank<i32>(field.nodeCount);
  // Rebuild the tree, since the last changes may have left it out of date, or left routes longer than necessary.
  if (field.hasTree) new Forest(selection).closeIdleSinks();
  if (field.radio) findNextHops(selection, nextHop, lowestRow);

  const awake = selection.listAwake();
  const awakeRows = awake.gather<i32>(field.nodeRow);
  const ranks = ranksOf(awakeRows, field.nodeCount);
  let count = awake.size - field.sinks.size;
  for (let i = 0; i < awake.size && field.hasPrices; i++)
    count -= i32(field.isRoot(awake.at(i)) && field.hasChoice(awake.at(i)));
  const rows = blank<i32>(count);
  const roles = blank<u8>(count);
  const nextRows = blank<i32>(count);
  const headings = blank<f64>(field.hasViews ? count : 0);
  const hasTwoRoutes = blank<u8>(question ? count : 0);
  for (let i = 0; i < awake.size; i++) {
    const node = awake.at(i);
    const rank = ranks[i];
    // The sinks' rows come last.
    if (rank >= count) continue;
    const senses = selection.role[node] >= SENSE && (field.targetsOf.degree(node) > 0 || field.kind[node] != FREE);
    rows[rank] = awakeRows[i];
    roles[rank] = u8(senses ? SENSE : RELAY);
    nextRows[rank] = field.radio ? field.nodeRow[nextHop[node]] : -1;
    if (field.hasViews) headings[rank] = senses ? field.views!.headings![selection.viewOf(node)] : NaN;
    if (question) hasTwoRoutes[rank] = question.hasTwoRoutes[node];
  }

  const gains = blank<f64>(field.targetCount);
  const bestGains = blank<f64>(field.targetCount);
  const reasons = blank<u8>(field.targetCount);
  const marks = blank<u8>(question ? field.targetCount : 0);
  for (let target = 0; target < field.targetCount; target++) {
    const row = field.targetRow[target];
    gains[row] = gainOf(selection, target);
    reasons[row] = survey.reason[target];
    bestGains[row] = survey.reason[target] == COVERABLE ? 0 : bestGainOf(field, target);
    if (question) marks[row] = question.marks[target];
  }

  const answer = blank<usize>(Output.count);
  answer[Output.rows] = changetype<usize>(rows);
  answer[Output.roles] = changetype<usize>(roles);
  answer[Output.nextNodes] = changetype<usize>(nextRows);
  answer[Output.gains] = changetype<usize>(gains);
  answer[Output.reasons] = changetype<usize>(reasons);
  answer[Output.bestGains] = changetype<usize>(bestGains);
  answer[Output.marks] = changetype<usize>(marks);
  answer[Output.headings] = changetype<usize>(headings);
  answer[Output.hasTwoRoutes] = changetype<usize>(hasTwoRoutes);
  answer[Output.sinks] = changetype<usize>(listSinksInUse(selection));
  return answer;
}
