import { describe, expect, test } from "vitest";
import { Dice, seeds, times } from "../../wakeset/test/support/fields";
import { build, core } from "./fixture";

/** Builds a field and calls a move on it. Returns the awake sensors, or null if the move fails. */
function run(field, name, ...args) {
  const names = build(field);
  const numberOf = (letter) => `${names}*`.indexOf(letter);
  const isDone = core[name](...args.map((arg) => (typeof arg === "string" ? numberOf(arg) : arg)));
  return isDone === 0 ? null : [...names].filter((_, sensor) => core.roleOf(sensor) > 0).join("");
}

describe("swaps", () => {
  const field = { links: "*a *b *c", awake: "ab", sees: { a: [1, 0], b: [0, 1], c: [1, 1] } };

  test("put one sensor in the place of two", () => expect(run(field, "runSwaps", 20)).toBe("c"));

  test("add up weak shares where that is cheaper", () =>
    expect(run({ ...field, awake: "c", costs: { c: 3 }, sees: { a: [0.5], b: [0.5], c: [1] } }, "runSwaps", 20)).toBe(
      "ab",
    ));

  test("send a member of a full group to sleep, to cover a short target", () =>
    expect(
      run({ ...field, awake: "a", sees: { a: [1, 0], b: [0, 1], c: [1, 0] }, groups: ["ab"] }, "runSwaps", 20),
    ).toBe("bc"));

  test("keep a backup where the plan must survive", () =>
    expect(
      run(
        { ...field, awake: "abc", costs: { a: 2 }, sees: { a: [1], b: [1], c: [1] }, survives: true },
        "runSwaps",
        20,
      ),
    ).toBe("bc"));
});

describe("the exchange", () => {
  const field = { links: "*a *b *c", awake: "ab", sees: { a: [1, 0], b: [0, 1], c: [1, 1] } };

  test("puts one sensor in the place of two, unless it costs as much", () => {
    expect(run(field, "runExchange")).toBe("c");
    expect(run({ ...field, costs: { c: 2 } }, "runExchange")).toBe("ab");
  });

  test("puts a cheaper sensor in the place of one, if it gives all that would be lacking", () => {
    const costs = { a: 2 };
    expect(run({ ...field, costs, sees: { a: [0.7], b: [0.5], c: [0.5] } }, "runExchange")).toBe("bc");
    expect(run({ ...field, costs, sees: { a: [0.7], b: [0.5], c: [0.4] } }, "runExchange")).toBe("ab");
  });

  test("lets a sensor sleep that a stand-in has made spare", () =>
    expect(run({ ...field, costs: { a: 3, c: 2 } }, "runExchange")).toBe("c"));
});

describe("relinking", () => {
  test("finds a shorter route", () =>
    expect(run({ links: "*a ab bc ct *d dt", awake: "abct", sees: { t: [1] } }, "runRelink", 50)).toBe("dt"));

  test("shortens a second route, and keeps two", () => {
    const field = { links: "*a at *b bc cd du tu *e eu", awake: "abcdtu", sees: { t: [1], u: [1] }, survives: true };
    expect(run(field, "runRelink", 200)).toBe("aetu");
  });
});

describe("a tree with limits", () => {
  const field = { links: "*a ab bt *c ct", awake: "ab", sees: { a: [1, 0], b: [0, 1] } };

  test("takes a sensor on the awake ones while the hops suffice, and else buys a shorter way", () => {
    expect(run({ ...field, limits: { hops: 3 } }, "toggle", "t")).toBe("abt");
    expect(run({ ...field, limits: { hops: 2 } }, "toggle", "t")).toBe("abct");
    expect(run({ ...field, links: "*a ab bt", limits: { hops: 2 } }, "toggle", "t")).toBeNull();
  });

  test("goes round a leaf", () => expect(run({ ...field, limits: { leaves: "b" } }, "toggle", "t")).toBe("abct"));

  test("keeps a relay that only the hop limit needs", () => {
    const awake = { ...field, awake: "abct", sees: { a: [1, 0, 0], b: [0, 1, 0], t: [0, 0, 1] } };
    expect(run({ ...awake, limits: { hops: 3 } }, "toggle", "c")).toBe("abt");
    expect(run({ ...awake, limits: { hops: 2 } }, "toggle", "c")).toBeNull();
  });

  test("moves a sensor to another sink, to make room", () =>
    expect(run({ links: "*a *t ag gb", awake: "abg", limits: { capacity: 1, sinks: "g" } }, "toggle", "t")).toBe(
      "abgt",
    ));

  test("opens a sink where the others are full", () =>
    expect(run({ links: "*a *t gt", awake: "a", limits: { capacity: 1, sinks: "g" } }, "toggle", "t")).toBe("agt"));

  test("is regrown around one sink in the place of two", () => {
    const sites = { links: "ga hb ka kb", awake: "abgh", sees: { a: [1, 0], b: [0, 1] }, limits: { sinks: "ghk" } };
    expect(run(sites, "runRegrow", 100)).toBe("abk");
  });
});

describe("with a budget", () => {
  const field = { links: "*a *b br rc", sees: { a: [1, 0, 0], b: [0, 1, 0], c: [0, 0, 1] }, weights: [1, 2, 9] };

  test("trading takes up what is worth its price with its route, and gives up what is not", () =>
    expect(run({ ...field, awake: "a" }, "runTrade", 200, 0.75, Infinity, Infinity)).toBe("bcr"));

  test("trading keeps within its funds", () =>
    expect(run({ ...field, awake: "a" }, "runTrade", 200, 5, 0, Infinity)).toBe("b"));

  test("a price that is a little off makes trading neither buy nor sell everything", () => {
    const sees = { a: [1, 0, 0, 0], b: [0, 1, 0, 0], c: [0, 0, 1, 0], d: [0, 0, 0, 1] };
    const even = { links: "*a *b *c *d", awake: "ab", sees, weights: [1, 1, 1, 1] };
    const countsAt = (stiffness) =>
      [0.8, 1.2].map((price) => run(even, "runTrade", 200, price, Infinity, stiffness).length);
    expect(countsAt(Infinity)).toEqual([0, 4]);
    expect(countsAt(5)).toEqual([1, 3]);
  });

  test("trimming gives up the leaf that is worth least", () =>
    expect(run({ ...field, awake: "abcr" }, "runTrim", 3)).toBe("bcr"));

  test("spending takes what brings most for its cost, and stops at the budget", () => {
    expect(run({ ...field, awake: "" }, "runSpend", 3)).toBe("bcr");
    expect(run({ ...field, awake: "" }, "runSpend", 2)).toBe("ab");
  });
});

describe("the connected policy", () => {
  const links = "*a ab bt";

  test("wakes the relays that a new sensor needs", () => expect(run({ links, awake: "" }, "toggle", "t")).toBe("abt"));

  test("lets a leaf sleep, and no cut vertex", () =>
    expect(["t", "b"].map((sensor) => run({ links, awake: "abt" }, "toggle", sensor))).toEqual(["ab", null]));

  test("goes round a group that is full", () =>
    expect(run({ links: `${links} *c cd de et`, awake: "", sees: { t: [1] }, groups: ["ab"] }, "runComplete")).toBe(
      "cdet",
    ));
});

describe("the two-connected policy", () => {
  const ring = { links: "*a at tu ub *b tx ac cd db", survives: true };

  test("gives a new sensor two routes, or refuses it", () =>
    expect(["t", "x"].map((sensor) => run({ ...ring, awake: "ab" }, "toggle", sensor))).toEqual(["abtu", null]));

  test("lets a spare ear sleep as a whole, and keeps one that a needed sensor lies on", () => {
    const field = { ...ring, awake: "abcdtu", sees: { t: [1], u: [1] } };
    expect(run(field, "toggle", "c")).toBe("abtu");
    expect(run(field, "toggle", "a")).toBe(null);
  });

  test("completes a cover with second routes", () =>
    expect(run({ ...ring, awake: "", sees: { t: [1], u: [1] } }, "runComplete")).toBe("abtu"));

  test("finds from a sparse certificate just the sensors that outlive any one failure", () => {
    const letters = [..."abcdefghi"];
    for (const seed of seeds(200)) {
      const dice = new Dice(seed);
      const links = times(dice.whole(8, 24), () => dice.pick(letters) + dice.pick([...letters, "*"]));
      const isRouted = (sensor, failed) => {
        const reached = new Set("*");
        for (const node of reached)
          for (const link of links)
            if (link.includes(node) && !link.includes(failed)) [...link].forEach((end) => reached.add(end));
        return reached.has(sensor);
      };
      const sensor = links[0][0];
      const isSafe = letters.every((failed) => failed === sensor || isRouted(sensor, failed));
      expect([seed, run({ links: links.join(" "), awake: letters }, "hasTwoRoutes", sensor) !== null]).toEqual([
        seed,
        isSafe,
      ]);
    }
  });
});
