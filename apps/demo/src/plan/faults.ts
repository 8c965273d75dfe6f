// The library's errors and warnings in the page's words, each with the control or the file that would mend it.
import type { Diagnostic, OptionMention } from "@wakeset/library";
import { CONTROLS, FIELD_LABELS } from "../project/controls";
import { slotLabel, SLOTS } from "../project/jobs";
import type { Project, Slot } from "../project/project";

export interface Fault {
  text: string;
  /** The key of a control. */
  option?: string;
  /** The id of a held file. */
  fileId?: string;
}

/** The library's options that the page sets through a control of another name. */
const CONTROL_OF: Partial<Record<string, string>> = { survive: "question", engine: "algorithm" };
/** Quoted text is the user's own. Outside quotes, these are the library's keys and its word for a gateway. */
const JARGON =
  /"(?:[^"\\]|\\.)*"|“[^”]*”|(?<=^|[\s(])(?:[a-z]+[A-Z][A-Za-z]*|epsilon|fov|alpha|survive(?= (?:is|and|with|cannot)|,)|sinks?)(?=[\s,;:)]|\.(?!\w)|$)/g;

/** Advice that is written for a command line, and what says the same of the page. */
const REWORDINGS: [RegExp, string][] = [
  [/Say which column is which, as in .*$/, "Choose its columns under the file."],
  [/[Cc]hoose another column with (“[^”]*”) as another column/, "choose another column as $1"],
  [/\b(?:sensors|targets|sinks)\[\d+\] \(id ("[^"]*")\)/g, "$1"],
  [/; “Layer” holds for all tables at once/, ""],
  [
    /Give a file for “Excluded zones” outlines.*$/,
    "Draw a polygon around the zone, with its full width, and save that.",
  ],
  [/Give (“[^”]*”) set to/, "Set $1 to"],
  [/(?<=^“Detect with at least”.*)a probability above 0 and below 1, such as 0.8/, "a percentage, such as 80"],
];

export function diagnosticOf(error: unknown): Diagnostic {
  const { code = "failed", path, option, parts, message } = error as Partial<Diagnostic> & Error;
  return {
    code: String(code),
    path,
    option,
    parts: parts ?? [message || "The work ended with no reason given. The browser may be out of memory."],
  };
}

function controlOf(option = ""): string | undefined {
  const key = CONTROL_OF[option] ?? option.replace("lengths.", "");
  return Object.hasOwn(CONTROLS, key) ? key : undefined;
}

function mentionIn({ job }: Project, { option, value }: OptionMention): string {
  if (Array.isArray(value)) return `remove the ${option === "sinks" ? "gateways" : option}`;
  if (option === "columns") {
    const picks = Object.entries(value ?? {}).map(([key, column]) => {
      const field = key.replace(/.*\./, "");
      return `“${FIELD_LABELS[field] ?? field}” as ${typeof column === "number" ? `column ${column}` : column === "NAME" ? "another column" : `“${column === "row" ? "Row number" : column === "none" ? "None" : column}”`}`;
    });
    return picks.join(", ") || "the choice of columns";
  }
  if (option === "layers" || option === "sheet")
    return `“Layer”${typeof value === "object" ? ` set to “${Object.values(value).join()}”` : ""}`;
  if (Object.hasOwn(SLOTS, option)) return `a file for “${slotLabel(job, option as Slot)}”`;
  const control = CONTROLS[controlOf(option) ?? ""];
  if (!control) return option;
  const shown = control.type === "percent" && typeof value === "number" ? `${100 * value}%` : value;
  return value === undefined || typeof value === "boolean" || typeof value === "object"
    ? `“${control.label}”`
    : `“${control.label}” set to ${shown}`;
}

export function withoutJargon(text: string): string {
  return text
    .replace(
      /highest ε that (.*) can meet is (0\.\d+)/,
      (_, whom, share) =>
        `highest chance of detection that ${whom} can meet is ${Number((100 * share).toPrecision(6))}%`,
    )
    .replace(JARGON, (word) => {
      if (/^sinks?$/.test(word)) return word.replace("sink", "gateway");
      if (word === "survive") return "“Survive a failure”";
      return Object.hasOwn(CONTROLS, word) ? `“${CONTROLS[word].label}”` : word;
    });
}

/** Turns "The scenario: fov is 0" into "“Angle of view” is 0". */
function withLabelFirst(text: string, control: string | undefined): string {
  return text.replace(
    /^(?:The scenario|\S+: The scenario|(?:The )?[Gg]round|The option):? (\w+) is (missing)?/,
    (whole, key: string, missing) => {
      const own = control?.endsWith(`.${key}`) ? control : controlOf(key);
      return own ? `“${CONTROLS[own].label}” is ${missing ? "empty" : ""}` : whole;
    },
  );
}

export function faultOf(project: Project, { code, parts, option, path = [] }: Diagnostic): Fault {
  const control = controlOf(option) ?? (path.length === 1 ? controlOf(String(path[0])) : undefined);
  if (control === "radioRange" && code === "missing")
    return {
      option: control,
      text: "A gateway needs a “Radio range”. Give the distance over which two devices hear each other.",
    };
  const raw = parts.map((part) => (typeof part === "string" ? part : mentionIn(project, part))).join("");
  const named = project.files
    .filter(({ name }) => raw.includes(name))
    .sort((a, b) => raw.indexOf(a.name) - raw.indexOf(b.name) || b.name.length - a.name.length);
  const text = withoutJargon(
    REWORDINGS.reduce((own, [pattern, wording]) => own.replace(pattern, wording), withLabelFirst(raw, control)),
  );
  const file =
    named[0] ??
    project.files.find(
      ({ slot }) => !control && (slot === option || slot === path[0] || String(path[1]).startsWith(`${slot}.`)),
    );
  return { text, option: control, fileId: file?.id };
}
