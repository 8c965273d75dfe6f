// Elevations as text. Each is the change from the last in whole steps, with its sign in the lowest bit, plus one; 0 is a
// cell with no value. That number is written in base 32, lowest digit first, and every digit but the last has 32 added.
const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

export function packElevations(elevations: ArrayLike<number>, step: number): string {
  const codes = new Uint8Array(8 * elevations.length);
  let length = 0;
  for (let cell = 0, last = 0; cell < elevations.length; cell++) {
    const change = Math.round(elevations[cell] / step) - last;
    let number = Number.isNaN(change) ? 0 : 1 + (change < 0 ? -2 * change - 1 : 2 * change);
    for (last += change || 0; number >= 32; number = Math.floor(number / 32))
      codes[length++] = DIGITS.charCodeAt(32 + (number % 32));
    codes[length++] = DIGITS.charCodeAt(number);
  }
  return new TextDecoder().decode(codes.subarray(0, length));
}

/** Fills a grid. Returns how many values the text holds, or -1 if it has a stray letter. */
export function unpackElevations(text: string, step: number, elevations: Float32Array): number {
  const digitOf = Int8Array.from({ length: 128 }, (_, code) => DIGITS.indexOf(String.fromCharCode(code)));
  let count = 0;
  for (let at = 0, last = 0, number = 0, weight = 1; at < text.length; at++, weight *= 32) {
    const digit = digitOf[text.charCodeAt(at)] ?? -1;
    if (digit < 0) return -1;
    number += (digit & 31) * weight;
    if (digit >= 32) continue;
    last += number % 2 ? (number - 1) / 2 : -number / 2;
    elevations[count++] = number ? last * step : NaN;
    [number, weight] = [0, 1 / 32];
  }
  return count;
}
