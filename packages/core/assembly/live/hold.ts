import { invert } from "../base/arrays";
import { Roles, SENSE } from "../coverage/selection";
import { Field, FORCED, SINK, UNUSABLE } from "../field/field";
import { NO_ROOT } from "../field/limits";
import { Notes } from "./notes";
import { Note, Standing } from "./wire";

/** Removes the held sensors' pairs. What those sensors contribute is subtracted from the targets' demands. */
function foldHeldPairs(field: Field, notes: Notes, role: Roles): void {
  const pairs = field.seenBy;
  let kept = 0;
  for (let view = 0, e = 0; view < pairs.ownerCount; view++) {
    const node = field.nodeOf(view);
    const isFree = notes.get(node, Note.standing) == Standing.free;
    for (const end = pairs.start[view + 1]; e < end; e++) {
      const target = pairs.other[e];
      if (isFree) {
        pairs.other[kept] = target;
        pairs.value[kept++] = pairs.value[e];
      } else if (role[node] >= SENSE) {
        field.demand[target] = max(0, field.demand[target] - pairs.value[e]);
      }
    }
    pairs.start[view + 1] = kept;
  }
  field.indexPairs();
}

function canForward(field: Field, notes: Notes, anchor: i32): bool {
  if (!field.hasLimits) return field.radio != null;
  return !field.isLeaf(anchor) && notes.get(anchor, Note.depth) < field.limits!.mostHops;
}

function setRoots(field: Field, notes: Notes): void {
  const limits = field.limits!;
  const nodeOf = invert(field.nodeRow);
  for (let node = 0; node < field.nodeCount; node++) {
    if (field.kind[node] == UNUSABLE) limits.rootDepth[node] = NO_ROOT;
    else if (notes.get(node, Note.standing) == Standing.anchor) limits.rootDepth[node] = notes.get(node, Note.depth);
    if (!limits.isCapped || !limits.isRoot(node)) continue;
    limits.sinkOf[node] = nodeOf[notes.get(node, Note.sink)];
    limits.capacity[limits.sinkOf[node]] = notes.get(node, Note.room);
  }
}

/**
 * Turns the field of a window into a problem of its own, in the form of a tile: anchors become sinks, and dependents
 * become forced sensors that see nothing. A held sensor must have a fixed heading.
 */
export function holdSurroundings(field: Field, notes: Notes, role: Roles): void {
  foldHeldPairs(field, notes, role);
  for (let node = 0; node < field.nodeCount; node++) {
    const standing = notes.get(node, Note.standing);
    if (standing == Standing.dependent) field.kind[node] = FORCED;
    else if (standing == Standing.anchor) field.kind[node] = canForward(field, notes, node) ? SINK : UNUSABLE;
    else if (standing == Standing.absent) field.kind[node] = UNUSABLE;
  }
  field.setNodes(field.kind, field.costs, field.relayCosts);
  if (field.hasLimits) setRoots(field, notes);
}
