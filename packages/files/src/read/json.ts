import { isRecord, option, RULES, ScenarioError, show } from "@wakeset/model";
import { parseDecimal } from "./numbers";

/** Beyond 15 digits a double may change a whole number, and it may be an id. */
const LONG_INTEGER = /[:,[]\s*-?\d{16,}\s*[,\]}]/;
const STRING_OR_NUMBER = /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g;

function syntaxError(text: string, name: string, error: Error): ScenarioError {
  const position = Number(
    /at position (\d+)/.exec(error.message)?.[1] ?? (/end of/.test(error.message) ? text.length : NaN),
  );
  const line = Number.isNaN(position) ? "" : ` at line ${text.slice(0, position).split("\n").length}`;
  const cause = show(error.message.replace(/( in JSON)? at position.*| is not valid JSON/s, ""));
  return new ScenarioError(
    `${name} is not valid JSON${line}: ${cause}. Look for a stray comma or quote, a comment, or a cut-off end.`,
    { code: "unreadable-file" },
  );
}

export function parseJson(text: string, name: string): unknown {
  try {
    const value: unknown = JSON.parse(text);
    if (!LONG_INTEGER.test(text)) return value;
    return JSON.parse(text.replace(STRING_OR_NUMBER, (token) => (/^-?\d{16,}$/.test(token) ? `"${token}"` : token)));
  } catch (error) {
    throw syntaxError(text, name, error as Error);
  }
}

const QUOTED_NUMBER = new RegExp(`"(?:${Object.keys(RULES).join("|")})"\\s*:\\s*\\[?\\s*"`);

function unquote(value: unknown): unknown {
  const number = typeof value === "string" ? parseDecimal(value.trim()) : NaN;
  return Number.isNaN(number) ? value : number;
}

function unquoteFields(record: unknown): void {
  if (!isRecord(record)) return;
  for (const [key, value] of Object.entries(record)) {
    if (Object.hasOwn(RULES, key)) record[key] = Array.isArray(value) ? value.map(unquote) : unquote(value);
  }
}

/** A scenario's JSON, with numbers that were saved as strings made numbers again. It is not yet checked. */
export function parseScenarioText(text: string, name: string): Record<string, unknown> {
  if (/^\s*[^\s{["][^\r\n]*[,;\t][^\r\n]*[\r\n]/.test(text.slice(0, 10_000)) && !/^\s*(\/[/*]|#)/.test(text))
    throw new ScenarioError(
      `${name} is a table, not a scenario. Give it with ${option("sensors")} or ${option("targets")}.`,
      { code: "invalid" },
    );
  const scenario = parseJson(text, name);
  if (isRecord(scenario) && ("active" in scenario || "shifts" in scenario))
    throw new ScenarioError(
      `${name} is a plan or a schedule, not a scenario. Give the scenario that it was made for.`,
      { code: "invalid" },
    );
  if (Array.isArray(scenario) || (isRecord(scenario) && "features" in scenario))
    throw new ScenarioError(
      `${name} holds a list or GeoJSON, not a scenario. Give it as a table, with ${option("sensors")} or ${option("targets")}.`,
      { code: "invalid" },
    );
  if (!isRecord(scenario))
    throw new ScenarioError(
      `${name} holds ${show(scenario)}, not a scenario. Give an object with epsilon, sensors, targets and sinks.`,
      { code: "invalid" },
    );
  if (QUOTED_NUMBER.test(text) || LONG_INTEGER.test(text))
    [scenario, ...Object.values(scenario).flat()].forEach(unquoteFields);
  if (scenario.version === "1") scenario.version = 1;
  return scenario;
}
