import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { inFolder, save, wakeset } from "./support";

const textOf = (name) => readFileSync(inFolder(name), "utf8");

beforeAll(() => {
  save("meters.csv", `id,x,y\n${Array.from({ length: 12 }, (_, row) => `m${row},${100 * row},0`).join("\n")}\n`);
  save("roofs.csv", "id,x,y,range\nwest,100,10,250\nmiddle,600,10,350\nspare,600,20,50\n");
  save("ours.csv", "id\nwest\n");
});

test("nodes out of reach are named and left out, and the answer and the files tell new gateways from owned ones", async () => {
  const flags = "--nodes meters.csv --sinks roofs.csv --owned ours.csv --sink-range 100m --max-hops 1";
  const { status, stdout, stderr } = await wakeset(`solve ${flags} --out p.json --out p.csv --out p.svg`);
  expect(status).toBe(1);
  expect(stderr).toMatch(/No gateway site can reach 2 nodes.*"m10", "m11".*--sink-range/);
  expect(stdout).toMatch(/^Use 2 gateways for 10 of the 12 nodes\. Buy 1 new gateway[^]*Left out +m10, m11/);
  expect(stdout + stderr).not.toMatch(/forc/i);
  expect(textOf("p.csv")).toMatch(/^m9,.*,middle,1,\n^west,.*,4,,,false\n^middle,.*,6,,,true$/m);
  expect(textOf("p.csv").match(/^\w+(?=,unserved,)/gm)).toEqual(["m10", "m11"]);
  expect(new Set(textOf("p.svg").match(/class="sense" stroke="#\w+"/g)).size).toBe(3);
  expect((await wakeset(`verify ${flags} p.json`)).status).toBe(0);
});

test("a report names the link budget from which the ranges came, also through a saved scenario", async () => {
  await wakeset("convert --nodes meters.csv --link-budget 131dB --frequency 868 --max-hops 1 --out radio.json");
  await wakeset("solve radio.json --out radio.html");
  expect(textOf("radio.html")).toMatch(/131 dB of median path loss allows, by Hata.{1,6}s urban model at 868 MHz/);
});
