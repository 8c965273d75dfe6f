import { ScenarioError, show } from "@wakeset/model";

/** Runs a reader of a binary format. Whatever it trips over, the user is told that the file is damaged. */
export async function explainingDamage<Value>(
  name: string,
  format: string | undefined,
  read: () => Value | Promise<Value>,
): Promise<Value> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof ScenarioError) throw error;
    throw new ScenarioError(
      `${name} is damaged or cut off ${format}: ${show(error instanceof Error ? error.message : error)}. Get or save it again.`,
      { code: "unreadable-file", cause: error },
    );
  }
}
