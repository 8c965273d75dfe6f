// Turns one row of a decompressed block into numbers. Typed arrays are little-endian wherever WebAssembly runs well.

export const SAMPLE_FORMAT = { unsigned: 1, signed: 2, float: 3 };
export const PREDICTOR = { horizontal: 2, floatingPoint: 3 };

export interface RowLayout {
  columns: number;
  /** For each cell. */
  samples: number;
  bits: number;
  format: number;
  predictor: number;
  isLittleEndian: boolean;
  /** Whether the floating-point predictor stored the lowest bytes first, against its specification. */
  isReversed?: boolean;
}

/** The numbers that it returns are overwritten by its next call. */
export type RowReader = (row: Uint8Array) => ArrayLike<number | bigint>;

type ArrayType = new (buffer: ArrayBuffer) => ArrayLike<number | bigint>;

/** By sample format, and then by bits. */
const ARRAYS: Record<number, Record<number, ArrayType | undefined> | undefined> = {
  [SAMPLE_FORMAT.unsigned]: { 8: Uint8Array, 16: Uint16Array, 32: Uint32Array, 64: BigUint64Array },
  [SAMPLE_FORMAT.signed]: { 8: Int8Array, 16: Int16Array, 32: Int32Array, 64: BigInt64Array },
  [SAMPLE_FORMAT.float]: { 16: Uint16Array, 32: Float32Array, 64: Float64Array },
};

export function isReadable(format: number, bits: number): boolean {
  // Programs disagree on the byte order of 24 bits.
  return Boolean(ARRAYS[format]?.[bits]) || (format === SAMPLE_FORMAT.unsigned && bits > 0 && bits < 32 && bits !== 24);
}

function fromHalfFloat(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  const size = exponent === 31 ? NaN : exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15);
  return bits >> 15 ? -size : size;
}

/** For samples that do not fill whole bytes, such as a mask's single bits. The highest bit comes first. */
function bitReader(count: number, bits: number): RowReader {
  const values = new Uint32Array(count);
  return (row) => {
    for (let index = 0, bit = 0; index < count; index++) {
      let value = 0;
      for (const end = bit + bits; bit < end; bit++) value = (value << 1) | ((row[bit >>> 3] >> (7 - (bit & 7))) & 1);
      values[index] = value;
    }
    return values;
  };
}

/** Undoes a predictor, which stored each value as its difference from the same sample of the cell before. */
function accumulate(values: ArrayLike<number | bigint>, stride: number): void {
  const sums = values as number[];
  for (let index = stride; index < sums.length; index++) sums[index] += sums[index - stride];
}

export function rowReader(layout: RowLayout): RowReader {
  const { columns, samples, bits, format, predictor, isLittleEndian, isReversed } = layout;
  const [count, size, Values] = [columns * samples, bits / 8, ARRAYS[format]?.[bits]];
  if (!Values) return bitReader(count, bits);
  const bytes = new Uint8Array(count * size);
  const values = new Values(bytes.buffer);
  const integers = new (ARRAYS[SAMPLE_FORMAT.unsigned]?.[bits] as ArrayType)(bytes.buffer);
  const planes = new Uint8Array(predictor === PREDICTOR.floatingPoint ? bytes.length : 0);
  return (row) => {
    if (predictor === PREDICTOR.floatingPoint) {
      // The highest bytes of all values come first, whatever the file's byte order.
      planes.set(row);
      accumulate(planes, samples);
      for (let byte = 0; byte < size; byte++)
        for (let index = 0; index < count; index++)
          bytes[index * size + byte] = planes[(isReversed ? byte : size - 1 - byte) * count + index];
    } else if (isLittleEndian) bytes.set(row);
    else for (let at = 0; at < bytes.length; at++) bytes[at] = row[at ^ (size - 1)];
    if (predictor === PREDICTOR.horizontal) accumulate(integers, samples);
    return format === SAMPLE_FORMAT.float && bits === 16
      ? Float32Array.from(values as Uint16Array, fromHalfFloat)
      : values;
  };
}
