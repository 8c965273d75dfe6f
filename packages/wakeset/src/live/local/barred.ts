import type { Ball } from "./ball-index";
import { BARRED_GROWTHS, GROWTH, MOST_BLOCKERS, MOST_RETRIED, TARGET_WINDOW } from "./parameters";
import type { State } from "./state";

/**
 * The uncovered targets that sensors with routes could cover, but for groups, headings or full sinks. Each waits for the
 * full groups and sinks near it, and is tried again when one of them has room. A *limit* is a group's number, or the
 * bitwise complement of a sink's.
 */
export class BarredTargets {
  readonly targets = new Set<number>();
  private readonly waiting = new Map<number, Set<number>>();

  constructor(private readonly state: State) {}

  private hasRoom(limit: number): boolean {
    const { memberships, live, site } = this.state;
    if (limit >= 0) return memberships.roomIn(limit) > 0;
    return live.loads[~limit] < (site.rules.network.sinkCapacity?.[~limit] ?? Infinity);
  }

  /** The limits that count a sensor while it is awake. */
  limitsOn(node: number): readonly number[] {
    const { memberships, live } = this.state;
    const sink = live.duties[node]?.sink ?? -1;
    return sink < 0 ? memberships.groupsOf(node) : [...memberships.groupsOf(node), ~sink];
  }

  add(target: number): void {
    const { site, log, memberships } = this.state;
    log.toggle(this.targets, target, true);
    const { sinkCapacity } = site.rules.network;
    if (!memberships.hasGroups && !sinkCapacity) return;
    const ball = site.targets.ballAt(target, TARGET_WINDOW * site.windowRadius * GROWTH ** BARRED_GROWTHS);
    const sinks = sinkCapacity ? site.sinksNear(ball, site.rules.radioRange).map((sink) => ~sink) : [];
    for (const limit of new Set([...site.usable.within(ball).flatMap((node) => this.limitsOn(node)), ...sinks]))
      if (!this.hasRoom(limit)) this.waiting.set(limit, (this.waiting.get(limit) ?? new Set<number>()).add(target));
  }

  delete(target: number): void {
    this.state.log.toggle(this.targets, target, false);
  }

  /** The targets to try again, each for as long as the limit that it waits for still has room. */
  *released(limits: Iterable<number>): Generator<number> {
    let tries = 0;
    for (const limit of limits) {
      const waiting = this.waiting.get(limit) ?? new Set();
      for (const target of waiting) {
        if (tries === MOST_RETRIED || !this.hasRoom(limit)) break;
        waiting.delete(target);
        if (!this.targets.has(target)) continue;
        tries++;
        yield target;
      }
    }
  }

  /** Balls around the awake sensors that fill the groups of a target's sensors, however far away they are. */
  blockersOf(target: number): Ball[] {
    const { site, memberships, live } = this.state;
    const blockers = new Set<number>();
    for (const node of site.usable.touching(site.targets.ballAt(target, 0))) {
      for (const group of live.duties[node] ? [] : memberships.groupsOf(node)) {
        const [member] = this.hasRoom(group) ? [] : memberships.awakeIn(group);
        if (member !== undefined && blockers.size < MOST_BLOCKERS) blockers.add(member);
      }
    }
    return Array.from(blockers, (node) => site.sensors.ballAt(node, site.windowRadius));
  }
}
