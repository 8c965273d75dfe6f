import { solve } from "wakeset";
import { words } from "wakeset/explain";
import { quickest, timed } from "../clock";
import { figure, mark, table } from "../report";
import { TERRAINS } from "../terrains";
import { runTrial } from "../trial";

export async function terrains(): Promise<void> {
  const row = table("Terrains of 30,000 sensors", "terrain", "fast", "ms", "search", "ms", "bound", "gap");
  for (const [name, make] of Object.entries(TERRAINS)) {
    const field = make(30_000);
    const fast = await quickest(() => solve(field, { algorithm: "fast" }));
    const { value, ms } = await quickest(() => solve(field), 1);
    const bound = value.lowerBound ?? 0;
    const costs = [fast.value.cost, value.cost, bound].map(words.figure);
    row(name, costs[0], figure(fast.ms), costs[1], figure(ms), costs[2], words.gap(value.cost, bound));
  }
}

export async function million(): Promise<void> {
  const row = table("Terrains at scale", "terrain", "s at 100,000", "s at 1,000,000", "ratio", "process MB");
  for (const terrain of Object.keys(TERRAINS)) {
    const small = await runTrial({ terrain, sensors: 100_000, options: {}, isColdOnly: true });
    const large = await runTrial({ terrain, sensors: 1_000_000, options: {}, isColdOnly: true });
    row(terrain, ...[small.coldMs / 1000, large.coldMs / 1000, large.coldMs / small.coldMs, large.peakMb].map(figure));
  }
}

/** The serial share follows from the two times by Amdahl's law, so it also holds what the threads cost each other. */
export async function threads(): Promise<void> {
  const row = table("Threads", "terrain", "1 thread, s", "2 threads, s", "serial share", "limit on 8", "limit on 32");
  for (const name of ["the paper's", "short radios"]) {
    const field = TERRAINS[name](200_000);
    const [one, two] = [await timed(() => solve(field)), await timed(() => solve(field, { threads: 2 }))];
    const serial = Math.max(0, (2 * two.ms) / one.ms - 1);
    const gains = [8, 32].map((cores) => figure(1 / (serial + (1 - serial) / cores)));
    row(name, figure(one.ms / 1000), figure(two.ms / 1000), `${figure(100 * serial)}%`, ...gains);
    if (name === "short radios") mark("two threads / one", two.ms / one.ms, "at most", 0.65);
  }
}
