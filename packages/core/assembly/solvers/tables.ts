import { blank, filled, Floats, Ints, shorten } from "../base/arrays";
import { Edges } from "../base/graph";
import { Pause } from "../base/pauses";
import { Vector } from "../base/vector";
import { ASLEEP } from "../coverage/selection";
import { Field, FORCED, UNUSABLE } from "../field/field";
import { Table } from "../wire";
import { Answer } from "./answer";
import { State } from "./search/state";

/** The links that a route could use, as pairs of input rows. Stops soon after the number of links exceeds `limit`. */
function linksByRow(field: Field, limit: i32): Ints {
  const radio = field.radio;
  const links = new Edges(field.nodeCount);
  const isStar = field.hasLimits && field.limits!.mostHops == 1;
  for (let node = 0; radio && node < field.nodeCount && links.count <= limit; node++) {
    if (field.kind[node] == UNUSABLE) continue;
    for (let i = radio.neighbours(node) - 1; i >= 0; i--) {
      const other = radio.found[i];
      Pause.after(4);
      const sinkEnds = i32(field.isRoot(node)) + i32(field.isRoot(other));
      if (sinkEnds == 2 || (isStar && sinkEnds == 0)) continue;
      if (other < node && field.kind[other] != UNUSABLE) links.add(field.nodeRow[node], field.nodeRow[other]);
    }
  }
  return shorten<i32>(links.ends, 2 * links.count);
}

/**
 * Whether a target can be left out as implied. A target with a forced sensor is kept, because the reductions may have
 * forced that sensor on, and the wrapper does not know about such forcing.
 */
function isImplied(field: Field, state: State, target: i32): bool {
  const pairs = field.sensorsOf;
  if (state.board.isOpen[target] || state.board.base.left[target] <= 0) return false;
  for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++)
    if (state.field.kind[pairs.other[e]] == FORCED) return false;
  return true;
}

/**
 * Removes from a field the implied targets, and the sensors that are in no plan cheaper than the search's plan. Returns
 * the search's separators as input rows, each separator followed by -1.
 */
function applyProofs(field: Field, state: State): Ints {
  const rows = new Vector<i32>();
  for (let node = 0; node < field.nodeCount; node++) {
    const isRuledOut = state.isRuledOut[node] != 0 && state.plan.role[node] == ASLEEP;
    if (isRuledOut || state.field.kind[node] == UNUSABLE) field.kind[node] = UNUSABLE;
  }
  for (let target = 0; target < field.targetCount; target++)
    if (isImplied(field, state, target)) field.demand[target] = 0;
  for (let i = 0; i < state.separators.size; i++) {
    const node = state.separators.at(i);
    if (node < 0 || field.kind[node] != UNUSABLE) rows.push(node < 0 ? -1 : field.nodeRow[node]);
  }
  return rows.toArray();
}

/**
 * Builds the wrapper's `Tables`, from which `exact` makes its model. Pass a search's state only if the search was for
 * the whole field. This function modifies the field, which must not be used afterwards.
 */
export function tabulate(field: Field, backupDemands: Floats, state: State | null, linkLimit: i32): Answer {
  const separators = state ? applyProofs(field, state) : blank<i32>(0);
  const pairs = field.viewsOf;
  for (let target = 0; target < backupDemands.length; target++)
    if (field.demand[target] == 0) backupDemands[target] = 0;
  const ends = blank<i32>(field.targetCount);
  const rows = blank<i32>(pairs.count);
  const headings = filled<f64>(pairs.count, NaN);
  const shares = blank<f64>(pairs.count);
  for (let target = 0, count = 0; target < field.targetCount; target++) {
    for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++) {
      const node = field.nodeOf(pairs.other[e]);
      if (field.kind[node] == UNUSABLE) continue;
      rows[count] = field.nodeRow[node];
      if (field.hasViews) headings[count] = field.views!.headings![pairs.other[e]];
      shares[count++] = field.share(target, pairs.value[e]);
    }
    ends[target] = count;
    Pause.after(4 * pairs.degree(target));
  }

  const addresses = blank<usize>(Table.count);
  addresses[Table.targetRows] = changetype<usize>(field.targetRow);
  addresses[Table.demands] = changetype<usize>(field.demand);
  addresses[Table.backupDemands] = changetype<usize>(backupDemands);
  addresses[Table.pairEnds] = changetype<usize>(ends);
  addresses[Table.pairSensors] = changetype<usize>(rows);
  addresses[Table.pairHeadings] = changetype<usize>(headings);
  addresses[Table.pairShares] = changetype<usize>(shares);
  addresses[Table.linkEnds] = changetype<usize>(linksByRow(field, linkLimit));
  addresses[Table.separators] = changetype<usize>(separators);
  return addresses;
}
