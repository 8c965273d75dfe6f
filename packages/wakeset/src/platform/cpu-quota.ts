import { readFileSync } from "node:fs";

function numbersIn(path: string): number[] {
  try {
    return readFileSync(path, "utf8").trim().split(" ").map(Number);
  } catch {
    return [NaN];
  }
}

/** How many cores' worth of time a Linux container may use, by either version of cgroups. Infinite where it has no quota. */
export function cpuQuota(root = "/sys/fs/cgroup"): number {
  const quotas = [
    numbersIn(`${root}/cpu.max`),
    ["quota", "period"].flatMap((name) => numbersIn(`${root}/cpu/cpu.cfs_${name}_us`)),
  ];
  return Math.min(...quotas.map(([time, period]) => (time > 0 && period > 0 ? Math.ceil(time / period) : Infinity)));
}
