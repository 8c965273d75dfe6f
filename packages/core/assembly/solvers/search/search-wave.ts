import { blank, Bytes, Ints, zeros } from "../../base/arrays";
import { List } from "../../base/lists";
import { FORCED, FREE, SINK, UNUSABLE } from "../../field/field";
import { PLACELESS_WINDOW, RELAY_WINDOW, ROUTE_REACH } from "../../parameters";
import { ASLEEP, Selection } from "../../plan/selection";
import { findNextHops } from "../../plan/subnet";
import { Parcel, Part, Term } from "../../tiles/parcel";
import { packTile } from "../../tiles/tile";
import { State } from "./state";
import { Wave } from "./wave";

/**
 * Improves the bare cover where it is unproved, or the plan where it pays more than that cover. Tiles change side by
 * side: only a target's owner may use up its surplus, and both ends of a hop that crosses a seam are held awake.
 * Two tiles can still cut one long cycle twice, which `offer` mends.
 */
@final
export class SearchWave extends Wave {
  private readonly next: Selection;
  private readonly isDue: Bytes;
  private readonly isHeld: Bytes;
  private readonly nextHop: Ints;
  private readonly numberOf: Ints;
  private readonly isRouted: bool;
  private mostSaving: f64 = Infinity;
  private mayLeave: f64 = 0;

  constructor(
    state: State,
    private readonly from: Selection,
  ) {
    super(state);
    const count = state.field.nodeCount;
    this.next = new Selection(state.field);
    this.isDue = zeros<u8>(count);
    this.isHeld = zeros<u8>(count);
    this.nextHop = blank<i32>(count);
    this.numberOf = blank<i32>(count);
    this.isRouted = from == state.plan && state.field.radio != null;
    this.next.copyFrom(from);
    if (this.isRouted) this.holdSeams();
    this.findDue();
    this.mayLeave = state.mayLeave;
    if (from == state.plan) this.mostSaving = state.freeCostOf(from) - state.freeBound;
  }

  private holdSeams(): void {
    const tileOf = this.state.tiling.tileOf;
    findNextHops(this.from, this.nextHop, false);
    for (let node = 0; node < tileOf.length; node++) {
      const hop = this.from.role[node] == ASLEEP ? -1 : this.nextHop[node];
      if (hop >= 0 && tileOf[hop] != tileOf[node]) this.isHeld[node] = this.isHeld[hop] = 1;
    }
  }

  private findDue(): void {
    const state = this.state;
    const clusters = state.clusters;
    const isPlan = this.from == state.plan;
    const isOpen = blank<u8>(clusters.count);
    for (let cluster = 0; cluster < clusters.count; cluster++) {
      const excess = clusters.costIn(this.from, cluster) - clusters.costIn(state.cover, cluster);
      isOpen[cluster] = u8(isPlan ? excess > state.field.slack : state.isUnproved(cluster));
    }
    const awake = zeros<f64>(this.weights.length);
    for (let node = 0; node < this.isDue.length; node++) {
      if (this.from.role[node] == ASLEEP || state.field.kind[node] != FREE || this.isHeld[node]) continue;
      const cluster = clusters.clusterOf[node];
      const tile = state.tiling.tileOf[node];
      awake[tile]++;
      if (cluster >= 0 && !isOpen[cluster]) continue;
      if (isPlan && state.relayShare < 0.01 && this.from.role[node] <= state.cover.role[node]) continue;
      this.isDue[node] = 1;
      this.weights[tile] += isPlan ? ROUTE_REACH : 1;
    }
    for (let tile = 0; tile < awake.length; tile++) this.weights[tile] = min(this.weights[tile], awake[tile]);
  }

  private nodesOf(tile: i32): List {
    const state = this.state;
    const nodes = state.tiling.list(tile, 0);
    const isPlan = this.from == state.plan;
    let kept = 0;
    for (let i = 0; i < nodes.size; i++) {
      const node = nodes.at(i);
      const isIdle = isPlan
        ? state.field.kind[node] == UNUSABLE || state.isRuledOut[node] != 0
        : state.clusters.clusterOf[node] < 0 ||
          state.reductions.isDominated[node] != 0 ||
          state.isUnpromising[node] != 0;
      if (!isIdle || this.from.role[node] != ASLEEP) nodes.items[kept++] = node;
    }
    nodes.size = kept;
    return nodes;
  }

  protected cut(tile: i32): Parcel {
    const state = this.state;
    const nodes = this.nodesOf(tile);
    state.cutter.tile = tile;
    state.cutter.servesOthers = true;
    state.cutter.isHeld = this.isHeld;
    const parcel = packTile(
      state.field,
      state.cutter.cutBySensors(this.from, nodes),
      this.isRouted ? state.field.radio : null,
    );
    parcel.set<u8>(Part.isDue, nodes.gather<u8>(this.isDue));
    parcel.setTerm(Term.mostSaving, this.mostSaving);
    const forRelays = this.isRouted ? 1 + RELAY_WINDOW * state.relayShare : 1;
    parcel.setTerm(Term.windowScale, state.field.points ? forRelays : PLACELESS_WINDOW);
    if (this.isRouted) this.packRoutes(parcel, nodes, tile);
    const earlierRole = state.earlierRole;
    if (!earlierRole || this.from != state.plan) return parcel;
    parcel.set<u8>(Part.earlierRole, nodes.gather<u8>(earlierRole));
    parcel.setTerm(Term.mayLeave, floor((this.mayLeave * this.weights[tile]) / this.weight));
    return parcel;
  }

  /** A route that leaves the tile hops to where it comes back, and is a sink of the tile if it never does. */
  private packRoutes(parcel: Parcel, nodes: List, tile: i32): void {
    const tileOf = this.state.tiling.tileOf;
    const kind = parcel.get<u8>(Part.kind);
    const nextHop = parcel.set<i32>(Part.nextHop, blank<i32>(nodes.size));
    for (let i = 0; i < nodes.size; i++) this.numberOf[nodes.at(i)] = i;
    for (let i = 0; i < nodes.size; i++) {
      if (this.from.role[nodes.at(i)] == ASLEEP) continue;
      let hop = this.nextHop[nodes.at(i)];
      while (hop >= 0 && tileOf[hop] != tile) hop = this.nextHop[hop];
      nextHop[i] = hop < 0 ? -1 : this.numberOf[hop];
      if (this.isHeld[nodes.at(i)]) kind[i] = hop < 0 ? SINK : FORCED;
    }
  }

  take(tile: i32, result: Parcel): void {
    const nodes = this.nodesOf(tile);
    const role = result.get<u8>(Part.role);
    for (let i = 0; i < nodes.size; i++) {
      const node = nodes.at(i);
      if (role[i] != this.next.role[node] && this.state.field.kind[node] == FREE && !this.isHeld[node])
        this.next.assign(node, role[i]);
    }
  }

  end(): void {
    const state = this.state;
    if (this.from == state.plan) {
      state.offer(this.next);
    } else {
      state.adoptCover(this.next);
      state.offerCover();
    }
  }
}
