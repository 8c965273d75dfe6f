import { describe, expect, test } from "vitest";
import { build, core } from "./fixture";

const ENOUGH_WORK = 1e6;
const SENSE = 2;

function boundOf(field, withRoutes = false) {
  build(field);
  return core.runBound(withRoutes, ENOUGH_WORK);
}

describe("the bound of a cover", () => {
  const triangle = { links: "*a *b *c", awake: "abc", sees: { a: [1, 1, 0], b: [0, 1, 1], c: [1, 0, 1] } };

  test("passes the linear program's by branching, where every sensor is half awake in that", () =>
    expect(boundOf({ ...triangle, costs: { a: 10, b: 10, c: 10 } })).toBe(20));

  test("counts whole sensors where shares must add up", () =>
    expect(
      boundOf({ links: "*a *b *c", awake: "abc", sees: { a: [0.9], b: [0.6], c: [0.3] }, costs: { a: 5, b: 4, c: 1 } }),
    ).toBe(6));

  test("pays for a backup where the plan must survive", () =>
    expect(
      boundOf({ ...triangle, sees: { a: [1], b: [1], c: [1] }, costs: { a: 2, b: 3, c: 7 }, survives: true }),
    ).toBe(5));

  test("rises where a group forbids the cheapest cover", () => {
    const field = { links: "*a *b *c", awake: "c", sees: { a: [1, 0], b: [0, 1], c: [1, 1] }, costs: { c: 5 } };
    expect([boundOf(field), boundOf({ ...field, groups: ["ab"] })]).toEqual([2, 5]);
  });
});

describe("the bound with routes", () => {
  // The sensor t reaches the sink through three cheap relays, or through one dear relay.
  const field = { links: "*a ab bc ct *d dt", awake: "dt", sees: { t: [1] }, costs: { d: 9 } };

  test("pays for the cheapest relays", () => expect([boundOf(field), boundOf(field, true)]).toEqual([1, 4]));

  test("pays for the dear relay where the cheap route is too long", () => {
    // The further sensors make the limit exclude most of the field, without which it is left out of the bound.
    const far = { ...field, links: `${field.links} *e *f *g *h *i *j` };
    expect([4, 3].map((hops) => boundOf({ ...far, limits: { hops } }, true))).toEqual([4, 10]);
  });

  test("fails its check against a known solution that is no valid plan", () => {
    build({ ...field, awake: "t" });
    core.keepAsKnown();
    core.setSensor(3, 9, SENSE);
    expect(() => core.runBound(true, ENOUGH_WORK)).toThrow(WebAssembly.RuntimeError);
  });
});

describe("the reductions", () => {
  function reduce(sees, more = {}) {
    const names = build({
      links: Object.keys(sees)
        .map((name) => `*${name}`)
        .join(" "),
      awake: "",
      sees,
      ...more,
    });
    const targets = [...sees.a.keys()];
    core.runReductions();
    return {
      quorums: targets.map((target) => core.quorumOfTarget(target)),
      implied: targets.filter((target) => core.isImplied(target)),
      dominated: [...names].filter((_, sensor) => core.isDominated(sensor)).join(""),
    };
  }

  test("find how many sensors a target needs, wherever any so many will do", () => {
    const sees = { a: [1, 0.5, 0.9, 0.4], b: [1, 0.5, 0.6, 0.7], c: [1, 0.5, 0.5, 0.4] };
    expect(reduce(sees).quorums).toEqual([1, 2, 2, 0]);
    expect(reduce(sees, { survives: true }).quorums).toEqual([2, 3, 3, 0]);
  });

  test("leave out a target that has all the sensors of another, unless it needs more of them", () => {
    expect(reduce({ a: [0.5, 1], b: [0.5, 1], c: [0, 1] }).implied).toEqual([1]);
    expect(reduce({ a: [1, 0.5], b: [1, 0.5], c: [0, 0.5] }).implied).toEqual([]);
  });

  test("leave out a sensor only if enough cheaper ones can stand in for it", () => {
    const costs = { a: 1, b: 2, c: 3 };
    expect(reduce({ a: [1], b: [1], c: [1] }, { costs }).dominated).toBe("bc");
    expect(reduce({ a: [0.5], b: [0.5], c: [0.5] }, { costs }).dominated).toBe("c");
  });
});
