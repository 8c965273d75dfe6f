// Makes the shapes of a table fit to be filled with points, and tells what that changed.
import { counted, type Flat, option, show, type Warn } from "@wakeset/model";
import type { Shapes } from "./geometry";
import { Names } from "./names";
import { cutOverlaps, repairPolygon } from "./outlines";
import type { Table } from "./table";

/** The first polygon that needs repair is named. */
export function withSoundPolygons(name: string, table: Table, shapes: Shapes[], warn: Warn): Shapes[] {
  const faults: string[] = [];
  const sound = shapes.map((own, row) => ({
    ...own,
    polygons: own.polygons.flatMap((polygon) => {
      const repair = repairPolygon(polygon);
      if (repair) faults.push(`${table.place(row)}: ${repair.fault}`);
      return repair?.polygons ?? [polygon];
    }),
  }));
  if (faults.length > 0)
    warn(
      `${name}, ${faults[0]}. ${faults.length > 1 ? `It and ${counted(faults.length - 1, "other polygon")} are` : "It is"} taken as what the rings enclose. Check the map, and correct the corners if another shape was meant.`,
      { code: "assumed" },
    );
  return sound;
}

function isClosed({ x, y }: Flat): boolean {
  return x.length > 3 && x[0] === x.at(-1) && y[0] === y.at(-1);
}

/** Where there is no polygon, closed lines become polygons. Null if that changes nothing. */
export function linesAsOutlines(shapes: Shapes[]): { shapes: Shapes[]; notes: string[] } | null {
  if (shapes.some(({ polygons }) => polygons.length > 0)) return null;
  const count = shapes.reduce((sum, { lines }) => sum + lines.filter(isClosed).length, 0);
  if (count === 0) return null;
  return {
    shapes: shapes.map(({ points, lines }) => ({
      points,
      lines: lines.filter((line) => !isClosed(line)),
      polygons: lines.filter(isClosed).map((line) => [line]),
    })),
    notes: [`There is no polygon, so the outline is taken from ${counted(count, "closed line")}`],
  };
}

/** An area is its polygons, with each place in only one of them. The notes are for the account. */
export function asArea(
  name: string,
  table: Table,
  shapes: Shapes[],
  warn: Warn,
): { shapes: Shapes[]; notes: string[] } {
  const all = shapes.flatMap(({ polygons }, row) => polygons.map((polygon) => ({ polygon, row })));
  const cuts = cutOverlaps(all.map(({ polygon }) => polygon));
  const kept = shapes.map((): Flat[][] => []);
  all.forEach(({ polygon, row }, at) => kept[row].push(...(cuts[at]?.polygons ?? [polygon])));
  const [label] = new Names(table.header ?? []).usualFor("name");
  const placeOf = (at: number): string => {
    const own = label === undefined ? "" : table.text(all[at].row, label);
    return table.place(all[at].row) + (own ? ` (${show(own)})` : "");
  };
  const inside = cuts.findIndex((cut) => cut?.isInside);
  if (inside >= 0)
    warn(
      `${name}: a polygon of ${placeOf(cuts[inside]?.other ?? 0)} lies inside one of ${placeOf(inside)}, and is covered too. If it should be left out, as a lake would be, make it a hole of that polygon. To cover it with no device in it, also give that polygon alone as ${option("exclude")}.`,
      { code: "assumed" },
    );
  const first = cuts.findIndex(Boolean);
  const others = (["points", "lines"] as const).flatMap((kind) => {
    const count = shapes.reduce((sum, own) => sum + own[kind].length, 0);
    return count > 0 ? counted(count, kind.slice(0, -1)) : [];
  });
  const firstOther = shapes.findIndex(({ points, lines }) => points.length + lines.length > 0);
  return {
    shapes: kept.map((polygons) => ({ points: [], lines: [], polygons })),
    notes: [
      ...(first < 0
        ? []
        : [`Overlaps count once, such as that of ${placeOf(first)} and ${placeOf(cuts[first]?.other ?? 0)}`]),
      ...(firstOther < 0
        ? []
        : [`Only polygons make an area, which leaves out ${others.join(" and ")}, from ${table.place(firstOther)} on`]),
    ],
  };
}
