import { Output, Table } from "@wakeset/core/wire";
import { type Outcome, type Problem, UNMET } from "@wakeset/model";
import { checkBound } from "../base/bounds";
import type { Pace } from "../base/pace";
import type { Prices } from "../base/prices";
import type { Core } from "./instance";

/** The field as the exact solver needs it. Nodes are the sensors' rows, followed by the sinks. */
export interface Tables {
  /** By target, in the core's own order: its row, the sum of shares that covers it, and where its pairs end. */
  targetRows: Int32Array;
  demands: Float64Array;
  /** Empty unless the plan must survive; 0 for a target that can have no backup. */
  backupDemands: Float64Array;
  pairEnds: Int32Array;
  /** An aimed sensor has a pair for each view that holds the target. The others' headings are NaN. */
  pairSensors: Int32Array;
  pairHeadings: Float64Array;
  pairShares: Float64Array;
  /** Null if there are more links than were asked for. */
  linkEnds: Int32Array | null;
  /** Sets of sensors, each followed by -1, of which every plan wakes one. */
  separators: Int32Array;
}

/** The arrays whose addresses are listed at an address, as views of the core's memory. They hold until its next call. */
export function viewArrays(core: Core, listAddress: number): Uint8Array<ArrayBuffer>[] {
  const { buffer } = core.memory;
  const words = new Uint32Array(buffer);
  const list = listAddress >>> 2;
  return Array.from(
    words.subarray(list, list + words[list - 1] / 4),
    (address) => new Uint8Array(buffer, address, words[address / 4 - 1]),
  );
}

function arrayReader(core: Core, listAddress: number): (position: number) => ArrayBuffer {
  const arrays = viewArrays(core, listAddress);
  return (position) => arrays[position].slice().buffer;
}

/** Without a bound. */
export function readAnswer(core: Core, listAddress: number): Outcome {
  const read = arrayReader(core, listAddress);
  const headings = new Float64Array(read(Output.headings));
  return {
    rows: new Int32Array(read(Output.rows)),
    roles: new Uint8Array(read(Output.roles)),
    nextNodes: new Int32Array(read(Output.nextNodes)),
    gains: new Float64Array(read(Output.gains)),
    reasons: new Uint8Array(read(Output.reasons)),
    bestGains: new Float64Array(read(Output.bestGains)),
    marks: new Uint8Array(read(Output.marks)),
    headings: headings.length > 0 ? headings : undefined,
    hasTwoRoutes: new Uint8Array(read(Output.hasTwoRoutes)),
    lowerBound: null,
    isOptimal: false,
  };
}

/** Whether groups, headings or full sinks leave a target with less than it could have without them. */
export function fallsShort(core: Core, { marks = new Uint8Array(), reasons }: Outcome): boolean {
  return core.missed() > 0 || marks.some((mark, row) => mark === UNMET && !reasons[row]);
}

export function readOutcome(core: Core, problem: Problem, prices: Prices, list = core.finish()): Outcome {
  const { budget, coverShare, survives } = problem;
  const answer = readAnswer(core, list);
  if ((problem.network.minSinks ?? 1) > 1)
    answer.sinks = new Int32Array(arrayReader(core, list)(Output.sinks))
      .map((node) => node - problem.sensors.count)
      .sort();
  const lowerBound = core.lowerBound();
  if (Number.isNaN(lowerBound)) return answer;
  const value = budget === null ? core.cost() : core.missed();
  checkBound(lowerBound, value);
  // The bound holds for plans that do all that could be done, and this one does less.
  const isShort = coverShare === null ? fallsShort(core, answer) : core.missed() > core.mostMissed();
  if (budget === null && isShort) return { ...answer, lowerBound: 0 };
  // Sensors for the targets that can have no backup come on top of what the bound knows.
  const isExtended = survives && prices.unitsOf(answer) > value + prices.slack;
  return { ...answer, lowerBound, isOptimal: !isExtended && lowerBound >= value };
}

export async function readTables(core: Core, linkLimit: number, pace: Pace): Promise<Tables> {
  const read = arrayReader(core, await core.withPauses(pace, () => core.tables(linkLimit)));
  const pairs = {
    targetRows: new Int32Array(read(Table.targetRows)),
    demands: new Float64Array(read(Table.demands)),
    backupDemands: new Float64Array(read(Table.backupDemands)),
    pairEnds: new Int32Array(read(Table.pairEnds)),
    pairSensors: new Int32Array(read(Table.pairSensors)),
    pairHeadings: new Float64Array(read(Table.pairHeadings)),
    pairShares: new Float64Array(read(Table.pairShares)),
    separators: new Int32Array(read(Table.separators)),
  };
  const linkEnds = new Int32Array(read(Table.linkEnds));
  return { ...pairs, linkEnds: linkEnds.length > 2 * linkLimit ? null : linkEnds };
}
