import { type Need, type Row, unlessWaived } from "./rows";

/** Targets with more sensors than this get no such cuts, as each costs their number squared. */
const MOST_SENSORS = 80;
const HEAVIEST_COVER = 24;
/** What a whole demand is worth in whole weights. */
const SCALES = [1, 1.5, 2, 2.5, 3, 4, 5, 6, 8];

/** The least total weight of any sensors that meet the need, by dynamic programming, up to a limit. */
function lightestCover({ demand, shares }: Need, weights: number[], limit: number): number {
  const mostShare = new Float64Array(limit);
  for (let i = 0; i < shares.length; i++) {
    for (let total = limit - 1; total >= weights[i]; total--) {
      mostShare[total] = Math.max(mostShare[total], mostShare[total - weights[i]] + shares[i]);
    }
  }
  const lightest = mostShare.findIndex((share) => share >= demand);
  return lightest < 0 ? limit : lightest;
}

/** Whole weights that follow the shares, with the most used sensors taken for granted. */
function* roundings({ demand, shares }: Need, byUse: number[]): Generator<number[]> {
  const granted = new Set<number>();
  for (let left = demand; left > 0 && granted.size < Math.min(5, byUse.length);) {
    for (const scale of SCALES) {
      yield shares.map((share, i) => (granted.has(i) ? 0 : Math.ceil(scale * Math.min(1.01, share / left))));
    }
    left -= shares[byUse[granted.size]];
    granted.add(byUse[granted.size]);
  }
}

function strongestCut(need: Need, used: number[]): Omit<Row, "variables"> | null {
  const byUse = [...used.keys()].sort((a, b) => used[b] - used[a]);
  let best = null;
  let deepest = 0.02;
  for (const weights of roundings(need, byUse)) {
    const least = lightestCover(need, weights, HEAVIEST_COVER);
    const depth = (): number => 1 - weights.reduce((sum, weight, i) => sum + weight * used[i], 0) / least;
    if (!(depth() > -0.2)) continue;
    for (const i of byUse) {
      weights[i] = Math.min(weights[i], least);
      do weights[i]--;
      while (weights[i] >= 0 && lightestCover(need, weights, least) === least);
      weights[i]++;
    }
    if (depth() > deepest) [best, deepest] = [{ weights, least }, depth()];
  }
  return best;
}

/** Rows in small whole numbers that every cover of a target obeys and these fractions break. */
export function knapsackCut(need: Need, values: Float64Array): Row[] {
  const { variables } = need;
  const used = variables.map((variable) => values[variable]);
  const cut =
    !need.isCount &&
    used.length <= MOST_SENSORS &&
    used.some((value) => value > 0.01 && value < 0.99) &&
    strongestCut(need, used);
  if (!cut) return [];
  const row = {
    ...cut,
    variables: variables.filter((_, i) => cut.weights[i] > 0),
    weights: cut.weights.filter(Boolean),
  };
  return [unlessWaived(need, row)];
}
