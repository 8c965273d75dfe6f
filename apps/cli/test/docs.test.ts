import { execFile } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { promisify } from "node:util";
import { fromRoot } from "@wakeset/package/root";
import { expect, test } from "vitest";
import { inFolder } from "./support";

const BREAK = "-- next block --";
/** Blocks marked `bash` need a server, and are left to the tests of the queue. */
const pages = ["README.md", ...readdirSync(fromRoot("docs")).map((name) => `docs/${name}`)].filter(
  (path) => path.endsWith(".md") && readFileSync(fromRoot(path), "utf8").includes("npx wakeset"),
);

test.each(pages)("the commands of %s print what it shows", async (path) => {
  const blocks = [...readFileSync(fromRoot(path), "utf8").matchAll(/```(sh|text)\n([^]*?)```/g)];
  const script = blocks.map(([, kind, text]) => `${kind === "sh" ? text : ""}echo ${BREAK}`).join("\n");
  const cwd = inFolder(path.replace(/\W/g, "-"));
  cpSync(fromRoot("examples"), `${cwd}/examples`, { recursive: true });
  // Status 1 is a field that cannot be covered whole, which some pages show.
  const prelude = `set -e; npm() { :; }; npx() { shift; "$NODE" "$CLI" "$@" || [ $? = 1 ]; }\n`;
  const env = { ...process.env, NODE: process.execPath, CLI: fromRoot("dist/node/cli.js") };
  const outputs = (await promisify(execFile)("sh", ["-c", prelude + script], { cwd, env })).stdout.split(BREAK);
  expect(outputs).toHaveLength(blocks.length + 1);
  for (const [index, [, kind, text]] of blocks.entries())
    if (kind === "text")
      expect(outputs[index - 1].split("\n")).toEqual(expect.arrayContaining(text.trim().split("\n")));
});
