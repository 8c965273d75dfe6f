import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Run, startWakeset } from "@wakeset/harness/processes";
import { generate, type Sensor, solve, type Target } from "wakeset";
import { formatPlan, readScenario } from "wakeset/files";
import { quickest } from "../clock";
import { figure, mark, table } from "../report";

function csvOf(rows: object[]): Buffer {
  return Buffer.from([Object.keys(rows[0]), ...rows.map(Object.values)].join("\n"));
}

export async function command(scratch: string): Promise<void> {
  const row = table("The command's own costs, with 1,000,000 sensors", "step", "ms");
  const measure = async (name: string, work: () => unknown): Promise<number> => {
    const { ms } = await quickest(async () => void (await work()));
    row(name, figure(ms));
    return ms;
  };
  const bare = await measure("`node -e 0`", () => new Run(process.execPath, ["-e", "0"]).output());
  const help = await measure("`wakeset --help`", () => startWakeset(["--help"]).output());

  const { json, files, set } = ((): {
    json: string;
    files: Record<string, { name: string; data: Buffer }>;
    set: object;
  } => {
    const { sensors, targets, ...rest } = generate({ sensors: 1_000_000, targets: 66_667 });
    const file = (name: string, rows: Sensor[] | Target[]): { name: string; data: Buffer } => ({
      name: join(scratch, name),
      data: csvOf(rows),
    });
    return {
      json: JSON.stringify({ ...rest, sensors, targets }),
      set: rest,
      files: { sensors: file("sensors.csv", sensors as Sensor[]), targets: file("targets.csv", targets as Target[]) },
    };
  })();
  const parsing = await measure("`JSON.parse` of the scenario", () => JSON.parse(json));
  const reading = await measure("reading and checking it as CSV", () => readScenario(files, { set }));
  const scenario = readScenario(files, { set });
  const plan = await solve(scenario, { algorithm: "fast" });
  const writing = await measure("writing the plan as JSON", () => formatPlan(scenario, plan, "json"));
  await measure("writing the plan as CSV", () => formatPlan(scenario, plan, "csv"));

  for (const { name, data } of Object.values(files)) writeFileSync(name, data);
  const flags =
    "solve --sensors sensors.csv --targets targets.csv --sink x=4330,y=4330 --epsilon 0.8 --radio-range 40 --algorithm fast --out plan.json";
  await measure(
    "the whole command, from CSV to a saved `fast` plan",
    () => startWakeset(flags.split(" "), { cwd: scratch }).ended,
  );
  mark("--help / node -e 0", help / bare, "at most", 2);
  mark("reading CSV and writing JSON / JSON.parse", (reading + writing) / parsing, "at most", 1.25);
}
