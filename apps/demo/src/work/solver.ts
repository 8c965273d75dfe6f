// The Web Worker's entry.
import { diagnosticOf } from "../plan/faults";
import { tasks } from "./tasks";

onmessage = async ({ data: { ticket, name, args } }): Promise<void> => {
  try {
    const task = tasks[name as keyof typeof tasks] as (...given: unknown[]) => unknown;
    postMessage({ ticket, value: await task(...args) });
  } catch (error) {
    postMessage({ ticket, error: diagnosticOf(error) });
  }
};
