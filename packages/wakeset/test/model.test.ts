import { solve, verify } from "@wakeset/library";
import { describe, expect, test } from "vitest";

const base = { epsilon: 0.5, alpha: 0.1, radioRange: 10, sinks: [] };
const at = (id, x, y = 0, more = {}) => ({ id, x, y, ...more });
const sees = (sensor, target, p) => ({ sensor, target, p });
const named = (...ids) => ids.map((id) => ({ id }));

function frozen(value) {
  if (typeof value === "object" && value) Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}

describe.each(["fast", "search", "exact"])("%s", (algorithm) => {
  async function planFor(changes) {
    const scenario = frozen({ ...base, ...changes });
    const plan = await solve(scenario, { algorithm });
    expect(verify(scenario, plan).problems).toEqual([]);
    return plan;
  }
  const awake = async (changes) => (await planFor(changes)).active.map(({ id, role }) => `${id} ${role}`);

  test("two sensors add up as in the paper's example", async () => {
    const plan = await planFor({
      epsilon: 0.6,
      sensors: [at("a", 0, 14.14), at("b", 14.14)],
      targets: [at("t", 7.07, 7.07)],
    });
    expect(plan.cost).toBe(2);
    expect(plan.targets[0].probability).toBeCloseTo(0.6, 2);
  });

  test("a sensor on its target is certain, and suffices", async () => {
    const plan = await planFor({ epsilon: 0.999999, sensors: [at("near", 1), at("on", 0)], targets: [at("t", 0)] });
    expect(plan).toMatchObject({ cost: 1, targets: [{ probability: 1 }] });
  });

  test("a probability exactly at ε covers, and a pair exactly at pMin does not count", async () => {
    const measured = {
      sensors: named("a", "b"),
      targets: named("t"),
      detections: [sees("a", "t", 0.4), sees("b", "t", 0.5)],
    };
    expect((await planFor({ ...measured, epsilon: 0.7 })).targets[0].covered).toBe(true);
    expect((await planFor({ ...measured, epsilon: 0.7, pMin: 0.4 })).targets[0].reason).toBe("too-weak");
  });

  test("each uncoverable target has its reason and best probability, and the rest are covered", async () => {
    const plan = await planFor({
      sinks: [at("k", 0)],
      sensors: [at("home", 3), at("island", 200)],
      targets: [at("fine", 4), at("faint", 3, 12), at("lost", 90), at("marooned", 201)],
    });
    expect(plan.status).toBe("infeasible");
    expect(plan.targets.map(({ reason }) => reason)).toEqual([undefined, "too-weak", "out-of-range", "cut-off"]);
    expect(plan.targets.map(({ best }) => best)).toEqual([undefined, expect.closeTo(Math.exp(-1.2), 9), 0, 0]);
    expect(plan.active).toEqual([{ id: "home", role: "sense", next: "k" }]);
  });

  test("nodes exactly a radio range apart are not linked", async () => {
    const field = { sinks: [at("k", 0)], sensors: [at("a", 6, 8)], targets: [at("t", 6, 8)] };
    expect((await planFor(field)).targets[0].reason).toBe("cut-off");
    expect((await planFor({ ...field, radioRange: 10.000001 })).cost).toBe(1);
  });

  test("a stronger sensor with no route is passed over", async () => {
    const field = { sinks: [at("k", 0)], sensors: [at("stranded", 19.5), at("linked", 9)], targets: [at("t", 15)] };
    expect(await awake(field)).toEqual(["linked sense"]);
  });

  test("repeated links and links to oneself are harmless", async () => {
    const links = [
      ["a", "a"],
      ["a", "b"],
      ["b", "a"],
      ["b", "k"],
      ["k", "k"],
    ];
    const field = {
      sinks: named("k"),
      sensors: named("a", "b"),
      targets: named("t"),
      detections: [sees("a", "t", 1)],
      links,
    };
    expect(await awake(field)).toEqual(["a sense", "b relay"]);
  });

  test("free sensors in coincident pairs make no loops", async () => {
    const sensors = Array.from({ length: 50 }, (_, row) => at(row, 6 * ((row >> 1) % 5), 6 * Math.floor(row / 10)));
    expect((await planFor({ cost: 0, sinks: [at("k", -5)], sensors, targets: [at("t", 24, 24)] })).cost).toBe(0);
  });

  test("ids are kept exactly, whatever they look like", async () => {
    const ids = ["constructor", "007", "1e3", " a ", 12];
    const plan = await planFor({
      sensors: ids.map((id, row) => at(id, 100 * row)),
      targets: ids.map((id, row) => at(id, 100 * row)),
    });
    expect(plan.active.map(({ id }) => id)).toEqual(ids.map(String));
  });

  test("nothing to cover costs nothing, and nothing to cover with is infeasible", async () => {
    expect(await planFor({ sensors: [at("a", 0)], targets: [] })).toMatchObject({ cost: 0, active: [] });
    expect((await planFor({ sensors: [], targets: [at("t", 0)] })).status).toBe("infeasible");
  });

  test("headings run clockwise from north, on the plane and on the globe", async () => {
    const facing = (heading) => ({ id: `h${heading}`, heading, fov: 60 });
    const headings = [0, 90, 180, 270].map(facing);
    expect(await awake({ sensors: headings.map((one) => ({ ...one, x: 0, y: 0 })), targets: [at("t", 2)] })).toEqual([
      "h90 sense",
    ]);
    const sensors = headings.map((one) => ({ ...one, lon: 100, lat: -60 }));
    expect(await awake({ sensors, targets: [{ id: "t", lon: 99.99995, lat: -60 }] })).toEqual(["h270 sense"]);
  });

  test("a sensor that only forwards pays its relay cost", async () => {
    const plan = await planFor({
      relayCost: 0.1,
      sinks: [at("k", 0)],
      sensors: [at("a", 8), at("b", 16), at("c", 24)],
      targets: [at("t", 26)],
    });
    expect(plan.active.map(({ role }) => role)).toEqual(["relay", "relay", "sense"]);
    expect(plan.cost).toBe(1.2);
  });

  test.each([
    ["the date line", { lon: 179.9999, lat: 0 }, { lon: -179.9999, lat: 0 }, 22.264],
    ["the pole", { lon: 0, lat: 89.9999 }, { lon: 180, lat: 89.9999 }, 22.339],
    ["height", { lon: 5, lat: 5, z: 30 }, { lon: 5, lat: 5 }, 30],
    ["a projected grid", { x: 9_999_999.001, y: 1e7 }, { x: 1e7, y: 1e7 }, 0.999],
  ])("distance is right across %s", async (_, sensor, target, metres) => {
    const plan = await planFor({ alpha: 0.01, sensors: [sensor], targets: [target] });
    expect(-100 * Math.log(plan.targets[0].probability)).toBeCloseTo(metres, 3);
  });

  test("a forced sensor senses, hides no gap, and must have a route", async () => {
    const sensors = [at("on", 5, 0, { force: "on" }), at("off", 50, 0, { force: "off" })];
    const plan = await planFor({ sensors, targets: [at("t", 50)] });
    expect(plan).toMatchObject({ status: "infeasible", active: [{ id: "on", role: "sense" }] });
    await expect(planFor({ sinks: [at("k", 99)], sensors, targets: [] })).rejects.toThrow(/"on"\) is forced on/);
  });

  test("any one sink will do, and a target's own ε holds", async () => {
    const sensors = [at("a", 5), at("b", 5, 1), at("c", 95)];
    const plan = await planFor({
      sinks: [at("west", 0), at("east", 100)],
      sensors,
      targets: [at("t", 9, 0, { epsilon: 0.85 }), at("u", 95)],
    });
    expect(plan.active.map(({ next }) => next)).toEqual(["west", "west", "east"]);
  });

  test("α = 0 with a range is a disc that includes its rim", async () => {
    const plan = await planFor({
      alpha: 0,
      range: 5,
      sensors: [at("a", 0)],
      targets: [at("rim", 3, 4), at("beyond", 5.001)],
    });
    expect(plan.targets.map(({ probability }) => probability)).toEqual([1, 0]);
  });
});
