import type { Scenario } from "@wakeset/library";
import type { Account } from "@wakeset/library/files";
import type { Example, TableName } from "../jobs";
import { byId } from "../page";
import type { Held } from "./list";

/** How a field came from its files. It is kept with the project, so that they can be read again after a reload. */
export interface Sources {
  held: Map<TableName, Held>;
  example: Example | null;
  /** What they gave, which shares with the project each table that was not edited since. */
  read: Scenario;
  accounts: Account[];
  /** What stood in the readers' boxes, by their ids. */
  boxes: Record<string, string | boolean>;
}

export function readBoxes(): Sources["boxes"] {
  const boxes = [...byId("files").querySelectorAll("input"), byId("sink-id")];
  return Object.fromEntries(boxes.map(({ id, type, checked, value }) => [id, type === "checkbox" ? checked : value]));
}

export function fillBoxes(boxes: Sources["boxes"]): void {
  for (const [id, value] of Object.entries(boxes))
    Object.assign(byId(id) ?? {}, typeof value === "boolean" ? { checked: value } : { value });
}
