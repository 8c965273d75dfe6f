// Decides whether a project's last plan is repaired, and by which means.
import type { Algorithm } from "@wakeset/library";
import { givesOrders, isFailure, isInField, newEditsOf } from "../project/network";
import { type Edit, type Project, setupOf } from "../project/project";
import type { Site } from "../site/site";
import { allowsRepair } from "./changes";
import { suitsPlanner } from "./keeper";
import { stateBefore } from "./orders";
import { buysSensors } from "./purchase";

/**
 * - `fresh`: a new plan, from nothing.
 * - `update`: the open planner applies the new edits.
 * - `extend`: the sensors stay where they are, and the search chooses what to add.
 * - `adapt`: a new planner changes only what is no longer valid.
 * - `polish`: a short search starts from the last plan.
 */
export type Strategy = "fresh" | "update" | "extend" | "adapt" | "polish";

export function algorithmOf({ settings }: Project): Algorithm {
  return (settings.algorithm ?? "search") as Algorithm;
}

/** The paper's algorithms cannot start from a plan. */
export function canRepair(project: Project): boolean {
  return ["search", "fast", "exact"].includes(algorithmOf(project));
}

function isArea({ scenario }: Site): boolean {
  return Boolean(scenario.areas?.length);
}

/** Whether the plan chooses what to buy. Until it is installed, most changes then deserve a new plan. */
function isDesign(site: Site): boolean {
  return isArea(site) || site.isEquipped || site.scenario.sinkCost !== undefined;
}

/** Whether an edit only adjusts one sensor or gateway of a design. */
function adjusts(edit: Edit, site: Site): boolean {
  if (!("item" in edit)) return false;
  return (
    isFailure(edit) || (edit.item.kind === "sink" ? edit.type === "move" : isArea(site) && edit.item.kind === "sensor")
  );
}

/** A planner knows nothing of devices, of carried sites or of nodes that are left out, and it sees only the grid of an area. */
function plannerTakes(project: Project, site: Site, leftOut: string[]): boolean {
  const { editCount, leftOut: before = [], carried } = project.answer ?? {};
  const changesNodes =
    leftOut.join() !== before.join() || site.editedIds.slice(editCount).some((id) => leftOut.includes(id ?? ""));
  const suits = newEditsOf(project).every((edit) => (isDesign(site) ? isFailure(edit) : suitsPlanner(edit, site)));
  return suits && !changesNodes && !isArea(site) && !site.isEquipped && !carried && !site.reading.carried;
}

function isRepaired(project: Project, site: Site): boolean {
  const { answer, isInstalled } = project;
  const isSettled = Boolean(isInstalled) || !isDesign(site);
  if (answer?.setup === setupOf(project)) return isSettled || newEditsOf(project).every((edit) => adjusts(edit, site));
  // A network in the field is repaired for another file or setting too, since every order is work for someone.
  return allowsRepair(project) && (answer?.outdatedBy ? givesOrders(project) : isSettled && isInField(project));
}

export function strategyFor(project: Project, site: Site, leftOut: string[]): Strategy {
  if (!canRepair(project)) return "fresh";
  if (project.answer?.setup === setupOf(project) && plannerTakes(project, site, leftOut)) return "update";
  if (!isRepaired(project, site) || !stateBefore(project, site)) return "fresh";
  if (isArea(site) || (project.isInstalled && buysSensors(site))) return "extend";
  return project.isInstalled ? "adapt" : "polish";
}
