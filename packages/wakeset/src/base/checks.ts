import { checkKeys, codeFor, didYouMean, isRecord, option, ScenarioError, show } from "@wakeset/model";

/** For each option: its test, what it should be in words, and any names to suggest from. */
export type Checks = Record<string, [isGood: (value: unknown) => boolean, wanted: string, names?: readonly string[]]>;

export function checkSettings(settings: unknown, checks: Checks): void {
  if (!isRecord(settings))
    throw new ScenarioError(`The options are ${show(settings)}. Give an object.`, { code: "invalid" });
  checkKeys("option", settings, Object.keys(checks));
  for (const [key, value] of Object.entries(settings)) {
    const [isGood, wanted, names] = checks[key];
    if (value === undefined || isGood(value)) continue;
    const hint = names && typeof value === "string" ? didYouMean(value, names) : "";
    throw new ScenarioError(`The option ${option(key)} is ${show(value)}. Give ${wanted}.${hint}`, {
      code: value === null ? "invalid" : codeFor(value),
      path: [key],
    });
  }
}
