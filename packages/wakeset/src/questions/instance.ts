import bytes from "@wakeset/core/questions.wasm";
import { Lender, type Solver } from "../core/instance";

/** The exports of packages/core/assembly/questions/index.ts. */
export interface QuestionCore extends Solver {
  advance(work: number, progress: number): number;
  missed(): number;
  worth(): number;
  lifetime(): number;
  upperBound(): number;
  finishSchedule(): number;
  duration(shift: number): number;
  shift(index: number): number;
}

export const questionCores = new Lender<QuestionCore>(bytes);
