// Keeps the reading and the answer up to date with the open project.
import { batch, computed, effect, signal, untracked } from "@preact/signals";
import type { Diagnostic, Plan, Progress, ScheduleProgress } from "@wakeset/library";
import { planAfter } from "../plan/early";
import { diagnosticOf, type Fault, faultOf } from "../plan/faults";
import { whatIsMissing } from "../plan/wording";
import { type Answer, currentAnswer, type OrderSet, type Project, setupOf } from "../project/project";
import { readingKeyOf, type Site } from "../site/site";
import { Background, Cancelled } from "../work/background";
import { isRead, lastReading, lastResult, opening, project, settle, site } from "./store";

/** How long a worker has to end its task before it is ended itself. */
const GRACE_MS = 2000;
/** A search that has reported a plan, or a repair that has reported its orders, gets longer to hand it in. */
const HAND_IN_MS = 60_000;
/** From this many sensors, opening a planner takes long enough to be done ahead of time. */
const PREPARED = 30_000;

interface Run {
  opening: number;
  setup: string;
  readingKey: string;
  edits: Project["edits"];
  /** The project's answer as this run found or left it. */
  answer: Answer | undefined;
  /** Set once the user has seen this run's orders. From then on its answer counts, even if another edit overtakes it. */
  isShown?: boolean;
}

const solver = new Background();
const failure = signal<Diagnostic | undefined>(undefined);
let latest: Run | undefined;
let running: Run | undefined;
let inHand: Promise<unknown> | undefined;

export const activity = signal<"reading" | "solving" | undefined>("reading");
export const progress = signal<Progress | ScheduleProgress | undefined>(undefined);
/** The repair in hand as its orders give it, until the whole plan follows. */
export const early = signal<{ plan: Plan; sets: OrderSet[] } | undefined>(undefined);
export const fault = computed((): Fault | undefined => failure.value && faultOf(project.value, failure.value));

/** Asks the task in hand to end, and ends its worker if it does not. */
async function interrupt(how: "abort" | "finish"): Promise<void> {
  const task = inHand;
  if (!task) return;
  solver.call(how).catch(() => undefined);
  const timer = setTimeout(
    () => task === inHand && solver.close(),
    (how === "finish" && progress.peek()) || running?.isShown ? HAND_IN_MS : GRACE_MS,
  );
  await task.catch(() => undefined);
  clearTimeout(timer);
}

async function track<Value>(task: Promise<Value>): Promise<Value> {
  inHand = task;
  try {
    return await task;
  } finally {
    if (inHand === task) inHand = undefined;
  }
}

/** Whether a step of the history is the project that was asked about, or that with further edits. */
function continues(step: Project, asked: Project): boolean {
  return setupOf(step) === setupOf(asked) && asked.edits.every((edit, at) => step.edits[at] === edit);
}

async function work(run: Run): Promise<void> {
  await interrupt("abort");
  if (run !== latest) return;
  running = run;
  const asked = project.value;
  if (!isRead.value) {
    const reading = await track(solver.call("read", asked));
    if (run !== latest) return;
    lastReading.value = { key: readingKeyOf(asked), reading };
  }
  const field = site.value as Site;
  if (whatIsMissing(field)) return;
  const take = (answer: Answer): void => {
    if (!latest || latest.opening !== run.opening || (run !== latest && !run.isShown)) return;
    const replaced = run.answer;
    batch(() => {
      settle(answer, (step) => step.answer === replaced && continues(step, asked));
      if (latest && project.value.answer === answer) latest.answer = answer;
      early.value = undefined;
    });
  };
  if (!currentAnswer(asked)) {
    activity.value = "solving";
    solver.onNews = (news): void => {
      if (run !== latest) return;
      if ("preview" in news) take(news.preview);
      else if ("progress" in news) progress.value = news.progress;
      else {
        run.isShown = true;
        const { orders, sets } = news.repair;
        early.value = { plan: planAfter(field, lastResult.value as Plan, orders), sets };
      }
    };
    await track(solver.call("answer", asked).then(take));
  }
  // If this fails, the first repair fails in the same way and reports it.
  if (run === latest && field.count("sensor") >= PREPARED) solver.call("prepare", project.value).catch(() => undefined);
}

export function retry(): void {
  const asked = project.value;
  const run = (latest = {
    opening: opening.value,
    setup: setupOf(asked),
    readingKey: readingKeyOf(asked),
    edits: asked.edits,
    answer: asked.answer,
  });
  batch(() => {
    failure.value = progress.value = early.value = undefined;
    activity.value = isRead.value ? "solving" : "reading";
  });
  const end = (error?: unknown): void =>
    batch(() => {
      if (run !== latest) return;
      activity.value = early.value = undefined;
      if (error instanceof Cancelled)
        failure.value = currentAnswer(project.value)
          ? undefined
          : { code: "stopped", parts: ["Stopped before there was a plan."] };
      else if (error) failure.value = diagnosticOf(error);
      // Places from files that can no longer be read must not pass for the project's.
      if (failure.value && !isRead.value && !fault.value?.option) lastReading.value = undefined;
    });
  work(run).then(() => end(), end);
}

/** Keeps the best plan so far. */
export function stop(): void {
  void interrupt("finish");
}

/** Resolves once the project has its answer, or is known to get none. */
export function settled(): Promise<void> {
  return new Promise((resolve) => {
    const end = effect(() => void (activity.value || queueMicrotask(() => (end(), resolve()))));
  });
}

export function keepSolving(): void {
  effect(() => {
    const { edits, answer } = project.value;
    const isSame =
      latest?.opening === opening.value &&
      latest.edits === edits &&
      latest.answer === answer &&
      latest.readingKey === readingKeyOf(project.value) &&
      latest.setup === setupOf(project.value);
    if (opening.value > 0 && !isSame) untracked(retry);
  });
}
