import { verify } from "@wakeset/reference";
import { expect, test } from "vitest";

const at = (id, x, more = {}) => ({ id, x, y: 0, ...more });
const scenario = {
  epsilon: 0.8,
  alpha: 0.1,
  radioRange: 10,
  relayCost: 0.5,
  sinks: [at("k", 0)],
  sensors: [at("a", 8), at("b", 16), at("c", 24, { force: "on" }), at("dead", 20, { force: "off" })],
  targets: [at("t", 25), at("far", 500)],
};
const sound = {
  version: 1,
  status: "infeasible",
  algorithm: "by hand",
  cost: 2,
  lowerBound: 1,
  active: [
    { id: "a", role: "relay", next: "k" },
    { id: "b", role: "relay", next: "a" },
    { id: "c", role: "sense", next: "b" },
  ],
  targets: [
    { id: "t", probability: Math.exp(-0.1), required: 0.8, covered: true },
    { id: "far", probability: 0, required: 0.8, covered: false, reason: "out-of-range", best: 0 },
  ],
};

test("a sound plan is accepted", () => {
  expect(verify(scenario, sound)).toEqual({ valid: true, problems: [] });
});

test.each([
  ["an unknown sensor", (plan) => (plan.active[0].id = "x"), /"x" is not in the scenario/],
  ["a sensor listed twice", (plan) => plan.active.push(plan.active[2]), /listed twice/],
  ["sensors out of order", (plan) => plan.active.reverse(), /out of input order/],
  ["a dead sensor awake", (plan) => plan.active.push({ id: "dead", role: "relay", next: "b" }), /forced off but awake/],
  ["a forced sensor that only relays", (plan) => (plan.active[2].role = "relay"), /forced on but does not sense/],
  ["a target below ε", (plan) => (plan.active[2].role = "relay"), /probability 0, below the required 0.8/],
  ["a hop through a sleeping sensor", (plan) => plan.active.shift(), /next hop "a" is neither awake nor a sink/],
  ["no next hop", (plan) => (plan.active[0].next = null), /has no route/],
  ["a hop beyond the radio", (plan) => (plan.active[2].next = "k"), /no radio link/],
  ["a loop", (plan) => (plan.active[0].next = "b"), /runs in a loop/],
  ["a wrong cost", (plan) => (plan.cost = 3), /cost is given as 3, but the awake sensors cost 2/],
  ["a bound above the cost", (plan) => (plan.lowerBound = 2.5), /lower bound 2.5 is above/],
  ["an unproved optimum", (plan) => (plan.status = "optimal"), /called optimal, but its lower bound/],
  ["a wrong status", (plan) => (plan.status = "feasible"), /status is "feasible", but 1 targets are uncovered/],
  ["a wrong probability", (plan) => (plan.targets[0].probability = 0.95), /not 0.95/],
  ["a lowered requirement", (plan) => (plan.targets[0].required = 0.5), /requires 0.8, not 0.5/],
  ["a missing target", (plan) => plan.targets.pop(), /has 1 targets, but the scenario has 2/],
  ["a coverable target given up", (plan) => (plan.targets[0].covered = false), /left uncovered, but can be covered/],
  ["a wrong reason", (plan) => (plan.targets[1].reason = "cut-off"), /but it is "out-of-range"/],
  ["a wrong best probability", (plan) => (plan.targets[1].best = 0.3), /best probability 0.3/],
  ["the wrong shape", (plan) => (plan.active[1].role = "nap"), /plan.active\[1\].role is "nap"/],
])("a plan with %s is rejected", (_, spoil, message) => {
  const plan = structuredClone(sound);
  spoil(plan);
  const { valid, problems } = verify(scenario, plan);
  expect(valid).toBe(false);
  expect(problems.join("\n")).toMatch(message);
});

test("a sensor that is far off along one axis is checked at once, however small the others' reach", () => {
  const sensors = [at("a", 0, { alpha: 1e9 }), at("b", 0, { alpha: 1e9 }), at("c", 1e15, { alpha: 1e-9 })];
  const field = { epsilon: 0.8, sinks: [], sensors, targets: [at("t", 0, { z: 1 })] };
  const target = { id: "t", probability: 0, required: 0.8, covered: false, reason: "out-of-range", best: 0 };
  expect(verify(field, { ...sound, cost: 0, lowerBound: 0, active: [], targets: [target] }).problems).toEqual([]);
});
