import { describe, expect, test } from "vitest";
import { seeds, times } from "../../wakeset/test/support/fields";
import { build, core } from "./fixture";

const [FREE, UNUSABLE] = [0, 3];
const SENSE = 2;

describe("the cutter", () => {
  const links = "*a *b *c *d";

  test("asks a part only for what the sensors outside it do not give", () => {
    build({ links, awake: "ac", sees: { a: [0.75, 0.5], b: [1, 0], c: [0.25, 1] } });
    expect([core.cutFirst(2), core.partDemand(0)]).toEqual([1, 0.75]);
  });

  test("tells a part the strongest share outside it, where the plan must survive", () => {
    build({ links, awake: "acd", sees: { a: [0.5], c: [0.75], d: [0.5] }, survives: true });
    expect([core.cutFirst(2), core.partReserve(0), core.partDemand(0)]).toEqual([1, 0.75, 0.5]);
  });

  test("gives a part the room that its group has left", () => {
    build({ links, awake: "a", sees: { a: [1], b: [1] }, groups: ["abc"] });
    core.cutFirst(2);
    expect([core.partGroupLimit(), core.partKind(1)]).toEqual([1, FREE]);
  });

  test("makes a sensor unusable if its group is filled from outside", () => {
    build({ links, awake: "ac", sees: { a: [1], b: [1] }, groups: ["bc"] });
    core.cutFirst(2);
    expect([core.partGroupLimit(), core.partKind(0), core.partKind(1)]).toEqual([-1, FREE, UNUSABLE]);
  });
});

describe("the tiling", () => {
  const SIDE = 24;
  const COUNT = SIDE * SIDE;

  /** Every sensor of the lattice is awake, and each three in a row share a target. */
  function tilesOf(size, seed, keepsClusters) {
    core.beginField(COUNT, COUNT / 3, false);
    for (let sensor = 0; sensor < COUNT; sensor++) {
      core.setSensor(sensor, 1, SENSE);
      core.addPair(sensor, Math.floor(sensor / 3), 1);
    }
    const count = core.cutTiles(SIDE, size, seed, keepsClusters);
    return { sizes: times(count, (tile) => core.tileSize(tile)), tiles: times(COUNT + 1, (node) => core.tileOf(node)) };
  }

  const splitClusters = (tiles) =>
    times(COUNT / 3, (k) => new Set(tiles.slice(3 * k, 3 * k + 3))).filter(({ size }) => size > 1);

  test("lists each node in its one tile, and makes the tiles about equal", () => {
    for (const seed of seeds(20)) {
      const { sizes, tiles } = tilesOf(72, seed, false);
      expect(sizes).toEqual(times(8, (tile) => tiles.filter((own) => own === tile).length));
      expect(sizes.filter((size) => size < 72 / 2.5 || size > 72 * 2)).toEqual([]);
    }
  });

  test("moves the seams with the seed", () =>
    expect(tilesOf(72, 1, false).tiles).not.toEqual(tilesOf(72, 2, false).tiles));

  test("keeps small clusters whole when it is given them", () => {
    expect(splitClusters(tilesOf(72, 1, false).tiles).length).toBeGreaterThan(0);
    expect(splitClusters(tilesOf(72, 1, true).tiles)).toEqual([]);
  });
});
