// Compiles the one source without and with the other questions: for release, or with "tests" checked, and the parts on their own too.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";

const asc = createRequire(import.meta.url).resolve("assemblyscript/bin/asc.js");
const [target, folder] = process.argv[2] === "tests" ? ["debug", "test/build"] : ["release", "build"];
const moduleArgs = (name, ...flags) => [
  ...["assembly/index.ts", "--target", target, "-o", `${folder}/${name}.wasm`],
  ...flags.flatMap((flag) => ["--use", flag]),
];
const builds = [
  moduleArgs("core", "QUESTIONS=0", "PAUSES=1"),
  moduleArgs("questions", "QUESTIONS=1", "PAUSES=1"),
  // A page loads the compact module in the place of the first, and so is spared the code that pauses.
  target === "debug" ? ["--config", "test/asconfig.json"] : moduleArgs("compact", "QUESTIONS=0"),
];
const ends = await Promise.all(
  builds.map((args) => once(spawn(process.execPath, [asc, ...args], { stdio: "inherit" }), "exit")),
);
process.exitCode = Number(ends.some(([code]) => code !== 0));
