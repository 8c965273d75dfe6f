// The cheapest way to meet a need: a covering knapsack problem.

/** Beyond this many branches, or this many items in one choice, the remaining items count as divisible. */
const [MOST_BRANCHES, MOST_CHOSEN] = [20_000, 200];

export interface Need {
  need: number;
  /** Whether the need must be met without the largest gain. */
  survives: boolean;
}

interface Work {
  spend(steps: number): void;
}

export interface Item {
  node: number;
  gain: number;
  price: number;
  /** The indices of the fees that the item incurs. A choice pays each fee once, however many of its items incur it. */
  fees: number[];
}

/** The need that some gains leave, and the largest of them, which does not count if the need `survives`. */
function take(gains: number[], need: number, survives: boolean): { left: number; largest: number } {
  const rest = { left: need, largest: survives ? 0 : Infinity };
  for (const gain of gains) {
    rest.left -= Math.min(gain, rest.largest);
    rest.largest = Math.max(gain, rest.largest);
  }
  return rest;
}

export function suffices(gains: number[], need: number, survives: boolean): boolean {
  return take(gains, need, survives).left <= 0;
}

/**
 * A lower bound on the least that a choice of items pays if its gains suffice, found by branch and bound. It is infinite
 * if no choice suffices.
 */
export function cheapestChoice(all: Item[], fees: number[], { need, survives }: Need, work: Work): number {
  const isFree = ({ price, fees: own }: Item): boolean => price === 0 && own.length === 0;
  const rateOf = ({ price, gain }: Item): number => price / Math.min(gain, need);
  const items = all.filter((item) => !isFree(item) && item.gain > 0);
  const hasOnePrice = items.every(({ price, fees: own }) => price === items[0].price && own.length === 0);
  items.sort(hasOnePrice ? (a, b): number => b.gain - a.gain : (a, b): number => rateOf(a) - rateOf(b));
  const rates = items.map(rateOf);
  const timesIncurred = fees.map(() => 0);
  let [least, branches] = [Infinity, 0];

  // `left` is the need that the chosen items leave, not counting the `largest` of their gains.
  const branch = (first: number, left: number, largest: number, paid: number, chosen: number): void => {
    if (left <= 0) return void (least = Math.min(least, paid));
    for (let next = first; next < items.length; next++) {
      const atLeast = paid + left * rates[next];
      if (atLeast >= least) return;
      if (++branches > MOST_BRANCHES || chosen === MOST_CHOSEN) return void (least = atLeast);
      const { gain, price, fees: own } = items[next];
      let cost = paid + price;
      for (const fee of own) if (timesIncurred[fee]++ === 0) cost += fees[fee];
      branch(next + 1, left - Math.min(gain, largest), Math.max(gain, largest), cost, chosen + 1);
      for (const fee of own) timesIncurred[fee]--;
      work.spend(5 + own.length);
      // At one price, no choice is cheaper than that of the largest gains.
      if (hasOnePrice) return;
    }
  };

  const freeGains = all.filter(isFree).map(({ gain }) => gain);
  const { left, largest } = take(freeGains, need, survives);
  branch(0, left, largest, 0, 0);
  // Each of the terms of a sum may have been rounded up.
  return least > 1e-200 ? least * (1 - Number.EPSILON * (Math.min(items.length, MOST_CHOSEN) + fees.length + 4)) : 0;
}
