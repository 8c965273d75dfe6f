import { ScenarioError } from "@wakeset/model";
import { Gunzip, unzipSync } from "fflate";

/** As much as can be read as text. */
const MOST_BYTES = 500_000_000;
const MOST_ENTRIES = 10_000;
/** Small enough that one piece cannot swell past the limit by much. */
const PIECE_BYTES = 16_384;

/** Refuses an archive whose contents so far are past the limits. */
export function checkUnpacked(name: string, bytes: number, files: number): void {
  if (bytes > MOST_BYTES || files > MOST_ENTRIES)
    throw new ScenarioError(
      `${name} unpacks to more than ${MOST_BYTES / 1e6} MB or ${MOST_ENTRIES} files, which is the limit. Split it, or leave out what is not needed.`,
      { code: "too-large" },
    );
}

const CRC_TABLE = /* @__PURE__ */ Int32Array.from({ length: 256 }, (_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = (byte >>> 1) ^ (byte & 1 ? 0xedb88320 : 0);
  return byte;
});

/** fflate checks no sums, and a changed digit would be read as it stands. */
function checksumOf(bytes: Uint8Array): number {
  let sum = -1;
  for (let at = 0; at < bytes.length; at++) sum = (sum >>> 8) ^ CRC_TABLE[(sum ^ bytes[at]) & 255];
  return ~sum;
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Those that an archive's central directory lists. A stray match only lets a wrong sum pass once in 2^32. */
function listedChecksums(bytes: Uint8Array): Set<number> {
  const view = viewOf(bytes);
  const sums = new Set<number>();
  for (let at = bytes.length - 46; at >= 0 && sums.size <= 2 * MOST_ENTRIES; at--) {
    if (bytes[at] !== 0x50 || view.getUint32(at, true) !== 0x02014b50) continue;
    sums.add(view.getInt32(at + 16, true));
  }
  return sums;
}

export function gunzip(name: string, bytes: Uint8Array): Uint8Array {
  const pieces: Uint8Array[] = [];
  let size = 0;
  const stream = new Gunzip((piece) => {
    checkUnpacked(name, (size += piece.length), 1);
    pieces.push(piece);
  });
  for (let at = 0; at < bytes.length; at += PIECE_BYTES)
    stream.push(bytes.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= bytes.length);
  const whole = new Uint8Array(size);
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  const trailer = viewOf(bytes.subarray(-8));
  // The trailer of a file with several members is that of the last alone.
  const last = whole.subarray(Math.max(0, size - trailer.getUint32(4, true)));
  if (bytes.subarray(-8).some(Boolean) && checksumOf(last) !== trailer.getInt32(0, true))
    throw new Error("its checksum is wrong");
  return whole;
}

/** The files of a zip archive by their paths. None is given more room than it declares. */
export function unzip(name: string, bytes: Uint8Array): Record<string, Uint8Array> {
  let [size, count] = [0, 0];
  const files = unzipSync(bytes, {
    filter: ({ name: path, originalSize }) => {
      if (/\/$|(^|\/)(__MACOSX\/|\.)|\.(png|jpe?g|gif)$/i.test(path)) return false;
      checkUnpacked(name, (size += originalSize), ++count);
      return true;
    },
  });
  const sums = listedChecksums(bytes);
  const damaged = Object.keys(files).find((path) => !sums.has(checksumOf(files[path])));
  if (damaged) throw new Error(`the checksum of ${damaged} is wrong`);
  return files;
}
