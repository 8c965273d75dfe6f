import { Cause, Refusal } from "@wakeset/core/wire";
import { counted, option, type Problem, ScenarioError, show, showCount, valueAt } from "@wakeset/model";

const TRY_EXACT = `Try another ${option("seed")}, or ${option("algorithm", "exact")}, which settles it for a small field.`;

function either(remedies: (string | false | null)[]): string {
  const offered = remedies.filter(Boolean);
  return offered.length > 1 ? `${offered.slice(0, -1).join(", ")}, or ${offered.at(-1)}` : String(offered[0]);
}

/**
 * Lists the changes that give the forced sensors more routes to choose from. Pass false for `lacksRoom` if a sensor
 * has no route at all, as a larger capacity would not help it.
 */
function loosenings({ network, quotas, ground }: Problem, lacksRoom = true): string {
  return either([
    lacksRoom && network.sinkCapacity && `raise ${option("sinkCapacity")}`,
    network.maxHops < Infinity && `raise ${option("maxHops")} from ${network.maxHops}`,
    `lengthen ${option("radioRange")}`,
    network.leaves && "let some leaves forward",
    quotas.length > 0 && "let the groups wake more sensors",
    ground && "raise the masts",
    "add a sink nearer",
    "force fewer sensors on",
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

/** The error for the numbers of a `Refusal`. Its code is "infeasible" only where the core has a proof. */
export function routingError(problem: Problem, refusal: Float64Array): ScenarioError {
  const row = refusal[Refusal.row];
  const path = row < 0 ? undefined : ["sensors", row];
  const sensor = row < 0 ? "" : `sensors[${row}] (id ${show(problem.sensors.ids.at(row))})`;
  const remedy = `To get a plan, ${loosenings(problem, refusal[Refusal.cause] !== Cause.noRoute)}.`;
  if (refusal[Refusal.cause] === Cause.noRoute) {
    const lack = problem.survives ? "cannot have two separate routes" : "has no possible route";
    return new ScenarioError(`${sensor} is forced on, but ${lack} to a sink. ${remedy}`, { code: "infeasible", path });
  }
  if (refusal[Refusal.cause] === Cause.noRoom) {
    const crowd = counted(refusal[Refusal.sensorCount], "sensor");
    return new ScenarioError(
      `${crowd} are forced on, ${sensor} among them, but the sinks that they can reach have room for ${showCount(refusal[Refusal.room])}. ${remedy}`,
      { code: "infeasible", path },
    );
  }
  return new ScenarioError(
    `No plan was found that routes every forced sensor within ${constraintsOf(problem)}, but one may exist. ${sensor && `The search left out ${sensor}. `}${TRY_EXACT} Otherwise ${loosenings(problem)}.`,
    { code: "no-plan-found", path, option: "algorithm" },
  );
}

/** The error for forced sensors whose cheapest known routes cost more than the budget. No plan costs less than `least`. */
export function budgetError(budget: number, found: number, least: number, isProved: boolean): ScenarioError {
  const remedy = `Raise ${option("budget")} to ${found}, or force fewer sensors on.`;
  const message = isProved
    ? `The budget is ${budget}, but the forced sensors and their routes cost ${least < found ? "at least " : ""}${least}. ${remedy}`
    : `The budget is ${budget}, but the forced sensors cost ${found} with the cheapest routes that were found. Cheaper routes may exist. ${remedy} ${TRY_EXACT}`;
  return new ScenarioError(message, { code: isProved ? "infeasible" : "no-plan-found", path: ["budget"] });
}

/** The error for a program of `exact` that has no solution. */
export function infeasibleProgramError(problem: Problem): ScenarioError {
  const remedy = `${problem.budget === null ? "" : `raise ${option("budget")}, `}${loosenings(problem)}`;
  return new ScenarioError(
    `No plan can route every forced sensor within ${constraintsOf(problem, true)}. To get a plan, ${remedy}.`,
    { code: "infeasible" },
  );
}
