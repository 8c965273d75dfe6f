import { Finding, Note, Standing } from "@wakeset/core/live-wire";
import { type Problem, SENSE, valueAt } from "@wakeset/model";
import { type Draft, emptyDraft, type Notes, requestWith, withNotes } from "../engine";
import { NONE } from "../roster";
import { keepRoutes, type RouteLimits, traceRoutes } from "../routes";
import type { State } from "./state";
import type { Window } from "./window";
import { draftIn, problemOf } from "./window-problem";

/** What the engine is asked to do in a window. */
export interface Task {
  seed: number;
  /** Whether to try to cover a target. */
  wants(target: number): boolean;
  /** The search's work for each awake sensor, and in all. */
  work: number;
  mostWork: number;
  /** How many awake sensors the search may put to sleep. With Infinity, it has no preference for them. */
  mayLeave: number;
}

/** The engine's plan for one window, which changes nothing until it is applied. */
export class Solution {
  /** By target of the window. */
  readonly findings: Finding[] = [];
  /** The free sensors that are proved to have no route. */
  readonly stranded: number[] = [];
  private readonly earlier: Draft;
  private readonly fresh: Draft;
  /** If sinks have a capacity: how many of the window's routes each can take. */
  private readonly rooms = new Map<number, number>();

  private constructor(
    private readonly state: State,
    readonly window: Window,
    private readonly problem: Problem,
  ) {
    this.earlier = draftIn(state, window, problem);
    this.fresh = emptyDraft(problem);
  }

  /** Returns null if the engine finds no routes for the forced and the dependent sensors. */
  static async find(state: State, window: Window, task: Task): Promise<Solution | null> {
    const problem = problemOf(state, window);
    const { force } = problem.sensors;
    if (problem.quotas.some(({ rows, most }) => rows.filter((row) => valueAt(force, row) > 0).length > most))
      return null;
    const solution = new Solution(state, window, problem);
    const work = Math.min(task.work, task.mostWork / window.loose.size);
    return withNotes(problem, requestWith(problem, solution.earlier, task.seed), (notes) => {
      solution.writeNotes(notes, task);
      if (!notes.call((core) => core.repairWindow(work, task.mayLeave))) return null;
      solution.readNotes(notes);
      return solution;
    });
  }

  private nodeAt(row: number): number {
    const { sensors, sinks } = this.window;
    return row === NONE ? NONE : (sensors[row] ?? sinks[row - sensors.length]);
  }

  private isAnchor(row: number): boolean {
    const { window } = this;
    return row >= window.freeCount && row < window.sensors.length && !window.isDependent(window.sensors[row]);
  }

  /** For a sink or an anchor. */
  private sinkOf(row: number): number {
    return this.state.live.duties[this.nodeAt(row)]?.sink ?? this.nodeAt(row);
  }

  private writeNotes(notes: Notes, task: Task): void {
    const { window, problem } = this;
    const { duties } = this.state.live;
    window.sensors.forEach((node, row) => {
      if (window.isBorder(row, problem.sensors)) notes.set(row, Note.isBorder, 1);
      if (row < window.freeCount) return;
      notes.set(row, Note.standing, this.isAnchor(row) ? Standing.anchor : Standing.dependent);
      notes.set(row, Note.depth, duties[node]?.hops || 1);
    });
    if (problem.sinks.count > window.sinks.length) notes.set(window.sensors.length, Note.standing, Standing.absent);
    window.targets.forEach((target, row) => notes.setTarget(row, Number(task.wants(target))));
    if (problem.network.sinkCapacity && problem.sinks.count > 0) this.writeRooms(notes);
  }

  private writeRooms(notes: Notes): void {
    const { window, rooms } = this;
    const { live, site, memberships } = this.state;
    const capacities = site.rules.network.sinkCapacity as Float64Array;
    const roomAt = (sink: number): number => rooms.get(sink) ?? capacities[sink] - live.loads[sink];
    const roots: number[] = [];
    const release = (node: number): void => {
      const duty = live.duties[node];
      if (duty) rooms.set(duty.sink, roomAt(duty.sink) + 1);
    };
    window.gone.forEach(release);
    for (const [node, row] of window.rowOf) {
      if (row < window.sensors.length && !this.isAnchor(row)) release(node);
      else if (!memberships.isLeaf(node) && (live.duties[node]?.hops ?? 0) < site.rules.network.maxHops)
        roots.push(row);
    }
    const representatives = new Map(roots.map((row) => [this.sinkOf(row), row]));
    for (const row of roots) {
      const sink = this.sinkOf(row);
      rooms.set(sink, roomAt(sink));
      notes.set(row, Note.sink, representatives.get(sink) ?? row);
      notes.set(row, Note.room, Math.min(window.sensors.length, roomAt(sink)));
    }
  }

  private readNotes(notes: Notes): void {
    const { window, fresh } = this;
    for (let row = 0; row < fresh.roles.length; row++) {
      fresh.roles[row] = notes.get(row, Note.role);
      if (row >= window.sensors.length) continue;
      fresh.nextNodes[row] = notes.get(row, Note.next);
      fresh.headings[row] = notes.get(row, Note.heading);
      if (notes.get(row, Note.isStranded)) this.stranded.push(window.sensors[row]);
    }
    for (let row = 0; row < window.targets.length; row++) this.findings.push(notes.ofTarget(row));
  }

  private get limits(): RouteLimits {
    const { maxHops, sinkCapacity } = this.problem.network;
    return {
      maxHops,
      depthOf: (root) => this.state.live.duties[this.nodeAt(root)]?.hops ?? 0,
      capacity: sinkCapacity && { sinkOf: (root) => this.sinkOf(root), roomAt: (sink) => this.rooms.get(sink) ?? 0 },
    };
  }

  /** Makes this the live plan in its window. */
  apply(): void {
    const { window, fresh, limits } = this;
    const { live, site, levels, doomed } = this.state;
    const earlierHops = this.earlier.nextNodes.map((hop) => (fresh.roles[hop] > 0 ? hop : NONE));
    const next = keepRoutes(fresh.nextNodes, earlierHops, limits);
    const trace = window.countsDescendants ? traceRoutes(next) : null;
    const rerouted: number[] = [];
    const woken: number[] = [];
    window.sensors.forEach((node, row) => {
      const before = live.duties[node];
      if (fresh.roles[row] === 0 && row < window.freeCount) return before && live.assign(node, undefined);
      if (this.isAnchor(row)) return;
      const senses = fresh.roles[row] === SENSE;
      const cost = site.sensors.get(senses ? "cost" : "relayCost", node);
      const role = before && row >= window.freeCount ? before : { senses, heading: fresh.headings[row], cost };
      const root = trace && next[row] !== NONE ? trace.ends[row] : NONE;
      const hops = trace && root !== NONE && limits.maxHops < Infinity ? trace.hops[row] + limits.depthOf(root) : 0;
      const sink = root !== NONE && limits.capacity ? this.sinkOf(root) : NONE;
      const hop = this.nodeAt(next[row]);
      live.assign(node, { senses: role.senses, next: hop, heading: role.heading, cost: role.cost, hops, sink });
      if (hop !== NONE && hop !== before?.next) rerouted.push(node);
      if (!before) woken.push(node);
    });
    for (const node of window.gone) {
      live.assign(node, undefined);
      site.file(node, null);
      doomed.delete(node);
    }
    levels.mend(rerouted, woken);
    window.targets.forEach((target, row) => live.setCovered(target, this.findings[row] === Finding.covered));
  }
}
