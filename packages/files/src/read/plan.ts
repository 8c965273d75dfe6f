import { isSchedule, type Plan, planShapeFault, ScenarioError, type Schedule } from "@wakeset/model";
import { parseJson } from "./json";
import { type InputFile, textOf } from "./text";

function readSaved(file: InputFile, takesSchedule: boolean): unknown {
  const saved = parseJson(
    textOf(file, () => undefined),
    file.name,
  );
  if (isSchedule(saved) && !takesSchedule)
    throw new ScenarioError(`${file.name} is a schedule, not a plan. Give a plan as solve saved it.`, {
      code: "invalid",
    });
  const kind = isSchedule(saved) ? "schedule" : "plan";
  const fault = planShapeFault(saved, kind);
  if (fault)
    throw new ScenarioError(
      `${file.name} is not a ${kind} that this wakeset can read: ${fault}. Give a ${kind} as wakeset saved it, in JSON.`,
      { code: "invalid" },
    );
  return saved;
}

/** Reads a plan that was saved as JSON. It has a plan's shape; `verify` says whether it is right. */
export function readPlan(file: InputFile): Plan {
  return readSaved(file, false) as Plan;
}

/** The same for a file that holds a plan or a schedule. */
export function readResult(file: InputFile): Plan | Schedule {
  return readSaved(file, true) as Plan | Schedule;
}

/** The ids in a JSON list, or in text that parts them by lines or commas, or by spaces on one line. Null for a JSON object, such as a plan. */
export function readAwake(file: InputFile): string[] | null {
  const text = textOf(file, () => undefined).trim();
  if (text.startsWith("{")) return null;
  const ids = text.startsWith("[")
    ? (parseJson(text, file.name) as unknown[])
    : text
        .split(/[,;\t\r\n]/.test(text) ? /[,;\t\r\n]/ : " ")
        .flatMap((id) => id.trim().replace(/^"(.*)"$/, "$1") || []);
  if (ids.length === 0 || ids.some((id) => typeof id !== "string" && typeof id !== "number"))
    throw new ScenarioError(
      `${file.name} is neither a plan nor a list of ids. Give a plan in JSON, or an id on each line.`,
      { code: "invalid" },
    );
  return ids.map(String);
}
