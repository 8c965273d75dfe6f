import type { Parcel } from "./job";

/** Jobs whose memos do not fit start afresh. */
const MOST_BYTES = 400e6;
const NONE = new Uint8Array(0);

/** Holds what a tile's job leaves for its next, which may run on any thread. A parcel's first array is its memo. */
export class Memos {
  private readonly held = new Map<string, Parcel[number]>();
  private bytes = 0;

  lend(series: number, tile: number, job: Parcel): void {
    job[0] = this.held.get(`${series} ${tile}`) ?? NONE;
  }

  keep(series: number, tile: number, result: Parcel): void {
    const key = `${series} ${tile}`;
    this.bytes -= this.held.get(key)?.byteLength ?? 0;
    const memo = this.bytes + result[0].byteLength <= MOST_BYTES ? result[0] : NONE;
    this.held.set(key, memo);
    this.bytes += memo.byteLength;
    result[0] = NONE;
  }
}
