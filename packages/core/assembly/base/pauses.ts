// Lets a long call, such as loading a field, pause so that the host's event loop can run. The build applies Binaryen's
// Asyncify, which lets every function that can reach `offerPause` save its locals, return, and later continue.
// Those functions become a little larger and slower, so keep `Pause.after` out of what a single move calls.

/** The wrapper's import. If the wrapper wants a pause, the call returns only once the wrapper has resumed. */
declare function offerPause(): void;

/** About a quarter of a millisecond. */
const WORK_BETWEEN_OFFERS = 100_000;
/** The room for the locals of all the paused functions. No recursive function pauses, so their depth is bounded. */
const STACK_BYTES = 32_768;
/** Asyncify expects two addresses at the start of this block: the top of the saved locals, and their limit. */
const STACK = memory.data(STACK_BYTES, 16);

export class Pause {
  @lazy private static workLeft: i32 = 0;

  /**
   * Marks a point at which the call may pause. `work` estimates the work since the last such point. It may be wrong by a
   * factor of a hundred, as it only says how often the wrapper reads its clock. A pause never changes a result.
   */
  @inline static after(work: i32): void {
    if (isDefined(PAUSES) && (Pause.workLeft -= work) < 0) {
      Pause.workLeft = WORK_BETWEEN_OFFERS;
      offerPause();
    }
  }
}

/** Empties the stack of saved locals, and returns its address. */
export function emptyPauseStack(): usize {
  store<usize>(STACK, STACK + 16);
  store<usize>(STACK, STACK + STACK_BYTES, 4);
  return STACK;
}
