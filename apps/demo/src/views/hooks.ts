import { useEffect, useMemo, useState } from "preact/hooks";
import { diagnosticOf, faultOf } from "../plan/faults";
import { project } from "../state/store";
import { Background, Cancelled } from "../work/background";

/** Advice and summaries take several solves, so they are given up to this many sensors. */
export const LARGEST_EXPLAINED = 100_000;

export interface Outcome<Value> {
  value?: Value;
  error?: string;
}

/**
 * Runs work in a worker of the component's own, and again whenever `inputs` change. An outcome is only ever returned
 * for the inputs that it was made from. `work` may return undefined to do nothing, and may report a partial value.
 */
export function useWork<Value>(
  work: (worker: Background, report: (value: Value) => void) => Promise<Value> | undefined,
  inputs: unknown[],
): Outcome<Value> {
  const worker = useMemo(() => new Background(), []);
  const ticket = useMemo(() => ({}), inputs);
  const [outcome, setOutcome] = useState<Outcome<Value> & { ticket?: object }>({});
  useEffect(() => (): void => worker.close(), []);
  useEffect(() => {
    let isWanted = true;
    const report = (value: Value): void => void (isWanted && setOutcome({ ticket, value }));
    work(worker, report)?.then(report, (error: unknown) => {
      if (isWanted && !(error instanceof Cancelled))
        setOutcome({ ticket, error: faultOf(project.peek(), diagnosticOf(error)).text });
    });
    return (): void => {
      isWanted = false;
      worker.cancel();
    };
  }, [ticket]);
  return outcome.ticket === ticket ? outcome : {};
}

/** Calls `tick` at intervals while playing, until it returns false. Returns whether it plays, and what starts or stops it. */
export function usePlayer(milliseconds: number, tick: () => boolean): [boolean, (plays: boolean) => void] {
  const [plays, setPlays] = useState(false);
  useEffect(() => {
    const timer = plays ? setInterval(() => tick() || setPlays(false), milliseconds) : undefined;
    return (): void => clearInterval(timer);
  });
  return [plays, setPlays];
}
