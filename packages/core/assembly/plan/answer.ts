import { blank, Floats } from "../base/arrays";
import { ranksOf } from "../base/sorting";
import { FREE, UNUSABLE } from "../field/field";
import { COVERABLE, Survey } from "../field/survey";
import { Output } from "../wire";
import { RELAY, Selection, SENSE } from "./selection";
import { findNextHops } from "./subnet";

/** The addresses of the result's arrays. */
export type Answer = StaticArray<usize>;

function gainOf(selection: Selection, target: i32, fromAllUsable: bool): f64 {
  const pairs = selection.field.sensorsOf;
  let gain: f64 = 0;
  for (let e = pairs.start[target], end = pairs.start[target + 1]; e < end; e++) {
    const node = pairs.other[e];
    const counts = fromAllUsable ? selection.field.kind[node] != UNUSABLE : selection.role[node] == SENSE;
    gain += f64(counts) * pairs.value[e];
  }
  return gain;
}

/** A selection in input order: awake rows, their roles, their next rows, and the targets' gains, reasons and best gains. */
export function describe(selection: Selection, survey: Survey, lowestRow: bool): Answer {
  const field = selection.field;
  const nextHop = blank<i32>(field.nodeCount);
  if (field.radio) findNextHops(selection, nextHop, lowestRow);

  const awake = selection.listAwake();
  const awakeRows = awake.gather<i32>(field.nodeRow);
  const ranks = ranksOf(awakeRows, field.nodeCount);
  const count = awake.size - field.sinks.size;
  const rows = blank<i32>(count);
  const roles = blank<u8>(count);
  const nextRows = blank<i32>(count);
  for (let i = 0; i < awake.size; i++) {
    const node = awake.at(i);
    const rank = ranks[i];
    // The sinks' rows come last.
    if (rank >= count) continue;
    const seesNothing = field.targetsOf.degree(node) == 0 && field.kind[node] == FREE;
    rows[rank] = awakeRows[i];
    roles[rank] = seesNothing ? RELAY : selection.role[node];
    nextRows[rank] = field.radio ? field.nodeRow[nextHop[node]] : -1;
  }

  const gains: Floats = blank<f64>(field.targetCount);
  const bestGains: Floats = blank<f64>(field.targetCount);
  const reasons = blank<u8>(field.targetCount);
  for (let target = 0; target < field.targetCount; target++) {
    const row = field.targetRow[target];
    gains[row] = gainOf(selection, target, false);
    reasons[row] = survey.reason[target];
    bestGains[row] = survey.reason[target] == COVERABLE ? 0 : gainOf(selection, target, true);
  }

  const answer = blank<usize>(Output.count);
  answer[Output.rows] = changetype<usize>(rows);
  answer[Output.roles] = changetype<usize>(roles);
  answer[Output.nextNodes] = changetype<usize>(nextRows);
  answer[Output.gains] = changetype<usize>(gains);
  answer[Output.reasons] = changetype<usize>(reasons);
  answer[Output.bestGains] = changetype<usize>(bestGains);
  answer[Output.marks] = changetype<usize>(blank<u8>(0));
  return answer;
}
