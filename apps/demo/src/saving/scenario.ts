import type { Scenario } from "@wakeset/library";
import { formatScenario } from "@wakeset/library/files";
import { holdFile, type JobName, type Project } from "../project/project";
import { liftSettings } from "../site/options";
import { rowCount, tableOf } from "../site/table";

function jobFor({ targets, sinkCost, timeUnit, fov, areas }: Scenario): JobName {
  if (sinkCost !== undefined && rowCount(tableOf(targets)) === 0) return "gateways";
  return timeUnit ? "life" : fov !== undefined ? "cameras" : areas?.length ? "area" : "sensors";
}

/** A project that holds a whole scenario. Its settings move to the project, where the boxes show and change them. */
export function projectOfScenario(name: string, scenario: Scenario, job = jobFor(scenario)): Project {
  const { settings, rest } = liftSettings(scenario);
  return { name, job, files: [holdFile(name, formatScenario(rest), "scenario")], settings, edits: [] };
}
