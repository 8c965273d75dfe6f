import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Dice, seeds, times } from "../../wakeset/test/support/fields";

const parts = (await WebAssembly.instantiate(readFileSync(new URL("build/parts.wasm", import.meta.url)))).instance
  .exports;
const rising = (a, b) => a - b;

function call(name, numbers, ...args) {
  parts.reset(numbers.length);
  numbers.forEach((value, index) => parts.put(index, value));
  const value = parts[name](...args);
  const found = [];
  while (parts.got(found.length) >= 0) found.push(parts.got(found.length));
  return { value, found };
}

function forDice(check) {
  for (const seed of seeds(150)) check(new Dice(seed));
}

test("the heap always gives its least key", () =>
  forDice((dice) => {
    const steps = times(200, () => (dice.chance(0.4) ? NaN : dice.whole(0, 30)));
    const held = [];
    const popped = steps.flatMap((key) => (Number.isNaN(key) ? held.sort(rising).splice(0, 1) : (held.push(key), [])));
    expect(call("heap", steps).found.map((item) => steps[item])).toEqual(popped);
  }));

test("the tree of minima names the first by value and rank, and lists all values up to a limit", () =>
  forDice((dice) => {
    const values = times(dice.whole(1, 70), () => dice.whole(0, 20));
    const found = [...values.keys()].filter((index) => values[index] <= 6);
    const value = Math.min(...values);
    expect(call("minTree", values, 6)).toEqual({ value, found: [values.lastIndexOf(value), ...found] });
  }));

test.each([
  [500, 40],
  [160_000, 3],
  [160_000, 70_000],
])("%i items of %i keys are sorted stably, and a column with them", (count, keyCount) => {
  const dice = new Dice(count + keyCount);
  const keys = times(count, () => dice.whole(0, keyCount - 1));
  const order = [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
  expect(call("sorted", keys, keyCount).found.join()).toBe([...order, ...order.map((item) => keys[item])].join());
});

test("distinct numbers get the places that sorting would give them", () =>
  forDice((dice) => {
    const limit = dice.pick([1, 64, 65, 1000]);
    const numbers = [...new Set(times(200, () => dice.whole(0, limit - 1)))];
    const sorted = numbers.toSorted(rising);
    expect(call("ranked", numbers, limit).found).toEqual(numbers.map((number) => sorted.indexOf(number)));
  }));

test("a gain is right to rounding, in either lane, from the nearest pair to the faintest", () =>
  forDice((dice) => {
    const decays = times(2, () => dice.between(0.1, 1) * dice.pick([1e-12, 0.01, 1, 3, 30]));
    decays.forEach((decay, lane) => {
      const gain = -Math.log(-Math.expm1(-decay));
      expect(Math.abs(call("gain", decays, lane).value - gain)).toBeLessThan(1e-15 * Math.max(1, gain));
    });
  }));

test("a graph has each neighbour once, and no loops", () =>
  forDice((dice) => {
    const ends = times(80, () => dice.whole(0, 7));
    const others = new Set(ends.filter((node, end) => ends[end ^ 1] === 3 && node !== 3));
    expect(call("neighbours", ends, 8, 3).found.sort(rising)).toEqual([...others].sort(rising));
  }));

test("the grid finds the points within a radius, whatever the cells and the field's shape", () =>
  forDice((dice) => {
    const sides = times(3, () => dice.pick([0, 10, 100, 100]));
    const place = () => sides.map((side) => dice.between(-side, side) * (dice.chance(0.01) ? 1e9 : 1));
    const [centre, ...points] = times(dice.whole(1, 300), place);
    const radius = dice.pick([5, 30, 500]);
    const near = [...points.keys()].filter(
      (i) => Math.hypot(...points[i].map((at, axis) => at - centre[axis])) <= radius,
    );
    expect(call("within", points.flat(), dice.pick([0.01, 8, 1000]), ...centre, radius).found.sort(rising)).toEqual(
      near,
    );
  }));

test("the knapsack is exact on few items, and a lower bound on many", () =>
  forDice((dice) => {
    const items = times(dice.pick([3, 8, 150]), () => [dice.whole(0, 40), dice.whole(1, 16)]);
    const cheapest = times(41, (share) => (share === 0 ? 0 : Infinity));
    for (const [price, share] of items)
      for (let sum = 40; sum > 0; sum--)
        cheapest[sum] = Math.min(cheapest[sum], price + cheapest[Math.max(0, sum - share)]);
    const { value } = call("cheapestCover", items.flat(), 40);
    if (items.length < 10) expect(value).toBe(cheapest[40]);
    else expect(value).toBeLessThanOrEqual(cheapest[40]);
  }));
