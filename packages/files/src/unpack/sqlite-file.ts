// SQLite's files, as https://www.sqlite.org/fileformat.html describes them.

const [LOG_HEADER, FRAME_HEADER] = [32, 24];
/** With its lowest bit set, the log's checksums are big-endian. */
const LOG_MAGIC = 0x377f0682;
/** These two bytes of the header are 2 in a database that uses a write-ahead log, and else 1. */
const VERSIONS_AT = 18;

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function pageSizeOf(database: Uint8Array): number {
  const size = viewOf(database).getUint16(16);
  return size === 1 ? 65536 : size;
}

/** Whether edits to a database may be waiting in a -wal file beside it. */
export function usesLog(database: Uint8Array): boolean {
  return database[VERSIONS_AT] === 2;
}

/** The log's valid pages up to its last commit, in order, and the number of pages that the database then has. */
function committedPages(log: Uint8Array, pageSize: number): { pages: [number, Uint8Array][]; pageCount: number } {
  const view = viewOf(log);
  const pages: [number, Uint8Array][] = [];
  if (log.length < LOG_HEADER || (view.getUint32(0) & ~1) !== LOG_MAGIC || view.getUint32(8) !== pageSize)
    return { pages, pageCount: 0 };
  const isLittleEndian = log[3] % 2 === 0;
  let [first, second, committed, pageCount] = [0, 0, 0, 0];
  const addToSums = (start: number, length: number): void => {
    for (let at = start; at < start + length; at += 8) {
      first = (first + view.getUint32(at, isLittleEndian) + second) >>> 0;
      second = (second + view.getUint32(at + 4, isLittleEndian) + first) >>> 0;
    }
  };
  addToSums(0, 24);
  for (let at = LOG_HEADER; at + FRAME_HEADER + pageSize <= log.length; at += FRAME_HEADER + pageSize) {
    addToSums(at, 8);
    addToSums(at + FRAME_HEADER, pageSize);
    // A frame with another salt is left over from before the last checkpoint.
    const isCurrent = view.getBigUint64(at + 8) === view.getBigUint64(16);
    if (!isCurrent || view.getUint32(at + 16) !== first || view.getUint32(at + 20) !== second) break;
    pages.push([view.getUint32(at), log.subarray(at + FRAME_HEADER, at + FRAME_HEADER + pageSize)]);
    if (view.getUint32(at + 4) > 0) [committed, pageCount] = [pages.length, view.getUint32(at + 4)];
  }
  return { pages: pages.slice(0, committed), pageCount };
}

/** A copy of a database with the edits of its write-ahead log. It throws if the file is cut off, which SQLite may not notice. */
export function wholeDatabase(database: Uint8Array, log: Uint8Array = new Uint8Array()): Uint8Array {
  const [view, pageSize] = [viewOf(database), pageSizeOf(database)];
  const { pages, pageCount } = committedPages(log, pageSize);
  // The header's count of pages is valid only if these two counters agree.
  const declared = view.getUint32(24) === view.getUint32(92) ? view.getUint32(28) : 0;
  const size = pageSize * (pageCount || declared || Math.ceil(database.length / pageSize));
  const logged = new Set(
    pages.map(([page]) => page).filter((page) => page * pageSize > database.length && page <= pageCount),
  );
  if (!(size <= pageSize * (Math.floor(database.length / pageSize) + logged.size)))
    throw new Error(`it has ${database.length} of its ${size} bytes`);
  const whole = new Uint8Array(size);
  whole.set(database.subarray(0, size));
  for (const [page, bytes] of pages) if (page <= pageCount) whole.set(bytes, (page - 1) * pageSize);
  return whole.fill(1, VERSIONS_AT, VERSIONS_AT + 2);
}
