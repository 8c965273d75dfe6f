// The open project, the only ways to change it, and what is derived from it.
import { computed, effect, signal } from "@preact/signals";
import type { Plan, Schedule } from "@wakeset/library";
import { type Moment, momentAt } from "../plan/charge";
import { Names } from "../plan/numbers";
import { undoesItself } from "../plan/orders";
import { ownedIn, type Purchase, purchaseOf } from "../plan/purchase";
import { asSent, atMoment, withEdits } from "../project/actions";
import { emptyProject } from "../project/examples";
import { type History, historyOf, mapped, recorded, redone, renamed, undone } from "../project/history";
import { type Answer, currentAnswer, type Project } from "../project/project";
import { type Reading, readingKeyOf, Site } from "../site/site";

const steps = signal(historyOf(emptyProject("area")));
/** What the latest step changed, and the project from before that. */
let lastChange: { subject: string; base: Project } | undefined;

export const history = computed((): History => steps.value);
export const project = computed((): Project => steps.value.present);
/** Counts the projects that were opened. It is 0 until the first one is. */
export const opening = signal(0);
/** The latest reading that succeeded. It stays on the map while the next one is made. */
export const lastReading = signal<{ key: string; reading: Reading } | undefined>(undefined);
/** A passing message, such as the result of opening a file. */
export const notice = signal<{ text: string; isError?: boolean } | undefined>(undefined);

/** In a schedule, a change happens at the time on screen, and the network goes on with the charge that is left by then. */
export function change(action: (present: Project) => Project): void {
  const [before, now] = [project.value, moment.value];
  const after = action(before);
  // A message about an earlier step must not stay over what follows.
  if (after !== before || notice.value?.isError) notice.value = undefined;
  steps.value = recorded(steps.value, now && now.time > 0 ? atMoment(before, after, now) : after);
  if (after !== before) acceptChange();
}

/**
 * A second change to the same `subject`, a setting or a slot, corrects the first. It applies to the project as it was
 * before both, so that a typing error or a wrong file leaves nothing behind.
 */
export function changeOrCorrect(subject: string, action: (present: Project) => Project): void {
  const before = project.value;
  if (action(before) === before) return;
  const own = lastChange?.subject === subject && !moment.value?.time ? lastChange : { subject, base: before };
  const { edits } = own.base;
  // The time that has passed in a schedule was no mistake.
  const passed = before.edits.slice(edits.length).filter(({ type }) => type === "advance");
  change(() => action(passed.length > 0 ? withEdits(own.base, ...passed) : own.base));
  lastChange = own;
  if (project.value.edits[before.edits.length]?.type === "advance")
    notice.value = {
      text: "The schedule now counts as run up to the time on the slider. If you were only looking ahead, choose Undo, and slide back first.",
    };
  else if (orderCount(before) > orderCount(own.base))
    notice.value = { text: "The orders for the last change are withdrawn. If you have carried them out, choose Undo." };
}

/** Makes the last change final, so that the next one cannot correct it. A download does so, as its orders may have been sent out. */
export function acceptChange(): void {
  lastChange = undefined;
}

/** Records that the orders may have been passed on. That is no step to undo. */
export function markAsSent(): void {
  const shown = project.value.answer;
  if (shown && asSent(shown) !== shown) settle(asSent(shown), (step) => step.answer === shown);
}

/** An answer belongs to the steps that asked for it, so it adds no step of its own. */
export function settle(answer: Answer, hasAsked: (step: Project) => boolean): void {
  steps.value = mapped(steps.value, (step) => (hasAsked(step) ? { ...step, answer } : step));
}

function orderCount({ answer }: Project = project.value): number {
  return answer?.orders?.filter(({ lines }) => lines.length > 0).length ?? 0;
}

export function undo(): void {
  const before = orderCount();
  acceptChange();
  steps.value = undone(steps.value);
  const text = `That ${orderCount() < before ? "withdrew" : "brought back"} orders. If you have carried them out, choose Redo.`;
  notice.value = orderCount() !== before ? { text } : undefined;
}

export function redo(): void {
  acceptChange();
  steps.value = redone(steps.value);
  notice.value = undefined;
}

/** Another name for the project that adds no step, where the one that it was given is taken. */
export function amendName(name: string): void {
  steps.value = renamed(steps.value, name);
}

export function replaceProject(next: History): void {
  acceptChange();
  steps.value = next;
  lastReading.value = undefined;
  opening.value++;
}

function part<Key extends keyof Project>(key: Key): { readonly value: Project[Key] } {
  return computed((): Project[Key] => project.value[key]);
}

// The site depends on these parts only, so that a new answer or name does not make it again.
const [job, files, edits, settings] = [part("job"), part("files"), part("edits"), part("settings")];

export const site = computed((): Site | undefined => {
  const reading = lastReading.value?.reading;
  return (
    reading && new Site(reading, { job: job.value, files: files.value, edits: edits.value, settings: settings.value })
  );
});

export const isRead = computed((): boolean => lastReading.value?.key === readingKeyOf(project.value));
export const answer = computed((): Answer | undefined => (isRead.value ? currentAnswer(project.value) : undefined));

const lastJson = computed((): string | undefined => project.value.answer?.result);
/** The latest plan or schedule, which may be out of date. */
export const lastResult = computed((): Plan | Schedule | undefined =>
  lastJson.value ? JSON.parse(lastJson.value) : undefined,
);
export const result = computed((): Plan | Schedule | undefined => answer.value && lastResult.value);
export const plan = computed((): Plan | undefined =>
  result.value && "active" in result.value ? result.value : undefined,
);
export const schedule = computed((): Schedule | undefined =>
  result.value && "shifts" in result.value ? result.value : undefined,
);

const usedSites = computed((): Answer["sites"] => project.value.answer?.sites);
export const names = computed((): Names | undefined => site.value && new Names(site.value, usedSites.value));
/** For an installed plan: the ids of the sensors and gateways that need not be bought. */
export const owned = computed(
  (): Set<string> | undefined => site.value && ownedIn(project.value, site.value, plan.value),
);

export const purchase = computed(
  (): Purchase | undefined =>
    site.value && plan.value && owned.value && purchaseOf(site.value, plan.value, owned.value),
);

/** Whether the list of orders does work that it later undoes, so that it costs more than what is left to buy. */
export const isUndone = computed((): boolean =>
  Boolean(
    site.value &&
    plan.value &&
    purchase.value &&
    undoesItself(site.value, answer.value?.orders ?? [], plan.value, purchase.value),
  ),
);

/** The time on screen, in a schedule. */
export const clock = signal(0);
export const moment = computed(
  (): Moment | undefined =>
    site.value &&
    schedule.value &&
    momentAt(site.value, schedule.value, Math.min(clock.value, schedule.value.lifetime)),
);

effect(() => {
  void schedule.value;
  clock.value = 0;
});
