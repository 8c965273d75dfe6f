import { copyInto, shorten } from "../base/arrays";
import { Selection } from "../coverage/selection";
import { Field } from "../field/field";
import { Groups } from "../field/groups";
import { Limits } from "../field/limits";
import { Pairs } from "../field/pairs";
import { Points } from "../field/points";
import { Radio } from "../field/radio";
import { Views } from "../field/views";
import { UNPACK_NODE_WORK, UNPACK_PAIR_WORK } from "../parameters";
import { Parcel, Part, Term } from "./parcel";
import { Subproblem } from "./subproblem";

/**
 * Packs a subproblem into a parcel. Pass the outer field's radio if the job must consider routes, and null if not.
 * The caller adds any limits on routes, and the next hops, as they depend on the kind of job.
 */
export function packTile(part: Subproblem, radio: Radio | null): Parcel {
  const field = part.field;
  const pairs = field.seenBy;
  const parcel = new Parcel();
  parcel.set<u8>(Part.kind, field.kind);
  parcel.set<u16>(Part.role, part.role);
  parcel.set<f64>(Part.cost, field.costs);
  parcel.set<f64>(Part.relayCost, field.relayCosts);
  parcel.set<f64>(Part.demand, field.demand);
  parcel.set<i32>(Part.pairStarts, pairs.start);
  parcel.set<i32>(Part.pairTargets, shorten<i32>(pairs.other, pairs.count));
  parcel.set<f64>(Part.pairShares, shorten<f64>(pairs.value, pairs.count));
  parcel.setTerm(Term.slack, field.slack);
  // The range is 0 for no routes, and NaN where the links are listed.
  parcel.setTerm(Term.radioRange, !radio ? 0 : radio.table ? NaN : radio.range);
  if (radio && radio.table) {
    parcel.setEdges(Part.linkEnds, radio.linksAmong(part.nodes));
  } else if (radio) {
    const points = radio.pointsOf(part.nodes);
    parcel.set<f64>(Part.x, points.x);
    parcel.set<f64>(Part.y, points.y);
    parcel.set<f64>(Part.z, points.z);
  }
  if (QUESTIONS) packQuestion(field, parcel);
  return parcel;
}

/** Packs the data of the problem's optional variants: aiming, surviving a failure, a budget's weights, and groups. */
function packQuestion(field: Field, parcel: Parcel): void {
  const groups = field.groups;
  if (field.views) parcel.set<i32>(Part.firstViews, field.views!.first);
  if (field.reserve) parcel.set<f64>(Part.reserve, field.reserve!);
  if (field.weights) parcel.set<f64>(Part.weights, field.weights!);
  if (groups) parcel.set<i32>(Part.groups, groups.toList());
  parcel.setTerm(Term.survives, f64(field.survives));
}

export function packLimits(limits: Limits, parcel: Parcel): void {
  parcel.set<u8>(Part.isLeaf, limits.isLeaf);
  parcel.set<i32>(Part.rootDepth, limits.rootDepth);
  parcel.set<i32>(Part.sinkOf, limits.sinkOf);
  parcel.set<i32>(Part.capacity, limits.capacity);
  parcel.setTerm(Term.mostHops, limits.mostHops);
  parcel.setTerm(Term.minSinks, limits.minSinks);
  parcel.setTerm(Term.isCapped, f64(limits.isCapped));
  parcel.setTerm(Term.hasPrices, f64(limits.hasPrices));
}

function unpackLimits(parcel: Parcel): Limits {
  const limits = new Limits(0);
  limits.isLeaf = parcel.get<u8>(Part.isLeaf);
  limits.rootDepth = parcel.get<i32>(Part.rootDepth);
  limits.sinkOf = parcel.get<i32>(Part.sinkOf);
  limits.capacity = parcel.get<i32>(Part.capacity);
  limits.mostHops = i32(parcel.term(Term.mostHops));
  limits.minSinks = i32(parcel.term(Term.minSinks));
  limits.isCapped = parcel.term(Term.isCapped) != 0;
  limits.hasPrices = parcel.term(Term.hasPrices) != 0;
  return limits;
}

function unpackQuestion(field: Field, parcel: Parcel): void {
  if (parcel.has(Part.isLeaf)) field.limits = unpackLimits(parcel);
  if (parcel.has(Part.firstViews)) field.views = new Views(parcel.get<i32>(Part.firstViews));
  if (parcel.term(Term.survives)) field.reserve = parcel.get<f64>(Part.reserve);
  if (parcel.has(Part.weights)) field.weights = parcel.get<f64>(Part.weights);
  field.groups = Groups.fromList(parcel.get<i32>(Part.groups), field.nodeCount);
}

/** Rebuilds a tile's field from a parcel, and returns a selection on that field with the packed roles. */
export function unpackTile(parcel: Parcel): Selection {
  const field = new Field();
  field.setNodes(parcel.get<u8>(Part.kind), parcel.get<f64>(Part.cost), parcel.get<f64>(Part.relayCost));
  field.slack = parcel.term(Term.slack);
  field.demand = parcel.get<f64>(Part.demand);
  field.seenBy = new Pairs(
    parcel.get<i32>(Part.pairStarts),
    parcel.get<i32>(Part.pairTargets),
    parcel.get<f64>(Part.pairShares),
  );
  if (QUESTIONS) unpackQuestion(field, parcel);
  field.indexPairs();
  const range = parcel.term(Term.radioRange);
  const points = new Points(parcel.get<f64>(Part.x), parcel.get<f64>(Part.y), parcel.get<f64>(Part.z));
  if (range > 0) field.radio = Radio.fromPoints(points, range);
  else if (isNaN(range)) field.radio = Radio.fromTable(field.nodeCount, parcel.getEdges(Part.linkEnds));
  const plan = Selection.withRoles(field, parcel.get<u16>(Part.role));
  if (field.hasTree) copyInto<i32>(plan.nextHop, parcel.get<i32>(Part.nextHop));
  return plan;
}

export function unpackingWorkOf(field: Field): f64 {
  return UNPACK_NODE_WORK * field.nodeCount + UNPACK_PAIR_WORK * field.seenBy.count;
}

/**
 * The work on one tile, independent of all other tiles. A job can pause after any step, and its `allowance` of work may
 * be changed while it is paused.
 */
export abstract class Job {
  allowance: f64 = 0;
  spent: f64 = 0;

  /** Does about this much work. Returns true when there is no more to do. */
  abstract advance(work: f64): bool;

  abstract finish(): Parcel;

  /** Counts the work of unpacking the tile and indexing its pairs. */
  protected countUnpacking(field: Field): void {
    this.spent = unpackingWorkOf(field);
  }
}
