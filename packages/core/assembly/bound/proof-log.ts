// What the bounds record when a certificate is wanted. `wire.ts` gives the layout, and the wrapper makes the certificate.
import { Floats } from "../base/arrays";
import { Vector } from "../base/vector";
import { Entry, LemmaKind } from "../wire";

let certifies = false;
let splits = false;

/**
 * Whether this solve must be able to prove its bound. It then does without the reductions that the checker cannot
 * follow: forced and dominated sensors, and most fixing by reduced cost.
 */
export function isCertifying(): bool {
  return QUESTIONS ? certifies : false;
}

/** Whether the bound of such a solve may branch. */
export function allowsSplits(): bool {
  return splits;
}

export function setCertifying(isWanted: bool, withSplits: bool): void {
  certifies = isWanted;
  splits = withSplits;
}

@final
export class ProofLog {
  readonly numbers: Vector<f64> = new Vector<f64>();

  @inline push(value: f64): void {
    this.numbers.push(value);
  }

  /** Begins a list or a lemma. Pass the result to `end`, which writes the number of values that were pushed since. */
  begin(): i32 {
    this.push(0);
    return this.numbers.size;
  }

  end(first: i32): void {
    this.numbers.items[first - 1] = this.numbers.size - first;
  }

  beginLemma(kind: LemmaKind, bound: f64, price: f64, sinkDiscount: f64): i32 {
    const first = this.begin();
    this.push(kind);
    this.push(bound);
    this.push(price);
    this.push(sinkDiscount);
    return first;
  }

  pushNode(row: i32, awake: f64, sensing: f64): void {
    this.push(row);
    this.push(awake);
    this.push(sensing);
  }

  pushEntry(entry: Entry, index: i32, amount: f64): void {
    this.push(entry);
    this.push(index);
    this.push(amount);
  }

  append(other: ProofLog): void {
    for (let i = 0; i < other.numbers.size; i++) this.push(other.numbers.items[i]);
  }

  toArray(): Floats {
    return this.numbers.toArray();
  }
}
