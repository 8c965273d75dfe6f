import { option, ScenarioError, show, type Warn } from "@wakeset/model";
import { formatOf } from "./formats";

export interface InputFile {
  /** Used in messages. */
  name: string;
  data: Uint8Array | string;
  /** The code page, such as "windows-1251", for bytes that are neither UTF-8 nor UTF-16. */
  encoding?: string;
  /** For ground that names no system itself: the text of its .prj file, or a name such as "EPSG:32632". */
  crs?: string;
  /**
   * Files that belong with this one, matched by their names. For ground: further tiles, and each one's .prj, .aux.xml,
   * .msk or world file. For a GeoPackage: its -wal file, or an empty list if it has none.
   */
  companions?: InputFile[];
}

export type { Warn };

const SAMPLE_BYTES = 4096;

function startsWith(bytes: Uint8Array, ...mark: number[]): boolean {
  return mark.every((byte, i) => bytes[i] === byte);
}

/** By its byte-order mark, or else by the zero that UTF-16 puts beside each Latin letter. */
function wideEncodingOf(bytes: Uint8Array): string | null {
  if (startsWith(bytes, 0xff, 0xfe)) return "utf-16le";
  if (startsWith(bytes, 0xfe, 0xff)) return "utf-16be";
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zerosAt = (parity: number): number => sample.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  return zerosAt(1) > sample.length / 4 ? "utf-16le" : zerosAt(0) > sample.length / 4 ? "utf-16be" : null;
}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding);
  } catch {
    throw new ScenarioError(
      `The encoding ${show(encoding)} is unknown. Give one such as windows-1251, shift_jis or gbk.`,
      { code: "invalid", option: "encoding" },
    );
  }
}

/** As UTF-8 if they are that, and else in the code page. */
export function decodeBytes(name: string, bytes: Uint8Array, encoding: string | undefined, warn: Warn): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch (error) {
    if (!(error instanceof TypeError))
      throw new ScenarioError(
        `${name} is too large to read as text (about 500 MB at most). Leave out unused columns, or split it.`,
        { code: "too-large" },
      );
    if (!encoding)
      warn(
        `${name} is not UTF-8, so it is read as Windows-1252. If its ids look wrong, save it as UTF-8 or give ${option("encoding")}.`,
        { code: "assumed" },
      );
    // Without `stream`, some versions of Node take this code page for Latin-1.
    return decoderFor(encoding ?? "windows-1252").decode(bytes, { stream: true });
  }
}

export function textOf({ name, data, encoding }: InputFile, warn: Warn, mayBeXml = false): string {
  const format = mayBeXml ? undefined : formatOf(data);
  if (format === "zip" || format === "gzip" || format === "XML" || format === "GeoPackage")
    throw new ScenarioError(
      `${name} is ${format === "XML" ? format : "a workbook, an archive or a GeoPackage"}, which only loadScenario reads. Call that, or save it as plain text.`,
      { code: "unsupported" },
    );
  if (format === "shapefile")
    throw new ScenarioError(
      `${name} is one part of a shapefile. Put it in a zip file with its .dbf and .prj, and give that.`,
      {
        code: "unsupported",
      },
    );
  if (format)
    throw new ScenarioError(
      `${name} is ${format}, which wakeset does not read. Save the table as CSV, GeoJSON or .xlsx.`,
      { code: "unsupported" },
    );
  const wide = typeof data === "string" ? null : wideEncodingOf(data);
  let text =
    typeof data === "string"
      ? data
      : wide
        ? new TextDecoder(wide).decode(data)
        : decodeBytes(name, data, encoding, warn);
  text = text.replace(/^\ufeff+/, "");
  // DOS ends a text file with Ctrl-Z.
  if (text.endsWith("\x1a")) text = text.slice(0, -1);
  if (text.slice(0, SAMPLE_BYTES).includes("\0"))
    throw new ScenarioError(`${name} is not text in a known encoding. Save it as UTF-8.`, { code: "unreadable-file" });
  if (!/\S/.test(text))
    throw new ScenarioError(`${name} is empty. Check that it is the right file.`, { code: "unreadable-file" });
  return text;
}
