// Loops that yield after every item, since one item may have thousands of pairs or links.
import type { Steps } from "@wakeset/model";

export function* forEach<Item>(items: Iterable<Item>, work: (item: Item) => unknown): Steps {
  for (const item of items) {
    work(item);
    yield;
  }
}

export function* flatMap<Item, Result>(items: Iterable<Item>, resultsOf: (item: Item) => Result[]): Steps<Result[]> {
  const results: Result[] = [];
  yield* forEach(items, (item) => resultsOf(item).forEach((result) => results.push(result)));
  return results;
}
