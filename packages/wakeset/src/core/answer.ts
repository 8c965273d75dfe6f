import type { Outcome } from "@wakeset/model";
import type { Core } from "./instance";

/** The field as the exact solver needs it. Nodes are the sensors' rows, followed by the sinks. */
export interface Tables {
  /** By target, in the core's own order: the sum of shares that covers it, and where its pairs end. */
  demands: Float64Array;
  pairEnds: Int32Array;
  pairSensors: Int32Array;
  pairShares: Float64Array;
  /** Null if there are more links than were asked for. */
  linkEnds: Int32Array | null;
}

/** Copies out the arrays whose addresses are listed at an address, one on each call. */
function arrayReader(core: Core, listAddress: number): () => ArrayBuffer {
  const { buffer } = core.memory;
  const words = new Uint32Array(buffer);
  let next = listAddress >>> 2;
  return () => {
    const address = words[next++];
    return buffer.slice(address, address + words[address / 4 - 1]);
  };
}

export function readOutcome(core: Core): Outcome {
  const read = arrayReader(core, core.finish());
  const lowerBound = core.lowerBound();
  return {
    rows: new Int32Array(read()),
    roles: new Uint8Array(read()),
    nextNodes: new Int32Array(read()),
    gains: new Float64Array(read()),
    reasons: new Uint8Array(read()),
    bestGains: new Float64Array(read()),
    lowerBound: Number.isNaN(lowerBound) ? null : lowerBound,
    isOptimal: lowerBound === core.cost(),
  };
}

export function readTables(core: Core, linkLimit: number): Tables {
  const read = arrayReader(core, core.tables(linkLimit));
  const pairs = {
    demands: new Float64Array(read()),
    pairEnds: new Int32Array(read()),
    pairSensors: new Int32Array(read()),
    pairShares: new Float64Array(read()),
  };
  const linkEnds = new Int32Array(read());
  return { ...pairs, linkEnds: linkEnds.length > 2 * linkLimit ? null : linkEnds };
}
