import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import type { InputFile } from "@wakeset/library/files";
import { UsageError } from "../exit";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "part of the path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  ELOOP: "its links run in a loop",
  ENAMETOOLONG: "its name is too long",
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
