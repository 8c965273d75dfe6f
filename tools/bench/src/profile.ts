import { Session } from "node:inspector/promises";

const RUNS = 5;

/** A sample belongs to the innermost function on its stack that is named here. */
export const PHASES: Record<string, RegExp> = {
  validation: /^validate\d*$/,
  "copying in": /^writeRequestInSteps$/,
  indexing: /index\/load$|loadField/,
  "pairs and gains": /PairFinder|deriveShares|decaysToGains/,
  "who has a route": /Survey/,
  covering: /bareCover|coverGreedily|dropSpareSensors|Exchange/,
  "joining and pruning": /joinPieces|\/prune$|complete\/connect$/,
  search: /solvers\/search\/|\/waves\/|moves\/(swaps|relink|trial|visit|sweep)|index\/(advance|beginJob)$/,
  bound: /\/bound\//,
  "next hops and copying out": /^readOutcome$/,
  "building the plan": /^build(Plan|Columns)$/,
  "garbage collection": /garbage collector/,
  other: /^\(root\)$/,
};

export async function profilePhases(work: () => Promise<unknown>): Promise<Record<string, number>> {
  const session = new Session();
  session.connect();
  await session.post("Profiler.enable");
  await session.post("Profiler.start");
  for (let run = 0; run < RUNS; run++) await work();
  const { nodes, samples = [], timeDeltas = [] } = (await session.post("Profiler.stop")).profile;

  const byId = new Map(nodes.map((node) => [node.id, node]));
  const phaseOf = new Map<number, string>();
  const label = (id: number, outer: string): void => {
    const { callFrame, children = [] } = byId.get(id) ?? nodes[0];
    const phase = Object.keys(PHASES).find((name) => PHASES[name].test(callFrame.functionName)) ?? outer;
    phaseOf.set(id, phase);
    for (const child of children) label(child, phase);
  };
  label(nodes[0].id, "other");
  const totals = Object.fromEntries(Object.keys(PHASES).map((name) => [name, 0]));
  // The first sample holds the profiler's own start.
  samples.forEach(
    (id, index) => (totals[phaseOf.get(id) ?? "other"] += index > 0 ? timeDeltas[index] / 1000 / RUNS : 0),
  );
  return totals;
}
