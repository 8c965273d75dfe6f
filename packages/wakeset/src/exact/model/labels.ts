import type { Group } from "@wakeset/model";

/** A name holds up to four labels, and CBC takes names of at most 100 characters. */
const LONGEST_LABEL = 22;
const PLAIN = new RegExp(`^\\w{1,${LONGEST_LABEL}}$`);
const STEM_LENGTH = 13;
/** Some readers cannot skip a long comment line. */
const LONGEST_QUOTE = 60;

/** An id as a JSON string in ASCII, which cannot end the comment that it stands in. */
function quote(id: string): string {
  const escape = (mark: string): string => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const text = JSON.stringify(id.slice(0, LONGEST_QUOTE)).replace(/[^ -~]/g, escape);
  return id.length > LONGEST_QUOTE ? `${text}...` : text;
}

/**
 * The part of a name that stands for a sensor, a target or a sink. A short id of letters, digits and underscores is its
 * own label. Any other id gets its first letters, "#" and its row, so that no two labels are the same.
 */
export class Labels {
  private readonly labels = new Map<number, string>();

  /** `mark` goes before the row, to tell the labels of sinks from those of sensors. */
  constructor(
    private readonly key: "sensors" | "targets" | "sinks",
    private readonly group: Group,
    private readonly mark = "",
  ) {}

  of(row: number): string {
    let label = this.labels.get(row);
    if (label === undefined) this.labels.set(row, (label = this.make(row)));
    return label;
  }

  private make(row: number): string {
    const id = this.group.ids.at(row);
    if (PLAIN.test(id)) return id;
    const stem = id.slice(0, LONGEST_QUOTE).normalize("NFKD").replace(/\p{M}/gu, "").replace(/\W+/g, "_");
    return `${stem.slice(0, STEM_LENGTH)}#${this.mark}${row}`;
  }

  /** A line for each label in use that differs from its id. */
  legend(): string[] {
    return [...this.labels]
      .filter(([, label]) => label.includes("#"))
      .sort(([a], [b]) => a - b)
      .map(([row, label]) => `${label} is ${this.key}[${row}], with the id ${quote(this.group.ids.at(row))}`);
  }
}
