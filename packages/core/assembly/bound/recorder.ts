import { Floats, Ints } from "../base/arrays";
import { Entry, LemmaKind } from "../wire";
import { ProofLog } from "./proof-log";
import { Relaxation } from "./relaxation";
import { Snapshot } from "./snapshot";

/** The checker takes no deeper trees than 500. */
const MOST_DEPTH = 400;

/** Keeps the proof of a `Branching`'s bound: the best multipliers at the root, or the last tree that was completed. */
@final
export class Recorder {
  private readonly root: Snapshot;
  private readonly leaf: Snapshot;
  private rootValue: f64 = 0;
  /** The best proof so far if that is a tree, and the tree that is being searched. */
  private proved: ProofLog = new ProofLog();
  private tree: ProofLog = new ProofLog();
  private treeBound: f64 = 0;

  /** `nodeRows` and `targetRows` are the numbers by which the log names the relaxation's nodes and targets. */
  constructor(
    private readonly relaxation: Relaxation,
    private readonly nodeRows: Ints,
    targetRows: Ints,
    /** Branching ends when a tree holds this many numbers. */
    readonly room: i32,
  ) {
    this.root = new Snapshot(relaxation, nodeRows, targetRows);
    this.leaf = new Snapshot(relaxation, nodeRows, targetRows);
  }

  nameRow(row: i32, entry: Entry, index: i32): void {
    this.root.nameRow(row, entry, index);
    this.leaf.nameRow(row, entry, index);
  }

  noteRoot(value: f64): void {
    if (value <= this.rootValue) return;
    this.rootValue = value;
    this.root.take();
  }

  hasRoomAt(depth: i32): bool {
    return depth < MOST_DEPTH && this.tree.numbers.size < this.room;
  }

  /** The side on which the column is 1 comes first. In a cover, a sensor is awake only in order to sense. */
  noteSplit(sensor: i32, isOfView: bool): void {
    const entry = isOfView || !this.relaxation.parents ? Entry.splitSensing : Entry.splitAwake;
    this.tree.pushEntry(entry, this.nodeRows[sensor], 0);
  }

  /** A leaf needs no multipliers if the sensors that are fixed cost too much by themselves. */
  noteLeaf(needsMultipliers: bool): void {
    if (needsMultipliers) {
      this.leaf.take();
      this.leaf.write(this.tree);
    }
    this.tree.pushEntry(Entry.endOfSum, 0, 0);
  }

  noteTreeComplete(bound: f64): void {
    const spare = this.proved;
    this.proved = this.tree;
    this.tree = spare;
    this.treeBound = bound;
    spare.numbers.size = 0;
  }

  /** Returns the lemma for the branching's bound. */
  finish(bound: f64, price: f64, sinkDiscount: f64): Floats {
    const field = this.relaxation.field;
    const hasRoutes = this.relaxation.parents != null;
    const log = new ProofLog();
    const lemma = log.beginLemma(hasRoutes ? LemmaKind.joint : LemmaKind.cover, bound, price, sinkDiscount);
    const nodes = log.begin();
    for (let node = 0; node < field.nodeCount; node++) {
      const awake = hasRoutes ? field.relayCosts[node] : 0;
      log.pushNode(this.nodeRows[node], awake, field.costs[node] - awake);
    }
    log.end(nodes);
    if (this.treeBound > 0 && this.treeBound >= bound) {
      log.append(this.proved);
    } else {
      this.root.write(log);
      log.pushEntry(Entry.endOfSum, 0, 0);
    }
    log.end(lemma);
    return log.toArray();
  }
}
