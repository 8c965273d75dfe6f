import { type GenerateOptions, type Options, solve } from "wakeset";
import { quickest, timed } from "../clock";
import { type Field, fieldOf } from "../fields";
import { solveFlowModel } from "../flow-model";
import { figure, mark, table } from "../report";

const PEER_SECONDS = 20;
const DRAWS = 3;

async function solvableFields(sensors: number, changes: Partial<GenerateOptions>, count: number): Promise<Field[]> {
  const fields = [];
  for (let seed = 1; fields.length < count; seed++) {
    const field = fieldOf(sensors, { ...changes, seed });
    if ((await solve(field, { algorithm: "fast" })).status !== "infeasible") fields.push(field);
  }
  return fields;
}

async function paperSize(): Promise<void> {
  const header = [
    "field",
    "search awake",
    "search ms",
    "exact awake",
    "exact ms",
    "HiGHS awake",
    "HiGHS ms",
    "HiGHS proved",
  ];
  const row = table(
    `Paper-size fields, means of ${DRAWS}; HiGHS on the flow model stops at ${PEER_SECONDS} s`,
    ...header,
  );
  const totals = { search: 0, peer: 0 };
  for (const [sensors, radioRange] of [
    [150, 18],
    [150, 40],
    [300, 40],
  ]) {
    const sums = new Float64Array(7);
    for (const field of await solvableFields(sensors, { targets: 20, radioRange }, DRAWS)) {
      const search = await quickest(() => solve(field));
      const exact = await timed(() => solve(field, { algorithm: "exact" }));
      const peer = solveFlowModel(field, (await solve(field, { algorithm: "mvmfa" })).cost, PEER_SECONDS);
      [search.value.cost, search.ms, exact.value.cost, exact.ms, peer.cost, peer.ms, Number(peer.isProved)].forEach(
        (value, i) => (sums[i] += value),
      );
      totals.search += search.ms;
      totals.peer += peer.ms;
    }
    row(
      `${sensors} sensors, radio ${radioRange}`,
      ...Array.from(sums.slice(0, 6), (sum) => figure(sum / DRAWS)),
      `${sums[6]} of ${DRAWS}`,
    );
  }
  mark("search time / HiGHS time", totals.search / totals.peer, "at most", 0.01);
}

const LADDER: Record<string, Options> = {
  mvmfa: { algorithm: "mvmfa" },
  fast: { algorithm: "fast" },
  "effort 0.1": { effort: 0.1 },
  "effort 1": {},
  "effort 10": { effort: 10 },
};

async function againstTime(): Promise<void> {
  const row = table("Awake sensors (milliseconds) on 1,500 sensors", "field", ...Object.keys(LADDER), "bound", "HiGHS");
  for (const [targets, radioRange] of [
    [100, 40],
    [100, 18],
    [1500, 40],
  ]) {
    const [field] = await solvableFields(1500, { targets, radioRange, epsilon: targets > 100 ? 0.7 : 0.8 }, 1);
    const runs = [];
    for (const options of Object.values(LADDER)) runs.push(await quickest(() => solve(field, options), 2));
    const peer = solveFlowModel(field, runs[0].value.cost, PEER_SECONDS);
    row(
      `${figure(targets)} targets, ε ${field.epsilon}, radio ${radioRange}`,
      ...runs.map(({ value, ms }) => `${value.cost} (${figure(ms)})`),
      String(runs.at(-1)?.value.lowerBound),
      `${Number.isFinite(peer.cost) ? peer.cost : "none"} (${figure(peer.ms)})`,
    );
  }
}

export async function quality(): Promise<void> {
  await paperSize();
  await againstTime();
}
