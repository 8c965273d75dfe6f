import { closeSync, openSync } from "node:fs";
import type { SolverFlags } from "../flags";
import { fileError } from "../io/disk";
import { descriptorOf, isStream, writeAll } from "../io/save";
import { printRaw } from "../io/terminal";
import { flagsLine, markOf, receiptPath } from "./receipt";

export interface Output {
  write(result: string, scenarioMark: string): void | Promise<void>;
  close(): void;
}

/** Without one, resuming checks the plans themselves, so a folder that takes no new file is no obstacle. */
function openReceipt(path: string, lines: string[]): number | null {
  try {
    const receipt = openSync(receiptPath(path), "w");
    writeAll(receipt, `${lines.join("\n")}\n`);
    return receipt;
  } catch {
    return null;
  }
}

/** Each line is written as it comes, so that an interrupted file can be resumed. `kept` marks the lines it has. */
export function openOutput(path: string | undefined, flags: SolverFlags, kept: string[] | null): Output {
  if (path === undefined) return { write: (line) => printRaw(`${line}\n`), close: () => undefined };
  const attempt = <Value>(action: () => Value): Value => {
    try {
      return action();
    } catch (error) {
      throw fileError("write", path, error);
    }
  };
  const file = descriptorOf(path) ?? attempt(() => openSync(path, kept ? "a" : "w"));
  const receipt = isStream(path) ? null : openReceipt(path, [flagsLine(flags)].concat(kept ?? []));
  return {
    write: (line, scenarioMark) =>
      attempt(() => {
        if (receipt !== null) writeAll(receipt, `${scenarioMark}${markOf(line)}\n`);
        writeAll(file, `${line}\n`);
      }),
    close: (): void => {
      if (descriptorOf(path) === null) closeSync(file);
      if (receipt !== null) closeSync(receipt);
    },
  };
}
