import { readFileSync } from "node:fs";
import { didYouMean, markedMessage, option, ScenarioError, validate } from "@wakeset/model";
import { expect, test } from "vitest";

const textOf = (path) => readFileSync(new URL(path, import.meta.url), "utf8");

test("the documented codes are those of the source", () => {
  const [declaration] = /export type Code =[^]*?\n\n/.exec(textOf("../src/errors.ts"));
  const [, table] = textOf("../../../docs/errors.md").split("## Codes");
  const declared = [...declaration.matchAll(/\| "([\w-]+)"/g)].map(([, code]) => code);
  expect([...table.matchAll(/^\| `([\w-]+)`/gm)].map(([, code]) => code)).toEqual(declared);
  expect(declared).toContain("out-of-range");
});

test("an error that a user makes keeps its text and its cause", () => {
  const error = new ScenarioError("no `good`", { cause: 7 });
  expect([error.message, error.cause, error.code, "path" in error]).toEqual(["no `good`", 7, "invalid", false]);
});

test("a message keeps its options as data, whatever their values hold", () => {
  const column = 'a "b" \ufdd0} c';
  const error = new ScenarioError(`Give ${option("columns", { id: column })} or ${option("crs")}.`, {
    code: "missing",
  });
  expect(error.parts).toEqual([
    "Give ",
    { option: "columns", value: { id: 'a "b" \ufffd} c' } },
    " or ",
    { option: "crs" },
    ".",
  ]);
  expect([error.option, error.message]).toEqual(["columns", 'Give `columns: { id: "a \\"b\\" \ufffd} c" }` or `crs`.']);
  expect(new ScenarioError(markedMessage(error)).parts).toEqual(error.parts);
});

const WHOLE = {
  epsilon: 0.8,
  range: 10,
  maxHops: 3,
  sinkCost: 1,
  curve: "disc",
  sinks: [{ id: "k", x: 1, y: 1, cost: 2 }],
  sensors: [
    { id: "a", x: 0, y: 0, cost: 2, force: "on" },
    { id: "b", x: 1, y: 0, fov: 90, heading: 10 },
  ],
  targets: [{ id: "t", x: 2, y: 2, epsilon: 0.5 }],
  links: [["a", "k"]],
  detections: [{ sensor: "b", target: "t", p: 0.5 }],
  leaves: ["b"],
  groups: [{ sensors: ["a", "b"], most: 1 }],
  obstacles: [{ points: [0, 5].map((x) => ({ x, y: 9 })), radio: true }],
  areas: [{ rings: [[0, 5, 7].map((x) => ({ x, y: x * x }))] }],
  ground: { box: [-5, -5, 5, 5], columns: 2, rows: 2, elevations: [1, 2, 3, 4], height: 3, blocks: "radio" },
};

function pathsIn(value, path = []) {
  return Object.entries(typeof value === "object" ? value : {}).flatMap(([key, inner]) => {
    const own = [...path, Array.isArray(value) ? Number(key) : key];
    return typeof inner === "object" ? pathsIn(inner, own) : [own];
  });
}

test("whichever value of a scenario is spoilt, the error's path leads to it", () => {
  validate(WHOLE);
  for (const path of pathsIn(WHOLE)) {
    const scenario = structuredClone(WHOLE);
    path.slice(0, -1).reduce((owner, step) => owner[step], scenario)[path.at(-1)] = {};
    const expected = path[1] === "box" ? path.slice(0, 2) : path;
    expect(() => validate(scenario), path.join(".")).toThrow(expect.objectContaining({ path: expected }));
  }
});

test.each([
  [{ epsilon: 2 }, { code: "out-of-range", option: "epsilon" }],
  [{ epsilon: "high" }, { code: "invalid", option: "epsilon" }],
  [{ links: null }, { code: "missing", option: "radioRange" }],
  [{ leaves: ["z"] }, { code: "not-found" }],
  [{ survive: 1 }, { code: "conflict" }],
  [{ geometry: 1 }, { code: "unknown-key", path: ["geometry"] }],
  [{ sensors: { x: [1, 2], y: [1, 2], cost: [1, -1] } }, { code: "out-of-range", path: ["sensors", 1, "cost"] }],
])("%j is refused as %j", (change, fields) => {
  expect(() => validate({ ...WHOLE, ...change })).toThrow(expect.objectContaining(fields));
});

test("only a near spelling is offered", () => {
  const known = ["battery", "radioRange", "epsilon", "fast", "x", "cost"];
  const offered = (names) => names.map((name) => /"(\w+)"/.exec(didYouMean(name, known))?.[1]).join(" ");
  expect(offered(["batery", "radio_range", "EPSILON", "eps", "fsat"])).toBe("battery radioRange epsilon epsilon fast");
  expect(offered(["geometry", "q", "", "name", "colour"]).trim()).toBe("");
});
