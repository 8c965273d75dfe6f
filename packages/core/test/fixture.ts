import { readFileSync } from "node:fs";

export const core = (await WebAssembly.instantiate(readFileSync(new URL("build/parts.wasm", import.meta.url)))).instance
  .exports;

/** Sensors are small letters, and the sink is "*". A link is two of them, and `sees` gives each sensor's share of each target. Returns the sensors' letters. */
export function build({ links, awake, sees = {}, costs = {}, groups = [], weights = [], survives = false, limits }) {
  const names = [...new Set(links.replace(/[* ]/g, ""))].sort().join("");
  const numberOf = (letter) => `${names}*`.indexOf(letter);
  core.beginField(names.length, Math.max(0, ...Object.values(sees).map(({ length }) => length)), survives);
  [...names].forEach((letter, sensor) => {
    core.setSensor(sensor, costs[letter] ?? 1, awake.includes(letter) ? 2 : 0);
    sees[letter]?.forEach((share, target) => share > 0 && core.addPair(sensor, target, share));
  });
  for (const link of links.split(" ")) core.addLink(...[...link].map(numberOf));
  for (const members of groups) for (const entry of [...[...members].map(numberOf), -2]) core.addToGroups(entry);
  weights.forEach((weight, target) => core.setWeight(target, weight));
  if (limits) core.setLimits(limits.hops ?? 99, limits.capacity ?? 99);
  for (const letter of limits?.leaves ?? "") core.setLeaf(numberOf(letter));
  for (const letter of limits?.sinks ?? "") core.setCandidate(numberOf(letter));
  return names;
}
