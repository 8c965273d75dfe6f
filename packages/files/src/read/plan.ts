import { type Plan, planShapeFault, ScenarioError } from "@wakeset/model";
import { parseJson } from "./json";
import { type InputFile, textOf } from "./text";

/** Reads a plan that was saved as JSON. It has a plan's shape; `verify` says whether it is right. */
export function readPlan(file: InputFile): Plan {
  const plan = parseJson(
    textOf(file, () => undefined),
    file.name,
  );
  const fault = planShapeFault(plan);
  if (fault)
    throw new ScenarioError(
      `${file.name} is not a plan that this wakeset can read: ${fault}. Give a plan as wakeset saved it, in JSON.`,
    );
  return plan as Plan;
}
