import type { Outcome, Problem } from "@wakeset/model";
import type { Pace } from "../base/pace";
import { readTables } from "../core/answer";
import { cores } from "../core/instance";
import type { Request } from "../core/request";
import { runCore } from "../core/run";
import { Program } from "./program";
import { MOST_LINKS, Prover } from "./prover";

export function solveExactly(problem: Problem, request: Request, pace: Pace): Promise<Outcome> {
  return cores.lend(async (core) => {
    const searched = await runCore(core, problem, request, pace);
    if (searched.isOptimal || pace.isOver) return searched;
    const tables = readTables(core, MOST_LINKS);
    const program = new Program(problem, request.prices, tables, { budget: null, waiverCost: null });
    return new Prover(program, request.prices, pace, searched, tables, {
      mend: (startRoles) => runCore(core, problem, { ...request, algorithm: "fast", startRoles }, null),
      report: (_, cost, bound) => pace.report(cost, bound),
    }).prove();
  });
}
