import { validate } from "@wakeset/model";
import { expect, test } from "vitest";
import { checkCertificate } from "../src/certificate/check";
import { productDown, sumDown } from "../src/certificate/rounding";

/** Each of three sensors sees two of three targets, so a cover has two sensors although halves of all three would do. */
const TRIANGLE = {
  epsilon: 0.5,
  sinks: [],
  sensors: ["a", "b", "c"].map((id) => ({ id })),
  targets: ["ab", "bc", "ac"].map((id) => ({ id })),
  detections: ["ab", "bc", "ac"].flatMap((target) => [...target].map((sensor) => ({ sensor, target, p: 0.9 }))),
};
const HALVES = { covers: [0, 1, 2].map((target) => ({ target, prices: 0.5 })) };

const check = (parts, scenario = TRIANGLE) =>
  checkCertificate(validate(scenario), { version: 1, costUnit: 1, weightUnit: 1, lemmas: [], proof: {}, ...parts });

test("a bound is rounded up only if every cost is a whole number of units", () => {
  expect(check({ proof: HALVES })).toEqual({ bound: 2 });
  const sensors = [{ id: "a" }, { id: "b" }, { id: "c", cost: 1.25 }];
  expect(check({ proof: HALVES }, { ...TRIANGLE, sensors }).bound).toBeCloseTo(1.5, 12);
});

test("a split proves the lower of its two sides", () => {
  const price = (target) => ({ target, prices: 1 });
  const split = { node: 0, is: "sensing", yes: { covers: [price(1)] }, no: { covers: [price(0), price(2)] } };
  expect(check({ proof: split }).bound).toBe(2);
  expect(check({ proof: { ...split, yes: {} } }).bound).toBe(1);
});

test("a route makes a plan pay for its relays", () => {
  const sensors = [10, 20, 30].map((x) => ({ x, y: 0 }));
  const line = { epsilon: 0.5, alpha: 0, range: 2, radioRange: 11, sensors, targets: [{ x: 31, y: 0 }] };
  const routes = [{ from: [2], nodes: [0, 1, 2], heights: [1, 2, 3] }];
  const proof = { covers: [{ target: 0, prices: 0, routes }] };
  expect(check({ proof }, { ...line, sinks: [{ id: "sink", x: 0, y: 0 }] }).bound).toBe(3);
  expect(check({ proof }, { ...line, sinks: [{ id: "sink", x: 40, y: 0 }] }).bound).toBeLessThanOrEqual(1);
});

test("a route pays for a way that uses every allowed hop, and for no longer way", () => {
  const sensors = [{ id: "seer" }, { id: "dear", cost: 5 }, { id: "far", cost: 0 }, { id: "near", cost: 0 }];
  const links = ["seer dear", "dear sink", "seer far", "far near", "near sink"].map((link) => link.split(" "));
  const detections = [{ sensor: "seer", target: "t", p: 0.9 }];
  const field = { epsilon: 0.5, sensors, links, detections, targets: [{ id: "t" }], sinks: [{ id: "sink" }] };
  const proof = { covers: [{ target: 0, prices: 0, routes: [{ from: [0], nodes: [0, 1], heights: [6, 5] }] }] };
  expect([2, 3].map((maxHops) => check({ proof }, { ...field, maxHops }).bound)).toEqual([6, 1]);
});

test("an aimed sensor is paid for all the targets that fit in its view, and for no more", () => {
  const sensors = [0, 0].map(() => ({ x: 0, y: 0, heading: "any" }));
  const targets = [-1, 1].map((x) => ({ x, y: 1 }));
  const field = { epsilon: 0.5, alpha: 0, range: 2, sinks: [], sensors, targets };
  const proof = { covers: [0, 1].map((target) => ({ target, prices: 1 })) };
  expect([89, 90].map((fov) => check({ proof }, { ...field, fov }).bound)).toEqual([2, 0]);
});

test("a share and a budget are charged for all that they allow", () => {
  const boundAt = (coverShare) => check({ proof: { ...HALVES, coverShare: 0.5 } }, { ...TRIANGLE, coverShare }).bound;
  expect([2 / 3, 0.7].map(boundAt)).toEqual([1, 2]);
  const proof = { covers: [0, 1, 2].map((target) => ({ target, prices: 1 })), budget: 2 };
  expect([0, 1.5, 2].map((budget) => check({ proof }, { ...TRIANGLE, budget }).bound)).toEqual([0, 2, 3]);
});

test("sums and products are never rounded up, and exact sums stay exact", () => {
  expect([sumDown(1e12, -1e12), sumDown(0.5, 0.25), productDown(-1, 0.3)]).toEqual([0, 0.75, -0.3]);
  expect(sumDown(1, -1e-30)).toBeLessThan(1);
  expect(sumDown(-1, -1e-30)).toBeLessThan(-1);
  expect(productDown(Number.MIN_VALUE, 0.6)).toBeLessThanOrEqual(0);
});

function nested(depth) {
  let proof = {};
  for (let i = 0; i < depth; i++) proof = { node: 0, is: "awake", yes: {}, no: proof };
  return proof;
}

test.each([
  [{ version: 2 }, "certificate.version is 2, but should be 1"],
  [{ costUnit: 0 }, "certificate.costUnit is 0, but should be a number from 1e-100 to 1e+100"],
  [{ proof: null }, "certificate.proof is null, but should be an object"],
  [{ proof: { bound: 9 } }, 'certificate.proof has the unknown key "bound"'],
  [{ proof: { covers: [{ target: 3, prices: 1 }] } }, "covers[0].target is 3, but should be a whole number"],
  [{ proof: { covers: [{ target: 0, prices: -1 }] } }, "covers[0].prices is -1, but should be a number from 0"],
  [{ proof: { covers: [{ target: 0, nodes: [0], prices: [1, 1] }] } }, "an amount for each of the nodes"],
  [{ lemmas: [{ nodes: [1, 1], awake: 1, sensing: 0, proof: {} }] }, "lemmas[0].nodes[1] is 1, but should be"],
  [{ lemmas: [{ nodes: [], awake: 1, sensing: 0, proof: { lemmas: [[0, 1]] } }] }, "lemmas[0].proof.lemmas[0][0] is 0"],
  [{ proof: nested(100_000) }, "the certificate nests over 500 splits"],
  [{ lemmas: new Array(1e9) }, "the certificate holds over 50,000,000 values"],
])("a malformed or enormous certificate is refused by name, and proves nothing: %#", (parts, message) => {
  expect(check(parts)).toEqual({ bound: 0, fault: expect.stringContaining(message) });
  expect(check(parts, { ...TRIANGLE, budget: 1 }).bound).toBe(3);
});
