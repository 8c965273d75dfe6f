// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- an ambient module cannot be imported
/// <reference path="../../unpack/libraries.d.ts" />
import decode from "jpeg-js/lib/decoder.js";

/** The markers of a baseline, an extended and a progressive frame. */
const FRAMES = [0xc0, 0xc1, 0xc2];
const [FILL, START_OF_SCAN] = [0xff, 0xda];
/** A frame's marker, length, precision, size and count of components. Three bytes follow for each component. */
const FRAME_HEAD = 10;
/** JPEG codes squares of up to this many cells a side, and a writer may round a strip up to them. */
const SQUARE = 16;
const COLOURS = 3;

export interface JpegLayout {
  columns: number;
  mostRows: number;
  samples: number;
  /** The JPEGTables tag: a stream with no picture, whose tables all blocks share. */
  tables: Uint8Array | undefined;
  /** The most that the library may allocate. */
  mostBytes: number;
}

function joined(...parts: Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

function frameStart(stream: Uint8Array): number {
  let at = 2;
  while (at + FRAME_HEAD < stream.length && stream[at] === FILL && stream[at + 1] !== START_OF_SCAN) {
    if (FRAMES.includes(stream[at + 1])) return at;
    at += stream[at + 1] === FILL ? 1 : 2 + 256 * stream[at + 2] + stream[at + 3];
  }
  throw new Error("a block is no baseline or progressive JPEG data");
}

/** The library takes one component or three. A band and its alpha get a third, which no scan fills. */
function withThirdComponent(stream: Uint8Array, frame: number): Uint8Array {
  const [first, end] = [frame + FRAME_HEAD, frame + FRAME_HEAD + 6];
  const unusedId = [0, 1, 2].find((id) => id !== stream[first] && id !== stream[first + 3]) ?? 0;
  const third = Uint8Array.of(unusedId, stream[first + 1], stream[first + 2]);
  const wider = joined(stream.subarray(0, end), third, stream.subarray(end));
  wider[frame + 3] += third.length;
  wider[first - 1] = COLOURS;
  return wider;
}

/** Decodes a block of 8-bit samples, once its header is known to ask for no more than the block's size. */
export function unpackJpeg(
  block: Uint8Array,
  { columns, mostRows, samples, tables, mostBytes }: JpegLayout,
): Uint8Array {
  // The marker that ends the tables and the one that starts the block are left out.
  const stream = tables && tables.length > 4 ? joined(tables.subarray(0, -2), block.subarray(2)) : block;
  const frame = frameStart(stream);
  const head = new DataView(stream.buffer, stream.byteOffset + frame, FRAME_HEAD);
  const [bits, height, width, components] = [head.getUint8(4), head.getUint16(5), head.getUint16(7), head.getUint8(9)];
  if (height >= mostRows + SQUARE || width > columns || components > samples)
    throw new Error("a block unpacks beyond its declared size");
  if (bits !== 8 || width < columns || components < samples) throw new Error("a block is not of its declared form");
  const { data } = decode(samples === 2 ? withThirdComponent(stream, frame) : stream, {
    useTArray: true,
    formatAsRGBA: false,
    colorTransform: false,
    tolerantDecoding: false,
    maxResolutionInMP: (width * height + 1) / 1e6,
    maxMemoryUsageInMB: mostBytes / 2 ** 20,
  });
  const bytes = new Uint8Array(width * height * samples);
  for (let at = 0; at < bytes.length; at++) bytes[at] = data[Math.floor(at / samples) * COLOURS + (at % samples)];
  return bytes;
}
