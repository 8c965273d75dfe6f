import { setTimeout as sleep } from "node:timers/promises";
import { Helper } from "../base/helper";
import type { Pace } from "../base/pace";
import { runMilp as runMilpHere } from "./highs";
import { type Milp, type MilpResult, NO_ANSWER } from "./milp";

/** HiGHS cannot yield. A problem that takes longer than this starts afresh on a thread, where it can be stopped. */
const LONGEST_BLOCKING_SECONDS = 0.25;
/** With more coefficients than this, HiGHS takes longer than that before it first looks at the clock. */
const MOST_BLOCKING_TERMS = 50_000;
const WATCH_MS = 20;
/** How long HiGHS may overrun a time limit to hand in its bound. */
const GRACE_SECONDS = 0.5;

async function runOnThread(milp: Milp, pace: Pace): Promise<MilpResult | undefined> {
  const helper = Helper.take(new URL("./highs-worker.js", import.meta.url));
  const answer = helper.ask<MilpResult>({ ...milp, seconds: pace.secondsLeft });
  let result: MilpResult | undefined;
  try {
    const isInGrace = (): boolean => pace.secondsLeft <= 0 && pace.secondsLeft > -GRACE_SECONDS;
    while (!result && (!pace.isOver || isInGrace())) result = await Promise.race([answer, sleep(WATCH_MS, undefined)]);
    return result;
  } finally {
    answer.catch(() => undefined);
    helper.release();
  }
}

export async function runMilp(milp: Milp, pace: Pace): Promise<MilpResult> {
  const seconds = Math.min(milp.seconds, LONGEST_BLOCKING_SECONDS);
  const attempt = milp.weights.length > MOST_BLOCKING_TERMS ? NO_ANSWER : await runMilpHere({ ...milp, seconds });
  if (attempt.isSolved || pace.isOver) return attempt;
  try {
    return (await runOnThread(milp, pace)) ?? attempt;
  } catch {
    // A bundle has no file for the thread to run.
    return pace.isOver ? attempt : runMilpHere({ ...milp, seconds: pace.secondsLeft });
  }
}
