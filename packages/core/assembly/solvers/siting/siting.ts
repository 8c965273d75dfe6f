import { ProofLog } from "../../bound/proof-log";
import { Selection } from "../../coverage/selection";
import { buildPlan, isBetter, settle } from "../fast";
import { Search } from "../search/search";
import { Options, Solver } from "../solver";
import { Sites } from "./sites";

/** The fraction of a time limit that choosing the sinks may take, if a search of the sensors has to follow. */
const SITING_SHARE: f64 = 0.25;
/** The effort for choosing the sinks in that case. More effort gives a stronger lower bound on the sinks' cost. */
const SITING_EFFORT: f64 = 0.6;

/**
 * The solver for fields whose sinks have a cost. It first searches for the cheapest set of sinks that reaches all the
 * targets (see `Sites`), which gives both a plan and a lower bound on the sinks' cost. The search of the whole problem
 * then continues from that plan.
 */
@final
export class Siting extends Solver {
  /** The search for the sinks, and the search that is running, which at first is the same. */
  private readonly sinkSearch: Search;
  private search: Search;
  private isSiting: bool = true;
  /**
   * Whether choosing the sinks solves the whole problem: only sinks cost anything, and any cover by sinks gives a plan.
   */
  private isSinksOnly: bool;
  private offeredCost: f64;

  /** `best` is the plan that was built from `cover`, a solution of the covering problem in `sites`. */
  constructor(
    private readonly best: Selection,
    private readonly sites: Sites,
    cover: Selection,
    private readonly options: Options,
  ) {
    super();
    const isSinksOnly = !best.field.limits!.isCapped && !options.earlierRole && Siting.costsOnlySinks(best, cover);
    const own = options.withEarlier(null);
    if (!isSinksOnly) own.effort = SITING_EFFORT * min(1, options.effort);
    if (!isSinksOnly) own.affordable *= SITING_SHARE;
    this.isSinksOnly = isSinksOnly;
    this.offeredCost = cover.cost;
    const search = new Search(cover, own);
    this.sinkSearch = search;
    this.search = search;
  }

  private static costsOnlySinks(plan: Selection, cover: Selection): bool {
    for (let node = 0; node < plan.role.length; node++)
      if (plan.freeCostOf(node) > 0 && !plan.field.limits!.isRoot(node)) return false;
    return plan.missed == 0 && plan.freeCost <= cover.cost;
  }

  advance(work: f64, affordable: f64, progress: f64): bool {
    const share = this.isSiting && !this.isSinksOnly ? SITING_SHARE : 1;
    const hasWave = this.search.advance(work, share * affordable, progress);
    this.wave = hasWave ? this.search.wave : null;
    if (hasWave || !this.isSiting) return hasWave;
    this.offerSinks();
    if (this.isSinksOnly) return false;
    this.options.sinkBound = this.search.lowerBound;
    this.options.affordable = affordable;
    this.isSiting = false;
    this.search = new Search(this.best, this.options);
    return true;
  }

  endWave(): void {
    this.search.endWave();
    if (this.isSiting && this.isSinksOnly) this.offerSinks();
  }

  private offerSinks(): void {
    const cover = this.search.state.plan;
    if (cover.cost >= this.offeredCost || this.options.earlierRole) return;
    const mark = markArena();
    const options = this.options.withEarlier(null);
    options.sinks = this.sites.chosenIn(cover);
    const plan = buildPlan(this.best.field, options);
    if (plan) settle(plan, options, false);
    if (plan && isBetter(plan, this.best)) this.best.copyFrom(plan);
    this.offeredCost = cover.cost;
    this.isSinksOnly = this.isSinksOnly && Siting.costsOnlySinks(this.best, cover);
    rewindArena(mark);
  }

  logLemmas(log: ProofLog): void {
    this.sinkSearch.logLemmas(log);
    if (!this.isSiting) this.search.logLemmas(log);
  }

  get plan(): Selection | null {
    return this.best;
  }

  get lowerBound(): f64 {
    const best = this.best;
    const bound = this.search.lowerBound;
    if (!this.isSiting) return bound;
    if (best.missed > 0) return 0;
    const gap = best.freeCost - bound;
    return abs(gap) <= best.field.slack ? best.cost : (best.cost - gap) * (best.field.wholeCosts ? 1 : 1 - 1e-12);
  }
}
