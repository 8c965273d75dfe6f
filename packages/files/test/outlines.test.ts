import { expect, test } from "vitest";
import { Dice, ROUNDS, seeds, times } from "../../wakeset/test/support/fields";
import { collection, load } from "./support/files";

const ring = (...corners) => [...corners, corners[0]];
const box = (x, y, width, height) => ring([x, y], [x + width, y], [x + width, y + height], [x, y + height]);
const polygons = (...all) =>
  collection(
    all.map((rings) => [{}, "Polygon", rings]),
    "local",
  );

async function areaOf(area, spacing = 10, tables = {}) {
  const read = await load({ area, ...tables }, { sensorSpacing: spacing, targetSpacing: spacing });
  const { x, y } = read.scenario.targets;
  const gapTo = (east, north) => Math.min(...x.map((_, row) => Math.hypot(x[row] - east, y[row] - north)));
  return { ...read, points: Array.from(x, (_, row) => [x[row], y[row]]), gapTo };
}

function windingOf(corners, x, y) {
  return corners.slice(1).reduce((sum, [toX, toY], i) => {
    const [fromX, fromY] = corners[i];
    const isCrossed = fromY > y !== toY > y && x < fromX + ((y - fromY) / (toY - fromY)) * (toX - fromX);
    return sum + (isCrossed ? Math.sign(toY - fromY) : 0);
  }, 0);
}

test("whatever rings are drawn, the points fill what they enclose, each place once", async () => {
  for (const seed of seeds(40 * ROUNDS)) {
    const dice = new Dice(seed);
    const corner = () => times(2, () => dice.whole(0, 1e5) / 1e3);
    const rings = times(dice.whole(1, 3), () => ring(...times(dice.whole(3, 7), corner)));
    const isInside = (x, y) => rings.some((corners) => windingOf(corners, x, y) !== 0);
    const isNear = (x, y) => [[x, y], ...box(x - 1e-3, y - 1e-3, 2e-3, 2e-3)].some((place) => isInside(...place));
    const { scenario, points, gapTo } = await areaOf(polygons(...rings.map((corners) => [corners])), 5);
    expect(
      points.filter(([x, y]) => !isNear(x, y)),
      `seed ${seed}`,
    ).toEqual([]);
    const read = scenario.areas.map((area) => area.rings.map((own) => own.map(({ x, y }) => [x, y])));
    for (const [x, y] of times(100, corner)) {
      const holding = read.filter((own) => own.filter((corners) => windingOf(corners, x, y) !== 0).length % 2 === 1);
      expect(holding.length, `seed ${seed} at ${x}, ${y}`).toBe(Number(isInside(x, y)));
      if (isInside(x, y)) expect(gapTo(x, y), `seed ${seed} at ${x}, ${y}`).toBeLessThan(10);
    }
  }
});

test("a corridor of any width and direction gets points along its whole length", async () => {
  for (const seed of seeds(20 * ROUNDS)) {
    const dice = new Dice(seed);
    const [angle, half] = [dice.whole(0, 359) * (Math.PI / 180), dice.whole(1, 400) / 100];
    const turned = ([x, y]) => [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)];
    const outline = ring([-90, -50], [0, -50], [0, -half], [400, -half], [400, half], [0, half], [0, 50], [-90, 50]);
    const { gapTo, said } = await areaOf(polygons([(seed % 2 ? outline.reverse() : outline).map(turned)]));
    expect(Math.max(...times(40, (at) => gapTo(...turned([10 * at, 0])))), `seed ${seed}`).toBeLessThan(13);
    expect(said).toBe("");
  }
});

const [WOOD, LAKE] = [box(0, 0, 100, 100), box(20, 20, 40, 40)];

test.each([
  ["a sound polygon", [[WOOD, LAKE]], 84, /^$/],
  ["neighbours", [[WOOD], [box(100, 0, 50, 100)]], 150, /^$/],
  ["one polygon twice", [[WOOD], [WOOD]], 100, /^$/],
  ["a hole before its outline", [[LAKE, WOOD]], 84, /feature 1: .* outline is not the first/],
  ["holes that overlap", [[WOOD, LAKE, box(40, 20, 40, 40)]], 76, /rings overlap/],
  ["a hole that sticks out", [[WOOD, box(80, 20, 40, 40)]], 92, /rings overlap/],
  ["a second outline as a hole", [[WOOD, box(200, 0, 50, 50)]], 125, /rings overlap, or/],
  ["a lake as a polygon of its own", [[WOOD], [LAKE]], 100, /feature 2 lies inside one of feature 1/],
  ["a polygon with no width", [[WOOD], [ring([0, 200], [50, 200], [90, 200])]], 100, /feature 2: .* encloses nothing/],
])("%s gives the right number of points, and is named if it is a fault", async (_, all, count, message) => {
  const { points, said } = await areaOf(polygons(...all));
  expect([points.length, said]).toEqual([count, expect.stringMatching(message)]);
});

test("pins and lines beside an outline are listed as unused", async () => {
  const features = [
    [{ name: "car park" }, "Point", [900, 900]],
    [{ name: "wood" }, "Polygon", [WOOD]],
    [{ name: "road" }, "LineString", box(0, 300, 50, 50)],
  ];
  const { points, sensors, accounts, said } = await areaOf(collection(features, "local"));
  expect([points.length, sensors.x.length, said]).toEqual([100, 100, ""]);
  expect(accounts[1]).toMatchObject({ unusedRows: 2, text: expect.stringMatching(/leaves out 1 point and 1 line/) });
  await expect(areaOf(collection([features[0]], "local"))).rejects.toThrow(/holds no polygon/);
});

test("no site of an area stands on a wall, where it would see both sides", async () => {
  const obstacles = collection(
    [
      [
        {},
        "LineString",
        [
          [45, 0],
          [45, 100],
        ],
      ],
    ],
    "local",
  );
  const { sensors, said } = await areaOf(polygons([WOOD]), 10, { obstacles });
  expect([sensors.x.length, sensors.x.includes(45), said]).toEqual([90, false, ""]);
});

test("an Esri hole goes to the outline around it, also in quantized rings", async () => {
  const rings = [[...WOOD].reverse(), box(200, 0, 50, 50).reverse(), LAKE];
  const steps = rings.map((corners) =>
    corners.map(([x, y], i) => [x - (corners[i - 1]?.[0] ?? 0), y - (corners[i - 1]?.[1] ?? 0)]),
  );
  const transform = { originPosition: "lowerLeft", scale: [1, 1], translate: [0, 0] };
  for (const [own, more] of [[rings], [steps, { transform }]]) {
    const set = {
      spatialReference: { wkt: 'LOCAL_CS["site"]' },
      features: [{ attributes: {}, geometry: { rings: own } }],
      ...more,
    };
    const area = JSON.stringify(set);
    const { points, said } = await areaOf(area);
    expect([points.length, said]).toEqual([109, ""]);
  }
});
