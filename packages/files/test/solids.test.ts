import { areaOf, validate } from "@wakeset/model";
import { expect, test } from "vitest";
import { load } from "./support/files";

const ring = (left, bottom, right, top) =>
  `(${left} ${bottom},${right} ${bottom},${right} ${top},${left} ${top},${left} ${bottom})`;
const solid = (...box) => `POLYGON (${ring(...box)})`;
const wall = (...box) => `LINESTRING ${ring(...box)}`;
const table = (shapes) => shapes && `wkt\n${shapes.map((shape) => `"${shape}"\n`).join("")}`;
const YARD = [0, 0, 200, 120];

async function read(obstacles, outline = solid(...YARD)) {
  const { scenario, accounts, said } = await load(
    { area: table([outline]), obstacles: table(obstacles) },
    { crs: "local", sensorSpacing: 20, targetSpacing: 10 },
  );
  const { areas, targets } = validate(scenario);
  const size = Math.round(areas.reduce((sum, rings) => sum + areaOf(rings, false), 0));
  return { size, count: targets.count, said, account: accounts.find((own) => own.table === "targets") };
}

test("the inside of solid obstacles is no part of an area", async () => {
  const { size, count, account } = await read([solid(70, 40, 130, 80)]);
  expect([size, count, account.rows]).toEqual([21_600, 216, 216]);
  expect(account.text).toMatch(/24 points. The inside of solid obstacles is no part of the area/);
  expect((await read([solid(70, 40, 130, 80), solid(100, -50, 130, 500)])).size).toBe(19_200);
});

test("closed walls leave an area whole", async () => {
  const whole = { size: 24_000, count: 240 };
  expect(await read([wall(...YARD), wall(70, 40, 130, 80)])).toMatchObject({ ...whole, said: "" });
  expect(await read([solid(...YARD)])).toMatchObject({ ...whole, said: expect.stringMatching(/taken as a wall/) });
});

test("solids that together fill an area get a warning", async () => {
  expect((await read([solid(0, 0, 100, 120), solid(100, 0, 200, 120)])).said).toMatch(/leave nothing/);
});

test("a closed line is an outline where there is no polygon", async () => {
  const { size, account } = await read(undefined, wall(...YARD));
  expect(size).toBe(24_000);
  expect(account.text).toContain("taken from 1 closed line");
  await expect(read(undefined, "LINESTRING (0 0,90 0,90 90,0 90)")).rejects.toThrow(/ends exactly where it began/);
});
