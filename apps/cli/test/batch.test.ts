import { appendFileSync, readFileSync, statSync } from "node:fs";
import { until } from "@wakeset/harness/processes";
import { solve } from "@wakeset/library";
import { expect, test } from "vitest";
import { inFolder, save, scenarioLines, start, wakeset } from "./support";

const lines = scenarioLines(120);

test("one worker and several write the same bytes, and a bad line costs only itself", async () => {
  const input = [lines[0], "{ broken", "", '{"epsilon":7}', ...lines.slice(1, 60)].join("\r\n");
  const [one, three] = await Promise.all([1, 3].map((workers) => wakeset(`batch - --workers ${workers}`, input)));
  const results = one.stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(three.stdout).toBe(one.stdout);
  expect(results).toHaveLength(62);
  expect(results.slice(0, 3)).toEqual([
    await solve(JSON.parse(lines[0])),
    { line: 2, error: expect.stringMatching(/not valid JSON/), code: "unreadable-file" },
    {
      line: 4,
      error: expect.stringMatching(/epsilon is 7/),
      code: "out-of-range",
      path: ["epsilon"],
      option: "epsilon",
    },
  ]);
  expect([one.status, one.stderr]).toEqual([1, expect.stringMatching(/^62 scenarios in .* 2 failed/)]);
});

test.each(["SIGINT", "SIGKILL"])("after %s, --resume gives every result once", async (signal) => {
  const command = `batch ${save("many.jsonl", lines.join("\n"))} --workers 1 --out ${signal}.jsonl`;
  const path = inFolder(`${signal}.jsonl`);
  const run = start(command);
  await until(() => statSync(path, { throwIfNoEntry: false })?.size > 10_000);
  await run.stop(signal);
  appendFileSync(path, '{"version":1,"sta');
  expect((await wakeset(`${command} --resume`)).stderr).toMatch(/^120 scenarios \((?!120)\d+ from before\)/);
  expect(readFileSync(path, "utf8")).toBe((await wakeset("batch many.jsonl")).stdout);
});

test("--resume leaves alone a file that no batch wrote", async () => {
  expect((await wakeset(`batch - --resume --out ${save("notes.txt", "my notes\n")}`, lines[0])).status).toBe(2);
  expect(readFileSync(inFolder("notes.txt"), "utf8")).toBe("my notes\n");
});

test("a line in a code page is decoded as solve would, and indented JSON is named", async () => {
  save("latin.jsonl", Buffer.from(lines[0].replace('"sink"', '"Süd"'), "latin1"));
  expect((await wakeset("batch latin.jsonl")).stdout).toContain("Süd");
  expect((await wakeset("batch -", JSON.stringify(JSON.parse(lines[0]), null, 2))).stderr).toMatch(/indented JSON/);
});
