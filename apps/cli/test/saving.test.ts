import * as fs from "node:fs";
import { Run, WAKESET } from "@wakeset/harness/processes";
import { findProgram } from "@wakeset/harness/programs";
import { generate } from "@wakeset/library";
import { beforeAll, expect, test } from "vitest";
import { inFolder, save, scenarioLines, start, wakeset } from "./support";

const lines = scenarioLines(6);
const textOf = (name) => fs.readFileSync(inFolder(name), "utf8");
const shell = (line) =>
  new Run("sh", ["-c", line.replace("wakeset", `"${process.execPath}" "${WAKESET}"`)], { cwd: inFolder("") }).ended;
const PLAN = /^\{\s*"version": ?1/;
beforeAll(() => void save("field.json", JSON.stringify(generate({ sensors: 100, targets: 3, epsilon: 0.5 }))));

test("an input is never emptied, under whatever name it is the output", async () => {
  fs.linkSync(inFolder(save("in.jsonl", lines[0])), inFolder("other.jsonl"));
  for (const line of ["- --out in.jsonl < in.jsonl", "in.jsonl --out other.jsonl"])
    expect((await shell(`wakeset batch ${line}`)).stderr).toMatch(/is also an input/);
  expect(textOf("in.jsonl")).toBe(lines[0]);
});

test("a draft that a killed run left under the same process id stops no later one", async () => {
  await shell(`run() { exec wakeset "$@"; }; touch .wakeset-$$.tmp; run solve field.json --out after.json`);
  expect(textOf("after.json")).toMatch(PLAN);
});

test.skipIf(!findProgram("script"))("no id acts on a terminal, in any output", async () => {
  const id = "a\u009b31m\u202e\u200f\u001b[2Jz";
  save(
    "sly.json",
    JSON.stringify({
      epsilon: 0.5,
      range: 5,
      sinks: [],
      sensors: [{ id, x: 0, y: 0 }],
      targets: [{ id: `t${id}`, x: 9, y: 0 }],
    }),
  );
  for (const line of [
    "solve sly.json",
    "solve sly.json --json",
    "solve sly.json --out /dev/stdout",
    "convert sly.json",
  ]) {
    const { stdout } = await shell(`script -qc 'wakeset ${line}' /dev/null`);
    expect(stdout).toContain("31m");
    for (const mark of ["\u009b", "\u202e", "\u200f", "\u001b[2J"]) expect(stdout).not.toContain(mark);
  }
});

test("saving keeps a file's mode, owner and other names, and follows a link to nowhere", async () => {
  const owner = process.getuid() || 1234;
  fs.chmodSync(inFolder(save("mine.json", "old")), 0o666);
  fs.chownSync(inFolder("mine.json"), owner, -1);
  fs.linkSync(inFolder(save("one.json", "old")), inFolder("two.json"));
  fs.symlinkSync("end.json", inFolder("link.json"));
  await start("solve field.json --out mine.json --out one.json --out link.json").output();
  expect(fs.statSync(inFolder("mine.json"))).toMatchObject({ mode: 0o100666, uid: owner });
  for (const name of ["mine.json", "two.json", "end.json"]) expect(textOf(name)).toMatch(PLAN);
});

test("a read-only file is refused", async () => {
  fs.chmodSync(inFolder(save("locked.json", "old")), 0o444);
  expect([(await wakeset("solve field.json --out locked.json")).status, textOf("locked.json")]).toEqual([2, "old"]);
});

test("a named pipe and standard output are written to, not replaced", async () => {
  const piped = await shell(
    "mkfifo pipe.json; wakeset solve field.json --out pipe.json >/dev/null & timeout 20 cat pipe.json",
  );
  expect([piped.stdout, fs.statSync(inFolder("pipe.json")).isFIFO()]).toEqual([expect.stringMatching(PLAN), true]);
  await shell(`wakeset batch field.json --out /dev/stdout >> ${save("log.txt", "before\n")}`);
  expect(textOf("log.txt")).toMatch(/^before\n\{"version":1/);
});

test("a closed standard error does not cost the plan", async () => {
  const run = start("solve field.json --alpha 0.1 --out kept.json");
  run.child.stderr.destroy();
  await run.output();
  expect(textOf("kept.json")).toMatch(PLAN);
});

test("--resume notices another input and other flags, with or without its receipt", async () => {
  const resume = (input, flags = "") => wakeset(`batch - --resume --out plans.jsonl${flags}`, input.join("\n"));
  await resume(lines.slice(0, 3));
  const before = textOf("plans.jsonl");
  expect((await resume(lines.slice(1))).stderr).toMatch(/written with another input, as line 1/);
  expect((await resume(lines, " --seed 2")).stderr).toMatch(/written with .*--seed 1/);
  fs.rmSync(inFolder(".plans.jsonl.resume"));
  expect((await resume(lines.slice(1))).stderr).toMatch(/written with another input/);
  expect((await resume(lines, " --algorithm fast")).stderr).toMatch(/written with --algorithm search/);
  expect(textOf("plans.jsonl")).toBe(before);
  expect((await resume(lines)).stderr).toMatch(/^6 scenarios \(3 from before\)/);
});
