import { ScenarioError, showCount } from "@wakeset/model";
import { gdalArgument, type Window } from "../raster";
import { likelierReading } from "./byte-order";
import { COMPRESSION, type Decoder, decoderFor } from "./codecs";
import { type Directory, TAG } from "./directory";
import type { LercBlock } from "./lerc";
import { isReadable, PREDICTOR, type RowLayout, rowReader, SAMPLE_FORMAT } from "./samples";

/** A compressed block is unpacked whole. This many bytes hold a single strip of 10,000 × 10,000 floats. */
const MOST_BLOCK_BYTES = 400_000_000;
const MOST_BLOCK_COLUMNS = 5_000_000;
/** For each byte that it gives, the JPEG decoder holds up to 11: coefficients, rows and a colour picture. */
const [MOST_JPEG_BYTES, JPEG_OVERHEAD] = [100_000_000, 11];
const SEPARATE_PLANES = 2;
const FOREIGN_COMPRESSIONS: Record<number, string> = {
  2: "CCITT",
  3: "CCITT",
  4: "CCITT",
  6: "old-style JPEG",
  34712: "JPEG 2000",
  34925: "LZMA",
  50001: "WebP",
  50002: "JPEG XL",
  52546: "JPEG XL",
};
/** The compression that is laid over LERC's, by the second of its parameters. */
const OVER_LERC = [COMPRESSION.none, COMPRESSION.deflate, COMPRESSION.zstd];
const USE_PREDICTOR = [COMPRESSION.lzw, COMPRESSION.deflate, COMPRESSION.oldDeflate, COMPRESSION.zstd];

/** One image of a TIFF file, whose cells are stored in blocks: tiles, or strips of whole rows. */
export class Image {
  readonly columns: number;
  readonly rows: number;
  readonly bands: number;
  private readonly isTiled: boolean;
  private readonly blockRows: number;
  private readonly compression: number;
  private readonly layout: RowLayout;

  constructor(
    private readonly name: string,
    private readonly directory: Directory,
  ) {
    const count = (tag: number, usual?: number): number => {
      const value = directory.number(tag) ?? usual ?? 0;
      if (!(Number.isInteger(value) && value > 0)) throw new Error(`tag ${tag} is ${value}`);
      return value;
    };
    [this.columns, this.rows, this.bands] = [count(TAG.width), count(TAG.height), count(TAG.samplesPerPixel, 1)];
    this.isTiled = directory.number(TAG.tileWidth) !== undefined;
    this.blockRows = this.isTiled
      ? count(TAG.tileHeight)
      : Math.min(this.rows, directory.number(TAG.rowsPerStrip) || this.rows);
    this.compression = count(TAG.compression, COMPRESSION.none);
    this.layout = {
      columns: this.isTiled ? count(TAG.tileWidth) : this.columns,
      samples: directory.number(TAG.planarConfiguration) === SEPARATE_PLANES ? 1 : this.bands,
      bits: count(TAG.bitsPerSample, 1),
      format: count(TAG.sampleFormat, SAMPLE_FORMAT.unsigned),
      predictor: USE_PREDICTOR.includes(this.compression) ? count(TAG.predictor, 1) : 1,
      isLittleEndian: directory.isLittleEndian,
    };
  }

  private unsupported(what: string, flags = ""): ScenarioError {
    return new ScenarioError(
      `${this.name} is a GeoTIFF with ${what}, which wakeset does not read. Convert it: gdal_translate ${flags}${gdalArgument(this.name)} converted.tif`,
      { code: "unsupported" },
    );
  }

  private rowBytes(samples = this.layout.samples): number {
    return Math.ceil((this.layout.columns * samples * this.layout.bits) / 8);
  }

  private checkLayout(): void {
    const { columns, format, bits, predictor } = this.layout;
    if (!isReadable(format, bits))
      throw this.unsupported(
        format > SAMPLE_FORMAT.float ? "complex numbers" : `numbers of ${bits} bits`,
        "-ot Float32 -co NBITS=32 ",
      );
    if (predictor > 3 || (predictor > 1 && bits % 8 !== 0)) throw this.unsupported(`predictor ${predictor}`);
    const isJpeg = this.compression === COMPRESSION.jpeg;
    if (isJpeg && bits !== 8) throw this.unsupported(`JPEG compression of ${bits} bits`);
    const size = this.compression === COMPRESSION.none ? 0 : this.rowBytes() * this.blockRows;
    if (size > (isJpeg ? MOST_JPEG_BYTES : MOST_BLOCK_BYTES) || columns > MOST_BLOCK_COLUMNS)
      throw new ScenarioError(
        `${this.name} is stored in blocks of ${showCount(columns)} × ${showCount(this.blockRows)} cells, which are too large to unpack. Convert it: gdal_translate -co TILED=YES ${gdalArgument(this.name)} converted.tif`,
        { code: "too-large" },
      );
  }

  private async unpacker(): Promise<(packed: Uint8Array) => LercBlock> {
    const { compression, blockRows, layout } = this;
    if (compression === COMPRESSION.jpeg) {
      const { unpackJpeg } = await import("./jpeg");
      const [{ columns, samples }, tables] = [layout, this.directory.raw(TAG.jpegTables)];
      const form = { columns, mostRows: blockRows, samples, tables, mostBytes: JPEG_OVERHEAD * MOST_JPEG_BYTES };
      return (packed) => ({ bytes: unpackJpeg(packed, form), samples, mask: null });
    }
    const isLerc = compression === COMPRESSION.lerc;
    const decode: Decoder | null = await decoderFor(
      isLerc ? OVER_LERC[this.directory.number(TAG.lercParameters, 1) ?? 0] : compression,
    );
    if (!decode) throw this.unsupported(`${FOREIGN_COMPRESSIONS[compression] ?? `type ${compression}`} compression`);
    const size = this.rowBytes() * blockRows;
    if (!isLerc) return (packed) => ({ bytes: decode(packed, size), samples: layout.samples, mask: null });
    const { unpackLerc } = await import("./lerc");
    return (packed) => {
      // With its header and its mask, a LERC blob may be a little larger than the numbers that it holds.
      const blob = decode(packed, Math.ceil(1.34 * size) + 1000);
      try {
        return unpackLerc(blob, layout.columns, blockRows, layout.samples);
      } catch (error) {
        // The library has a misspelt call on its path for large unsigned 32-bit numbers.
        throw error instanceof TypeError ? this.unsupported("a rare form of LERC compression") : error;
      }
    };
  }

  /** Null for a block that a sparse file leaves out. */
  private packedBlock(index: number): Uint8Array | null {
    const { directory } = this;
    const start = directory.number(TAG.tileOffsets, index) ?? directory.number(TAG.stripOffsets, index);
    const length = directory.number(TAG.tileLengths, index) ?? directory.number(TAG.stripLengths, index);
    if (start === undefined || length === undefined) throw new Error("it lists too few blocks");
    if (start + length > directory.bytes.length) throw new Error("a block lies past its end");
    return length === 0 ? null : directory.bytes.subarray(start, start + length);
  }

  /** One band's numbers in a window, row by row. Cells that LERC masks are NaN, and those of missing blocks `blank`. */
  async read(band: number, window: Window, blank: number): Promise<Float32Array> {
    this.checkLayout();
    const { layout } = this;
    const values = await this.readAs(layout, band, window, blank);
    if (layout.isLittleEndian || layout.predictor !== PREDICTOR.floatingPoint) return values;
    const reversed = await this.readAs({ ...layout, isReversed: true }, band, window, blank);
    const likelier = likelierReading(values, reversed, blank);
    if (likelier) return likelier;
    throw new ScenarioError(
      `${this.name} is a big-endian GeoTIFF with predictor 3, which programs write in two ways, and its values do not show which. Save it again from its source, little-endian or with no predictor.`,
      { code: "unsupported" },
    );
  }

  private async readAs(layout: RowLayout, band: number, window: Window, blank: number): Promise<Float32Array> {
    const [{ left, top, columns, rows }, { blockRows }] = [window, this];
    const unpack = await this.unpacker();
    const [blocksAcross, blocksDown] = [Math.ceil(this.columns / layout.columns), Math.ceil(this.rows / blockRows)];
    const [plane, sample] = layout.samples === 1 ? [band, 0] : [0, band];
    const readers = Array.from({ length: layout.samples }, (_, index) => rowReader({ ...layout, samples: index + 1 }));
    const values = new Float32Array(columns * rows).fill(blank);
    for (let down = Math.floor(top / blockRows); down * blockRows < top + rows; down++)
      for (let across = Math.floor(left / layout.columns); across * layout.columns < left + columns; across++) {
        const packed = this.packedBlock((plane * blocksDown + down) * blocksAcross + across);
        if (!packed) continue;
        const { bytes, samples, mask } = unpack(packed);
        const [blockLeft, blockTop, rowBytes] = [across * layout.columns, down * blockRows, this.rowBytes(samples)];
        if (bytes.length < rowBytes * Math.min(blockRows, this.rows - blockTop))
          throw new Error("a block is shorter than its declared size");
        const [first, end] = [Math.max(0, left - blockLeft), Math.min(layout.columns, left + columns - blockLeft)];
        for (let row = Math.max(0, top - blockTop); row < Math.min(blockRows, top + rows - blockTop); row++) {
          const numbers = readers[samples - 1](bytes.subarray(row * rowBytes, (row + 1) * rowBytes));
          const start = (blockTop + row - top) * columns + blockLeft - left;
          // LERC may keep an alpha band as its mask alone. That band is then 1 wherever there is a value.
          for (let column = first; column < end; column++)
            values[start + column] =
              mask?.[row * layout.columns + column] === 0
                ? NaN
                : sample < samples
                  ? Number(numbers[column * samples + sample])
                  : 1;
        }
      }
    return values;
  }
}
