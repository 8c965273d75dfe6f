export interface Timed<Value> {
  value: Value;
  ms: number;
}

export async function timed<Value>(work: () => Value | Promise<Value>): Promise<Timed<Value>> {
  const began = performance.now();
  const value = await work();
  return { value, ms: performance.now() - began };
}

/** The quickest of several runs: at least `least`, and more while they take under a second in all. */
export async function quickest<Value>(work: () => Value | Promise<Value>, least = 3): Promise<Timed<Value>> {
  const began = performance.now();
  let best = await timed(work);
  for (let runs = 1; runs < least || (runs < 300 && performance.now() - began < 1000); runs++) {
    const next = await timed(work);
    if (next.ms < best.ms) best = next;
  }
  return best;
}
