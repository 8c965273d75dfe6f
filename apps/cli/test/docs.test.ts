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

/** A better search may change a plan that is not proved, so `<!-- figures vary -->` compares only the words of its output. */
const withoutFigures = (line) => line.replace(/\d+([.,]\d+)*/g, "#");

test.each(pages)("the commands of %s print what it shows, and exit as it says", async (path) => {
  const page = readFileSync(fromRoot(path), "utf8");
  const blocks = [...page.matchAll(/(?:<!-- (.*) -->\s+)?```(sh|text)\n([^]*?)```/g)];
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
  for (const [index, [, remark = "", kind, text]] of blocks.entries()) {
    expect(remark).toMatch(kind === "sh" ? /^(exits with \d)?$/ : /^(figures vary)?$/);
    const last = /\d/.exec(remark)?.[0] ?? "0";
    const statuses = outputs[index].filter((line) => line.startsWith(STATUS));
    const wanted = statuses.map((_, command) => STATUS + (command === statuses.length - 1 ? last : "0"));
    expect(statuses, text + stderr).toEqual(wanted);
    if (kind === "sh") continue;
    const comparable = (lines) => (remark ? lines.map(withoutFigures) : lines);
    expect(comparable(outputs[index - 1])).toEqual(expect.arrayContaining(comparable(text.trim().split("\n"))));
  }
});
