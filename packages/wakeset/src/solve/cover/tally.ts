import type { Pace } from "../../base/pace";
import { type Cover, sampleOf } from "./cover";
import { where } from "./lists";

/** The first plan compares this many of a row's candidates. */
const COMPARED = 8;

/** A set of chosen candidates, with how many of them cover each row. */
export class Tally {
  private readonly isChosen: Uint8Array;
  private readonly covering: Int32Array;

  constructor(
    private readonly cover: Cover,
    private readonly pace: Pace,
  ) {
    this.isChosen = new Uint8Array(cover.costs.length);
    this.covering = new Int32Array(cover.rowCount);
  }

  /** Rising. */
  get chosen(): number[] {
    const chosen: number[] = [];
    for (let at = this.isChosen.indexOf(1); at >= 0; at = this.isChosen.indexOf(1, at + 1)) chosen.push(at);
    return chosen;
  }

  async addAll(candidates: number[]): Promise<void> {
    for (const candidate of candidates) {
      if (!this.isChosen[candidate]) this.change(candidate, 1);
      if (this.pace.shouldYield) await this.pace.breathe();
    }
  }

  /** Sweeps the rows, and adds candidates for each that lacks some. Returns a row that has too few in all, or -1. */
  async complete(): Promise<number> {
    const { cover, covering, pace } = this;
    for (let row = 0; row < cover.rowCount; row++) {
      while (covering[row] < cover.quorum) {
        const offered = where(cover.candidatesOf(row), (candidate) => !this.isChosen[candidate]);
        if (offered.length === 0) return row;
        const compared = sampleOf(offered.length, COMPARED).map((at) => offered[at]);
        const prices = compared.map((candidate) => cover.costs[candidate] / this.gainOf(candidate));
        this.change(compared[prices.indexOf(Math.min(...prices))], 1);
        if (pace.shouldYield) await pace.breathe();
      }
    }
    return -1;
  }

  /** Takes out those of these candidates that cost something and that no row needs, dearest first. */
  async dropSpare(candidates = this.chosen): Promise<void> {
    const { cover, covering, pace } = this;
    const paid = candidates.filter((candidate) => cover.costs[candidate] > 0);
    for (const candidate of paid.sort((a, b) => cover.costs[b] - cover.costs[a])) {
      if (cover.rowsOf(candidate).every((row) => covering[row] > cover.quorum)) this.change(candidate, -1);
      if (pace.shouldYield) await pace.breathe();
    }
  }

  private gainOf(candidate: number): number {
    const rows = this.cover.rowsOf(candidate);
    let gain = 0;
    for (let i = 0; i < rows.length; i++) if (this.covering[rows[i]] < this.cover.quorum) gain++;
    return gain;
  }

  private change(candidate: number, step: 1 | -1): void {
    const rows = this.cover.rowsOf(candidate);
    for (let i = 0; i < rows.length; i++) this.covering[rows[i]] += step;
    this.isChosen[candidate] += step;
  }
}
