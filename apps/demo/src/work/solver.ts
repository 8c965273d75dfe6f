// The Web Worker's entry.
import { ScenarioError } from "@wakeset/library";
import { inPageWords } from "./messages";
import { tasks } from "./tasks";

/** A plan's columns are handed over, and not copied. */
function buffersOf({ value: { active, targets } }: Awaited<ReturnType<typeof tasks.solve>>): ArrayBuffer[] {
  const columns: unknown[] = [...Object.values(active), ...Object.values(targets)];
  return columns.filter(ArrayBuffer.isView).map(({ buffer }) => buffer as ArrayBuffer);
}

onmessage = async ({ data: { ticket, name, args } }): Promise<void> => {
  try {
    const task = tasks[name as keyof typeof tasks] as (...given: unknown[]) => unknown;
    const value = await task(...args);
    postMessage({ ticket, value }, { transfer: name === "solve" ? buffersOf(value as never) : [] });
  } catch (error) {
    postMessage({ ticket, error: error instanceof ScenarioError ? inPageWords(error) : (error as Error).message });
  }
};
