import type { Outcome, Problem } from "@wakeset/model";
import { type Augmentation, Flow } from "./flow";
import { buildGraph, outcomeOf } from "./graph";
import { findPath } from "./mvmfa";
import { type ReferenceAlgorithm, SOLVERS } from "./table";

export async function solveByReference(problem: Problem, algorithm: ReferenceAlgorithm): Promise<Outcome> {
  const graph = buildGraph(problem);
  return outcomeOf(problem, graph, await SOLVERS[algorithm](graph));
}

/** MVMFA's augmenting paths, in order. Without sinks, each ends at a node that stands for none. */
export function traceMvmfa(problem: Problem): Iterable<Augmentation> {
  return new Flow(buildGraph(problem)).augmentAlong(findPath);
}
