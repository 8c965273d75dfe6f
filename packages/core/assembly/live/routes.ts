import { Ints, zeros } from "../base/arrays";
import { Field, UNUSABLE } from "../field/field";
import { Limits } from "../field/limits";
import { Reach } from "../field/reach";
import { Request } from "../field/request";
import { earlierHopsIn } from "../solvers/earlier-plan";
import { Input, Setting } from "../wire";
import { Notes } from "./notes";
import { Note, Standing } from "./wire";

/** The earlier plan's next hops. A hop becomes -1 if it is not a link, or if it leads to a sensor that never forwards. */
export function linkedHops(request: Request, field: Field): Ints {
  const hops = earlierHopsIn(request, field);
  for (let node = 0; node < field.nodeCount; node++) if (hops[node] >= 0 && field.isLeaf(hops[node])) hops[node] = -1;
  return hops;
}

/** How many of the sinks that the earlier plan uses are linked to a node. */
function countSinksInUse(request: Request, field: Field, node: i32): i32 {
  const radio = field.radio!;
  const roles = request.column(Input.startRole);
  let count = 0;
  for (let i = radio.neighbours(node) - 1; i >= 0; i--)
    count += i32(field.isRoot(radio.found[i]) && roles[field.nodeRow[radio.found[i]]] != 0);
  return count;
}

export function noteLinks(request: Request, field: Field, notes: Notes): void {
  const hops = linkedHops(request, field);
  const minSinks = request.count(Setting.minSinks);
  for (let node = 0; node < field.nodeCount; node++) {
    const isLinked = hops[node] >= 0 && (minSinks <= 1 || countSinksInUse(request, field, node) >= minSinks);
    notes.set(node, Note.isLinked, f64(isLinked));
  }
}

/**
 * Notes the sensors that have no route even if all sensors are awake and every border node is one hop from a sink. That
 * proves that they have no route in the whole field. Kinds and leaves are read from the request, since a repair changes
 * the field's own.
 */
export function noteStranded(request: Request, field: Field, notes: Notes): void {
  if (!field.radio) return;
  const limits = new Limits(field.nodeCount);
  const kind = zeros<u8>(field.nodeCount);
  const forces = request.column(Input.force);
  const leaves = request.column(Input.isLeaf);
  if (field.hasLimits) limits.mostHops = field.limits!.mostHops;
  const reach = new Reach(limits, field.radio!, kind);
  for (let node = 0; node < field.nodeCount; node++) {
    const row = field.nodeRow[node];
    const isSink = row >= request.count(Setting.sensorCount);
    limits.isLeaf[node] = u8(leaves.length > 0 && leaves[row] != 0);
    if (isSink ? notes.get(node, Note.standing) == Standing.absent : forces[min(row, forces.length - 1)] < 0) {
      kind[node] = UNUSABLE;
    } else if (isSink || notes.get(node, Note.isBorder)) {
      limits.rootDepth[node] = i32(!isSink);
      reach.addRoot(node);
    }
  }
  reach.spread();
  for (let node = 0; node < field.nodeCount; node++)
    notes.set(node, Note.isStranded, f64(kind[node] != UNUSABLE && !reach.reaches(node)));
}
