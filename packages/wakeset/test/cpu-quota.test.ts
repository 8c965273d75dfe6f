import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { makeScratchFolder } from "@wakeset/harness/processes";
import { expect, onTestFinished, test } from "vitest";
import { cpuQuota } from "../src/platform/cpu-quota";

const version2 = (own, at = "/sys/fs/cgroup") => ({
  "proc/self/cgroup": `0::${own}\n`,
  "proc/self/mountinfo": `22 1 8:1 / / rw - ext4 /dev/sda1 rw\n30 22 0:26 / ${at} rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n`,
});
const version1 = (own, shown = "/") => ({
  "proc/self/cgroup": `5:cpuset:/other\n4:cpu,cpuacct:${own}\n0::/\n`,
  "proc/self/mountinfo": `31 22 0:27 / /sys/fs/cgroup/cpuset rw - cgroup cgroup rw,cpuset\n32 22 0:28 ${shown} /sys/fs/cgroup/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n`,
});
const max = (folder, time) => ({ [`sys/fs/cgroup/${folder}/cpu.max`]: `${time} 100000\n` });
const cfs = (folder, time) => ({
  [`sys/fs/cgroup/${folder}/cpu.cfs_quota_us`]: `${time}\n`,
  [`sys/fs/cgroup/${folder}/cpu.cfs_period_us`]: "100000\n",
});

test.each([
  ["a system with no cgroups", Infinity, []],
  ["a container with no quota", Infinity, [version2("/"), max("", "max")]],
  ["a container that hides /proc", 2, [max("", 150_000)]],
  ["a service with its own quota", 3, [version2("/a.slice/b.service"), max("a.slice/b.service", 300_000)]],
  ["a service in a stricter slice", 2, [version2("/a/b"), max("a", 200_000), max("a/b", 800_000)]],
  ["a service beside a limited one", Infinity, [version2("/a/b"), max("a/b", "max"), max("a/c", 100_000)]],
  ["a hierarchy mounted elsewhere", 4, [version2("/a", "/my\\040groups"), { "my groups/a/cpu.max": "400000 100000" }]],
  ["version 1 with no quota", Infinity, [version1("/a"), cfs("cpu,cpuacct/a", -1), cfs("cpu,cpuacct/other", 1)]],
  ["version 1 that hides /proc", 1, [cfs("cpu", 50_000)]],
  [
    "a version 1 job in a limited group",
    2,
    [version1("/a/b"), cfs("cpu,cpuacct/a", 200_000), cfs("cpu,cpuacct/a/b", -1)],
  ],
  ["a version 1 container", 3, [version1("/docker/f00", "/docker/f00"), cfs("cpu,cpuacct", 250_000)]],
  ["a job in a version 1 container", 1, [version1("/docker/f00/a", "/docker/f00"), cfs("cpu,cpuacct/a", 100_000)]],
])("%s may use %d cores", (_, cores, files) => {
  const root = makeScratchFolder();
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [path, text] of files.flatMap(Object.entries)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  expect(cpuQuota(root)).toBe(cores);
});
