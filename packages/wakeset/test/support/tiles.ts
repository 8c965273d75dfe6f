import { validate } from "@wakeset/model";
import { requestFor, solveProblem } from "../../src/solve/solve";

/** With this many awake sensors in a tile. */
export function solveInTiles(scenario, options, tileSize) {
  const problem = validate(scenario);
  return solveProblem(problem, options, performance.now(), { ...requestFor(problem, options), tileSize });
}
