import { expect, test } from "vitest";
import { Dice, ROUNDS, seeds, times } from "../../wakeset/test/support/fields";
import { load } from "./support/files";

/** One table as some spreadsheet, in some country, might save it. */
function asSaved(header, rows, dice) {
  const [delimiter, mark] = dice.pick([
    [",", "."],
    [";", ","],
    [";", "."],
    ["\t", "."],
    ["\t", ","],
  ]);
  const quotesAll = dice.chance(0.3);
  const padding = times(dice.pick([0, 0, 2]), () => "");
  const cellOf = (value) => {
    const text = typeof value === "number" ? String(value).replace(".", mark) : value;
    return quotesAll || text.includes(delimiter) || text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text;
  };
  const blank = header.map(() => "");
  const all = [
    ...(dice.chance(0.4) ? [["North field survey, May", ...blank.slice(1)], blank] : []),
    header.map(dice.pick([(name) => name, (name) => name.toUpperCase(), (name) => ` ${name} `])),
    ...rows,
    ...times(dice.whole(0, 2), () => blank),
  ];
  const lines = all.map((cells) => [...cells, ...padding].map(cellOf).join(delimiter));
  const text = [...(dice.chance(0.2) ? [`sep=${delimiter}`] : []), ...lines].join(dice.pick(["\n", "\r\n", "\r"]));
  return dice.pick([
    text,
    Buffer.from(`\ufeff${text}`),
    Buffer.from(`\ufeff${text}`, "utf16le"),
    Buffer.from(text, "latin1"),
  ]);
}

test("a table as a spreadsheet saves it matches its clean twin", async () => {
  for (const seed of seeds(150 * ROUNDS)) {
    const dice = new Dice(seed);
    const count = dice.whole(1, 12);
    const near = (from) => times(count, () => (1e5 * from + 10 * dice.whole(0, 999) + 1) / 1e5);
    const [first, second] = dice.pick([
      ["lat", "lon"],
      ["y", "x"],
    ]);
    const clean = {
      id: times(count, (row) => dice.pick(["Süd ", "East, ", 'the "old" ', "00"]) + row),
      [first]: near(dice.whole(-80, 80)),
      [second]: near(dice.whole(2, 170)),
      cost: times(count, () => dice.whole(1, 400) / 4),
    };
    const names = { lat: "Latitude", lon: "Longitude (°)", x: "Easting", y: "Northing", id: "Sensor ID", cost: "Cost" };
    const columns = Object.entries({ ...clean, street: times(count, () => dice.pick(["East St", "North; 2", ""])) })
      .map(([field, values]) => ({
        order: dice.whole(0, 1e6),
        name: (dice.chance(0.5) && names[field]) || field,
        values,
      }))
      .sort((a, b) => a.order - b.order);
    const rows = times(count, (row) => columns.map(({ values }) => values[row]));
    const sensors = asSaved(
      columns.map(({ name }) => name),
      rows,
      dice,
    );
    expect((await load({ sensors })).sensors, `seed ${seed}`).toEqual(clean);
  }
});
