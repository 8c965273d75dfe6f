import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** A system program's path. If it is absent this says how to install it and gives null, or throws in CI. */
export function findProgram(
  name: "chromium" | "redis-server" | "ogr2ogr" | "glpsol" | "cbc",
  debianPackage: string = name,
): string | null {
  const path = (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
  if (path) return path;
  const advice = `${name} is not installed. Install it with "apt-get install ${debianPackage}", or your system's equivalent.`;
  if (process.env.WAKESET_NO_SKIPS) throw new Error(advice);
  process.stderr.write(`Skipping what needs it: ${advice}\n`);
  return null;
}
