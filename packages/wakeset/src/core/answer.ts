import { Output, Table } from "@wakeset/core/wire";
import type { Outcome } from "@wakeset/model";
import type { Core, Solver } from "./instance";

/** The field as the exact solver needs it. Nodes are the sensors' rows, followed by the sinks. */
export interface Tables {
  /** By target, in the core's own order: its row, the sum of shares that covers it, and where its pairs end. */
  targetRows: Int32Array;
  demands: Float64Array;
  pairEnds: Int32Array;
  pairSensors: Int32Array;
  pairShares: Float64Array;
  /** Null if there are more links than were asked for. */
  linkEnds: Int32Array | null;
  /** Sets of sensors, each followed by -1, of which every plan wakes one. */
  separators: Int32Array;
}

/** Copies out the arrays whose addresses are listed at an address. */
function arrayReader(core: Solver, listAddress: number): (position: number) => ArrayBuffer {
  const { buffer } = core.memory;
  const words = new Uint32Array(buffer);
  return (position) => {
    const address = words[(listAddress >>> 2) + position];
    return buffer.slice(address, address + words[address / 4 - 1]);
  };
}

/** A job or its result. Only the core knows what its arrays mean. */
export type Parcel = ArrayBuffer[];

export function readParcel(core: Core, listAddress: number): Parcel {
  const read = arrayReader(core, listAddress);
  const length = new Uint32Array(core.memory.buffer)[(listAddress >>> 2) - 1] / 4;
  return Array.from({ length }, (_, part) => read(part));
}

/** Without a bound. */
export function readAnswer(core: Solver, listAddress: number): Required<Omit<Outcome, "headings">> {
  const read = arrayReader(core, listAddress);
  return {
    rows: new Int32Array(read(Output.rows)),
    roles: new Uint8Array(read(Output.roles)),
    nextNodes: new Int32Array(read(Output.nextNodes)),
    gains: new Float64Array(read(Output.gains)),
    reasons: new Uint8Array(read(Output.reasons)),
    bestGains: new Float64Array(read(Output.bestGains)),
    marks: new Uint8Array(read(Output.marks)),
    lowerBound: null,
    isOptimal: false,
  };
}

/** `valueOf` gives what the bound is a bound on. */
export function readOutcome(core: Solver, valueOf = core.cost): Outcome {
  const answer = readAnswer(core, core.finish());
  const lowerBound = core.lowerBound();
  return { ...answer, lowerBound: Number.isNaN(lowerBound) ? null : lowerBound, isOptimal: lowerBound === valueOf() };
}

export function readTables(core: Solver, linkLimit: number): Tables {
  const read = arrayReader(core, core.tables(linkLimit));
  const pairs = {
    targetRows: new Int32Array(read(Table.targetRows)),
    demands: new Float64Array(read(Table.demands)),
    pairEnds: new Int32Array(read(Table.pairEnds)),
    pairSensors: new Int32Array(read(Table.pairSensors)),
    pairShares: new Float64Array(read(Table.pairShares)),
    separators: new Int32Array(read(Table.separators)),
  };
  const linkEnds = new Int32Array(read(Table.linkEnds));
  return { ...pairs, linkEnds: linkEnds.length > 2 * linkLimit ? null : linkEnds };
}
