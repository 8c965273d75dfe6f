import { blank, Bytes, filled, Floats, Ints, zeros } from "../../base/arrays";
import { List, Marks } from "../../base/lists";
import { FREE, UNUSABLE } from "../../field/field";
import { WHOLE_CLUSTER } from "../../parameters";
import { Patch } from "../../patch/patch";
import { ASLEEP, Selection } from "../../plan/selection";
import { Parcel, Part, Term } from "../../tiles/parcel";
import { packTile } from "../../tiles/tile";
import { State } from "./state";
import { Wave } from "./wave";

/**
 * Raises the bound of the unproved clusters' covers, or the *joint* bound of covers and routes. A tile has its own
 * targets with all their sensors. A sensor that several tiles need is split among them by its targets, so their sum is a bound.
 */
@final
export class BoundWave extends Wave {
  private readonly from: Selection;
  private readonly next: Selection;
  private readonly isWanted: Bytes;
  /** What the tiles proved of each cluster, or jointly in the first, and whether that is a sum. */
  private readonly proved: Floats;
  private readonly isSum: Bytes;
  private readonly isPromising: Bytes;
  private readonly isListed: Marks;
  /** Each tile's targets form a list through `nextTarget`. */
  private readonly firstTarget: Ints;
  private readonly nextTarget: Ints;

  constructor(
    state: State,
    private readonly isJoint: bool,
  ) {
    super(state);
    const field = state.field;
    const clusters = state.clusters;
    const from = isJoint ? state.plan : state.cover;
    this.from = from;
    this.next = new Selection(field);
    this.isWanted = blank<u8>(clusters.count);
    this.proved = zeros<f64>(clusters.count + 1);
    this.isSum = zeros<u8>(clusters.count + 1);
    this.isPromising = zeros<u8>(field.nodeCount);
    this.isListed = new Marks(field.nodeCount);
    this.firstTarget = filled<i32>(state.tiling.count, -1);
    this.nextTarget = blank<i32>(field.targetCount);
    this.next.copyFrom(from);
    for (let cluster = 0; cluster < clusters.count; cluster++) this.isWanted[cluster] = u8(state.isUnproved(cluster));
    for (let node = 0; node < field.nodeCount; node++)
      if (from.role[node] != ASLEEP && this.isIncluded(node)) this.weights[state.tiling.tileOf[node]]++;
    for (let target = field.targetCount - 1; target >= 0; target--) {
      if (state.owner[target] < 0) continue;
      this.nextTarget[target] = this.firstTarget[state.owner[target]];
      this.firstTarget[state.owner[target]] = target;
    }
  }

  @inline private isIncluded(node: i32): bool {
    if (this.isJoint) return this.state.field.kind[node] != UNUSABLE;
    const cluster = this.state.clusters.clusterOf[node];
    return cluster >= 0 && this.isWanted[cluster] != 0 && !this.state.reductions.isDominated[node];
  }

  private nodesOf(tile: i32): List {
    const state = this.state;
    const pairs = state.field.sensorsOf;
    const nodes = state.tiling.list(tile, state.field.nodeCount);
    const own = nodes.size;
    this.isListed.clear();
    nodes.size = 0;
    for (let i = 0; i < own; i++) this.enrol(nodes, nodes.at(i));
    for (let target = this.firstTarget[tile]; target >= 0 && state.tiling.count > 1; target = this.nextTarget[target]) {
      for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++)
        if (state.field.kind[pairs.other[e]] == FREE) this.enrol(nodes, pairs.other[e]);
    }
    return nodes;
  }

  @inline private enrol(nodes: List, node: i32): void {
    if (this.isListed.has(node) || !this.isIncluded(node)) return;
    this.isListed.add(node);
    nodes.push(node);
  }

  protected cut(tile: i32): Parcel {
    const state = this.state;
    const nodes = this.nodesOf(tile);
    state.cutter.tile = tile;
    state.cutter.servesOthers = false;
    state.cutter.isHeld = null;
    const patch = state.cutter.cutBySensors(state.base, nodes);
    patch.role = nodes.gather<u8>(this.from.role);
    const parcel = packTile(state.field, patch, this.isJoint ? state.field.radio : null);
    parcel.setTerm(Term.isBound, 1);
    parcel.setTerm(Term.slack, state.field.slack / (this.isJoint ? 2 * state.tiling.count : 2 * state.clusters.count));
    parcel.set<u8>(Part.isShared, this.splitCosts(patch));
    if (this.isJoint) {
      parcel.set<u8>(Part.hearsOutside, this.findRim(nodes));
      parcel.set<f64>(Part.fewest, this.fewestOf(nodes));
    }
    return parcel;
  }

  private splitCosts(patch: Patch): Bytes {
    const state = this.state;
    const pairs = state.field.targetsOf;
    const isShared = zeros<u8>(patch.sensorCount);
    for (let i = 0; i < patch.sensorCount && state.tiling.count > 1; i++) {
      const node = patch.nodes.at(i);
      let open = 0;
      for (let e = pairs.start[node]; e < pairs.start[node + 1]; e++) open += state.reductions.isOpen[pairs.other[e]];
      isShared[i] = u8(this.isJoint || patch.targetsOf.degree(i) < open);
      if (patch.targetsOf.degree(i) == open) continue;
      patch.cost[i] *= f64(patch.targetsOf.degree(i)) / open;
      patch.relayCost[i] *= f64(patch.targetsOf.degree(i)) / open;
    }
    return isShared;
  }

  /** Needs `isListed` as `nodesOf` left it. */
  private findRim(nodes: List): Bytes {
    const field = this.state.field;
    const radio = field.radio!;
    const hearsOutside = zeros<u8>(nodes.size);
    for (let i = 0; i < nodes.size && this.state.tiling.count > 1; i++) {
      for (let k = radio.neighbours(nodes.at(i)) - 1; k >= 0; k--)
        if (!this.isListed.has(radio.found[k]) && field.kind[radio.found[k]] != UNUSABLE) hearsOutside[i] = 1;
    }
    return hearsOutside;
  }

  /** For the nodes of each cluster that no seam cuts: how many of them sense at least. */
  private fewestOf(nodes: List): Floats {
    const state = this.state;
    const clusters = state.clusters;
    const dearest = zeros<f64>(clusters.count);
    const fewest = zeros<f64>(nodes.size);
    for (let i = 0; i < nodes.size; i++) {
      const cluster = clusters.clusterOf[nodes.at(i)];
      if (cluster >= 0) dearest[cluster] = max(dearest[cluster], state.field.cost(nodes.at(i)));
    }
    for (let i = 0; i < nodes.size; i++) {
      const cluster = clusters.clusterOf[nodes.at(i)];
      if (cluster >= 0 && clusters.size(cluster) <= WHOLE_CLUSTER && dearest[cluster] > 0)
        fewest[i] = ceil(state.clusterBound[cluster] / dearest[cluster] - 1e-6);
    }
    return fewest;
  }

  take(tile: i32, result: Parcel): void {
    const state = this.state;
    const nodes = this.nodesOf(tile);
    const role = result.get<u8>(Part.role);
    const proved = result.get<f64>(Part.proved);
    for (let i = 0; i < nodes.size; i++) {
      const node = nodes.at(i);
      const cluster = this.isJoint ? 0 : state.clusters.clusterOf[node];
      this.proved[cluster] += proved[i];
      this.isSum[cluster] |= u8(
        state.tiling.count > 1 && (this.isJoint || state.clusters.size(cluster) > WHOLE_CLUSTER),
      );
      if (state.field.kind[node] != FREE) continue;
      if (role[i] != this.from.role[node]) this.next.assign(node, role[i]);
      if (this.isJoint || !(state.field.radio || state.earlierRole))
        state.isRuledOut[node] |= result.get<u8>(Part.isRuledOut)[i];
      if (this.isJoint) continue;
      this.isPromising[node] |= 1 - result.get<u8>(Part.isUnpromising)[i];
      state.isUnpromising[node] = 1 - this.isPromising[node];
    }
    if (this.isJoint) state.keepSeparators(result.get<i32>(Part.separators), nodes);
  }

  end(): void {
    const state = this.state;
    if (this.isJoint) {
      state.jointBound = max(state.jointBound, state.roundUp(this.proved[0], this.isSum[0] != 0));
      if (!state.earlierRole) state.offer(this.next);
      return;
    }
    for (let cluster = 0; cluster < state.clusters.count; cluster++)
      state.clusterBound[cluster] = max(
        state.clusterBound[cluster],
        state.roundUp(this.proved[cluster], this.isSum[cluster] != 0),
      );
    // Asked first, or what the new cover saves would pass for the cost of routes.
    const mayPay = !state.areRoutesDear;
    state.adoptCover(this.next);
    if (mayPay) state.offerCover();
  }
}
