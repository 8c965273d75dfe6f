// Turns a lemma of the core's proof log into one of a certificate.
import { Entry, LemmaKind } from "@wakeset/core/wire";
import type { CoverTerm, Priced, Problem, Proof, RouteTerm, Sum } from "@wakeset/model";
import type { Logged, TableEvidence } from "../../core/evidence";
import { compact, type Draft, type Use } from "./draft";

/** Where costs are whole, multipliers are rounded to this many parts of a unit, which halves a certificate's length. */
const PARTS = 1e7;

export interface Context {
  problem: Problem;
  /** If the log is of a table: what its columns and rows stand for. */
  origin?: TableEvidence["cover"]["origin"];
  hasWholeCosts: boolean;
  /** The lemma that a row of the joint bound stands for: on the sensors of a node's cluster, or on the sinks. */
  fewestSensors(node: number): Draft | undefined;
  fewestSinks(): Draft;
}

class Decoder {
  private at = 0;
  /** In the covering problem that chooses the sinks, the log treats a sink in use as a sensor that senses. */
  private readonly isOfSinks: boolean;

  constructor(
    private readonly logged: Logged,
    private readonly context: Context,
  ) {
    this.isOfSinks = isOfSinks(logged, context);
  }

  objective(): Draft["objective"] {
    const { nodes } = this.logged;
    const rows = this.inOrder(nodes, 3).filter((at) => nodes[at + 1] + nodes[at + 2] > 0);
    const [awake, sensing] = [1, 2].map((column) => compact(rows.map((at) => nodes[at + column])));
    const costs = this.isOfSinks ? { awake: sensing, sensing: awake } : { awake, sensing };
    return { nodes: rows.map((at) => this.nodeOf(nodes[at])), ...costs };
  }

  proof(cite: Parameters<Draft["write"]>[0]): Proof {
    const { entries } = this.logged;
    const entry: Entry = entries[this.at];
    if (entry !== Entry.splitAwake && entry !== Entry.splitSensing) return this.sum(cite);
    const node = this.nodeOf(entries[this.at + 1]);
    this.at += 3;
    const is = entry === Entry.splitAwake || this.isOfSinks ? "awake" : "sensing";
    return { node, is, yes: this.proof(cite), no: this.proof(cite) };
  }

  private sum(cite: Parameters<Draft["write"]>[0]): Sum {
    const sum: Sum = {};
    const uses: Use[] = [];
    for (;;) {
      const [entry, index, amount] = this.logged.entries.subarray(this.at, (this.at += 3));
      if (entry === Entry.endOfSum) return uses.length > 0 ? { ...sum, lemmas: cite(uses) } : sum;
      if (entry === Entry.onePrice) this.addTerm(sum, index, { prices: this.rounded(amount) });
      else if (entry === Entry.prices) this.addTerm(sum, index, this.priced());
      else if (entry === Entry.sensorRoute) (sum.routes ??= []).push(this.route());
      else if (entry === Entry.targetRoute) ((sum.covers?.at(-1) as CoverTerm).routes ??= []).push(this.route());
      else if (entry === Entry.group) (sum.groups ??= []).push([index, this.rounded(amount)]);
      else {
        const lemma = entry === Entry.fewestSinks ? this.context.fewestSinks() : this.context.fewestSensors(index);
        if (lemma) uses.push([lemma, this.rounded(amount)]);
      }
    }
  }

  private addTerm(sum: Sum, index: number, priced: Priced): void {
    const { origin } = this.context;
    if (origin?.isOfSinks) (sum.reaches ??= []).push({ sensor: origin.rows[index], ...priced });
    else if (origin) (sum.covers ??= []).push({ target: origin.rows[index], ...priced });
    else if (index >= 0) (sum.covers ??= []).push({ target: index, ...priced });
    else (sum.reaches ??= []).push({ ...(~index & 1 ? { sensor: ~index >> 1 } : { target: ~index >> 1 }), ...priced });
  }

  private route(): RouteTerm {
    const from = Array.from(this.list(), (row) => this.nodeOf(row)).sort((a, b) => a - b);
    const { nodes, prices } = this.priced();
    return { from, nodes, heights: prices };
  }

  /** Reads a list of nodes that alternate with amounts. Those whose amount is 0 are left out. */
  private priced(): Required<Priced> {
    const list = this.list();
    const places = this.inOrder(list, 2).filter((at) => this.rounded(list[at + 1]) > 0);
    return {
      nodes: places.map((at) => this.nodeOf(list[at])),
      prices: compact(places.map((at) => this.rounded(list[at + 1]))),
    };
  }

  private list(): Float64Array {
    const { entries } = this.logged;
    const length = entries[this.at++];
    return entries.subarray(this.at, (this.at += length));
  }

  /** Where the records of a list begin, in the order of the nodes that they begin with. */
  private inOrder(list: Float64Array, width: number): number[] {
    const places: number[] = [];
    for (let at = 0; at < list.length; at += width) places.push(at);
    return places.sort((a, b) => this.nodeOf(list[a]) - this.nodeOf(list[b]));
  }

  private nodeOf(row: number): number {
    const { origin, problem } = this.context;
    const { sensors, sinks } = problem;
    if (origin) return origin.candidates[row] + (origin.isOfSinks ? sensors.count : 0);
    return row < 0 ? sensors.count + sinks.count + ~row : row;
  }

  /** A unit of missed weight can be worth very little, so the multipliers of a bound with waivers keep all digits. */
  private rounded(amount: number): number {
    return this.context.hasWholeCosts && this.logged.price === 0 ? Math.round(amount * PARTS) / PARTS : amount;
  }
}

/** Whether a lemma is of the covering problem that chooses the sinks. */
export function isOfSinks({ kind, nodes }: Logged, { problem, origin }: Context): boolean {
  return origin?.isOfSinks ?? (kind !== LemmaKind.joint && nodes[0] >= problem.sensors.count);
}

export function decode(logged: Logged, context: Context): Draft {
  const decoder = new Decoder(logged, context);
  return { bound: logged.bound, objective: decoder.objective(), write: (cite) => decoder.proof(cite) };
}
