/**
 * Work whose time grows with the field. The generator yields wherever the work may be interrupted, so that a caller can
 * let the event loop run. It must not read the user's scenario, which may change once `solve` has returned its promise.
 */
export type Steps<Result = void> = Generator<void, Result, void>;

/** A few milliseconds of work, if each row takes a microsecond or less. */
const BATCH_ROWS = 8192;

/** Passes the rows below `count` to `work` as consecutive ranges. A hot loop runs faster there than in a generator. */
export function* inBatches(count: number, work: (first: number, end: number) => void): Steps {
  for (let first = 0; first < count; first += BATCH_ROWS) {
    work(first, Math.min(count, first + BATCH_ROWS));
    yield;
  }
}

/** Like `inBatches`, for work that is slow enough for a call per row not to matter. */
export function forEachRow(count: number, work: (row: number) => unknown): Steps {
  return inBatches(count, (first, end) => {
    for (let row = first; row < end; row++) work(row);
  });
}
