import * as z from "zod/mini";
import { show } from "./errors";
import type { Plan } from "./plan";

const planSchema = /* @__PURE__ */ (() =>
  z.object({
    version: z.literal(1),
    status: z.enum(["optimal", "feasible", "infeasible"]),
    algorithm: z.string(),
    cost: z.number(),
    lowerBound: z.nullable(z.number()),
    active: z.array(z.object({ id: z.string(), role: z.enum(["sense", "relay"]), next: z.nullable(z.string()) })),
    targets: z.array(
      z.object({
        id: z.string(),
        probability: z.number(),
        required: z.number(),
        covered: z.boolean(),
        reason: z.optional(z.enum(["out-of-range", "too-weak", "cut-off"])),
        best: z.optional(z.number()),
      }),
    ),
  }) satisfies z.ZodMiniType<Plan>)();

/** The first thing that keeps a value from being a plan, or null. */
export function planShapeFault(value: unknown): string | null {
  const issue = planSchema.safeParse(value, { reportInput: true }).error?.issues[0];
  if (!issue) return null;
  const path = issue.path.map((step) => (typeof step === "number" ? `[${step}]` : `.${String(step)}`)).join("");
  const wanted =
    issue.code === "invalid_value"
      ? issue.values.map(show).join(" or ")
      : `of type ${"expected" in issue ? issue.expected : "other"}`;
  return `plan${path} is ${show(issue.input)}, but should be ${wanted}`;
}
