import type { Diagnostic, OptionMention } from "@wakeset/library";

/** The options whose flag is not the last word of their name, written with hyphens. */
const FLAGS = new Map([
  ["layers", "--layer"],
  ["coverShare", "--cover"],
  ["picture.box", "--picture-box"],
  ["sinkIds", "--sink"],
  ["ground.blocks", "--ground-blocks"],
]);

/** Quotes a value that a shell would split or expand, so that the remedy can be pasted. */
function asArgument(text: string): string {
  if (/^[\p{L}\p{N}_.,:=+/@%…-]+$/u.test(text)) return text;
  return /["$`\\!]/.test(text) ? `'${text.replaceAll("'", "'\\''")}'` : `"${text}"`;
}

let knownFlags = new Set<string | undefined>();

/** Tells which flags the running command has. Messages offer no others. */
export function useFlags(flags: (string | undefined)[]): void {
  knownFlags = new Set(flags);
}

function nameOf({ option, value }: OptionMention): string {
  if (option === "sinks" && typeof value === "object") return Array.isArray(value) ? "--no-sink" : "--sink";
  const lastWord = option.slice(option.lastIndexOf(".") + 1);
  return FLAGS.get(option) ?? `--${lastWord.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** An option as it is typed. One that the command has no flag for keeps its name, which is its key in a scenario. */
export function flagOf(mention: OptionMention): string {
  const { option, value = true } = mention;
  const flag = nameOf(mention);
  if (!knownFlags.has(flag)) return value === true ? option : `${option} ${JSON.stringify(value)}`;
  if (value === true || Array.isArray(value)) return flag;
  if (typeof value !== "object") return `${flag} ${asArgument(String(value))}`;
  const pairs = Object.entries(value).map(([key, item]) => `${key}=${asArgument(String(item))}`);
  return `${flag} ${pairs.join(",")}`;
}

/** The library's message, with each option named by its flag. */
export function inCommandWords({ parts, option }: Diagnostic): string {
  const text = parts.map((part) => (typeof part === "string" ? part : flagOf(part))).join("");
  const isNamed = parts.some((part) => typeof part !== "string" && part.option === option);
  return option && !isNamed && knownFlags.has(nameOf({ option })) ? `${text} The flag is ${nameOf({ option })}.` : text;
}

/** It knows a ScenarioError by its fields, so that `--help` loads no library. */
export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return "parts" in error ? inCommandWords(error as Error & Diagnostic) : error.message;
}
