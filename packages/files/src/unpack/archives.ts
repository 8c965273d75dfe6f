import { ScenarioError } from "@wakeset/model";
import { Gunzip, unzipSync } from "fflate";

/** As much as can be read as text. */
const MOST_BYTES = 500_000_000;
const MOST_ENTRIES = 10_000;
/** Small enough that one piece cannot swell past the limit by much. */
const PIECE_BYTES = 16_384;

function tooLarge(name: string): ScenarioError {
  return new ScenarioError(
    `${name} unpacks to more than ${MOST_BYTES / 1e6} MB or ${MOST_ENTRIES} files, which is the limit. Split it, or leave out what is not needed.`,
  );
}

export function gunzip(name: string, bytes: Uint8Array): Uint8Array {
  const pieces: Uint8Array[] = [];
  let size = 0;
  const stream = new Gunzip((piece) => {
    if ((size += piece.length) > MOST_BYTES) throw tooLarge(name);
    pieces.push(piece);
  });
  for (let at = 0; at < bytes.length; at += PIECE_BYTES)
    stream.push(bytes.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= bytes.length);
  const whole = new Uint8Array(size);
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}

/** The files of a zip archive by their paths. None is given more room than it declares. */
export function unzip(name: string, bytes: Uint8Array): Record<string, Uint8Array> {
  let [size, count] = [0, 0];
  return unzipSync(bytes, {
    filter: ({ name: path, originalSize }) => {
      if (/\/$|(^|\/)(__MACOSX\/|\.)|\.(png|jpe?g|gif)$/i.test(path)) return false;
      if ((size += originalSize) > MOST_BYTES || ++count > MOST_ENTRIES) throw tooLarge(name);
      return true;
    },
  });
}
