import { Cause, Refusal } from "@wakeset/core/wire";
import {
  asksOnlyForSinks,
  counted,
  option,
  type Problem,
  ScenarioError,
  show,
  showCount,
  valueAt,
} from "@wakeset/model";

const TRY_EXACT = `Try another ${option("seed")}, or ${option("algorithm", "exact")}, which settles it for a small field.`;

function either(remedies: (string | false | null)[]): string {
  const offered = remedies.filter(Boolean);
  return offered.length > 1 ? `${offered.slice(0, -1).join(", ")}, or ${offered.at(-1)}` : String(offered[0]);
}

/**
 * Lists the changes that give the forced sensors more routes to choose from. Pass false for `lacksRoom` if a sensor
 * has no route at all, as a larger capacity would not help it.
 */
function loosenings(problem: Problem, lacksRoom = true): string {
  const { network, quotas, ground, links } = problem;
  const minSinks = network.minSinks ?? 1;
  return either([
    lacksRoom && network.sinkCapacity && `raise ${option("sinkCapacity")}`,
    minSinks > 1 && `lower ${option("minSinks")} from ${minSinks}`,
    minSinks === 1 && network.maxHops < Infinity && `raise ${option("maxHops")} from ${network.maxHops}`,
    links ? "add links" : `lengthen ${option(network.sinkRange ? "sinkRange" : "radioRange")}`,
    network.leaves && "let some leaves forward",
    quotas.length > 0 && "let the groups wake more sensors",
    ground && "raise the masts",
    "add a sink nearer",
    asksOnlyForSinks(problem) ? "leave some nodes out" : "force fewer sensors on",
  ]);
}

function constraintsOf({ network, quotas, budget }: Problem, withBudget = false): string {
  const names = [
    quotas.length > 0 && "the groups",
    network.sinkCapacity && "the sinks' capacities",
    withBudget && budget !== null && `the budget of ${budget}`,
  ];
  return names.filter(Boolean).join(" and ") || "the limits";
}

/** Refuses a group whose forced sensors alone overfill it. */
export function checkGroups({ quotas, sensors }: Problem): void {
  quotas.forEach(({ rows, most }, index) => {
    const forced = rows.filter((row) => valueAt(sensors.force, row) > 0).length;
    if (forced > most)
      throw new ScenarioError(
        `groups[${index}] has ${forced} sensors forced on, but allows ${most}. Raise its most, or force fewer.`,
        { code: "infeasible", path: ["groups", index, "most"] },
      );
  });
}

function sensorNamed({ sensors }: Problem, row: number): string {
  return `sensors[${row}] (id ${show(sensors.ids.at(row))})`;
}

/** The user who gives a table of nodes has forced nothing, so messages call the forced sensors nodes. */
function forcedSensor(problem: Problem): string {
  return asksOnlyForSinks(problem) ? "node" : "forced sensor";
}

/** The error for a forced sensor that cannot have the routes or the sinks that it needs. */
export function noRouteError(problem: Problem, row: number): ScenarioError {
  const minSinks = problem.network.minSinks ?? 1;
  const routes = problem.survives ? "cannot have two separate routes" : "has no possible route";
  const lack = minSinks > 1 ? `is in range of fewer than ${minSinks} sinks` : `${routes} to a sink`;
  return new ScenarioError(
    `${sensorNamed(problem, row)} ${asksOnlyForSinks(problem) ? "" : "is forced on, but "}${lack}. To get a plan, ${loosenings(problem, false)}.`,
    { code: "infeasible", path: ["sensors", row] },
  );
}

/** The error for `count` forced sensors, with one of their rows, that outnumber the room of all the sinks in their reach. */
export function noRoomError(problem: Problem, row: number, count: number, room: number): ScenarioError {
  const crowd = asksOnlyForSinks(problem)
    ? `${counted(count, "node")} need a sink`
    : `${counted(count, "sensor")} are forced on`;
  return new ScenarioError(
    `${crowd}, ${sensorNamed(problem, row)} among them, but the sinks that they can reach have room for ${showCount(room)}. To get a plan, ${loosenings(problem)}.`,
    { code: "infeasible", path: ["sensors", row] },
  );
}

/** The error for the numbers of a `Refusal`. Its code is "infeasible" only where the core has a proof. */
export function routingError(problem: Problem, refusal: Float64Array): ScenarioError {
  const row = refusal[Refusal.row];
  if (refusal[Refusal.cause] === Cause.noRoute) return noRouteError(problem, row);
  if (refusal[Refusal.cause] === Cause.noRoom)
    return noRoomError(problem, row, refusal[Refusal.sensorCount], refusal[Refusal.room]);
  const path = row < 0 ? undefined : ["sensors", row];
  const sensor = row < 0 ? "" : sensorNamed(problem, row);
  return new ScenarioError(
    `No plan was found that routes every ${forcedSensor(problem)} within ${constraintsOf(problem)}, but one may exist. ${sensor && `The search left out ${sensor}. `}${TRY_EXACT} Otherwise ${loosenings(problem)}.`,
    { code: "no-plan-found", path, option: "algorithm" },
  );
}

/** The error for forced sensors whose cheapest known routes cost more than the budget. No plan costs less than `least`. */
export function budgetError(problem: Problem, found: number, least: number, isProved: boolean): ScenarioError {
  const { budget } = problem;
  const fewer = asksOnlyForSinks(problem) ? "leave some nodes out" : "force fewer sensors on";
  const remedy = `Raise ${option("budget")} to ${found}, or ${fewer}.`;
  const message = isProved
    ? `The budget is ${budget}, but the ${forcedSensor(problem)}s and their routes cost ${least < found ? "at least " : ""}${least}. ${remedy}`
    : `The budget is ${budget}, but the ${forcedSensor(problem)}s cost ${found} with the cheapest routes that were found. Cheaper routes may exist. ${remedy} ${TRY_EXACT}`;
  return new ScenarioError(message, { code: isProved ? "infeasible" : "no-plan-found", path: ["budget"] });
}

/** The error for a program of `exact` that has no solution. */
export function infeasibleProgramError(problem: Problem): ScenarioError {
  const remedy = `${problem.budget === null ? "" : `raise ${option("budget")}, `}${loosenings(problem)}`;
  return new ScenarioError(
    `No plan can route every ${forcedSensor(problem)} within ${constraintsOf(problem, true)}. To get a plan, ${remedy}.`,
    { code: "infeasible" },
  );
}
