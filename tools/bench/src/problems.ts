import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fromRoot } from "@wakeset/package/root";
import type { Options, Scenario } from "wakeset";
import { fieldOf } from "./fields";
import { NETWORKS, rotatingField, spread, TERRAINS } from "./terrains";
import { capacitatedTree, prizeTree } from "./trees";

/** A problem on which the steps of the search are compared. */
export interface Problem {
  name: string;
  scenario: Scenario;
  options?: Options;
  isSchedule?: boolean;
}

const SENSORS = 3000;

/** Sites of different costs and ranges, of which each target needs one, and no radio. */
function pricedSites(count: number): Scenario {
  const field = fieldOf(count, { side: 5 * Math.sqrt(count), targets: Math.round(count / 5) });
  const cost = spread(count).map((share) => 1 + Math.floor(20 * share));
  const range = cost.map((own, row) => Math.sqrt(own) * (7 + (row % 5)));
  return { ...field, sinks: [], curve: "disc", sensors: { x: field.sensors.x, y: field.sensors.y, cost, range } };
}

/** The terrains, the networks and the other questions, and a few first plans. */
export function usualProblems(): Problem[] {
  const shortRadios = TERRAINS["short radios"](SENSORS);
  const pairs = Array.from({ length: SENSORS / 2 }, (_, pair) => ({ sensors: [2 * pair, 2 * pair + 1], most: 1 }));
  const dozens = Array.from({ length: 50 }, (_, group) => Array.from({ length: 12 }, (_, row) => 12 * group + row));
  const tightGroups = { ...fieldOf(600, { radioRange: 22 }), groups: dozens.map((sensors) => ({ sensors, most: 1 })) };
  const scenarios: Record<string, Scenario> = {
    ...Object.fromEntries(Object.entries({ ...TERRAINS, ...NETWORKS }).map(([name, make]) => [name, make(SENSORS)])),
    "a small field": fieldOf(300),
    "priced sites": pricedSites(3 * SENSORS),
    "a double cover": { ...pricedSites(SENSORS), survive: 1 },
    "a budget for sites": { ...pricedSites(SENSORS), budget: 250 },
    "a budget": { ...shortRadios, budget: 200 },
    "a tight hop limit": { ...fieldOf(SENSORS / 2, { radioRange: 22 }), maxHops: 9 },
    surviving: { ...fieldOf(SENSORS, { radioRange: 25 }), survive: 1 },
    "a capacitated tree": capacitatedTree(80),
    "a tree of prizes": prizeTree(500),
    "tight groups": tightGroups,
  };
  const firstPlans: Record<string, Scenario> = {
    "the paper's": scenarios["the paper's"],
    "short radios": shortRadios,
    groups: { ...fieldOf(300, { radioRange: 18 }), groups: pairs.slice(0, 150) },
    "tight groups": tightGroups,
  };
  return [
    ...Object.entries(scenarios).map(([name, scenario]) => ({ name, scenario })),
    { name: "a schedule", scenario: rotatingField(1000), isSchedule: true },
    ...Object.entries(firstPlans).map(([name, scenario]): Problem => ({
      name: `\`fast\`, ${name}`,
      scenario,
      options: { algorithm: "fast" },
    })),
  ];
}

/** Each JSON file in a folder, which is given relative to the repository's root. */
export function problemsIn(folder: string): Problem[] {
  const path = resolve(fromRoot(""), folder);
  return readdirSync(path)
    .filter((name) => name.endsWith(".json"))
    .map((name) => ({ name, scenario: JSON.parse(readFileSync(join(path, name), "utf8")) as Scenario }));
}
