import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { until } from "@wakeset/harness/processes";
import { generate, verify } from "@wakeset/library";
import { fromRoot } from "@wakeset/package/root";
import { expect, test } from "vitest";
import { inFolder, save, start, wakeset } from "./support";

cpSync(fromRoot("examples"), inFolder("."), { recursive: true });
const PARK =
  "--sensors park/sensors.csv --targets park/nests.csv --sink lat=47.3024,lon=8.506 --epsilon 0.8 --range 150";

test("tables are solved, summarised and saved in every format, and the plan is verified", async () => {
  const solved = await wakeset(`solve ${PARK} --radio-range 130 --out p.json --out p.csv --out p.geojson --out p.svg`);
  expect(solved.status).toBe(0);
  expect(solved.stdout).toMatch(
    /Awake +\d+ of 90 sensors.*\nCovered +12 of 12 targets.*\nCost +\d+, (not )?proved optimal/,
  );
  expect(readdirSync(inFolder(".")).filter((name) => name.startsWith("p."))).toHaveLength(4);
  expect(await wakeset(`verify ${PARK} --radio-range 130 p.json`)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Valid/),
  });
  expect(await wakeset(`verify ${PARK} --radio-range 60 p.json`)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/no radio link/),
  });
});

test("a generated field goes through a pipe, and flags override its values", async () => {
  const { stdout } = await wakeset("generate --sensors 200 --targets 10 --seed 4");
  expect(JSON.parse(stdout)).toEqual(generate({ sensors: 200, targets: 10, seed: 4 }));
  const plan = JSON.parse((await wakeset("solve - --json --epsilon 0.5 --no-sink", stdout)).stdout);
  expect([plan.targets[0].required, plan.active[0].next]).toEqual([0.5, null]);
});

test("an unsolvable field exits with 1, and the advice given makes it solvable", async () => {
  for (const [flags, reason] of [
    ["--radio-range 70", "cut-off"],
    ["--radio-range 130 --epsilon 0.99", "too-weak"],
  ]) {
    const { status, stdout } = await wakeset(`solve ${PARK} ${flags}`);
    expect([status, stdout]).toEqual([1, expect.stringContaining(reason)]);
    const [, advice] = [...stdout.matchAll(/\((--[\w-]+ [\d.]+)\)/g)].at(-1);
    expect((await wakeset(`solve ${PARK} ${flags} ${advice}`)).status).toBe(0);
  }
});

test("a repair says whom to wake and whom to let sleep", async () => {
  const plan = JSON.parse((await wakeset("solve orchard.json --json --out before.json")).stdout);
  const scenario = JSON.parse(readFileSync(inFolder("orchard.json"), "utf8"));
  scenario.sensors.find(({ id }) => id === plan.active[0].id).force = "off";
  const { stdout } = await wakeset("solve - --start before.json", JSON.stringify(scenario));
  expect(stdout).toMatch(new RegExp(`Wake +[A-F]\\d.*\\nLet sleep +${plan.active[0].id}`));
});

test("a repair does not tell a deleted sensor to sleep", async () => {
  const plan = JSON.parse((await wakeset("solve orchard.json --json --out whole.json")).stdout);
  const scenario = JSON.parse(readFileSync(inFolder("orchard.json"), "utf8"));
  scenario.sensors = scenario.sensors.filter(({ id }) => id !== plan.active[0].id);
  const { stdout } = await wakeset("solve - --start whole.json", JSON.stringify(scenario));
  expect(stdout.split("\n").filter((line) => line.split(/[ ,]+/).includes(plan.active[0].id))).toEqual([
    expect.stringMatching(/^Gone /),
  ]);
});

test("crosscheck times both engines", async () => {
  expect(await start("crosscheck orchard.json").output()).toMatch(
    /^wasm .* ms, valid\nreference .*, valid\nThe engines agree/,
  );
});

test("Ctrl-C saves the best plan so far", async () => {
  const field = generate({ sensors: 3000, targets: 100, radioRange: 18, epsilon: 0.5 });
  const run = start(`solve ${save("long.json", JSON.stringify(field))} --time-limit 600 --alpha 1 --out kept.json`);
  // The warning about --alpha comes just before the solve.
  await until(() => run.stderr.includes("warning"));
  await new Promise((resolve) => setTimeout(resolve, 500));
  expect(await run.stop("SIGINT")).toMatchObject({ status: 0, stderr: expect.stringContaining("Interrupted") });
  expect(verify(field, JSON.parse(readFileSync(inFolder("kept.json"), "utf8"))).valid).toBe(true);
});

test("an id cannot act on the terminal", async () => {
  const table = save("escape.csv", "id,x,y\n\x1b[31mred,0,0\n");
  expect(
    await start(`solve --sensors ${table} --targets ${table} --no-sink --epsilon 0.5 --range 5`).output(),
  ).toContain("\ufffd[31mred");
});

test.each([
  ["solve", /Give a scenario file/],
  ["solve absent.json --out never.json", /Cannot read absent.json/],
  ["solve park/nests.csv --out never.json", /is a table, not a scenario/],
  ["solve orchard.json --epsilon 2 --out never.json", /epsilon is 2/],
  ["solve orchard.json --epsilon high", /Give a number/],
  ["solve orchard.json --sink nobody", /--sink: no sensor has the id "nobody".*--sink x=1,y=2/],
  ["solve orchard.json --sink x=1", /not a place/],
  ["solve orchard.json --out plan.png", /Give .json, .csv/],
  ["solve orchard.json --out absent/plan.json", /Cannot write/],
  ["solve orchard.json --out orchard.json", /also an input/],
  ["solve orchard.json --efort 1", /Did you mean --effort/],
  ["verify orchard.json orchard.json", /not a plan/],
  ["generate --sensors -1 --targets 1", /whole number/],
  ["batch orchard.json --resume", /Give it with --out/],
])("wakeset %s is refused with status 2 and no stack trace", async (line, message) => {
  const { status, stdout, stderr } = await wakeset(line);
  expect([status, stdout, stderr]).toEqual([2, "", expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(existsSync(inFolder("never.json"))).toBe(false);
});

const TABLES =
  "sensors targets detections links columns skip-incomplete elevation-unit encoding sink sinks no-sink epsilon alpha range p-min radio-range cost relay-cost";
const SITE = `${TABLES} obstacles crs sheet min-link-quality sensor-spacing target-spacing fov heading layer nodes area curve ground ground-blocks height target-height frequency max-hops leaves sink-cost sink-capacity sink-range min-sinks owned min-rssi link-budget environment catalogue exclude keep currency`;
const SOLVER = "algorithm engine seed effort time-limit";

test.each(
  Object.entries({
    solve: `${SITE} ${SOLVER} budget cover survive start threads json out certificate title note noun picture picture-box`,
    live: `${SITE} ${SOLVER} budget cover survive start threads`,
    schedule: `${SITE} seed effort time-limit battery current relay-current survive slot json out title note noun`,
    tradeoff: `${SITE} ${SOLVER} budgets json out`,
    convert: `${SITE} budget cover survive battery current relay-current out`,
    verify: `${SITE} seed effort time-limit budget cover survive battery current relay-current batch json`,
    assess: `${SITE} budget cover survive range-scale json`,
    crosscheck: SITE,
    generate: "sensors targets seed epsilon radio-range side count",
    batch: `out encoding resume workers queue in-flight wait ${SOLVER} certificate`,
    worker: "queue workers",
  }),
)("the flags of %s are these and no others", async (command, flags) => {
  const help = await start(`${command} --help`).output();
  expect([...help.matchAll(/^ {2}--([\w-]+)/gm)].map(([, flag]) => flag).sort()).toEqual(flags.split(" ").sort());
});
