import { Bytes } from "../../base/arrays";
import { Random } from "../../base/random";
import {
  CORE_PER_AWAKE,
  COVER_BOUND_WORK,
  COVER_WAVES,
  COVER_WORK,
  DENSITY_POWER,
  EPOCH_GROWTH,
  HOPELESS_RELAY_SHARE,
  HURRIED_WORK,
  IDLE_EPOCHS,
  JOINT_BOUND_WORK,
  JOINT_RELAY_SHARE,
  LARGE_FIELD_FACTOR,
  LATER_BOUND_FACTOR,
  LEAST_WAVE,
  LONG_ROUTES_RELAY_SHARE,
  ORDINARY_FIELD,
  PROOF_WORK,
  PROVABLE_AWAKE,
  ROUTE_REACH,
  ROUTE_WAVES,
  ROUTE_WORK,
  SLEEPERS_PER_AWAKE,
  SMALL_FIELD,
  SMALL_FIELD_FACTOR,
  STALLED_BOUND_FACTOR,
  WORTHWHILE_GAIN,
} from "../../parameters";
import { Selection } from "../../plan/selection";
import { Solver } from "../solver";
import { BoundWave } from "./bound-wave";
import { SearchWave } from "./search-wave";
import { State } from "./state";
import { Wave } from "./wave";

enum Stage {
  coverBound,
  cover,
  routes,
  jointBound,
}

/** An epoch's stages. Each search comes more than once, since a wave leaves its seams as they are. */
function stageAt(position: i32): Stage {
  if (position == 0) return Stage.coverBound;
  if (position <= COVER_WAVES) return Stage.cover;
  return position == COVER_WAVES + 1 + (ROUTE_WAVES >> 1) ? Stage.jointBound : Stage.routes;
}

function epochLength(): i32 {
  return COVER_WAVES + ROUTE_WAVES + 2;
}

/**
 * Plans the search from a valid plan: epochs that grow until the effort is spent or the bound is met, each a run of
 * waves. The wrapper runs each wave's jobs. Memory is linear in nodes and sensing pairs.
 */
@final
export class Search extends Solver {
  readonly state: State;
  wave: Wave | null = null;
  /** The work that the wave is to do, and whether that was cut or stretched to what can be afforded. */
  waveWork: f64 = 0;
  isTimed: bool = false;

  private position: i32 = epochLength();
  private effortSpent: f64 = 0;
  private epochEffort: f64 = 0;
  private isHurried: bool = false;
  private isLastEpoch: bool = false;
  private epochCost: f64 = Infinity;
  private boundFactor: f64 = 1;
  private sizeFactor: f64 = 1;
  private awakeCount: f64 = 0;
  private searchSize: f64 = 0;
  private jointSize: f64 = 0;
  private gap: f64 = 0;
  private mark: usize = 0;

  constructor(
    plan: Selection,
    earlierRole: Bytes | null,
    seed: u64,
    private readonly effort: f64,
    affordable: f64,
  ) {
    super();
    const isHurried = affordable < HURRIED_WORK * plan.field.targetsOf.count;
    const state = new State(plan, earlierRole, new Random(seed), isHurried);
    const field = plan.field;
    this.state = state;
    this.mark = markArena();
    this.awakeCount = plan.listAwake().size - field.sinks.size;
    // A step costs more where each sensor sees many targets.
    const density = Math.pow(max(1, f64(field.targetsOf.count) / (10 * this.awakeCount + 1)), DENSITY_POWER);
    this.sizeFactor = max(LARGE_FIELD_FACTOR, min(SMALL_FIELD_FACTOR, sqrt(ORDINARY_FIELD / field.nodeCount)));
    this.searchSize = this.sizeFactor * (density * this.awakeCount + f64(field.nodeCount) / SLEEPERS_PER_AWAKE);
    const jointFactor = max(this.sizeFactor, min(1, state.relayShare / LONG_ROUTES_RELAY_SHARE));
    this.jointSize = jointFactor * (this.awakeCount + f64(field.nodeCount) / 200);
    this.isHurried = isHurried;
    if (!field.radio || !field.hasOneCost) state.offerCover();
    this.takeStock();
  }

  private takeStock(): void {
    this.gap = this.state.freeCostOf(this.state.plan) - this.state.freeBound;
    rewindArena(this.mark);
  }

  /** The work of one wave of a stage at effort 1, if all of the field is due. */
  private workOf(stage: Stage): f64 {
    const state = this.state;
    const isRouted = state.field.radio != null;
    const isJoint = state.relayShare > (state.field.nodeCount < SMALL_FIELD ? 0 : JOINT_RELAY_SHARE);
    if (stage == Stage.cover) return state.relayShare < HOPELESS_RELAY_SHARE ? COVER_WORK * this.searchSize : 0;
    if (stage == Stage.routes) return isRouted || state.earlierRole != null ? ROUTE_WORK * this.searchSize : 0;
    if (stage == Stage.jointBound)
      return isRouted && isJoint ? (JOINT_BOUND_WORK * this.jointSize + this.proofWork) * this.boundFactor : 0;
    if (this.isHurried) return 0;
    // Where the prices of plain targets choose a core for the search, a lack of time does not cut them short.
    const reductions = state.reductions;
    const steers = this.effortSpent <= 1 && state.field.nodeCount > 2 * CORE_PER_AWAKE * this.awakeCount;
    const factor = this.boundFactor < LEAST_WAVE / 4 ? 0 : this.boundFactor;
    const size = reductions.plainSize * (steers ? 1 : factor) + reductions.knapsackSize * factor;
    const share = isJoint && state.field.nodeCount >= SMALL_FIELD ? 0.1 : 1;
    return COVER_BOUND_WORK * max(1, this.sizeFactor) * size * share + 0.2 * this.proofWork * this.boundFactor;
  }

  /** A field that is small enough to be proved gets work for that, and mostly ends long before it is spent. */
  private get proofWork(): f64 {
    return this.awakeCount <= PROVABLE_AWAKE && this.state.field.nodeCount < SMALL_FIELD ? PROOF_WORK : 0;
  }

  private workFrom(position: i32): f64 {
    let work: f64 = 0;
    for (; position < epochLength(); position++) {
      const due = stageAt(position) == Stage.routes ? min(1, 2 * ROUTE_REACH * this.state.relayShare + 0.05) : 1;
      work += due * this.workOf(stageAt(position));
    }
    return work;
  }

  private beginEpoch(affordable: f64): void {
    const cost = this.state.plan.cost;
    this.position = 0;
    this.boundFactor = this.effortSpent == 0 ? 1 : cost < this.epochCost ? LATER_BOUND_FACTOR : STALLED_BOUND_FACTOR;
    this.epochCost = cost;
    // Where time is short, the plan comes before its proof.
    if (this.effortSpent == 0) this.boundFactor = Math.pow(min(1, affordable / this.workFrom(0)), 2);
    const usual = max(1, min(1e6, (EPOCH_GROWTH - 1) * this.effortSpent));
    const left = this.effort - this.effortSpent;
    this.epochEffort = left < 2 * usual ? left : usual;
    this.isLastEpoch = left == Infinity && affordable < EPOCH_GROWTH * usual * this.workFrom(0);
    this.effortSpent += this.epochEffort;
  }

  /** `affordable` is the work that a time limit leaves. Returns false when the search is over. */
  beginWave(affordable: f64): bool {
    const state = this.state;
    // Under a time limit the epochs never run out, so the search also ends when a few of them find nothing to do.
    const mostIdle = IDLE_EPOCHS * epochLength();
    for (let idle = 0; idle < mostIdle && this.gap > state.field.slack; idle++, rewindArena(this.mark)) {
      if (this.position == epochLength()) this.beginEpoch(affordable);
      if (!(this.epochEffort > 0)) break;
      const stage = stageAt(this.position++);
      const whole = this.workOf(stage) * this.epochEffort;
      if (!(whole > 0) || this.isTooShort(stage, whole, affordable)) continue;
      const isBound = stage == Stage.coverBound || stage == Stage.jointBound;
      const from = stage == Stage.coverBound || stage == Stage.cover ? state.cover : state.plan;
      state.cutIntoTiles(from, stage != Stage.routes);
      let wave: Wave;
      if (isBound) wave = new BoundWave(state, stage == Stage.jointBound);
      else wave = new SearchWave(state, from);
      const work = whole * min(1, wave.weight / (this.awakeCount * (from == state.cover ? 1 - state.relayShare : 1)));
      const rest = work + this.epochEffort * this.workFrom(this.position);
      this.isTimed = this.isLastEpoch || rest > affordable;
      this.waveWork = this.isTimed ? (work * affordable) / rest : work;
      this.wave = wave;
      if (work > 0) return true;
    }
    return false;
  }

  /** The last wave of a search always runs. */
  private isTooShort(stage: Stage, work: f64, affordable: f64): bool {
    if (stage == Stage.coverBound || this.isLastOfKind) return false;
    const allowed = this.epochEffort * min(1, affordable / (work + this.epochEffort * this.workFrom(this.position)));
    return stage == Stage.jointBound ? allowed * this.boundFactor < LEAST_WAVE / 4 : allowed < LEAST_WAVE;
  }

  private get isLastOfKind(): bool {
    return this.position == COVER_WAVES + 1 || this.position == epochLength();
  }

  endWave(): void {
    const state = this.state;
    const before = state.plan.cost;
    this.wave!.end();
    const gain = (before - state.plan.cost) / (before - state.base.cost);
    if (this.isLastOfKind && !this.isTimed && gain > WORTHWHILE_GAIN) this.position--;
    else if (stageAt(this.position - 1) == Stage.cover && !(gain > WORTHWHILE_GAIN) && state.areRoutesDear)
      this.position = COVER_WAVES + 1;
    this.takeStock();
  }

  advance(_work: i64): bool {
    return true;
  }

  finish(): Selection {
    return this.state.plan;
  }

  cost(): f64 {
    return this.state.plan.cost;
  }

  lowerBound(): f64 {
    if (this.gap <= this.state.field.slack) return this.cost();
    const bound = this.state.base.cost + this.state.freeBound;
    // Beside a huge forced cost, rounding could make the two look equal.
    return this.state.field.wholeCosts ? bound : min(bound, this.cost()) * (1 - 4 * f64.EPSILON);
  }
}
