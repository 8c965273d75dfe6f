import { generate, solve } from "wakeset";
import { DRAWS, drawSample } from "./sample";

/** How much of the paper's own field can be covered with the α that it prints, and with a tenth of that. */
export async function checkAlpha(): Promise<object[]> {
  const rows = [];
  for (const alpha of [
    [0.8, 1],
    [0.08, 0.1],
  ] as const) {
    const row = { alpha: alpha.join(" to "), draws: DRAWS, solvable: 0, targets: 20 * DRAWS, coverable: 0 };
    for (let seed = 1; seed <= DRAWS; seed++) {
      const plan = await solve(generate({ sensors: 300, targets: 20, alpha, seed }), { algorithm: "fast" });
      row.solvable += Number(plan.status !== "infeasible");
      row.coverable += plan.targets.filter(({ covered }) => covered).length;
    }
    rows.push(row);
  }
  return rows;
}

const CONTENDERS = {
  "PSCA, TypeScript": { algorithm: "psca" },
  "MVMFA, TypeScript": { algorithm: "mvmfa", engine: "reference" },
  "MVMFA, WebAssembly": { algorithm: "mvmfa" },
} as const;

/** Mean milliseconds on Figure 10's field, and on ones where PSCA has more covering sets to list. */
export async function timePsca(): Promise<object[]> {
  const rows = [];
  for (const [epsilon, area] of [
    [0.8, 75],
    [0.9, 75],
    [0.9, 50],
    [0.9, 40],
  ]) {
    const { fields } = await drawSample({
      sensors: 150,
      targets: 20,
      radioRange: 40,
      epsilon,
      side: Math.sqrt(150 * area),
    });
    const row: Record<string, number | string> = { epsilon, "m² a sensor": area };
    for (const [name, options] of Object.entries(CONTENDERS)) {
      const run = (field = fields[0]): Promise<number> =>
        solve(field, options).then(
          () => 0,
          () => 1,
        );
      await run();
      const began = performance.now();
      let refused = 0;
      for (const field of fields.slice(0, 10)) refused += await run(field);
      row[name] =
        `${Number(((performance.now() - began) / 10).toPrecision(2))}${refused ? ` (${refused} refused)` : ""}`;
    }
    rows.push(row);
  }
  return rows;
}
