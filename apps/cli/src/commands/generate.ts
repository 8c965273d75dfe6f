import { generate, type GenerateOptions } from "@wakeset/library";
import { UsageError } from "../exit";
import { printRaw } from "../io/terminal";

/** More rows than this would not fit in one string, so they are written as columns. */
const MOST_ROWS = 3_000_000;

export async function run({ count, seed, ...field }: GenerateOptions & { count: number; seed: number }): Promise<void> {
  if (!Number.isInteger(count) || count < 1)
    throw new UsageError(`--count is ${count}. Give a whole number from 1 up.`);
  const columns = field.sensors + field.targets > MOST_ROWS;
  const print = columns
    ? (await import("@wakeset/library/files")).formatScenario
    : (scenario: object): string => `${JSON.stringify(scenario)}\n`;
  for (let index = 0; index < count; index++)
    await printRaw(print(generate({ ...field, columns, seed: seed + index })));
}
