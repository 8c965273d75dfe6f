import { verify } from "@wakeset/library";
import { solveArea } from "@wakeset/library/explain";
import { areaShareOf, validate } from "@wakeset/library/page";
import { expect, test } from "vitest";
import { times } from "./support/fields";

const SIDE = 40;
const CORNERS = [0, SIDE].flatMap((y) => (y ? [SIDE, 0] : [0, SIDE]).map((x) => ({ x, y })));

function grid(across) {
  const along = (index) => ((index + 0.5) * SIDE) / across;
  return times(across * across, (at) => ({ x: along(at % across), y: along(Math.floor(at / across)) }));
}

test("a share of 99% of an area costs no more than a plan for all of it that covers as much", async () => {
  const dearer = [];
  for (const range of [6, 7, 8, 9, 10, 11, 12, 13]) {
    const area = { areas: [{ rings: [CORNERS] }], sensors: grid(9), targets: grid(12), sinks: [] };
    const whole = { ...area, curve: "disc", epsilon: 0.9, range } as const;
    const share = { ...whole, coverShare: 0.99 };
    const [all, most] = await Promise.all([whole, share].map((own) => solveArea(own, { effort: 0.01 })));
    expect(verify(share, most.plan).problems).toEqual([]);
    if (areaShareOf(validate(whole), all.plan) >= 0.99 && most.plan.cost > all.plan.cost) dearer.push(range);
  }
  expect(dearer).toEqual([]);
});
