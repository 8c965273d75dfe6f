import { words } from "wakeset/explain";
import { figure, mark, table, whole } from "../report";
import { NETWORKS, TERRAINS } from "../terrains";
import { runTrial } from "../trial";
import { timeOfWaves } from "../waves";

export async function terrains(): Promise<void> {
  const header = ["terrain", "fast cost", "fast ms", "search cost", "search s", "gap", "process MB"];
  const row = table("Terrains of 100,000 sensors", ...header);
  for (const terrain of Object.keys(TERRAINS)) {
    const fast = await runTrial({ terrain, sensors: 100_000, options: { algorithm: "fast" }, isColdOnly: true });
    const { cost, lowerBound, coldMs, peakMb } = await runTrial({
      terrain,
      sensors: 100_000,
      options: {},
      isColdOnly: true,
    });
    const search = [words.figure(cost), figure(coldMs / 1000), words.gap(cost, lowerBound ?? 0), figure(peakMb)];
    row(terrain, words.figure(fast.cost), figure(fast.coldMs), ...search);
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

export async function networks(): Promise<void> {
  const row = table("Networks", "network", "sensors", "cost", "gap", "s", "process MB");
  for (const terrain of Object.keys(NETWORKS)) {
    for (const sensors of [10_000, 100_000]) {
      const { cost, lowerBound, coldMs, peakMb } = await runTrial({ terrain, sensors, options: {}, isColdOnly: true });
      row(
        terrain,
        whole(sensors),
        whole(cost),
        words.gap(cost, lowerBound ?? 0),
        figure(coldMs / 1000),
        figure(peakMb),
      );
    }
  }
}

/** The serial share is the time of one thread outside the jobs. The speed-ups deal the timed jobs out to more cores. */
export async function threads(): Promise<void> {
  const header = ["terrain", "sensors", "2 threads' time over 1's", "serial share", "on 8 cores", "on 32 cores"];
  const row = table("Threads", ...header);
  let ratio = 0;
  for (const [terrain, sensors] of [
    ["the paper's", 1_000_000],
    ["the paper's", 200_000],
    ["short radios", 200_000],
  ] as const) {
    const { coldMs, waves } = await runTrial({ terrain, sensors, options: {}, isColdOnly: true });
    const two = await runTrial({ terrain, sensors, options: { threads: 2 }, isColdOnly: true });
    const serialMs = coldMs - timeOfWaves(waves, 1);
    const gains = [8, 32].map((cores) => (coldMs / (serialMs + timeOfWaves(waves, cores))).toFixed(1));
    const share = `${((100 * serialMs) / coldMs).toFixed(0)}%`;
    ratio = two.coldMs / coldMs;
    row(terrain, whole(sensors), ratio.toFixed(2), share, ...gains);
  }
  mark("two threads / one, short radios at 200,000", ratio, "at most", 0.65);
}
