import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { inFolder, save, start, wakeset } from "./support";

const textOf = (name) => readFileSync(inFolder(name), "utf8");

beforeAll(async () => {
  save("s.csv", "id,x,y,battery\na,0,0,2\nb,1,0,1\nc,9,0,1\nd,10,0,3\n");
  save("t.csv", "id,x,y,weight\nwest,0,1,5\neast,10,1,2\n");
  await start(
    "convert --sensors s.csv --targets t.csv --sink x=5,y=0 --epsilon 0.5 --alpha 0 --range 3 --radio-range 6 --out field.json",
  ).output();
});

test("a schedule is summarised, saved in every format and verified", async () => {
  expect(await start("schedule field.json --slot 1 --out life.json --out life.csv --out life.svg").output()).toMatch(
    /\nLifetime +3, proved[^]*Limited by.*west/,
  );
  expect(await start("verify field.json life.json").output()).toMatch(/^Valid: \d shifts last 3/);
  expect([textOf("life.csv"), textOf("life.svg")]).toEqual([
    expect.stringMatching(/^sensor,role/),
    expect.stringContaining("Lifetime 3"),
  ]);
});

test("a budget, its curve and surviving each get their summary", async () => {
  expect(await start("solve field.json --budget 1").output()).toMatch(/Weight +5 of 7, proved the most/);
  expect(await start("tradeoff field.json --out curve.csv --out curve.svg").output()).toMatch(
    /1 +1 +1 +5 +5\n +2 +2 +2 +7 +7/,
  );
  expect(textOf("curve.csv")).toMatch(/\n1,1,5,5,1,1,optimal/);
  expect(await start("solve field.json --survive 1").output()).toMatch(
    /Surviving +costs 2 [^]*no one sensor's failure/,
  );
});

test("a file of the wrong kind, an idle flag and a plan from another field are each named", async () => {
  await start("solve field.json --out plan.json").output();
  expect((await wakeset("solve plan.json")).stderr).toMatch(/is a plan or a schedule, not a scenario/);
  expect((await wakeset("solve s.csv")).stderr).toMatch(/is a table.*--sensors/);
  expect((await wakeset("schedule field.json --battery 9")).stderr).toMatch(/--battery does nothing/);
  save("other.json", textOf("plan.json").replace(/"id":"/g, '"id":"x'));
  expect((await wakeset("solve field.json --start other.json")).stderr).toMatch(/little of other.json fits/);
});
