// Turns a sheet of battery readings, which has ids and charges but no places, into edits.
import { listed, type Preview } from "@wakeset/library/page";
import type { Edit } from "../project/project";
import { chargeColumnIn, PERCENT } from "./currents";
import { valueOf } from "./options";
import type { Site } from "./site";

/** Whether a table can only be such a sheet. */
export function isSheetOfCharges({ header, shapes, fields }: Preview): boolean {
  const hasPlaces = shapes.length > 0 || fields.includes("lat") || fields.includes("x");
  return !hasPlaces && Boolean(header?.some((column) => /batt|charge|mAh/i.test(column)));
}

function keyOf(id: string): string {
  return id.normalize().toLowerCase();
}

/** A blank charge means that the battery was not measured. Any other fault refuses the whole sheet. */
export function chargesIn(name: string, { header, rows }: Preview, site: Site): Edit[] {
  const titles = header ?? [];
  const title = chargeColumnIn(titles) ?? titles.find((column) => /charge|mAh/i.test(column));
  if (title === undefined)
    throw new Error(`${name} gives no charges. Give a column such as “Battery (mAh)” or “Battery %”.`);
  const column = titles.indexOf(title);
  const ids = new Map(
    Array.from({ length: site.count("sensor") }, (_, row) => [keyOf(site.idOf({ kind: "sensor", row })), row]),
  );
  const rowFor = (id: string): number =>
    site.rowOf("sensor", id) >= 0 ? site.rowOf("sensor", id) : (ids.get(keyOf(id)) ?? -1);
  const matches = titles.map((_, at) => (at === column ? -1 : rows.filter((cells) => rowFor(cells[at]) >= 0).length));
  const idColumn = matches.indexOf(Math.max(...matches));
  const measured = rows.filter((cells) => cells[column] !== "");
  const strangers = measured.map((cells) => cells[idColumn]).filter((id) => rowFor(id) < 0);
  if (strangers.length > 0)
    throw new Error(
      `${name}: no sensor has the id ${listed(strangers, (id) => `“${id}”`, 5)}. Correct or delete those rows. No battery was changed.`,
    );
  const isShare = PERCENT.test(title) || measured.some((cells) => cells[column].endsWith("%"));
  const full = Number(site.project.settings["power.battery"] ?? site.scenario.battery ?? 1);
  const [unit, scale] = isShare
    ? ["%", full / 100]
    : /(?<![a-z]|\bm[\s_-])Ah\b/i.test(title)
      ? ["Ah", 1000]
      : ["mAh", 1];
  return measured.map((cells) => {
    const value = valueOf({ type: "amount", unit }, cells[column]);
    if (typeof value !== "number" || value < 0 || (isShare && value > 100))
      throw new Error(
        `${name}: “${title}” is “${cells[column]}” for ${cells[idColumn]}. Give a number of ${unit}, or leave it blank. No battery was changed.`,
      );
    return {
      type: "charge",
      item: site.referenceTo({ kind: "sensor", row: rowFor(cells[idColumn]) }),
      charge: value * scale,
    };
  });
}
