import { accessSync, constants, existsSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { buffer } from "node:stream/consumers";
import type { InputFile } from "@wakeset/library/files";
import { UsageError } from "../exit";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "part of the path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EROFS: "the disk is read-only",
  ERR_FS_FILE_TOO_LARGE: "it is larger than 2 GB",
};

export function fileError(action: "read" | "write", path: string, error: unknown): Error {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return code in CAUSES
    ? new UsageError(`Cannot ${action} ${path}: ${CAUSES[code]}. Check the path.`)
    : new Error(`Cannot ${action} ${path}: ${message}`);
}

const opened = new Map<string, Promise<InputFile>>();

async function load(path: string): Promise<InputFile> {
  try {
    return path === "-"
      ? { name: "standard input", data: await buffer(process.stdin) }
      : { name: path, data: await readFile(path) };
  } catch (error) {
    throw fileError("read", path, error);
  }
}

/** Each path is read once, so one pipe can serve as two tables. */
export function openInput(path: string): Promise<InputFile> {
  const file = opened.get(path) ?? load(path);
  opened.set(path, file);
  return file;
}

function realPath(path: string): string {
  return existsSync(path) ? realpathSync(path) : resolve(path);
}

/** Called before any work, so that a long solve is not lost to a mistyped path. */
export function checkOutput(path: string, inputs: (string | undefined)[]): void {
  try {
    accessSync(dirname(path), constants.W_OK);
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw Object.assign(new Error(), { code: "EISDIR" });
  } catch (error) {
    throw fileError("write", path, error);
  }
  if (
    inputs.some(
      (input) =>
        input !== undefined &&
        statSync(input, { throwIfNoEntry: false })?.isFile() &&
        realPath(input) === realPath(path),
    )
  ) {
    throw new UsageError(`--out ${path} is also an input, and would be overwritten. Give another name.`);
  }
}

/** The file appears whole or not at all. */
export function writeWhole(path: string, text: string): void {
  const draft = `${realPath(path)}.${process.pid}.tmp`;
  try {
    writeFileSync(draft, text, { mode: statSync(path, { throwIfNoEntry: false })?.mode });
    renameSync(draft, realPath(path));
  } catch (error) {
    rmSync(draft, { force: true });
    throw fileError("write", path, error);
  }
}
