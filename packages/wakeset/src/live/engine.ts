import { Note } from "@wakeset/core/live-wire";
import { LIMITS, option, type Problem, ScenarioError, showCount } from "@wakeset/model";
import { Pace } from "../base/pace";
import type { Core } from "../core/instance";
import { questionCores } from "../core/questions";
import { type Request, type Start, writeRequestInSteps } from "../core/request";
import { requestFor } from "../solve/solve";

/** The core's exports for the planner. */
interface LiveCore extends Core {
  openNotes(): number;
  findLinks(): void;
  findStranded(): void;
  repairWindow(work: number, mayLeave: number): number;
}

/** A plan by row, for the sensors and then the sinks of a problem. It need not be valid. */
export interface Draft extends Start {
  headings: Float64Array;
  nextNodes: Int32Array;
}

export function emptyDraft({ sensors, sinks }: Problem): Draft {
  const nodeCount = sensors.count + sinks.count;
  return {
    roles: new Uint8Array(nodeCount),
    headings: new Float64Array(sensors.count),
    nextNodes: new Int32Array(nodeCount).fill(-1),
  };
}

/** The table that is shared with the core, by row. It is valid only while the core is lent. */
export class Notes {
  private readonly address: number;
  private readonly firstTarget: number;
  private values: Float64Array;

  constructor(
    private readonly core: LiveCore,
    { sensors, sinks, targets }: Problem,
  ) {
    this.address = core.openNotes() >>> 0;
    this.firstTarget = Note.count * (sensors.count + sinks.count);
    this.values = new Float64Array(core.memory.buffer, this.address, this.firstTarget + targets.count);
  }

  /** Makes a call that writes notes. The core's memory may grow meanwhile, which detaches every view of it. */
  call<Result>(use: (core: LiveCore) => Result): Result {
    const { length } = this.values;
    const result = use(this.core);
    this.values = new Float64Array(this.core.memory.buffer, this.address, length);
    return result;
  }

  get(row: number, note: Note): number {
    return this.values[Note.count * row + note];
  }

  set(row: number, note: Note, value: number): void {
    this.values[Note.count * row + note] = value;
  }

  ofTarget(row: number): number {
    return this.values[this.firstTarget + row];
  }

  setTarget(row: number, value: number): void {
    this.values[this.firstTarget + row] = value;
  }
}

/** A request that takes a draft as it is, in the module that has the planner's calls. */
export function requestWith(problem: Problem, start: Draft | null, seed = 1): Request {
  return { ...requestFor(problem, { seed }), algorithm: "given", isQuestion: true, module: "questions", start };
}

/** Loads a problem into a core, and lends out its notes. */
export function withNotes<Result>(problem: Problem, request: Request, use: (notes: Notes) => Result): Promise<Result> {
  return questionCores.lend(async (core) => {
    const pace = new Pace({}, request.prices, 0);
    await pace.run(writeRequestInSteps(core, problem, request, Infinity));
    if (await core.withPauses(pace, core.load)) return use(new Notes(core as LiveCore, problem));
    throw new ScenarioError(
      `More than ${showCount(LIMITS.pairs)} pairs of sensor and target, or as many links, would be in range, which is the limit. Shorten the ranges, or raise ${option("pMin")}.`,
      { code: "too-large" },
    );
  });
}

/** Drops the next hops of the draft's sensors that lack a link which the scenario requires. Returns whether all had them. */
export function dropBrokenHops(problem: Problem, draft: Draft): Promise<boolean> {
  return withNotes(problem, requestWith(problem, draft), (notes) => {
    notes.call((core) => core.findLinks());
    let areAllLinked = true;
    for (let row = 0; row < problem.sensors.count && problem.sinks.count > 0; row++) {
      if (draft.roles[row] === 0 || notes.get(row, Note.isLinked)) continue;
      draft.nextNodes[row] = -1;
      areAllLinked = false;
    }
    return areAllLinked;
  });
}

/** The rows of the usable sensors that can have no route. */
export function listStranded(problem: Problem): Promise<number[]> {
  return withNotes(problem, requestWith(problem, null), (notes) => {
    notes.call((core) => core.findStranded());
    const rows: number[] = [];
    for (let row = 0; row < problem.sensors.count; row++) if (notes.get(row, Note.isStranded)) rows.push(row);
    return rows;
  });
}
