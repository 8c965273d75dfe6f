// The wrapper's side of packages/core/assembly/base/pauses.ts.
import type { Pace } from "../base/pace";

/** The exports that Asyncify adds, and the core's stack for the locals of a paused call. */
interface Asyncified {
  asyncify_get_state(): number;
  asyncify_start_unwind(stack: number): void;
  asyncify_stop_unwind(): void;
  asyncify_start_rewind(stack: number): void;
  asyncify_stop_rewind(): void;
  emptyPauseStack(): number;
}

const [UNWINDING, REWINDING] = [1, 2];

export interface Pausable {
  /**
   * Makes one call to the core, and lets the event loop run whenever the pace asks for that. After each pause `call` runs
   * again and the core continues where it was, so `call` must do nothing else. Without a pace there are no pauses.
   * An abort rejects, and leaves the instance unusable.
   */
  withPauses<Result>(pace: Pace | undefined, call: () => Result): Promise<Result>;
}

export async function instantiate<Exports>(module: WebAssembly.Module): Promise<Exports & Pausable> {
  let current: Pace | undefined;
  let stack = 0;
  const offerPause = (): void => {
    if (core.asyncify_get_state() === REWINDING) core.asyncify_stop_rewind();
    else if (current?.shouldYield) core.asyncify_start_unwind((stack = core.emptyPauseStack()));
  };
  const core = (await WebAssembly.instantiate(module, { pauses: { offerPause } })).exports as Exports & Asyncified;

  const withPauses: Pausable["withPauses"] = async (pace, call) => {
    for (;;) {
      current = pace;
      const result = call();
      current = undefined;
      if (core.asyncify_get_state() !== UNWINDING) return result;
      core.asyncify_stop_unwind();
      await pace?.breathe();
      core.asyncify_start_rewind(stack);
    }
  };
  return { ...core, withPauses };
}
