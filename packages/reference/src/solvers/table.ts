import type { Choice, Graph } from "./graph";

/** Every algorithm in TypeScript, by the name that users give. Each loads only when it is run. */
export const SOLVERS = {
  mvmfa: async (graph: Graph): Promise<Choice> => (await import("./mvmfa")).mvmfa(graph),
  mwba: async (graph: Graph): Promise<Choice> => (await import("./mwba")).mwba(graph),
  psca: async (graph: Graph): Promise<Choice> => (await import("./psca")).psca(graph),
  locqal: async (graph: Graph): Promise<Choice> => (await import("./locqal")).locqal(graph),
};

export type ReferenceAlgorithm = keyof typeof SOLVERS;

export const REFERENCE_ALGORITHMS = Object.keys(SOLVERS) as ReferenceAlgorithm[];
