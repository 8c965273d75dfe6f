import { Ints } from "../base/arrays";
import { List } from "../base/lists";
import { Random } from "../base/random";
import { Roles, Selection } from "../coverage/selection";
import { TILE_AWAKE } from "../parameters";
import { Wave } from "../waves/wave";
import { Obstacle } from "./obstacle";

/** What the request says of how to search. */
@final
export class Options {
  effort: f64 = 0;
  /** About how much work the time limit allows. */
  affordable: f64 = Infinity;
  tileSize: f64 = TILE_AWAKE;
  earlierRole: Roles | null = null;
  /** Where the routes have limits: the earlier plan's next hops. */
  earlierHop: Ints | null = null;
  /** Where sinks cost: those that a fresh plan starts with, and what is proved of their cost. */
  sinks: List | null = null;
  sinkBound: f64 = 0;
  /** Where this is given, a fresh plan leaves its bare cover here, for the search. */
  bareRole: Roles | null = null;

  constructor(
    readonly random: Random,
    /** Where no plan is found, this says why. */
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

/** What the wrapper drives. Work comes in slices and waves so that it can yield; how it is sliced never changes the result. */
export abstract class Solver {
  /** A wave that `advance` has planned. The wrapper runs its jobs and then calls `endWave`. */
  wave: Wave | null = null;

  /**
   * Does about this much work, or plans a wave. `affordable` is the work that a time limit leaves, and `progress` the
   * share of it that has passed. Returns false when there is no more to do.
   */
  abstract advance(work: f64, affordable: f64, progress: f64): bool;

  endWave(): void {}

  /** The best valid plan so far, or null. */
  abstract get plan(): Selection | null;

  /** Of the cost, or with a budget of the weight that is missed. NaN where there is none, and equal to that once it is proved. */
  get lowerBound(): f64 {
    return NaN;
  }
}

/** A plan that is complete from the start. */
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
