// What is installed of a plan, and what is still to be bought.
import type { ActiveSensor, Plan, Scenario } from "@wakeset/library";
import { choosesSites } from "../project/jobs";
import { installedIn } from "../project/network";
import type { Project } from "../project/project";
import { insideOf, pointOf } from "../site/shapes";
import type { Site } from "../site/site";
import { placeAt } from "../site/table";

/** Whether a plan's sensors are bought and put up. Otherwise they stand already, and are only woken. */
export function buysSensors({ project, tables }: Site): boolean {
  return choosesSites(project.job) || tables.sensor.device !== undefined;
}

/**
 * The ids of the sensors and gateways that need not be bought, including working ones that the plan no longer uses.
 * Undefined unless the plan is installed and buys something.
 */
export function ownedIn(project: Project, site: Site, plan: Plan | undefined): Set<string> | undefined {
  const installed = (buysSensors(site) || site.scenario.sinkCost !== undefined) && installedIn(project, plan);
  if (!installed || !plan) return undefined;
  const working = installed.filter((id) => !site.hasFailed(site.rowOf("sensor", id)));
  return new Set([...working, ...(buysSensors(site) ? [] : plan.active.map(({ id }) => id))]);
}

/** The sensors on points of an earlier grid that no outline holds any more. */
export function outsideOutlines(site: Site, entries: readonly ActiveSensor[]): ActiveSensor[] {
  const tests = site.outlines.map(insideOf);
  return entries.filter(({ id }) => {
    const item = site.nodeOf(id);
    const places = [site.originOf(site.siteIdOf(item)), placeAt(site.tables.sensor, item.row)];
    return places.every((place) => place && !tests.some((contains) => contains(pointOf(place))));
  });
}

/** Tells the library's outputs the sites' numbers, and what is installed. */
export function annotated(scenario: Scenario, { answer }: Project, owned: Set<string> | undefined): Scenario {
  const siteOrder = answer?.sites?.map(({ id }) => id);
  const annotations = {
    ...scenario.annotations,
    ...(siteOrder && { siteOrder }),
    ...(owned && { installed: [...owned] }),
  };
  return siteOrder || owned ? { ...scenario, annotations } : scenario;
}
