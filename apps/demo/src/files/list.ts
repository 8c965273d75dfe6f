// The user's files, with what became of each, and the readers' messages.
import type { Account } from "@wakeset/library/files";
import type { TableName } from "../jobs";
import { button, byId, element } from "../page";
import { TABLE_NAMES } from "./kinds";

/** A file, and the user's corrections to how it is read. */
export interface Held {
  file: File;
  /** Further tiles of ground, and the files that describe this one. */
  companions?: File[];
  layer?: string;
  columns: Record<string, string>;
}

/** The fields that a column may be chosen for, besides those that have one. */
const OPTIONAL: Record<string, string[]> = {
  sensors: ["id", "cost", "range", "radioRange", "battery", "heading", "fov", "force"],
  targets: ["id", "epsilon", "weight"],
  sinks: ["id"],
};

export function showMessages(messages: string[], className = ""): void {
  byId("messages").replaceChildren(...messages.map((message) => element("li", message, className)));
}

function choice(label: string, options: string[], chosen: string, onChoice: (value: string) => void): HTMLElement {
  const select = element("select", "") as HTMLSelectElement;
  select.append(...options.map((own) => new Option(own, own, false, own === chosen)));
  select.onchange = (): void => onChoice(select.value);
  const row = element("label", "", "setting");
  row.append(element("span", label), select);
  return row;
}

function corrections(held: Held, account: Account | undefined, onChange: () => void): HTMLElement[] {
  const layer = element("label", "", "setting");
  const box = Object.assign(element("input", "") as HTMLInputElement, { value: held.layer ?? "" });
  box.placeholder = account?.layers.join(", ") || "or sheet, or folder";
  box.onchange = (): void => {
    held.layer = box.value.trim() || undefined;
    onChange();
  };
  layer.append(element("span", "Layer"), box);
  const { columns = {}, unusedColumns = [], table = "" } = account ?? {};
  const names = [...Object.values(columns).filter((name) => name !== "the geometry"), ...unusedColumns];
  const fields = [...new Set([...Object.keys(columns), ...(OPTIONAL[table] ?? [])])];
  return [
    ...(/\.(csv|tsv|txt|\w*json|asc|tiff?)$/i.test(held.file.name) ? [] : [layer]),
    ...(names.length > 0 && table !== "curve" ? fields : [])
      .filter((field) => columns[field] !== "the geometry")
      .map((field) =>
        choice(field, ["none", ...names], columns[field] ?? "none", (name) => {
          // Two fields that trade columns, as latitude and longitude may, take one choice.
          const rival = fields.find((other) => columns[other] === name);
          if (rival) held.columns[`${table}.${rival}`] = columns[field] ?? "none";
          held.columns[`${table}.${field}`] = name;
          onChange();
        }),
      ),
  ];
}

/** Lists the files. The user's choices change `all` in place. */
export function listFiles(all: Map<TableName, Held>, accounts: Account[], onChange: () => void): void {
  const wasOpen = byId("held").querySelector("details[open]")?.parentElement?.dataset.name;
  const rows = [...all].map(([kind, held]) => {
    const retake = (as?: TableName): void => {
      const displaced = as && all.get(as);
      all.delete(kind);
      if (displaced) all.set(kind, { ...displaced, columns: {} });
      if (as) all.set(as, { ...held, columns: {} });
      onChange();
    };
    const own = accounts.filter(({ file }) => file === held.file.name);
    const details = Object.assign(element("details", ""), { open: wasOpen === held.file.name });
    details.append(
      element("summary", `${held.file.name}, as ${kind}`),
      choice("It holds", TABLE_NAMES, kind, (as) => retake(as as TableName)),
      ...corrections(held, own.at(-1), onChange),
      button("Remove", () => retake()),
    );
    const row = element("li", "");
    row.dataset.name = held.file.name;
    row.append(details, ...own.map(({ text }) => element("p", text, "hint")));
    return row;
  });
  byId("held").replaceChildren(...rows);
}
