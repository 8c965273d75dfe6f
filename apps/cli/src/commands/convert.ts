import { formatScenario } from "@wakeset/library/files";
import type { ScenarioFlags } from "../flags";
import { checkOutput, writeWhole } from "../io/save";
import { inputPaths, loadScenario } from "../io/scenario";
import { printRaw } from "../io/terminal";

export async function run(path: string | undefined, flags: ScenarioFlags & { out?: string }): Promise<void> {
  if (flags.out !== undefined) checkOutput(flags.out, Object.values(inputPaths(path, flags)).flat());
  const text = formatScenario(await loadScenario(path, flags));
  return flags.out === undefined ? printRaw(text) : writeWhole(flags.out, text);
}
