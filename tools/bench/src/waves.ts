type Call = (...args: number[]) => number;

/** Times each job of a search that runs on one thread, by watching the core's exports. */
export class WaveClock {
  /** The milliseconds of each wave's jobs. */
  readonly waves: number[][] = [];
  private readonly jobs: number[] = [];
  private jobBegan = 0;

  watch(exports: WebAssembly.Exports): WebAssembly.Exports {
    const { beginJob, finishJob, endWave } = exports as Record<string, Call>;
    return {
      ...exports,
      beginJob: (): number => {
        this.jobBegan = performance.now();
        return beginJob();
      },
      finishJob: (): number => {
        const result = finishJob();
        this.jobs.push(performance.now() - this.jobBegan);
        return result;
      },
      endWave: (): number => {
        this.waves.push(this.jobs.splice(0));
        return endWave();
      },
    };
  }
}

/** How long the waves would take on so many cores, each of which takes the longest job that is left. */
export function timeOfWaves(waves: number[][], cores: number): number {
  let total = 0;
  for (const jobs of waves) {
    const busy = new Array<number>(cores).fill(0);
    for (const ms of [...jobs].sort((a, b) => b - a)) busy[busy.indexOf(Math.min(...busy))] += ms;
    total += Math.max(...busy);
  }
  return total;
}
