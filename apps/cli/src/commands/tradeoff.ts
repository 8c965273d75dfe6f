import { type Plan, tradeoff } from "@wakeset/library";
import { words } from "@wakeset/library/explain";
import { formatTradeoff } from "@wakeset/library/files";
import { type ScenarioFlags, type SolverFlags, solverOptions } from "../flags";
import { type OutputFlags, prepareOutputs, searching } from "../io/result";
import { loadScenario } from "../io/scenario";
import { print, printRaw, showStatus } from "../io/terminal";

function tableOf(plans: Plan[]): string[] {
  const rows = plans.map(({ budget, cost, weight, weightBound, targets }) =>
    [budget, cost, targets.filter(({ covered }) => covered).length, weight, weightBound].map((value) =>
      typeof value === "number" ? words.figure(value) : "",
    ),
  );
  const table = [["Budget", "Cost", "Targets", "Weight", "At most"], ...rows];
  const widths = table[0].map((_, column) => Math.max(...table.map((cells) => cells[column].length)));
  return [
    ...table.map((cells) => cells.map((cell, column) => cell.padStart(widths[column])).join("   ")),
    "",
    'No plan within a budget covers more weight than "At most". For a closer bound, use solve --budget.',
  ];
}

export async function run(
  path: string | undefined,
  flags: ScenarioFlags & SolverFlags & OutputFlags & { budgets?: number[] },
): Promise<void> {
  const save = prepareOutputs(path, flags, ["json", "csv", "svg", "html"]);
  const scenario = await loadScenario(path, flags);
  const { result } = await searching(
    (finishSignal) =>
      tradeoff(scenario, {
        ...solverOptions(flags),
        budgets: flags.budgets,
        finishSignal,
        onProgress: ({ cost, weight = 0 }) =>
          showStatus(() => `weight ${words.figure(weight)} at cost ${words.figure(cost)}`),
      }),
    (plans) => save((format) => formatTradeoff(plans, format)),
  );
  return flags.json ? printRaw(formatTradeoff(result, "json")) : print(tableOf(result));
}
