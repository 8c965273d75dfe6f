import { filled, Ints, zeros } from "../base/arrays";
import { Field, UNUSABLE } from "../field/field";
import { Limits } from "../field/limits";
import { Reach } from "../field/reach";
import { Request } from "../field/request";
import { Input, Setting } from "../wire";
import { Notes } from "./notes";
import { Note, Standing } from "./wire";

/** The earlier plan's next hops. A hop becomes -1 if it is not a link, or if it leads to a sensor that never forwards. */
export function linkedHops(request: Request, field: Field): Ints {
  const byRow = request.column(Input.startNext);
  const radio = field.radio;
  const hops = filled<i32>(field.nodeCount, -1);
  for (let node = 0; radio && node < field.nodeCount; node++) {
    const row = i32(byRow[field.nodeRow[node]]);
    for (let i = row < 0 ? -1 : radio.neighbours(node) - 1; i >= 0; i--)
      if (field.nodeRow[radio.found[i]] == row && !field.isLeaf(radio.found[i])) hops[node] = radio.found[i];
  }
  return hops;
}

export function noteLinks(request: Request, field: Field, notes: Notes): void {
  const hops = linkedHops(request, field);
  for (let node = 0; node < field.nodeCount; node++) notes.set(node, Note.keepsLink, f64(hops[node] >= 0));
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
