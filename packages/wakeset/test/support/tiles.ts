import { validate } from "@wakeset/model";
import { requestFor, solveProblem } from "../../src/solve/solve";

/**
 * With this many awake sensors in a tile, or the usual number. Given a valid plan as `known`, the debug core checks
 * every reduction, cut, fixing and bound against that plan.
 */
export function solveInTiles(scenario, options, tileSize, known = undefined) {
  const problem = validate(scenario);
  const request = { ...requestFor(problem, options), tileSize, known: requestFor(problem, { start: known }).start };
  return solveProblem(problem, options, performance.now(), request);
}
