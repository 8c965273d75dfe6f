import { lengthUnit, type Plan, type Problem, type TargetResult } from "@wakeset/model";

const REASONS = {
  "out-of-range": "no sensor sees it",
  "too-weak": "all its sensors together fall short",
  "cut-off": "too few of its sensors can reach a sink",
};

/** Thousands are set apart, and rounding error is left out. */
export function figure(value: number): string {
  const [whole, decimals] = String(Number(value.toPrecision(value < 1e9 ? 10 : 15))).split(".");
  return whole.replace(/\B(?=(\d{3})+$)/g, ",") + (decimals ? `.${decimals}` : "");
}

/** With the scenario's unit, where that is known. */
export function length(value: number, { metresPerUnit }: Pick<Problem, "metresPerUnit">): string {
  return figure(value) + (metresPerUnit === null ? "" : ` ${lengthUnit(metresPerUnit)}`);
}

export function duration(seconds: number): string {
  return seconds < 1 ? `${Number((seconds * 1000).toPrecision(2))} ms` : `${seconds.toFixed(1)} s`;
}

/** How far the larger can be above the smaller, rounded up. */
export function gap(larger: number, smaller: number): string {
  if (larger === smaller) return "0%";
  if (!(smaller > 0)) return "unknown";
  const percent = (100 * (larger - smaller)) / smaller;
  if (percent < 1e-4) return "under 0.0001%";
  const decimals = Math.max(1, -Math.floor(Math.log10(percent)));
  return `${(Math.ceil(percent * 10 ** decimals - 1e-9) / 10 ** decimals).toFixed(decimals)}%`;
}

export function proof({ cost, lowerBound, status, weight, weightBound = null, unproved }: Plan): string {
  if (weight !== undefined && weightBound !== null)
    return weightBound === weight
      ? "proved the most"
      : `not proved the most: upper bound ${figure(weightBound)}, gap ${gap(weightBound, weight)}`;
  if (unproved) return "not proved optimal";
  if (lowerBound === null) return "not proved optimal (this algorithm has no bound)";
  if (lowerBound === cost)
    return status === "infeasible" ? "proved optimal for the targets that can be covered" : "proved optimal";
  return `not proved optimal: lower bound ${figure(lowerBound)}, gap ${gap(cost, lowerBound)}`;
}

/** Why a target is not covered, without the probabilities. */
export function causeOf({ reason }: TargetResult): string {
  return reason ? `${reason} (${REASONS[reason]})` : "no sensor of the plan sees it";
}

export function whyUncovered(target: TargetResult): string {
  const { reason, probability, best = 0, required } = target;
  if (!reason) return `probability ${Math.floor(probability * 1000) / 1000}, required ${required}`;
  return `${causeOf(target)}; best probability ${Math.floor(best * 1000) / 1000}, required ${required}`;
}
