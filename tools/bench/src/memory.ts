import { existsSync, readFileSync } from "node:fs";

const STATUS = "/proc/self/status";

/** This process's peak resident memory. On Linux, `maxRSS` begins at the size of the parent that started the process. */
export function peakMegabytes(): number {
  const own = existsSync(STATUS) ? /^VmHWM:\s*(\d+)/m.exec(readFileSync(STATUS, "utf8"))?.[1] : undefined;
  return Number(own ?? process.resourceUsage().maxRSS) / 1000;
}
