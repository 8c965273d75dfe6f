/** The weighted sum of these variables is at least `least`. */
export interface Row {
  variables: number[];
  weights: number[];
  least: number;
}

/** What a target still needs after the forced sensors, and the views that can give it: their sensors, variables and shares. */
export interface Need {
  /** The target's row, and the sensor that has failed or -1. */
  target: number;
  failed: number;
  demand: number;
  sensors: number[];
  variables: number[];
  shares: number[];
  /** Whether any `demand` of the sensors cover the target. Each share is then 1. */
  isCount: boolean;
  /** The variable that lets the target go, if it may be. */
  waiver: number | null;
}

/** Shares are rounded up to multiples of one over this, which loses no plan. `roundingCuts` takes back what it lets in. */
export const STEPS = 4096;

export function oneOf(variables: number[]): Row {
  return { variables, weights: variables.map(() => 1), least: 1 };
}

/** Lets a need's row hold only while its target is not waived. */
export function unlessWaived({ waiver }: Need, row: Row): Row {
  return waiver === null
    ? row
    : { ...row, variables: [...row.variables, waiver], weights: [...row.weights, row.least] };
}

export function waived({ waiver }: Need, values: Float64Array): number {
  return waiver === null ? 0 : values[waiver];
}

/** The need is met by those of its sensors that are picked, or else one of the `others` is 1. */
export function coveringRow(need: Need, isPicked: (sensor: number) => boolean, others: number[]): Row {
  const row = oneOf([...others]);
  need.sensors.forEach((sensor, i) => {
    if (!isPicked(sensor)) return;
    row.variables.push(need.variables[i]);
    row.weights.push(Math.min(1, Math.floor((STEPS * need.shares[i]) / need.demand + 1) / STEPS));
  });
  return unlessWaived(need, row);
}
