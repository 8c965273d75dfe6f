import { blank, copyInto, copyOf, filled, Floats, Ints, zeros } from "../base/arrays";
import { List } from "../base/lists";
import { Field, FORCED, FREE } from "../field/field";

export type Role = u16;
export type Roles = StaticArray<u16>;

export const ASLEEP: Role = 0;
export const RELAY: Role = 1;
/** A directional sensor's role is `SENSE` plus the index of its view. If forced, it is a relay until it has a view. */
export const SENSE: Role = 2;

/**
 * The single representation of a plan: a role for every node, and the totals that follow from the roles. Sinks count as
 * relays that cost nothing. These invariants hold after every `assign`, and `audit` checks them:
 *
 *     cost    = the sum of the awake sensors' costs in their roles
 *     left[t] = demand[t] - the shares of t's sensing sensors  (+ the strongest share, if t must survive a failure)
 *     missed  = the weight of the targets with left[t] > 0
 *     room[g] = most[g] - the awake members of group g, and `overfull` counts the groups with room[g] < 0
 */
@final
export class Selection {
  readonly role: Roles;
  readonly left: Floats;
  cost: f64 = 0;
  /** Maintained only in the `QUESTIONS` build. The plain build never keeps a plan that misses a target. */
  missed: f64 = 0;
  overfull: i32 = 0;
  readonly strongest: Floats;
  readonly room: Ints;
  /**
   * Used only if routes have limits. In a valid plan this is the routing tree. Otherwise it is only a hint, but each
   * entry is always a neighbour or -1.
   */
  readonly nextHop: Ints;

  /** Starts with only the sinks and the forced sensors. */
  constructor(readonly field: Field) {
    this.role = zeros<u16>(field.nodeCount);
    this.left = copyOf<f64>(field.demand);
    this.strongest = field.survives ? copyOf<f64>(field.reserve!) : blank<f64>(0);
    this.room = field.hasGroups ? copyOf<i32>(field.groups!.most) : blank<i32>(0);
    this.nextHop = filled<i32>(field.hasLimits ? field.nodeCount : 0, -1);
    if (QUESTIONS) this.countMissed();
    for (let i = 0; i < field.sinks.size; i++) this.role[field.sinks.at(i)] = RELAY;
    for (let i = 0; i < field.forced.size; i++)
      this.assign(field.forced.at(i), field.isAimed(field.forced.at(i)) ? RELAY : SENSE);
  }

  /** Builds a selection from roles. Ignores the roles of nodes about which a plan has no choice. */
  static withRoles(field: Field, role: Roles): Selection {
    const selection = new Selection(field);
    for (let node = 0; node < field.nodeCount; node++)
      if (role[node] && field.hasChoice(node)) selection.assign(node, role[node]);
    return selection;
  }

  /** Returns the same roles and routes as a selection on `field`, which must be a `fork` of this selection's field. */
  movedTo(field: Field): Selection {
    const selection = Selection.withRoles(field, this.role);
    copyInto<i32>(selection.nextHop, this.nextHop);
    return selection;
  }

  copy(): Selection {
    const selection = new Selection(this.field);
    selection.copyFrom(this);
    return selection;
  }

  copyFrom(other: Selection): void {
    copyInto<u16>(this.role, other.role);
    copyInto<f64>(this.left, other.left);
    copyInto<f64>(this.strongest, other.strongest);
    copyInto<i32>(this.room, other.room);
    copyInto<i32>(this.nextHop, other.nextHop);
    this.cost = other.cost;
    this.missed = other.missed;
    this.overfull = other.overfull;
  }

  /** Recomputes the totals from scratch, because running sums accumulate rounding errors. */
  recount(): void {
    this.cost = this.sumCosts(FORCED);
    if (QUESTIONS) this.countMissed();
  }

  private countMissed(): void {
    this.missed = 0;
    for (let target = 0; target < this.left.length; target++)
      if (this.left[target] > 0) this.missed += this.field.weight(target);
  }

  /** The cost without the forced sensors, whose cost may be so large that the rest is lost in rounding. */
  get freeCost(): f64 {
    return this.sumCosts(FREE);
  }

  /** Sums the costs of the awake nodes whose kind is at most `lastKind`. */
  private sumCosts(lastKind: u8): f64 {
    const mark = markArena();
    const awake = this.listAwake();
    let cost: f64 = 0;
    for (let i = 0; i < awake.size; i++) if (this.field.kind[awake.at(i)] <= lastKind) cost += this.costOf(awake.at(i));
    rewindArena(mark);
    return cost;
  }

  @inline freeCostOf(node: i32): f64 {
    return this.field.kind[node] == FREE ? this.costOf(node) : 0;
  }

  @inline costOf(node: i32): f64 {
    return this.costAs(node, this.role[node]);
  }

  @inline costAs(node: i32, role: Role): f64 {
    return role >= SENSE ? this.field.cost(node) : role == RELAY ? this.field.relayCost(node) : 0;
  }

  /** The view that a sensing node is using. */
  @inline viewOf(node: i32): i32 {
    return this.field.hasViews ? this.field.firstView(node) + i32(this.role[node] - SENSE) : node;
  }

  /** The role in which the view's node uses this view. */
  @inline roleFor(view: i32): Role {
    return this.field.hasViews ? SENSE + u16(view - this.field.firstView(this.field.nodeOf(view))) : SENSE;
  }

  @inline isTaken(view: i32): bool {
    return this.role[this.field.nodeOf(view)] == this.roleFor(view);
  }

  /** The role for a node that is woken to forward. It also senses, unless that costs more or it would need aiming. */
  @inline forwardingRole(node: i32): Role {
    return this.field.relayCost(node) < this.field.cost(node) || this.field.isAimed(node) ? RELAY : SENSE;
  }

  assign(node: i32, role: Role): void {
    if (role == this.role[node]) return;
    // `countBackup` looks for the strongest share among the views in use, so the old view must be removed first.
    if (this.field.survives && role >= SENSE && this.role[node] >= SENSE) this.assign(node, RELAY);
    const before = this.role[node] >= SENSE ? this.viewOf(node) : -1;
    this.assignUncounted(node, role);
    if (before >= 0) this.countShares(before, -1);
    if (role >= SENSE) this.countShares(this.viewOf(node), 1);
  }

  /** Changes a role without updating the targets' unmet demands. The caller must update them. */
  @inline assignUncounted(node: i32, role: Role): void {
    if (this.field.hasGroups) this.countMember(node, i32(role != ASLEEP) - i32(this.role[node] != ASLEEP));
    this.cost -= this.costOf(node);
    this.role[node] = role;
    this.cost += this.costOf(node);
  }

  private countMember(node: i32, change: i32): void {
    const groups = this.field.groups!.groupsOf;
    for (let e = groups.start[node]; e < groups.start[node + 1]; e++) {
      const before = this.room[groups.other[e]];
      this.room[groups.other[e]] = before - change;
      this.overfull += i32(before < change) - i32(before < 0);
    }
  }

  @inline private countShares(view: i32, change: f64): void {
    const pairs = this.field.seenBy;
    for (let e = pairs.start[view], end = pairs.start[view + 1]; e < end; e++) {
      const target = pairs.other[e];
      const before = this.left[target];
      const after =
        before - change * (this.field.survives ? this.countBackup(target, pairs.value[e], change) : pairs.value[e]);
      this.left[target] = after;
      if (QUESTIONS && before > 0 != after > 0) this.missed -= change * this.field.weight(target);
    }
  }

  /**
   * Updates a target's strongest share when a share is added or removed. Returns by how much that changes the sum of
   * the target's shares without the strongest.
   */
  private countBackup(target: i32, share: f64, change: f64): f64 {
    const strongest = this.strongest[target];
    if (share < strongest) return share;
    this.strongest[target] = change > 0 ? share : this.strongestExcept(target, -1);
    return min(strongest, this.strongest[target]);
  }

  private strongestExcept(target: i32, leftOut: i32): f64 {
    const pairs = this.field.viewsOf;
    let strongest = this.field.reserve![target];
    for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++) {
      if (pairs.other[e] != leftOut && this.isTaken(pairs.other[e]))
        strongest = max(strongest, this.field.share(target, pairs.value[e]));
    }
    return strongest;
  }

  /** How much adding a share would reduce a target's unmet demand. */
  @inline gainFrom(target: i32, share: f64): f64 {
    return this.field.survives ? min(share, this.strongest[target]) : share;
  }

  /** The unmet demand that a view would satisfy, plus `bonus` for each target whose coverage it would complete. */
  benefitOf(view: i32, bonus: f64): f64 {
    const pairs = this.field.seenBy;
    let benefit: f64 = 0;
    for (let e = pairs.start[view]; e < pairs.start[view + 1]; e++) {
      const left = this.left[pairs.other[e]];
      if (left > 0) benefit += pairs.value[e] < left ? pairs.value[e] : left + bonus;
    }
    return benefit;
  }

  /** Whether a covered target would become uncovered without a view's share. */
  @inline dependsOn(target: i32, view: i32, share: f64): bool {
    const left = this.left[target];
    if (left + share <= 0 || (QUESTIONS && left > 0)) return false;
    return !this.field.survives || share < this.strongest[target] || left + this.strongestExcept(target, view) > 0;
  }

  /** Whether a node is awake but redundant for coverage: it is not forced, and no covered target depends on it. */
  isSpare(node: i32): bool {
    if (this.role[node] == ASLEEP || this.field.kind[node] != FREE) return false;
    if (this.role[node] == RELAY) return true;
    const pairs = this.field.seenBy;
    const view = this.viewOf(node);
    for (let e = pairs.start[view], end = pairs.start[view + 1]; e < end; e++)
      if (this.dependsOn(pairs.other[e], view, pairs.value[e]) && this.field.demand[pairs.other[e]] > 0) return false;
    return true;
  }

  /** Whether a node is asleep and cannot wake because one of its groups is full. */
  @inline isBlocked(node: i32): bool {
    return this.field.hasGroups ? this.role[node] == ASLEEP && this.groupBelow(node, 1) >= 0 : false;
  }

  /** Returns one of the node's groups whose spare capacity is less than `room`, or -1. */
  groupBelow(node: i32, room: i32): i32 {
    const groups = this.field.groups!.groupsOf;
    for (let e = groups.start[node]; e < groups.start[node + 1]; e++)
      if (this.room[groups.other[e]] < room) return groups.other[e];
    return -1;
  }

  /** The awake nodes, sinks included. */
  listAwake(): List {
    const role = this.role;
    const awake = new List(role.length + 2);
    const items = awake.items;
    let size = 0;
    let node = 0;
    if (ASC_FEATURE_SIMD) {
      // Test eight roles at a time, since most nodes are asleep.
      for (; node + 8 <= role.length; node += 8) {
        let bits = i16x8.bitmask(i16x8.ne(v128.load(changetype<usize>(role) + 2 * usize(node)), i16x8.splat(0)));
        const end = size + popcnt(bits);
        do {
          items[size++] = node + ctz(bits);
          bits &= bits - 1;
          items[size++] = node + ctz(bits);
          bits &= bits - 1;
        } while (bits);
        size = end;
      }
    }
    for (; node < role.length; node++) if (role[node] != ASLEEP) items[size++] = node;
    awake.size = size;
    return awake;
  }

  /**
   * Debug builds only: checks that the running totals equal a recount, that no group is overfull and, in the plain
   * build, that every target is covered.
   */
  audit(): void {
    const mark = markArena();
    const fresh = Selection.withRoles(this.field, this.role);
    assert(abs(fresh.cost - this.cost) <= 1e-6 * (1 + this.cost) + 1e-3);
    assert(fresh.overfull == 0 && this.overfull == 0);
    for (let target = 0; target < this.field.targetCount; target++)
      assert(fresh.left[target] == this.left[target] && (QUESTIONS || this.left[target] <= 0));
    rewindArena(mark);
  }
}
