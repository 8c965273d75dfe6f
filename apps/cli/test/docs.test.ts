import { execFile } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { promisify } from "node:util";
import { fromRoot } from "@wakeset/package/root";
import { expect, test } from "vitest";
import { inFolder } from "./support";

const BREAK = "-- next block --";
const STATUS = "-- exit status ";
/** Blocks marked `bash` need a server, and are left to the tests of the queue. */
const pages = ["README.md", ...readdirSync(fromRoot("docs")).map((name) => `docs/${name}`)].filter(
  (path) => path.endsWith(".md") && readFileSync(fromRoot(path), "utf8").includes("npx wakeset"),
);

test.each(pages)("the commands of %s print what it shows, and exit as it says", async (path) => {
  const page = readFileSync(fromRoot(path), "utf8");
  const blocks = [...page.matchAll(/(?:<!-- exits with (\d) -->\s+)?```(sh|text)\n([^]*?)```/g)];
  const script = blocks.map(([, , kind, text]) => `${kind === "sh" ? text : ""}echo ${BREAK}`).join("\n");
  const cwd = inFolder(path.replace(/\W/g, "-"));
  cpSync(fromRoot("examples"), `${cwd}/examples`, { recursive: true });
  // Each status goes to the script's own output, even where the command's is piped or redirected.
  const prelude = `set -e; exec 3>&1; npm() { :; }
    npx() { shift; status=0; "$NODE" "$CLI" "$@" || status=$?; echo "${STATUS}$status" >&3; }\n`;
  const env = { ...process.env, NODE: process.execPath, CLI: fromRoot("dist/node/cli.js") };
  const { stdout, stderr } = await promisify(execFile)("sh", ["-c", prelude + script], { cwd, env });
  const outputs = stdout.split(BREAK).map((output) => output.split("\n"));
  expect(outputs).toHaveLength(blocks.length + 1);
  for (const [index, [, last = "0", kind, text]] of blocks.entries()) {
    const statuses = outputs[index].filter((line) => line.startsWith(STATUS));
    const wanted = statuses.map((_, command) => STATUS + (command === statuses.length - 1 ? last : "0"));
    expect(statuses, text + stderr).toEqual(wanted);
    if (kind === "text") expect(outputs[index - 1]).toEqual(expect.arrayContaining(text.trim().split("\n")));
  }
});
