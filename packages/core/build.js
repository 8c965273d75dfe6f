// Compiles the one source twice, without and with the other questions: for release, or with "tests" checked, and the parts on their own too.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";

const asc = createRequire(import.meta.url).resolve("assemblyscript/bin/asc.js");
const [target, folder] = process.argv[2] === "tests" ? ["debug", "test/build"] : ["release", "build"];
const builds = [
  ["assembly/index.ts", "--target", target, "--use", "QUESTIONS=0", "-o", `${folder}/core.wasm`],
  ["assembly/index.ts", "--target", target, "--use", "QUESTIONS=1", "-o", `${folder}/questions.wasm`],
  ...(target === "debug" ? [["--config", "test/asconfig.json"]] : []),
];
const ends = await Promise.all(
  builds.map((args) => once(spawn(process.execPath, [asc, ...args], { stdio: "inherit" }), "exit")),
);
process.exitCode = Number(ends.some(([code]) => code !== 0));
