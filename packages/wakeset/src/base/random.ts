/** A counter scrambled by MurmurHash3's finaliser. Whole-number arithmetic gives the same draws on every machine. */
export function randomFractions(seed: number): () => number {
  const scramble = (word: number): number => {
    word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
    word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
    return (word ^ (word >>> 16)) >>> 0;
  };
  let counter = scramble(seed ^ scramble(Math.floor(seed / 2 ** 32))) | 0;
  return () => scramble((counter = (counter + 0x9e3779b9) | 0)) / 2 ** 32;
}
