import { type Diagnostic, ScenarioError } from "@wakeset/library";
import { type OptionMention, wordParts } from "@wakeset/library/command";

/** The options whose flag is not the last word of their name, written with hyphens. */
const FLAGS = new Map([
  ["layers", "--layer"],
  ["sinkIds", "--sink"],
  ["ground.blocks", "--ground-blocks"],
]);

/** Quotes a value that a shell would split or expand, so that the remedy can be pasted. */
function asArgument(text: string): string {
  if (/^[\p{L}\p{N}_.,:=+/@%…-]+$/u.test(text)) return text;
  return /["$`\\!]/.test(text) ? `'${text.replaceAll("'", "'\\''")}'` : `"${text}"`;
}

function flagOf({ option, value }: OptionMention): string {
  if (option === "sinks" && Array.isArray(value)) return "--no-sink";
  const lastWord = option.slice(option.lastIndexOf(".") + 1);
  const flag = FLAGS.get(option) ?? `--${lastWord.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
  if (value === undefined || value === true) return flag;
  if (typeof value !== "object") return `${flag} ${asArgument(String(value))}`;
  const pairs = Object.entries(value).map(([key, item]) => `${key}=${asArgument(String(item))}`);
  return `${flag} ${pairs.join(",")}`;
}

/** The library's message, with each option named by its flag. */
export function inCommandWords({ parts }: Pick<Diagnostic, "parts">): string {
  return wordParts(parts, flagOf);
}

export function messageOf(error: unknown): string {
  if (error instanceof ScenarioError) return inCommandWords(error);
  return error instanceof Error ? error.message : String(error);
}
