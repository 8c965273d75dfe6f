// The floating-point predictor stores the highest bytes of a row's values first. In a big-endian file, libtiff 4.5, and so
// GDAL on top of it, writes the lowest first. No tag tells the two apart, but a float with its bytes reversed has a wild exponent.

const [SMALLEST, LARGEST] = [1e-9, 1e9];
/** Values from here up, like NaN, are common markers of cells with no value. */
const MARKER = 3.4e38;
/** One reading must be the likelier in this many times as many cells as the other. */
const MARGIN = 10;

function likelihood(value: number, blank: number): number {
  const size = Math.abs(value);
  if ((size > SMALLEST && size < LARGEST) || (blank !== 0 && value === blank)) return 2;
  return size < MARKER ? 0 : 1;
}

/** Of two readings of the same cells, the one that holds elevations. Null if the values leave that in doubt. */
export function likelierReading(one: Float32Array, other: Float32Array, blank: number): Float32Array | null {
  const stored = Math.fround(blank);
  let [forOne, forOther] = [0, 0];
  for (let cell = 0; cell < one.length; cell++) {
    const lead = likelihood(one[cell], stored) - likelihood(other[cell], stored);
    if (lead > 0) forOne++;
    else if (lead < 0) forOther++;
  }
  if (forOne > MARGIN * forOther) return one;
  if (forOther > MARGIN * forOne) return other;
  return one.every((value, cell) => Object.is(value, other[cell])) ? one : null;
}
