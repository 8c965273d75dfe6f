// The switch with which the benchmark measures what each step of the search is worth. The library never sets it.
import { SearchStep } from "./step-names";

/** One bit for each `SearchStep`. */
let skippedSteps: u32 = 0;
let reachedSteps: u32 = 0;

/** Whether a step is switched on. Ask last, once the step is known to apply, as this also records that it did. */
export function isOn(step: SearchStep): bool {
  reachedSteps |= 1 << step;
  return (skippedSteps & (1 << step)) == 0;
}

/** Switches off the steps of a bit mask in this instance. Returns the mask of those that applied since the last call. */
export function skipSteps(mask: u32): u32 {
  const reached = reachedSteps;
  skippedSteps = mask;
  reachedSteps = 0;
  return reached;
}
