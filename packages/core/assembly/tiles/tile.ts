import { blank, shorten } from "../base/arrays";
import { Edges } from "../base/graph";
import { Field } from "../field/field";
import { Pairs } from "../field/pairs";
import { Points } from "../field/points";
import { Radio } from "../field/radio";
import { Patch } from "../patch/patch";
import { Selection } from "../plan/selection";
import { Parcel, Part, Term } from "./parcel";

/** Writes a patch of a field as a tile. Give the radio only where routes count. */
export function packTile(field: Field, patch: Patch, radio: Radio | null): Parcel {
  const parcel = new Parcel();
  const kind = parcel.set<u8>(Part.kind, blank<u8>(patch.sensorCount));
  for (let i = 0; i < kind.length; i++) kind[i] = field.kind[patch.nodes.at(i)];
  parcel.set<u8>(Part.role, patch.role);
  parcel.set<f64>(Part.cost, patch.cost);
  parcel.set<f64>(Part.relayCost, patch.relayCost);
  parcel.set<f64>(Part.demand, patch.demand);
  parcel.set<i32>(Part.pairStarts, patch.targetsOf.start);
  parcel.set<i32>(Part.pairTargets, shorten<i32>(patch.targetsOf.other, patch.targetsOf.count));
  parcel.set<f64>(Part.pairShares, shorten<f64>(patch.targetsOf.value, patch.targetsOf.count));
  parcel.setTerm(Term.slack, field.slack);
  parcel.setTerm(Term.radioRange, !radio ? 0 : radio.table ? NaN : radio.range);
  if (radio && radio.table) {
    const links = radio.linksAmong(patch.nodes);
    parcel.set<i32>(Part.linkEnds, shorten<i32>(links.ends, 2 * links.count));
  } else if (radio) {
    const points = radio.pointsOf(patch.nodes);
    parcel.set<f64>(Part.x, points.x);
    parcel.set<f64>(Part.y, points.y);
    parcel.set<f64>(Part.z, points.z);
  }
  return parcel;
}

/** The tile as a field of its own, with its sensors' roles. */
export function unpackTile(parcel: Parcel): Selection {
  const field = new Field();
  const pairs = new Pairs(
    parcel.get<i32>(Part.pairStarts),
    parcel.get<i32>(Part.pairTargets),
    parcel.get<f64>(Part.pairShares),
  );
  field.slack = parcel.term(Term.slack);
  field.adoptNodes(parcel.get<u8>(Part.kind), parcel.get<f64>(Part.cost), parcel.get<f64>(Part.relayCost));
  field.adoptShares(parcel.get<f64>(Part.demand), pairs);
  const range = parcel.term(Term.radioRange);
  if (range > 0) {
    field.radio = Radio.fromPoints(
      new Points(parcel.get<f64>(Part.x), parcel.get<f64>(Part.y), parcel.get<f64>(Part.z)),
      range,
    );
  } else if (isNaN(range)) {
    const links = new Edges(0);
    links.ends = parcel.get<i32>(Part.linkEnds);
    links.count = links.ends.length >> 1;
    field.radio = Radio.fromTable(field.nodeCount, links);
  }
  return Selection.withRoles(field, parcel.get<u8>(Part.role));
}

/** Work on one tile, which knows nothing of the rest. It can pause at any step, and its budget may change meanwhile. */
export abstract class Job {
  budget: f64 = 0;
  spent: f64 = 0;

  /** Does about this much work. Returns true when there is no more to do. */
  abstract advance(work: f64): bool;

  abstract finish(): Parcel;
}
