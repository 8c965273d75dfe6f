import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { inFolder, save, wakeset } from "./support";

save("sites.csv", "id,x,y\nwest,0,0\nmid,90,0\neast,500,0\n");
save("targets.csv", "id,x,y\na,-80,0\nb,0,80\nc,80,0\nd,510,0\n");
save("kinds.csv", "name,cost,range\nsmall,100,30\nlarge,350,100\n");
save("yard.csv", 'wkt\n"POLYGON ((0 0, 200 0, 200 200, 0 200, 0 0))"\n');
const FIELD = "--sensors sites.csv --targets targets.csv --no-sink --curve disc";

test("a share that is reached is no failure, and the summary and the report say what is certified", async () => {
  const { status, stdout } = await wakeset(
    `solve ${FIELD} --catalogue kinds.csv --cover 75% --certificate --out r.html`,
  );
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/^Use 1 device to cover 3 of the 4 targets \(75%\), at a cost of 350/),
  ]);
  expect(stdout).toMatch(
    /Share +75% of the targets, where 75% was asked[^]*Bound +the certificate proves the whole lower bound/,
  );
  expect(stdout).not.toMatch(/Infeasible|need a sensor/);
  expect(readFileSync(inFolder("r.html"), "utf8")).toMatch(
    /asked to cover 75% of the targets, and covers 75%.*certificate/,
  );
});

test("a share that no plan can reach fails, and says so", async () => {
  const { status, stdout } = await wakeset(`solve ${FIELD} --range 20 --cover 0.9`);
  expect([status, stdout]).toEqual([1, expect.stringMatching(/\(50%\)\. No plan can cover the 90% that was asked/)]);
});

test("assess scales the ranges of an area's plan, and refuses flags that would move its sites", async () => {
  const area = "--area yard.csv --crs local --curve disc";
  await wakeset(`solve ${area} --range 50 --algorithm fast --out yard.json`);
  const scaled = await wakeset(`assess ${area} --range 50 yard.json --range-scale 60%`);
  expect([scaled.status, scaled.stdout]).toEqual([
    0,
    expect.stringMatching(/^The plan covers [^]*Lost +[\d,]+ points/),
  ]);
  const moved = await wakeset(`assess ${area} --range 49 yard.json`);
  expect([moved.status, moved.stderr]).toEqual([2, expect.stringMatching(/--range-scale.*convert/)]);
});

test.each([
  ["--range 9 --cover 95", /such as 95%/],
  ["--range 9 --cover 95% --budget 3", /cannot be asked together/],
  ["--range 9 --picture kinds.csv --out m.svg", /--picture-box 0,0,30,18/],
  ["--range 9 --picture kinds.csv --picture-box 0,0,1,1 --out m.svg", /--picture is no PNG/],
])("solve %s is refused", async (flags, message) => {
  const { status, stderr } = await wakeset(`solve ${FIELD} ${flags}`);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
