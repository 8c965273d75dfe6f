// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- an ambient module cannot be imported
/// <reference path="../../unpack/libraries.d.ts" />
import Lerc from "lerc";

export interface LercBlock {
  /** The samples of each cell together, as the bytes that were packed. */
  bytes: Uint8Array;
  samples: number;
  /** 0 for a cell with no value. */
  mask: Uint8Array | null;
}

/** Decodes the first blob of a block, once its header is known to ask for no more memory than the block's size. */
export function unpackLerc(blob: Uint8Array, columns: number, mostRows: number, mostSamples: number): LercBlock {
  const view = new DataView(blob.buffer, blob.byteOffset, blob.length);
  const version = view.getInt32(6, true);
  // Version 3 added a checksum, and version 4 the number of samples.
  const start = version >= 3 ? 14 : 10;
  const wordAt = (index: number): number => view.getUint32(start + 4 * index, true);
  const [samples, length] = version >= 4 ? [wordAt(2), wordAt(5)] : [1, wordAt(4)];
  if (String.fromCharCode(...blob.subarray(0, 5)) !== "Lerc2" || length > blob.length)
    throw new Error("a block is no LERC data");
  if (wordAt(0) > mostRows || wordAt(1) !== columns || samples > mostSamples)
    throw new Error("a block unpacks beyond its declared size");
  const { pixels, mask } = Lerc.decode(new Uint8Array(blob.subarray(0, length)).buffer, {
    returnPixelInterleavedDims: true,
  });
  return { bytes: new Uint8Array(pixels[0].buffer), samples, mask: mask ?? null };
}
