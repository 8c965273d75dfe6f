// These run the command's source in this process.
import { fileURLToPath } from "node:url";
import { solve } from "@wakeset/library";
import { afterEach, expect, test, vi } from "vitest";
import { tell } from "../src/io/terminal";
import { messageOf } from "../src/messages";
import { program } from "../src/program";

vi.mock("@wakeset/library", { spy: true });
vi.mock("../src/io/terminal", async (original) => ({ ...(await original()), print() {}, tell: vi.fn() }));
afterEach(() => {
  process.exitCode = undefined;
  vi.clearAllMocks();
});

const example = (name) => fileURLToPath(new URL(`../../../examples/${name}`, import.meta.url));
const run = (line) =>
  program().parseAsync(
    line.split(" ").map((word) => (/\.\w*json$|\.csv$/.test(word) ? example(word) : word)),
    { from: "user" },
  );

test.each([
  ["solve orchard.json --time-limit -1", /^The option --time-limit is -1\./],
  ["solve orchard.json --max-hops 0", /maxHops is 0\..* The flag is --max-hops\.$/],
  ["solve orchard.json --range 3parsecs", /^--range is "3parsecs"/],
  ["solve --nodes streets/poles.csv", /Give --radio-range or --links, or --no-sink if/],
  ["solve --nodes streets/poles.csv --columns x=99,y=2", /^--columns x=99: /],
  ["schedule orchard.json --battery 2Ah", /as in --current 12mA\.$/],
])("wakeset %s names the option by its flag", async (line, message) => {
  expect(await run(line).catch(messageOf)).toMatch(message);
});

test("a file flag that is given twice is refused, and so is an ending that convert does not write", async () => {
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  for (const flag of [
    "sensors",
    "targets",
    "nodes",
    "area",
    "links",
    "detections",
    "obstacles",
    "sinks",
    "curve",
    "start",
  ])
    await expect(run(`solve --${flag} a.csv --${flag} b.csv`), flag).rejects.toThrow(
      /given twice.*a\.csv and .*b\.csv/,
    );
  write.mockRestore();
  await expect(run("convert orchard.json --out field.xlsx")).rejects.toThrow(/convert writes only a scenario/);
});

test("the README's first command prints no warning", async () => {
  await run("solve --area reserve/outline.geojson --range 100m --curve disc --algorithm fast");
  const told = vi.mocked(tell).mock.calls.flat();
  expect(told.map((line) => line.split(":")[0])).toEqual(["sensors", "targets"]);
});

test("a remedy can be pasted into a shell, and an option with no flag keeps its name", async () => {
  await run("solve orchard.json --effort -1").catch(messageOf);
  const parts = [{ option: "columns", value: { lat: "Y (°)", id: "$id" } }, " ", { option: "groups" }];
  expect(messageOf(Object.assign(new Error(), { parts }))).toBe(`--columns lat="Y (°)",id='$id' groups`);
});

test("the plain plan that a surviving one is compared with keeps to the time limit, the effort and the seed", async () => {
  await run("solve orchard.json --survive 1 --time-limit 5 --effort 0.05 --seed 7 --threads 1");
  const [[, first], [, second]] = vi.mocked(solve).mock.calls;
  expect(second).toMatchObject({ effort: 0.05, seed: 7 });
  expect(Math.max(first.timeLimit, second.timeLimit)).toBeLessThan(5);
});
