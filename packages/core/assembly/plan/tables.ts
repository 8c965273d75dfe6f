import { blank, Bytes } from "../base/arrays";
import { Edges } from "../base/graph";
import { List } from "../base/lists";
import { Vector } from "../base/vector";
import { Field, UNUSABLE } from "../field/field";
import { Table } from "../wire";
import { ASLEEP, Selection } from "./selection";

/** The links among usable nodes, by row. Stops soon after the limit. */
function listLinks(field: Field, limit: i32): Edges {
  const radio = field.radio;
  const links = new Edges(field.nodeCount);
  for (let node = 0; radio && node < field.nodeCount && links.count <= limit; node++) {
    if (field.kind[node] == UNUSABLE) continue;
    for (let i = radio.neighbours(node) - 1; i >= 0; i--) {
      const other = radio.found[i];
      if (other < node && field.kind[other] != UNUSABLE) links.add(field.nodeRow[node], field.nodeRow[other]);
    }
  }
  return links;
}

/** The wrapper's `Tables`, without the sensors that are in no cheaper plan. The field is spoilt for other use. */
export function tabulate(plan: Selection, isRuledOut: Bytes, separators: List, linkLimit: i32): StaticArray<usize> {
  const field = plan.field;
  for (let node = 0; node < field.nodeCount; node++)
    if (isRuledOut[node] && plan.role[node] == ASLEEP) field.kind[node] = UNUSABLE;
  const separatorRows = new Vector<i32>();
  for (let i = 0; i < separators.size; i++) {
    const node = separators.at(i);
    if (node < 0 || field.kind[node] != UNUSABLE) separatorRows.push(node < 0 ? -1 : field.nodeRow[node]);
  }
  const pairs = field.sensorsOf;
  const ends = blank<i32>(field.targetCount);
  const rows = blank<i32>(pairs.count);
  const shares = blank<f64>(pairs.count);
  for (let target = 0, count = 0; target < field.targetCount; target++) {
    for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++) {
      if (field.kind[pairs.other[e]] == UNUSABLE) continue;
      rows[count] = field.nodeRow[pairs.other[e]];
      shares[count++] = field.share(target, pairs.value[e]);
    }
    ends[target] = count;
  }
  const links = listLinks(field, linkLimit);
  const linkEnds = blank<i32>(2 * links.count);
  for (let i = 0; i < linkEnds.length; i++) linkEnds[i] = links.ends[i];

  const addresses = blank<usize>(Table.count);
  addresses[Table.targetRows] = changetype<usize>(field.targetRow);
  addresses[Table.demands] = changetype<usize>(field.demand);
  addresses[Table.pairEnds] = changetype<usize>(ends);
  addresses[Table.pairSensors] = changetype<usize>(rows);
  addresses[Table.pairShares] = changetype<usize>(shares);
  addresses[Table.linkEnds] = changetype<usize>(linkEnds);
  addresses[Table.separators] = changetype<usize>(separatorRows.toArray());
  return addresses;
}
