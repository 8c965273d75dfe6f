import { type Places, type Problem, valueAt } from "@wakeset/model";

/** Pairs are counted between this many places of either kind. A field with fewer possible pairs than that is not counted. */
const [FEW, MANY] = [48, 4000];

/** About how many pairs of places are closer than the range of the second of them. */
function pairsWithin(from: Places | null, to: Places | null, rangeOf: (row: number) => number): number {
  if (!from || !to || from.x.length * to.x.length <= FEW * MANY) return 0;
  const [fromStep, toStep] = [Math.max(1, from.x.length / FEW), Math.max(1, to.x.length / MANY)];
  const rows = Int32Array.from({ length: Math.min(FEW, from.x.length) }, (_, at) => at * fromStep);
  let count = 0;
  for (let at = toStep / 2; at < to.x.length; at += toStep) {
    const other = Math.floor(at);
    const limit = rangeOf(other) ** 2;
    for (let i = 0; i < rows.length; i++) {
      const dx = from.x[rows[i]] - to.x[other];
      const dy = from.y[rows[i]] - to.y[other];
      const dz = from.z && to.z ? from.z[rows[i]] - to.z[other] : 0;
      if (dx * dx + dy * dy + dz * dz < limit) count++;
    }
  }
  return count * fromStep * toStep;
}

/** About how many pairs of sensor and target are in range by distance. 0 for a small field. */
export function pairsInRange({ sensors, targets, decayLimit }: Problem): number {
  const reachOf = (row: number): number =>
    Math.min(valueAt(sensors.range, row), decayLimit / valueAt(sensors.alpha, row));
  return pairsWithin(targets.places, sensors.places, reachOf);
}
