import { expect } from "vitest";
import { ROUNDS, seeds } from "./fields";

/** Runs a check for each seed. It names the seeds that fail, and returns what the others gave. */
export async function forSeeds(count: number, check) {
  const [results, failures] = [[], []];
  for (const seed of seeds(count * ROUNDS))
    await check(seed).then(
      (result) => results.push(result),
      (error) => failures.push(`seed ${seed}: ${error.stack.split("\n").slice(0, 4).join("")}`),
    );
  expect(failures.slice(0, 12)).toEqual([]);
  return results;
}
