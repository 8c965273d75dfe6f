// Decompression of one tile or strip. Each decoder is told the block's size, and never writes more than that.
import { Inflate } from "pako";

/** Returns at most `size` bytes. */
export type Decoder = (packed: Uint8Array, size: number) => Uint8Array;

export const COMPRESSION = {
  none: 1,
  lzw: 5,
  jpeg: 7,
  deflate: 8,
  packBits: 32773,
  oldDeflate: 32946,
  lerc: 34887,
  zstd: 50000,
};

const [LZW_CLEAR, LZW_END, LZW_CODES] = [256, 257, 4096];

function overflow(): Error {
  return new Error("a block unpacks beyond its declared size");
}

function inflate(packed: Uint8Array, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  const stream = new Inflate({ chunkSize: Math.min(size + 1, 1 << 16) });
  let length = 0;
  stream.onData = (piece: Uint8Array): void => {
    if (length + piece.length > size) throw overflow();
    bytes.set(piece, length);
    length += piece.length;
  };
  stream.push(packed, true);
  if (stream.err) throw new Error(stream.msg);
  return bytes.subarray(0, length);
}

/** TIFF's LZW. Each code stands for a run that was already written, so the table holds only its start and length. */
function unpackLzw(packed: Uint8Array, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  const [starts, lengths] = [new Uint32Array(LZW_CODES), new Uint32Array(LZW_CODES)];
  let [length, lastLength, nextCode, width] = [0, 0, LZW_END + 1, 9];
  for (let bit = 0; bit + width <= 8 * packed.length && length < size;) {
    const at = Math.floor(bit / 8);
    const code =
      (((packed[at] << 16) | (packed[at + 1] << 8) | packed[at + 2]) >> (24 - width - (bit % 8))) & ((1 << width) - 1);
    bit += width;
    if (code === LZW_END) break;
    if (code === LZW_CLEAR) {
      [lastLength, nextCode, width] = [0, LZW_END + 1, 9];
      continue;
    }
    // The new entry is the last run and the first byte of this one, which is about to follow it.
    if (lastLength > 0 && nextCode < LZW_CODES) {
      starts[nextCode] = length - lastLength;
      lengths[nextCode++] = lastLength + 1;
    }
    if (code >= nextCode) throw new Error("a block has an unknown LZW code");
    lastLength = code < LZW_CLEAR ? 1 : lengths[code];
    if (length + lastLength > size) throw overflow();
    if (code < LZW_CLEAR) bytes[length++] = code;
    else for (let from = starts[code], end = length + lastLength; length < end;) bytes[length++] = bytes[from++];
    if (nextCode + 1 >= 1 << width && width < 12) width++;
  }
  return bytes.subarray(0, length);
}

function unpackBits(packed: Uint8Array, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  let length = 0;
  for (let at = 0; at < packed.length && length < size;) {
    const head = packed[at++];
    const count = head < 128 ? head + 1 : head > 128 ? 257 - head : 0;
    if (length + count > size) throw overflow();
    if (head < 128) bytes.set(packed.subarray(at, (at += count)), length);
    else if (head > 128) bytes.fill(packed[at++], length, length + count);
    length += count;
  }
  return bytes.subarray(0, length);
}

async function zstdDecoder(): Promise<Decoder> {
  const decoder = new (await import("zstddec")).ZSTDDecoder();
  await decoder.init();
  return (packed, size) => {
    // The library gives no bytes after any error, such as too little room.
    const bytes = decoder.decode(packed, size);
    if (bytes.length === 0 || bytes.length > size) throw new Error("a block is no Zstandard data of its declared size");
    return bytes;
  };
}

/** Null for a compression that is not read here. LERC and JPEG are not, as they need the shape of the block. */
export async function decoderFor(compression: number): Promise<Decoder | null> {
  switch (compression) {
    case COMPRESSION.none:
      return (packed, size) => packed.subarray(0, size);
    case COMPRESSION.lzw:
      return unpackLzw;
    case COMPRESSION.deflate:
    case COMPRESSION.oldDeflate:
      return inflate;
    case COMPRESSION.packBits:
      return unpackBits;
    case COMPRESSION.zstd:
      return zstdDecoder();
    default:
      return null;
  }
}
