import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { UsageError } from "../exit";
import { fileError } from "./disk";
import { safeFor } from "./terminal";

const OPEN_FILE = /^\/(?:dev\/(?:std(out|err)|fd\/(\d+))|proc\/self\/fd\/(\d+))$/;

function statOf(path: string): fs.Stats | undefined {
  return fs.statSync(path, { throwIfNoEntry: false });
}

/** Opening such a name anew would be refused on another user's pipe, and would empty a file that is appended to. */
export function descriptorOf(path: string): number | null {
  const [name, standard, ...numbers] = OPEN_FILE.exec(resolve(path)) ?? [];
  return name ? (standard ? (standard === "out" ? 1 : 2) : Number(numbers.find(Boolean))) : null;
}

/** A pipe, a device or a file that is open already. It is written to, never replaced. */
export function isStream(path: string): boolean {
  try {
    const stats = statOf(path);
    return descriptorOf(path) !== null || (stats !== undefined && !stats.isFile() && !stats.isDirectory());
  } catch {
    return false;
  }
}

/** Where a path's links lead, even if nothing is there yet. */
function destinationOf(path: string): string {
  if (statOf(path)) return fs.realpathSync(path);
  const folder = fs.realpathSync(dirname(path));
  const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? destinationOf(resolve(folder, fs.readlinkSync(path))) : join(folder, basename(path));
}

function checkWritable(path: string): void {
  if (descriptorOf(path) !== null) return;
  const stats = statOf(path);
  if (stats?.isDirectory()) throw Object.assign(new Error(), { code: "EISDIR" });
  // The system would let an administrator write to a file that was made read-only.
  if (stats && (stats.mode & 0o222) === 0) throw Object.assign(new Error(), { code: "EACCES" });
  fs.accessSync(stats ? path : dirname(destinationOf(path)), fs.constants.W_OK);
}

/** Called before any work, so that a long solve is not lost to a mistyped path. */
export function checkOutput(path: string, inputs: (string | undefined)[]): void {
  try {
    checkWritable(path);
  } catch (error) {
    throw fileError("write", path, error);
  }
  // Windows' file numbers are too long for a double.
  const exactly = { bigint: true } as const;
  const output = fs.statSync(path, { ...exactly, throwIfNoEntry: false });
  const isOutput = (input: string | undefined): boolean => {
    if (input === undefined || (input !== "-" && !fs.existsSync(input))) return false;
    const { dev, ino } = input === "-" ? fs.fstatSync(0, exactly) : fs.statSync(input, exactly);
    return dev === output?.dev && ino === output.ino;
  };
  if (output?.isFile() && inputs.some(isOutput))
    throw new UsageError(`--out ${path} is also an input, and would be overwritten. Give another name.`);
}

/** A pipe that this process shares may be set not to block, so a full one is waited for. */
export function writeAll(descriptor: number, text: string): void {
  const bytes = Buffer.from(safeFor(descriptor, text));
  for (let done = 0; done < bytes.length;) {
    try {
      done += fs.writeSync(descriptor, bytes, done);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

/** Returns false where a new file cannot take the old one's place unnoticed. */
function replace(path: string, text: string): boolean {
  const old = statOf(path);
  // A killed run may have left its draft, and in a container the next run has the same process id.
  const draft = join(dirname(path), `.wakeset-${randomUUID()}.tmp`);
  try {
    fs.writeFileSync(draft, text, { mode: old && 0o600, flag: "wx" });
    if (old && old.nlink > 1) return false;
    if (old) fs.chownSync(draft, old.uid, old.gid);
    if (old) fs.chmodSync(draft, old.mode);
    fs.renameSync(draft, path);
    return true;
  } catch (error) {
    if (old && /^E(PERM|ACCES|BUSY)$/.test((error as NodeJS.ErrnoException).code ?? "")) return false;
    throw error;
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/** A file appears whole or not at all, and keeps its mode, owner and other names. */
export function writeWhole(path: string, text: string): void {
  try {
    const descriptor = descriptorOf(path);
    if (descriptor !== null) writeAll(descriptor, text);
    else if (isStream(path) || !replace(destinationOf(path), text)) fs.writeFileSync(path, text);
  } catch (error) {
    throw fileError("write", path, error);
  }
}
