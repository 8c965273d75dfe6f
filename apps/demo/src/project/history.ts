import type { Project } from "./project";

const MOST_STEPS = 200;
/** Old steps are dropped once their plans add up to this many characters. A million sensors take about 12 million. */
const MOST_CHARACTERS = 300e6;

export interface History {
  readonly past: readonly Project[];
  readonly present: Project;
  readonly future: readonly Project[];
}

export function historyOf(present: Project): History {
  return { past: [], present, future: [] };
}

/** Adds a step that can be undone. */
export function recorded(history: History, present: Project): History {
  if (present === history.present) return history;
  const steps = Math.min(MOST_STEPS, Math.ceil(MOST_CHARACTERS / (history.present.answer?.result.length ?? 1)));
  return { past: [...history.past, history.present].slice(-steps), present, future: [] };
}

/** Leaves out the steps furthest from the present, until the plans of the rest add up to at most so many characters each way. */
export function trimmed({ past, present, future }: History, mostCharacters: number): History {
  const nearest = (steps: readonly Project[]): Project[] => {
    let total = 0;
    return steps.filter(({ answer }) => (total += answer?.result.length ?? 0) <= mostCharacters);
  };
  return { past: nearest([...past].reverse()).reverse(), present, future: nearest(future) };
}

export function undone(history: History): History {
  const { past, present, future } = history;
  return past.length === 0
    ? history
    : { past: past.slice(0, -1), present: past[past.length - 1], future: [present, ...future] };
}

export function redone(history: History): History {
  const { past, present, future } = history;
  return future.length === 0 ? history : { past: [...past, present], present: future[0], future: future.slice(1) };
}

export function mapped({ past, present, future }: History, change: (step: Project) => Project): History {
  return { past: past.map(change), present: change(present), future: future.map(change) };
}

/** Renames the present, and every step that has the same name. */
export function renamed(history: History, name: string): History {
  return mapped(history, (step) => (step.name === history.present.name ? { ...step, name } : step));
}
