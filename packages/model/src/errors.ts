/*
 * How to write an error or a warning.
 *
 * The message names the place, the value and the remedy. It never names a flag of the command or a label of the page.
 * It refers to an option through `option`, with the option's name in the library, and each front end words that itself:
 *
 *   throw new ScenarioError(`${name} names no system. Give ${option("crs", "EPSG:3857")}.`, { code: "unknown-system" });
 *   warn(`${name} has no ids. Number the rows with ${option("columns", { id: "row" })}.`, { code: "assumed" });
 *
 *   library   Give `crs: "EPSG:3857"`.   Number the rows with `columns: { id: "row" }`.
 *   command   Give --crs EPSG:3857.      Number the rows with --columns id=row.
 *
 * A file is named by its key in ScenarioFiles ("ground"), and a nested option by its path ("power.current").
 * The field `option` defaults to the first option in the message. Give `path` if the fault is at one place in the scenario.
 */

/** The kinds of error and warning. Programs depend on them, and docs/errors.md describes each. */
export type Code =
  | "invalid" // A value has the wrong type or form.
  | "out-of-range"
  | "missing" // A value, column or file is needed and was not given.
  | "unknown-key"
  | "not-found" // An id, column or layer was named and does not exist.
  | "duplicate-id"
  | "conflict" // Two things were given that cannot hold together.
  | "unsupported"
  | "too-large"
  | "unreadable-file"
  | "ambiguous-column"
  | "ambiguous-value"
  | "unknown-system"
  | "infeasible" // It is proved that no plan exists or, as a warning, that none can serve some nodes.
  | "no-plan-found" // No plan was found, but one may exist.
  | "assumed" // A warning: a doubt was settled by a guess.
  | "ignored" // A warning: something that was given has no effect.
  | "suspicious-value" // A warning: a value is allowed, but is probably a mistake.
  | "approximate"; // A warning: places or elevations are less exact than the file's.

/** An option that a message refers to, perhaps with a value to give it. */
export interface OptionMention {
  option: string;
  value?: string | number | boolean | never[] | Record<string, string | number>;
}

/** What a program can read from an error or a warning. It is plain data, so it can be sent to another thread. */
export interface Diagnostic {
  /** The kind of fault, such as "out-of-range". Later releases may add codes. */
  code: string;
  /** Where the fault is in the scenario or the options, such as ["sensors", 3, "cost"]. */
  path?: (string | number)[];
  /** The setting or option that would mend it. */
  option?: string;
  /** The message in pieces, for a program that has its own names for the options. */
  parts: (string | OptionMention)[];
}

export type Path = NonNullable<Diagnostic["path"]>;

export interface Details extends Pick<Diagnostic, "path" | "option"> {
  code: Code;
}

/** Takes a message that may hold the marks of `option`. Only `diagnose` turns it into text for a user. */
export type Warn = (message: string, details: Details) => void;

/** A noncharacter, which Unicode reserves for a program's internal use. It stands on both sides of a mention. */
const MARK = "\ufdd0";
const MENTION = /\ufdd0(\{"option":"[\w.]+"(?:,"value":[^\ufdd0]+)?\})\ufdd0/;

/** Refers to an option inside the message of an error or a warning. */
export function option(name: string, value?: OptionMention["value"]): string {
  return MARK + JSON.stringify({ option: name, value }).replaceAll(MARK, "\ufffd") + MARK;
}

function mentionIn(json: string): string | OptionMention {
  try {
    return JSON.parse(json) as OptionMention;
  } catch {
    // A user's text, such as a file's name, only looked like a mention.
    return json;
  }
}

function inLibraryWords({ option: name, value }: OptionMention): string {
  if (value === undefined) return `\`${name}\``;
  if (Array.isArray(value)) return `\`${name}: []\``;
  if (typeof value !== "object") return `\`${name}: ${show(value)}\``;
  const pairs = Object.entries(value).map(([key, item]) => `${/^\w+$/.test(key) ? key : show(key)}: ${show(item)}`);
  return `\`${name}: { ${pairs.join(", ")} }\``;
}

/** A message's text, with each option as `word` names it. */
function wordParts(parts: Diagnostic["parts"], word: (mention: OptionMention) => string): string {
  return parts.map((part) => (typeof part === "string" ? part : word(part))).join("");
}

/** The message as it was written, with its marks, to build another message from. */
export function markedMessage({ parts }: Diagnostic): string {
  return wordParts(parts, (mention) => option(mention.option, mention.value));
}

/** Turns a marked message into the two arguments of `onWarning`. */
export function diagnose(marked: string, details: Partial<Omit<Diagnostic, "parts">> = {}): [string, Diagnostic] {
  const parts = marked
    .split(MENTION)
    .map((piece, index) => (index % 2 === 0 ? piece : mentionIn(piece)))
    .filter((part) => part !== "");
  const { code = "invalid", path, option = parts.find((part) => typeof part !== "string")?.option } = details;
  return [wordParts(parts, inLibraryWords), { code, ...(path && { path }), ...(option && { option }), parts }];
}

/** Bad input, or a scenario for which there is no plan. The message names the place, the value and the remedy. */
export class ScenarioError extends Error implements Diagnostic {
  override readonly name: string = "ScenarioError";
  declare readonly code: string;
  declare readonly path?: (string | number)[];
  declare readonly option?: string;
  declare readonly parts: Diagnostic["parts"];

  constructor(message = "", details?: (Details | Partial<Diagnostic>) & { cause?: unknown }) {
    const [text, diagnostic] = diagnose(String(message), details);
    super(text, details);
    Object.assign(this, diagnostic);
  }
}

/** The code for a value that is not what was wanted, where a number was. */
export function codeFor(value: unknown): Code {
  if (value === undefined || value === null) return "missing";
  return typeof value === "number" && !Number.isNaN(value) ? "out-of-range" : "invalid";
}

const LONGEST_SHOWN = 60;

/** A user's value, short and quoted, with nothing left in it that a terminal would act on. */
export function show(value: unknown): string {
  if (value === undefined) return "missing";
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return "a list";
  if (typeof value === "object" && value !== null) return "an object";
  if (typeof value !== "string") return String(value);
  const quoted = JSON.stringify(value.length > LONGEST_SHOWN ? `${value.slice(0, LONGEST_SHOWN)}…` : value);
  return quoted.replace(/[\u007f-\u009f\p{Bidi_Control}\p{Zl}\p{Zp}]/gu, "\ufffd");
}

/** Such as "areas[0].rings[1]". */
export function showPath(path: Path): string {
  return path.map((step, index) => (typeof step === "number" ? `[${step}]` : index > 0 ? `.${step}` : step)).join("");
}

export function showCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** Such as "1 row" or "1,200 rows". */
export function counted(count: number, noun: string): string {
  return `${showCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}
