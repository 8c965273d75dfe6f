import { LemmaKind } from "@wakeset/core/wire";

/** A lemma of a proof log, whose layout the core's `wire.ts` gives. */
export interface Logged {
  kind: LemmaKind;
  bound: number;
  price: number;
  sinkDiscount: number;
  /** Three numbers for each node: its row, and its costs for being awake and for sensing. */
  nodes: Float64Array;
  entries: Float64Array;
}

function readLog(bytes: Uint8Array): Logged[] {
  const log = new Float64Array(bytes.slice().buffer);
  const lemmas: Logged[] = [];
  for (let at = 0; at < log.length; at += 1 + log[at]) {
    const lemma = log.slice(at + 1, at + 1 + log[at]);
    const [kind, bound, price, sinkDiscount, length] = lemma;
    const [nodes, entries] = [lemma.subarray(5, 5 + length), lemma.subarray(5 + length)];
    if (length > 0) lemmas.push({ kind, bound, price, sinkDiscount, nodes, entries });
  }
  return lemmas;
}

/** A covering problem that stands for the scenario, and the evidence from solving it as a table. See `solve/cover`. */
export interface TableEvidence {
  cover: {
    quorum: number;
    costs: Float64Array;
    candidatesOf(row: number): Int32Array;
    /** Each candidate's and each row's position in the scenario. They are sinks and sensors, or else sensors and targets. */
    origin: { candidates: Int32Array; rows: Int32Array; isOfSinks: boolean };
  };
  /** The problem's row for each row of a relaxed table. Null if the table is the whole problem. */
  rows: number[] | null;
  /** The table's unit of cost, in the scenario's units. */
  unit: number;
  evidence: Evidence;
}

/** Collects the proof logs of one run of the core, and keeps the lemmas on which its bound may rest. */
export class Evidence {
  /** Of the waves that bound routes or use waivers, the last that raised the solve's bound. */
  bestWave: Logged[] = [];
  private wave: Logged[] = [];
  /** The best lemma so far for each part of a cluster. A cover's tiles never change, so its parts stay the same. */
  private readonly parts = new Map<string, Logged>();
  table: TableEvidence | null = null;

  constructor(readonly allowsSplits = true) {}

  /** Returns the collector for the table whose bound will be the scenario's. A split on a merged candidate proves nothing. */
  openTable(table: Omit<TableEvidence, "evidence">): Evidence {
    this.table = { ...table, evidence: new Evidence(table.rows === null) };
    return this.table.evidence;
  }

  get covers(): Logged[] {
    return [...this.parts.values()];
  }

  /** Takes the log of a tile's job or, without a tile, the log of the solver itself. */
  take(log: Uint8Array, tile = -1): void {
    for (const lemma of readLog(log)) {
      if (lemma.kind === LemmaKind.joint || lemma.price > 0) {
        this.wave.push(lemma);
        continue;
      }
      const firstRow = lemma.nodes.reduce((least, row, i) => (i % 3 === 0 ? Math.min(least, row) : least), Infinity);
      const key = `${tile} ${firstRow}`;
      if (lemma.bound > (this.parts.get(key)?.bound ?? 0)) this.parts.set(key, lemma);
    }
  }

  endWave(hasRaisedBound: boolean): void {
    if (hasRaisedBound && this.wave.length > 0) this.bestWave = this.wave;
    this.wave = [];
  }
}
