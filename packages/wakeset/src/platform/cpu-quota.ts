import { readFileSync } from "node:fs";

/** Empty where the file cannot be read, as on every system but Linux. */
function textOf(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

/** The quota that one cgroup sets, in cores. Version 2 keeps the time and its period in one file, and version 1 in two. */
function quotaIn(folder: string): number {
  const text =
    textOf(`${folder}/cpu.max`) || `${textOf(`${folder}/cpu.cfs_quota_us`)} ${textOf(`${folder}/cpu.cfs_period_us`)}`;
  const [time, period] = text.trim().split(/\s+/).map(Number);
  return time > 0 && period > 0 ? Math.ceil(time / period) : Infinity;
}

/** The folders of this process's cgroup and of each one above it, in every mounted hierarchy that can limit the CPU. */
function cgroupFolders(root: string): string[] {
  const memberships = textOf(`${root}/proc/self/cgroup`);
  // The kernel writes a space in a path as \040.
  const unescape = (path: string): string =>
    path.replace(/\\([0-7]{3})/g, (_, code: string) => String.fromCharCode(parseInt(code, 8)));
  const mounts = textOf(`${root}/proc/self/mountinfo`).matchAll(
    /^\S+ \S+ \S+ (\S+) (\S+) .* - (?:(cgroup2) .*|cgroup \S+ (?:\S+,)?cpu(?:,\S+)?)$/gm,
  );
  return [...mounts].flatMap(([, shown, mountPoint, isVersion2]) => {
    const own = (isVersion2 ? /^0::(.*)$/m : /^\d+:(?:[^:\n]*,)?cpu(?:,[^:\n]*)?:(.*)$/m).exec(memberships)?.[1] ?? "";
    // A container's mount shows only the part of the hierarchy from its own cgroup down.
    const top = unescape(shown).replace(/\/?$/, "/");
    const names = `${own}/`.startsWith(top) && !own.startsWith("/..") ? own.slice(top.length).split("/") : [];
    return Array.from({ length: names.length + 1 }, (_, depth) =>
      [root + unescape(mountPoint), ...names.slice(0, depth)].join("/"),
    );
  });
}

/** How many cores' worth of time this process may use: the lowest quota of its cgroup and those above it, or Infinity. */
export function cpuQuota(root = ""): number {
  // The usual mount points count too, for a sandbox that hides /proc.
  return Math.min(...[`${root}/sys/fs/cgroup`, `${root}/sys/fs/cgroup/cpu`, ...cgroupFolders(root)].map(quotaIn));
}
