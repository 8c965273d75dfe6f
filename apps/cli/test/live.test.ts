import { spawn } from "node:child_process";
import { once } from "node:events";
import { openSync } from "node:fs";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { WAKESET } from "@wakeset/harness/processes";
import { generate, openPlanner, solve } from "@wakeset/library";
import { expect, onTestFinished, test } from "vitest";
import { inFolder, save, wakeset } from "./support";

const field = generate({ sensors: 900, targets: 60, seed: 2 });
const LIVE = ["live", inFolder(save("field.json", JSON.stringify(field))), "--algorithm", "fast"];
const linesIn = (output) => output.trimEnd().split("\n").map(JSON.parse);

test("live prints the plan, and then the library's answer to each line, bad ones too", async () => {
  const start = await solve(field, { algorithm: "fast" });
  const planner = await openPlanner(field, { start });
  const changes = [{ fail: [start.active[0].id] }, { addTargets: [{ id: "far", x: 1e4, y: 0 }] }, {}];
  const bad = ["{", '{"fail":["\\u001b[2Jnobody"]}', "[]", '{"improve":{"effort":-1}}', '{"improve":{},"fail":[]}'];
  const input = [...bad, "", ...changes.map((change) => JSON.stringify(change))].join("\r\n");
  const run = await wakeset(`live field.json --start ${save("start.json", JSON.stringify(start))}`, input);
  const [plan, ...answers] = linesIn(run.stdout);
  expect([run.status, run.stderr, plan]).toEqual([0, "", await planner.plan()]);
  expect(answers.splice(0, bad.length).map(({ error }) => [error.code, error.path, error.message])).toEqual([
    ["invalid", [], expect.stringMatching(/^Line 1 is not JSON/)],
    ["not-found", ["fail", 0], expect.stringContaining('"\\u001b[2Jnobody"')],
    ["invalid", [], expect.stringContaining("a list")],
    ["out-of-range", ["improve", "effort"], expect.stringContaining("-1")],
    ["conflict", ["fail"], expect.stringMatching(/^Line 5/)],
  ]);
  expect(answers).toEqual(await Promise.all(changes.map((change) => planner.update(change))));
});

test("through a pipe, each line is answered at once, and a change ends the improve before it", async () => {
  const child = spawn(process.execPath, [WAKESET, ...LIVE]);
  onTestFinished(() => void child.kill());
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const answer = async () => JSON.parse((await lines.next()).value);
  const plan = await answer();
  child.stdin.write('{"improve":{}}\n');
  expect((await answer()).cost).toBeLessThan(plan.cost);
  child.stdin.write('{"improve":{"timeLimit":1000}}\n{"addTargets":[{"id":"far","x":1e4,"y":0}]}\n');
  expect([(await answer()).lost, (await answer()).lost]).toEqual([[], ["far"]]);
  child.stdin.end();
  expect(await once(child, "close")).toEqual([0, null]);
});

test("from a file, an improve runs to its end before the next line", async () => {
  const input = openSync(inFolder(save("changes.jsonl", '{"improve":{}}\n{}\n')), "r");
  const child = spawn(process.execPath, [WAKESET, ...LIVE], { stdio: [input, "pipe", "inherit"] });
  const [plan, improved] = linesIn(await text(child.stdout));
  expect(improved.cost).toBeLessThan(plan.cost);
});

test("the scenario cannot come from standard input", async () => {
  const { status, stderr } = await wakeset("live -", JSON.stringify(field));
  expect([status, stderr]).toEqual([2, expect.stringContaining("reads its changes from standard input")]);
});
