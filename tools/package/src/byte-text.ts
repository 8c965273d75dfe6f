// Bytes as printable text. Base64 spreads a byte over its neighbours' letters, and so gzips a quarter larger than this.

const FIRST_DIGIT = 35;
const BASE = 88;
/** A byte of `BASE` or more has a letter before its digit. That letter lies above the digits, and counts the bases. */
const LAST_DIGIT = FIRST_DIGIT + BASE - 1;

export function textOf(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) =>
    byte < BASE
      ? String.fromCharCode(FIRST_DIGIT + byte)
      : String.fromCharCode(LAST_DIGIT + Math.floor(byte / BASE), FIRST_DIGIT + (byte % BASE)),
  ).join("");
}

export function bytesOf(text: string, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let at = 0, letter = 0; at < length; at++) {
    const code = text.charCodeAt(letter++);
    bytes[at] = (code > LAST_DIGIT ? BASE * (code - LAST_DIGIT) + text.charCodeAt(letter++) : code) - FIRST_DIGIT;
  }
  return bytes;
}
