// The structure of TIFF and BigTIFF files: a chain of directories, each of which describes one image by its tags.

export const TAG = {
  subfileType: 254,
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  stripOffsets: 273,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripLengths: 279,
  planarConfiguration: 284,
  predictor: 317,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileLengths: 325,
  extraSamples: 338,
  sampleFormat: 339,
  jpegTables: 347,
  pixelScale: 33550,
  tiePoints: 33922,
  transformation: 34264,
  geoKeys: 34735,
  geoNumbers: 34736,
  geoText: 34737,
  gdalMetadata: 42112,
  gdalNoData: 42113,
  lercParameters: 50674,
} as const;

/** An image, its mask and their overviews make a few dozen. A damaged chain may run in a circle. */
const MOST_DIRECTORIES = 100;
const MOST_TAGS = 1000;

type Getter = (view: DataView, at: number, isLittleEndian: boolean) => number;
const getByte: Getter = (view, at) => view.getUint8(at);
const getShort: Getter = (view, at, isLittleEndian) => view.getUint16(at, isLittleEndian);
const getLong: Getter = (view, at, isLittleEndian) => view.getUint32(at, isLittleEndian);
const getLong8: Getter = (view, at, isLittleEndian) => Number(view.getBigUint64(at, isLittleEndian));

/** The size and the getter of each type of field that the tags above can have, by its code. */
const FIELD_TYPES: Record<number, [number, Getter]> = {
  1: [1, getByte],
  2: [1, getByte],
  3: [2, getShort],
  4: [4, getLong],
  7: [1, getByte],
  8: [2, getShort],
  9: [4, getLong],
  11: [4, (view, at, isLittleEndian): number => view.getFloat32(at, isLittleEndian)],
  12: [8, (view, at, isLittleEndian): number => view.getFloat64(at, isLittleEndian)],
  16: [8, getLong8],
  17: [8, getLong8],
};

interface Field {
  start: number;
  count: number;
  size: number;
  get: Getter;
}

/** Values are read only when they are asked for, so a false count costs no memory. */
export class Directory {
  readonly isLittleEndian: boolean;
  /** Where the next directory starts, or 0. */
  readonly next: number;
  private readonly view: DataView;
  private readonly fields = new Map<number, Field>();

  /** Without `start`, this is the file's first directory. */
  constructor(
    readonly bytes: Uint8Array,
    start?: number,
  ) {
    const view = (this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length));
    this.isLittleEndian = bytes[0] === 0x49;
    const read = (get: Getter, at: number): number => {
      if (at + 2 > bytes.length) throw new Error("a directory lies past its end");
      return get(view, at, this.isLittleEndian);
    };
    const isBig = read(getShort, 2) === 43;
    const [word, getWord] = isBig ? [8, getLong8] : [4, getLong];
    let at = start ?? read(getWord, word);
    const tagCount = read(isBig ? getLong8 : getShort, at);
    if (tagCount > MOST_TAGS) throw new Error("a directory has too many tags");
    at += isBig ? 8 : 2;
    for (let tag = 0; tag < tagCount; tag++, at += 4 + 2 * word) {
      const type = FIELD_TYPES[read(getShort, at + 2)];
      if (!type) continue;
      const [[size, get], count, slot] = [type, read(getWord, at + 4), at + 4 + word];
      this.fields.set(read(getShort, at), {
        start: size * count > word ? read(getWord, slot) : slot,
        count,
        size,
        get,
      });
    }
    this.next = read(getWord, at);
  }

  private field(tag: number): Field | undefined {
    const field = this.fields.get(tag);
    if (field && field.start + field.count * field.size > this.bytes.length)
      throw new Error(`tag ${tag} runs past its end`);
    return field;
  }

  number(tag: number, index = 0): number | undefined {
    const field = this.field(tag);
    if (!field || !(index < field.count)) return undefined;
    return field.get(this.view, field.start + index * field.size, this.isLittleEndian);
  }

  /** The first values of a tag, up to `most` of them. */
  numbers(tag: number, most: number): number[] {
    const length = Math.min(most, this.field(tag)?.count ?? 0);
    return Array.from({ length }, (_, index) => this.number(tag, index) as number);
  }

  /** The tag's values as they are stored. */
  raw(tag: number): Uint8Array | undefined {
    const field = this.field(tag);
    return field && this.bytes.subarray(field.start, field.start + field.count * field.size);
  }

  /** The tag's text, or a run of its bytes as text. */
  text(tag: number, from = 0, length = Infinity): string | undefined {
    const field = this.field(tag);
    const bytes = field && this.bytes.subarray(field.start + from, field.start + Math.min(field.count, from + length));
    return bytes && new TextDecoder().decode(bytes).replaceAll("\0", "");
  }
}

export function directoriesOf(bytes: Uint8Array): Directory[] {
  const all = [new Directory(bytes)];
  for (let { next } = all[0]; next !== 0 && all.length < MOST_DIRECTORIES; { next } = all[all.length - 1])
    all.push(new Directory(bytes, next));
  return all;
}
