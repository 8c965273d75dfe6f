import { formatModel, formatScenario, type ModelFormat } from "@wakeset/library/files";
import { UsageError } from "../exit";
import type { ScenarioFlags } from "../flags";
import { refuseOtherFormat } from "../io/endings";
import { checkOutput, writeWhole } from "../io/save";
import { inputPaths, loadScenario } from "../io/scenario";
import { printRaw } from "../io/terminal";

export async function run(path: string | undefined, flags: ScenarioFlags & { out?: string }): Promise<void> {
  const { out } = flags;
  if (out === undefined) return printRaw(formatScenario(await loadScenario(path, flags)));
  const model = /\.(lp|mps)$/i.exec(out)?.[1].toLowerCase() as ModelFormat | undefined;
  if (!model) refuseOtherFormat(out, "convert writes only a scenario (.json) or a model (.lp or .mps).");
  if (model && flags.battery !== undefined)
    throw new UsageError(
      `--out ${out}: --battery is for a schedule, which has no compact model. Leave it out for the model of one plan.`,
    );
  checkOutput(out, Object.values(inputPaths(path, flags)).flat());
  const scenario = await loadScenario(path, flags);
  writeWhole(out, model ? await formatModel(scenario, model) : formatScenario(scenario));
}
