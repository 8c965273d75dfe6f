#!/usr/bin/env node
import { CommanderError } from "commander";
import { EXIT, isBadInput } from "./exit";
import { tell } from "./io/terminal";
import { messageOf } from "./messages";
import { program } from "./program";

// A reader such as `head` may close the pipe early, which is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") tell(`error: standard output: ${error.message}`);
  process.exit(error.code === "EPIPE" ? (process.exitCode ?? EXIT.done) : EXIT.other);
});

// Messages that nobody reads must not cost the plan.
process.stderr.on("error", () => undefined);

try {
  await program().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  } else {
    tell(`error: ${messageOf(error)}`);
    process.exitCode = isBadInput(error) ? EXIT.badInput : EXIT.other;
  }
}
