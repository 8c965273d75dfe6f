import { counted, diagnose, option, type Problem, type Scenario, show, showCount, validate } from "@wakeset/model";
import type { ReadOptions, ScenarioFiles } from "@wakeset/files";
import { liveSensors, routableSensors } from "@wakeset/reference";
import { listed } from "./lines";

function remedyFor({ network, links }: Problem, { linkBudget, minRssi }: ReadOptions): string {
  const minSinks = network.minSinks ?? 1;
  const byDistance = linkBudget
    ? `raise ${option("linkBudget")}`
    : `lengthen ${option(network.sinkRange ? "sinkRange" : "radioRange")}`;
  const remedies = [
    !links ? byDistance : minRssi === undefined ? "add links" : `lower ${option("minRssi")}`,
    minSinks > 1 && `lower ${option("minSinks")}`,
    minSinks === 1 && network.maxHops < Infinity && `raise ${option("maxHops")}`,
  ];
  return `${remedies.filter(Boolean).join(", ")}, or offer a site nearer`;
}

/** For a table of nodes: turns off the nodes that no choice of gateways can serve, and warns of them by name. */
export function withoutUnreachable(
  scenario: Scenario,
  files: Partial<Record<keyof ScenarioFiles, unknown>>,
  options: ReadOptions = {},
): Scenario {
  // Without a table of sinks or excluded zones, each node can host its own gateway.
  if (!files.nodes || (!files.sinks && !files.exclude && (scenario.minSinks ?? 1) === 1)) return scenario;
  const problem = validate(scenario);
  const { sensors, network } = problem;
  const isServed = new Uint8Array(sensors.count);
  for (const row of routableSensors(problem)) isServed[row] = 1;
  const lost = liveSensors(problem).filter((row) => !isServed[row]);
  if (lost.length === 0) return scenario;
  const minSinks = network.minSinks ?? 1;
  const cause = minSinks > 1 ? `Fewer than ${showCount(minSinks)} gateway sites` : "No gateway site";
  const [is, it] = lost.length === 1 ? ["is", "it"] : ["are", "them"];
  const names = listed(lost.map((row) => show(sensors.ids.at(row))));
  options.onWarning?.(
    ...diagnose(
      `${cause} can reach ${counted(lost.length, "node")}, which ${is} left out of the plan: ${names}. To include ${it}, ${remedyFor(problem, options)}.`,
      { code: "infeasible", path: ["sensors", lost[0]] },
    ),
  );
  const force = Array.from(isServed, (served) => (served ? "on" : "off"));
  return { ...scenario, sensors: { ...scenario.sensors, force } as Scenario["sensors"] };
}
