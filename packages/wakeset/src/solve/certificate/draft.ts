// Lemmas while a certificate is put together. They refer to each other directly, and are numbered at the end.
import type { Amounts, Certificate, Lemma, Multiple, Proof, Sum } from "@wakeset/model";

export type Use = [lemma: Draft, multiplier: number];

export interface Draft {
  /** What the lemma is expected to prove. Only the checker's word is ever reported. */
  bound: number;
  objective: Omit<Lemma, "proof">;
  /** `cite` gives the references to other lemmas, which it adds to the certificate. */
  write(cite: (uses: Use[]) => Multiple[]): Proof;
}

/** A list of amounts in its shortest form. */
export function compact(amounts: number[]): Amounts {
  return amounts.every((amount) => amount === amounts[0]) ? (amounts[0] ?? 0) : amounts;
}

export function boundOf(uses: Use[]): number {
  return uses.reduce((sum, [{ bound }, multiplier]) => sum + multiplier * bound, 0);
}

/** The first of the lemmas with the highest bound. */
export function best(...lemmas: Draft[]): Draft {
  return lemmas.reduce((highest, lemma) => (lemma.bound > highest.bound ? lemma : highest));
}

export function eachTimes(lemmas: Draft[], multiplier: number): Use[] {
  return lemmas.map((lemma) => [lemma, multiplier]);
}

/** A lemma that follows from others. Where its objective is whole, the checker rounds its bound up. */
export function derived(objective: Draft["objective"], uses: Use[], rest: Sum = {}, bound = boundOf(uses)): Draft {
  const isWhole = [objective.awake, objective.sensing].flat().every(Number.isInteger);
  return {
    bound: isWhole ? Math.ceil(bound * (1 - 1e-9)) : bound,
    objective,
    write: (cite) => ({ lemmas: cite(uses), ...rest }),
  };
}

/** Numbers the lemmas that a conclusion needs, each after those that it uses. */
export function writeOut(uses: Use[], rest: Sum): Pick<Certificate, "lemmas" | "proof"> {
  const lemmas: Lemma[] = [];
  const indices = new Map<Draft, number>();
  const indexOf = (draft: Draft): number => {
    const index = indices.get(draft) ?? lemmas.push({ ...draft.objective, proof: draft.write(cite) }) - 1;
    indices.set(draft, index);
    return index;
  };
  const cite = (own: Use[]): Multiple[] =>
    own
      .filter(([{ bound }, multiplier]) => bound > 0 && multiplier > 0)
      .map(([draft, times]) => [indexOf(draft), times]);
  return { lemmas, proof: { lemmas: cite(uses), ...rest } };
}
