import { existsSync, readFileSync } from "node:fs";
import { generate, solve } from "@wakeset/library";
import { expect, test } from "vitest";
import { inFolder, save, scenarioLines, wakeset } from "./support";

const LINES = scenarioLines(3);
const SCENARIO = JSON.parse(LINES[0]);
const FIELD = save("field.json", LINES[0]);
const linesOf = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

test("a plan that is relabelled as optimal does not read as simply valid", async () => {
  const plan = await solve(SCENARIO, { algorithm: "mwba" });
  save("boast.json", JSON.stringify({ ...plan, status: "optimal", lowerBound: plan.cost }));
  expect(await wakeset(`verify ${FIELD} boast.json`)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Valid: .*\nBound NOT checked: .* the claim that it is optimal/),
  });
  const { stdout } = await wakeset(`verify ${FIELD} boast.json --json`);
  expect(JSON.parse(stdout)).toEqual({ valid: true, problems: [], boundCheck: "unchecked" });
});

test("verify names each line of a batch that has no valid plan, from files and from a pipe", async () => {
  const plans = await Promise.all(LINES.map((line) => solve(JSON.parse(line), { algorithm: "fast" })));
  const results = [plans[0], { ...plans[1], cost: 1 }, { line: 4, error: "It is bad." }, plans[2]];
  const text = results.map((result) => `${JSON.stringify(result)}\n`).join("");
  save("many.txt", [LINES[0], "", LINES[1], "{}", LINES[2], LINES[2]].join("\r\n"));
  const { status, stdout } = await wakeset(`verify many.txt ${save("plans.txt", text)}`);
  expect(status).toBe(1);
  expect(stdout).toMatch(/^Line 3:\n {2}the cost .*\nLine 4:\n.*no plan.*\nLine 6:\n.*have ended\nNot valid: 2 of 5 /);
  const verdicts = linesOf((await wakeset("verify many.txt - --json", text)).stdout);
  expect(verdicts.filter(({ valid }) => valid).map(({ line }) => line)).toEqual([1, 5]);
  expect(await wakeset("verify many.txt plans.txt --max-hops 2")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--max-hops does not apply to a batch"),
  });
});

test.each([
  "batch absent.jsonl --out plans.CSV",
  "convert absent.json --out x.xlsx",
  "solve absent.json --out plan.lp",
])("%s is refused before any input is read", async (line) => {
  const out = line.split(" ").at(-1);
  expect(await wakeset(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(`--out ${out}: the ending`) });
  expect(existsSync(inFolder(out))).toBe(false);
});

test("convert writes the model that the ending names", async () => {
  await wakeset(`convert ${FIELD} --budget 5 --out model.MPS`);
  expect(readFileSync(inFolder("model.MPS"), "utf8")).toMatch(/^\* .*budget of 5.*\nOBJSENSE\n.*ENDATA\n$/s);
});

test("the bounds of a batch with certificates are checked, and a claim beyond a certificate is not", async () => {
  const small = [1, 2].map((seed) => JSON.stringify(generate({ sensors: 30, targets: 4, epsilon: 0.5, seed })));
  const batch = `batch ${save("small.jsonl", small.join("\n"))} --workers 1 --out proved.jsonl`;
  await wakeset(`${batch} --certificate`);
  expect((await wakeset("verify small.jsonl proved.jsonl")).stdout).toMatch(/^Valid: 2 of 2 .*\n.*: 2 checked against/);
  expect((await wakeset(`${batch} --resume`)).stderr).toMatch(/was written with .*--certificate/);

  const [{ certificate, cost }] = linesOf(readFileSync(inFolder("proved.jsonl"), "utf8"));
  const field = JSON.parse(small[0]);
  const poor = await solve({ ...field, sensors: field.sensors.map((sensor) => ({ ...sensor, force: "on" })) });
  const boast = { ...poor, algorithm: "exact", status: "optimal", lowerBound: poor.cost, certificate };
  expect(poor.cost).toBeGreaterThan(cost);
  expect((await wakeset(`verify ${save("small.json", small[0])} -`, JSON.stringify(boast))).stdout).toContain(
    `Bound partly checked: the certificate proves that no plan costs less than ${cost}, but not the claim that it is optimal.`,
  );
});
