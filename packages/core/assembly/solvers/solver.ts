import { Ints } from "../base/arrays";
import { List } from "../base/lists";
import { Random } from "../base/random";
import { ProofLog } from "../bound/proof-log";
import { Roles, Selection } from "../coverage/selection";
import { TILE_AWAKE } from "../parameters";
import { Wave } from "../waves/wave";
import { Obstacle } from "./obstacle";

/** The request's search settings, and the data that the steps of one solve pass to each other. */
@final
export class Options {
  effort: f64 = 0;
  /** About how much work the time limit allows. */
  affordable: f64 = Infinity;
  tileSize: f64 = TILE_AWAKE;
  earlierRole: Roles | null = null;
  /** If routes have limits: the earlier plan's next hops. */
  earlierHop: Ints | null = null;
  /**
   * If sinks have a cost: the sinks that a fresh plan starts with, and a lower bound on the cost of any plan's sinks.
   */
  sinks: List | null = null;
  sinkBound: f64 = 0;
  /** If this is not null, building a fresh plan stores the bare cover here, for the search to reuse. */
  bareRole: Roles | null = null;

  constructor(
    readonly random: Random,
    /** Receives the reason if no plan is found. */
    readonly obstacle: Obstacle,
  ) {}

  withEarlier(earlierRole: Roles | null): Options {
    const options = new Options(this.random, this.obstacle);
    options.effort = this.effort;
    options.affordable = this.affordable;
    options.tileSize = this.tileSize;
    options.earlierRole = earlierRole;
    options.sinks = this.sinks;
    return options;
  }
}

/**
 * The interface that the wrapper drives. Work is done in slices and waves, so that the wrapper can yield between them.
 * How the work is sliced never changes the result.
 */
export abstract class Solver {
  /** A wave that `advance` has planned. The wrapper runs its jobs and then calls `endWave`. */
  wave: Wave | null = null;

  /**
   * Does about `work` units of work, or plans a wave. `affordable` is the work that the time limit still allows, and
   * `progress` is the share of the time limit that has passed. Returns false when there is nothing more to do.
   */
  abstract advance(work: f64, affordable: f64, progress: f64): bool;

  endWave(): void {}

  /** The best valid plan so far, or null. */
  abstract get plan(): Selection | null;

  /**
   * A lower bound on the cost or, with a budget, on the missed weight. It equals the plan's own value once the plan is
   * proved optimal. NaN if the solver has no bound.
   */
  get lowerBound(): f64 {
    return NaN;
  }

  /** For a certificate: writes the lemmas that the bound rests on and that no job has returned. */
  logLemmas(_log: ProofLog): void {}
}

/** A solver with no work to do, which only holds a finished plan. */
@final
export class Finished extends Solver {
  constructor(private readonly selection: Selection) {
    super();
  }

  advance(_work: f64, _affordable: f64, _progress: f64): bool {
    return false;
  }

  get plan(): Selection | null {
    return this.selection;
  }
}
