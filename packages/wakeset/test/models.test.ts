import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findProgram } from "@wakeset/harness/programs";
import { generate, ScenarioError, solve } from "@wakeset/library";
import { formatModel } from "@wakeset/library/files";
import loadHighs from "highs";
import { expect, onTestFinished, test } from "vitest";
import { Dice, ROUNDS, times } from "./support/fields";
import { allChoices, anyScenario, weightOf } from "./support/questions";
import { forSeeds } from "./support/seeds";

const FORMATS = ["lp", "mps"] as const;
const highs = await loadHighs();

/** The optimum and the names of the variables that are 1, or null if the model has no solution. */
function solveText(text, format) {
  return highs.withModel((model) => {
    model.options.set({
      output_flag: false,
      time_limit: 10,
      mip_rel_gap: 0,
      mip_heuristic_run_feasibility_jump: false,
    });
    model.readModel({ format, data: text });
    const { modelStatus } = model.run();
    if (modelStatus === highs.constants.modelStatus.infeasible) return null;
    expect(modelStatus).toBe(highs.constants.modelStatus.optimal);
    const taken = [...model.getSolution().colValue].flatMap((value, i) => (value > 0.5 ? model.getColName(i) : []));
    return { optimum: Number(model.info.get("objective_function_value")), taken };
  });
}

/** What the model must find, by brute force. It asks for all that could be done if no limit stood in the way. */
async function expectedOptimum(scenario) {
  const choices = allChoices(scenario);
  const { budget, coverShare } = scenario;
  const orNull = (value) => (Number.isFinite(value) ? value : null);
  if (budget !== undefined) {
    const affordable = choices.filter(({ cost }) => cost <= budget * (1 + 1e-12));
    return orNull(affordable.reduce((most, { covered }) => Math.max(most, weightOf(scenario, covered)), -Infinity));
  }
  if (choices.length === 0) return null;
  const sensors = scenario.sensors.map((own) => (own.heading === "any" ? { ...own, fov: 360 } : own));
  const unlimited = { ...scenario, sensors, groups: undefined, sinkCapacity: undefined, coverShare: undefined };
  const plan = await solve(unlimited, { algorithm: "fast" });
  const wanted = Math.min(
    (coverShare ?? 1) *
      weightOf(
        scenario,
        plan.targets.map(() => true),
      ) *
      (1 - 1e-12),
    weightOf(
      scenario,
      plan.targets.map(({ covered }) => covered),
    ),
  );
  const suffices = ({ covered, backedUp }) =>
    weightOf(scenario, covered) >= wanted && plan.targets.every((target, row) => !target.backedUp || backedUp[row]);
  return orNull(choices.filter(suffices).reduce((least, { cost }) => Math.min(least, cost), Infinity));
}

/** Solvers' tolerances cannot tell costs apart that differ by 18 orders of magnitude. */
function tameScenario(seed) {
  const scenario = anyScenario(seed, new Dice(seed).whole(3, 6));
  const isWild = ({ cost }) => cost > 1e11 || cost === 1e-6;
  return { ...scenario, sensors: scenario.sensors.map((own) => (isWild(own) ? { ...own, cost: 7 } : own)) };
}

async function textOrNull(scenario, format) {
  return formatModel(scenario, format).catch((error) =>
    error instanceof ScenarioError && error.code === "infeasible" ? null : Promise.reject(error),
  );
}

test(
  "with every feature drawn together, both formats have the optimum of brute force",
  async () => {
    const optima = await forSeeds(50, async (seed) => {
      const scenario = tameScenario(seed);
      const expected = await expectedOptimum(scenario);
      for (const format of FORMATS) {
        const text = await textOrNull(scenario, format);
        const optimum = (text && solveText(text, format)?.optimum) ?? null;
        expect(optimum).toEqual(expected === null ? null : expect.closeTo(expected, 4));
      }
      return expected;
    });
    expect(optima.filter((optimum) => optimum > 0).length).toBeGreaterThan(0.4 * optima.length);
  },
  120_000 * ROUNDS,
);

test(
  "where routes are long, the model has the optimum of exact",
  async () => {
    const relays = await forSeeds(8, async (seed) => {
      const field = generate({ sensors: 16, targets: 2, side: 50, radioRange: 19, epsilon: 0.4, seed });
      const sinks = [0, 50].map((x) => ({ id: `sink${x}`, x, y: 0 }));
      const question = [{ survive: 1 }, {}, { survive: 1 }, { sinkCost: 2, sinkCapacity: 4 }][seed % 4];
      const scenario = { ...field, sinks, relayCost: 0.25, ...question };
      const plan = await solve(scenario, { algorithm: "exact", effort: 0.01 });
      const found = solveText(await formatModel(scenario, "lp"), "lp");
      expect(found?.optimum).toEqual(plan.unproved ? undefined : expect.closeTo(plan.cost, 4));
      return plan.active.filter(({ role }) => role === "relay").length;
    });
    expect(relays.filter((count) => count > 0).length).toBeGreaterThan(relays.length / 4);
  },
  120_000 * ROUNDS,
);

const ODD_IDS = [
  "a b",
  "a_b",
  "a.b",
  "a_b#0",
  "A_b",
  "Zürich",
  "Zurich",
  "北",
  "南",
  "e1",
  "1e5",
  "inf",
  "End",
  "x\nEnd\n",
  "\\ *",
  "<= 3:",
  "\ud800",
  "x".repeat(5000),
  `${"x".repeat(5000)}y`,
];

/** Each target has one sensor of its own, and the sensors form a chain to the sink, whose id is like the first sensor's. */
const ODD_SCENARIO = {
  epsilon: 0.5,
  sinkCost: 2,
  sinks: [{ id: "a-b" }],
  sensors: ODD_IDS.map((id) => ({ id })),
  targets: ODD_IDS.map((id) => ({ id })),
  detections: ODD_IDS.map((id) => ({ sensor: id, target: id, p: 0.9 })),
  links: ODD_IDS.map((id, row) => [id, ODD_IDS[row - 1] ?? "a-b"] as const),
};

test.each(FORMATS)("in %s, any id gets a name of its own that leads back to it", async (format) => {
  const text = await formatModel(ODD_SCENARIO, format);
  expect(text).toMatch(/^([ -~]{1,255}\n)+$/);
  const { optimum, taken } = solveText(text, format);
  const labels = taken.flatMap((name) => /^awake\.(.*)/.exec(name)?.[1] ?? []);
  expect(optimum).toBeCloseTo(ODD_IDS.length + 2);
  expect(labels.map((label) => ODD_IDS[label.split("#")[1]] ?? label).sort()).toEqual([...ODD_IDS].sort());
  expect(text).toContain(String.raw`Zurich#5 is sensors[5], with the id "Z\u00fcrich"`);
});

const PACKAGES = { glpsol: "glpk-utils", cbc: "coinor-cbc" };
const OTHER_SOLVERS = {
  glpsol: (file, format, out) => {
    execFileSync("glpsol", [format === "lp" ? "--lp" : "--freemps", file, "-o", out]);
    return /Status: +(?:INTEGER )?OPTIMAL\nObjective: +\w+ = (\S+)/.exec(readFileSync(out, "utf8"))?.[1];
  },
  cbc: (file, _, out) => {
    execFileSync("cbc", [file, "solve", "solution", out]);
    return /^Optimal - objective value (\S+)/.exec(readFileSync(out, "utf8"))?.[1];
  },
};

for (const [program, run] of Object.entries(OTHER_SOLVERS)) {
  test.skipIf(!findProgram(program as never, PACKAGES[program]))(
    `${program} reads the files, and agrees with HiGHS`,
    async () => {
      const folder = mkdtempSync(join(tmpdir(), "wakeset-"));
      onTestFinished(() => rmSync(folder, { recursive: true }));
      await forSeeds(10, async (seed) => {
        const scenario = seed === 1 ? ODD_SCENARIO : tameScenario(seed);
        // Neither program maximises an MPS file by itself.
        for (const format of scenario.budget === undefined ? FORMATS : ["lp"]) {
          const text = await textOrNull(scenario, format);
          if (!text) continue;
          const file = join(folder, `${seed}.${format}`);
          writeFileSync(file, text);
          const [found, expected] = [run(file, format, `${file}.out`), solveText(text, format)];
          expect(found && Number(found)).toEqual(expected ? expect.closeTo(expected.optimum, 4) : undefined);
        }
      });
    },
  );
}

test("an unknown format, and a model that is too large, are refused", async () => {
  await expect(formatModel(ODD_SCENARIO, "nl" as never)).rejects.toThrow('The format is "nl". Give lp or mps.');
  const crowd = { sensors: times(3000, (x) => ({ x, y: 0 })), range: 1e4, curve: "disc", radioRange: 1e4 } as const;
  const tooLarge = (cause) => ({ code: "too-large", message: expect.stringContaining(cause) });
  const [sinks, targets] = [[{ id: "sink", x: -9999, y: 0 }], crowd.sensors];
  await expect(formatModel({ ...crowd, sinks, targets: [] }, "lp")).rejects.toMatchObject(tooLarge("many radio links"));
  await expect(formatModel({ ...crowd, sinks: [], targets }, "lp")).rejects.toMatchObject(tooLarge("pairs"));
});
