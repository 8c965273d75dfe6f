import type { Outcome, Problem } from "@wakeset/model";
import { type Augmentation, Flow } from "./flow";
import { buildGraph, outcomeOf } from "./graph";
import { locqal } from "./locqal";
import { findPath, mvmfa } from "./mvmfa";
import { mwba } from "./mwba";
import { psca } from "./psca";

const SOLVERS = { mvmfa, mwba, psca, locqal };

export type ReferenceAlgorithm = keyof typeof SOLVERS;

export function solveByReference(problem: Problem, algorithm: ReferenceAlgorithm): Outcome {
  const graph = buildGraph(problem);
  return outcomeOf(problem, graph, SOLVERS[algorithm](graph));
}

/** MVMFA's augmenting paths, in order. Without sinks, each ends at a node that stands for none. */
export function traceMvmfa(problem: Problem): Iterable<Augmentation> {
  return new Flow(buildGraph(problem)).augmentAlong(findPath);
}
