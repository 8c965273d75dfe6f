// The search's tuning parameters, each with its trade-off. A unit of *work* is one iteration of an inner loop, about 3
// ns. A *wave* runs one job on each tile of the field, and an *epoch* is one pass through a table of steps. The *cover bound* is the
// lower bound that ignores routes, and the *joint bound* includes them. docs/glossary.md defines the other terms.

/** Keeps a ratio finite where a cost is 0. */
export const TINY: f64 = 1e-100;
/** The work of unpacking a tile, per node and per sensing pair. */
export const UNPACK_NODE_WORK: f64 = 20;
export const UNPACK_PAIR_WORK: f64 = 6;

// The work of one wave at effort 1: per sensing pair for the cover bound, and per awake sensor for the joint bound. More
// work gives a higher bound, but takes longer.
export const COVER_BOUND_WORK: f64 = 1600;
export const JOINT_BOUND_WORK: f64 = 68_000;
/** When the joint bound's work is sized, a sleeping sensor counts as this fraction of an awake sensor. */
export const JOINT_SLEEPER: f64 = 0.005;
/**
 * The joint bound is slow, so the first epoch computes it only if relays make up more than this fraction of the cost,
 * or if the field is small.
 */
export const JOINT_RELAY_SHARE: f64 = 0.18;
/** A field with fewer nodes than this always gets the joint bound, and may get extra work for a proof. */
export const SMALL_FIELD = 5000;
/**
 * How many awake sensors the search with routes visits, for each awake sensor that is not in the cover without routes.
 * A higher value finds rarer savings.
 */
export const ROUTE_REACH: f64 = 10;
/**
 * Windows are also scaled by at least the number of targets per awake sensor, raised to this power, because more
 * targets constrain more of a window's border.
 */
export const TARGETS_WINDOW_POWER: f64 = 0.25;
/**
 * The scale of windows in a field without coordinates, where a small window holds little of any sensor's neighbourhood.
 */
export const PLACELESS_WINDOW: f64 = 8;

/** The number of awake sensors per tile. Smaller tiles keep more threads busy, but put more of the field on borders. */
export const TILE_AWAKE: f64 = 2200;
/** In the size of a tile or a window, this many sleeping sensors count as one awake sensor. */
export const SLEEPERS_PER_AWAKE = 40;
/** The field is cut into fewer tiles while more than this fraction of the targets have sensors in several tiles. */
export const MOST_SEAM: f64 = 0.35;
/**
 * A cluster is never split between tiles if its sensors number at most this fraction of `TILE_AWAKE`. A higher value
 * proves more clusters optimal, but makes the tiles uneven.
 */
export const WHOLE_CLUSTER: f64 = 0.91;

/**
 * The number of awake sensors in a window when each gets `WINDOW_WORK`. Wider windows find savings that need larger
 * changes, but more slowly.
 */
export const WINDOW_AWAKE: f64 = 24;
export const WINDOW_WORK: f64 = 20_000;
/** The fraction of a window that counts as searched. The rest is the window's border, which other windows overlap. */
export const WINDOW_INTERIOR: f64 = 0.9;
/**
 * From a large set of sleeping sensors a window takes only a sample: `SAMPLE_SHARE` of the window's size, and at least
 * `LEAST_SAMPLE`. Smaller samples are faster.
 */
export const LEAST_SAMPLE = 10;
export const SAMPLE_SHARE: f64 = 0.4;
/**
 * Each sampled sensor is the strongest of this many random draws. More favours strong sensors over well-placed ones.
 */
export const SAMPLE_RIVALS = 4;
/**
 * The *core*, the sensors with the lowest reduced cost, has this many sensors per awake sensor, plus each target's best
 * few. A smaller core is faster to search, but may exclude good sensors.
 */
export const CORE_PER_AWAKE = 15;
export const CORE_PER_TARGET = 4;
/** The core is chosen only after this many rounds of the relaxation. Fewer rounds give an earlier but worse core. */
export const CORE_ROUNDS = 2;
/** The largest fraction of a window's work that goes to relinking or regrowing. Swaps always get the rest. */
export const MAX_ANNEALING_SHARE: f64 = 0.97;
/** Relinking's fraction of a window's work is this factor × the relays' fraction of the cost. Swaps get the rest. */
export const RELINK_FACTOR: f64 = 1.1;
/**
 * A new path in relinking starts from at most this many sensors near the removed relays. More sources find more
 * alternative routes, but take longer.
 */
export const MOST_SOURCES = 40;
/**
 * Relinking's initial annealing temperature: the mean increase in cost that a move may keep, in mean sensor costs. A
 * higher temperature explores further, but converges less well.
 */
export const TEMPERATURE: f64 = 0.4;
/** The most relays that one relinking move removes, not counting chains that are left dangling. */
export const WIDEST_TEAR = 5;
/**
 * A target's urgency (its weight in the swaps) starts at this value, and rises by 1 in each step in which the target is
 * uncovered. A higher start adapts more slowly, and stays closer to the current plan.
 */
export const FIRST_URGENCY = 16;
/**
 * The fixed penalty for an uncovered target, to which an entirely unmet need adds 256. A higher value
 * favours completing a target over partial progress.
 */
export const PENALTY_OF_SHORT = 128;
/**
 * If sensors have more neighbours than this, a window's outside neighbours are found from a sample of its sleeping
 * sensors. A lower value is faster, but may miss some neighbours.
 */
export const RING_CROWD = 24;
/**
 * The penalty, in relays, for waking a sensor that has only one awake neighbour. A higher penalty closes more cycles,
 * which lets cut vertices be removed.
 */
export const LEAF_MARKUP: f64 = 0.2;
/**
 * In a path search, each relay's cost is raised by a random fraction of up to this. More noise gives more varied but
 * longer routes.
 */
export const PATH_NOISE: f64 = 0.5;
/**
 * In a path search, multiplies the cost of a relay whose group is full. A lower value evicts other members more often.
 */
export const BLOCKED_MARKUP: f64 = 3;
/**
 * A lazy greedy algorithm accepts an item whose score is within this factor of the best. More is faster, but less
 * exact.
 */
export const LAZINESS: f64 = 1.02;
/**
 * The tabu tenure: a sensor that has changed is tabu for two swaps, plus a random number of swaps below this. A longer
 * tenure prevents more cycling.
 */
export const REST_SPREAD = 4;
/** One swap in this many also wakes a neighbour of a cut vertex, to bypass that vertex. */
export const BYPASS_ODDS = 6;
/**
 * Bypassing becomes rarer for a cut vertex with more neighbours than this, because the sensors woken for targets then
 * bypass it often enough. A lower value suits long radio ranges.
 */
export const BYPASS_CROWD: f64 = 22;
/**
 * When starting from an earlier plan: the factor on the cost of a sensor that was not in that plan, and the fraction of
 * that plan's sensors that may be put to sleep.
 */
export const NEWCOMER_MARKUP: f64 = 1.1;
export const CHURN: f64 = 0.03;

/**
 * The step size for the multiplier of a violated row, in mean sensor costs. Larger steps make faster progress at first,
 * but oscillate more.
 */
export const MULTIPLIER_STEP: f64 = 0.15;
/**
 * Factors on that step size for each kind of row: a target that any one of its sensors covers, a target that needs a
 * combination of sensors, a sensing pair of such a target, and a connectivity cut.
 */
export const PLAIN_SPEED: f64 = 8;
export const TARGET_SPEED: f64 = 3;
export const PAIR_SPEED: f64 = 0.7;
export const CUT_SPEED: f64 = 1.3;
/**
 * Under a budget, each target has a *waiver*: a variable that leaves it uncovered at a cost. The target oscillates
 * between the waiver and its covers, so its row takes smaller steps.
 */
export const WAIVED_TARGET_SPEED: f64 = 0.9;
/** The factor for the row that limits an aimed sensor to one view. */
export const VIEWS_SPEED: f64 = 0.3;
/**
 * For a target that any one sensor covers, the multiplier of its cut starts at this many times the multiplier of its
 * covering row, because the load is shared by fewer arcs than sensors.
 */
export const CUT_MARKUP: f64 = 2.5;
/** The work for separating cuts, as a fraction of the sweeps' work. More converges in fewer but slower rounds. */
export const SEPARATION_SHARE: f64 = 0.5;
/** The number of sweeps over the linear program between two searches for new rows and columns. */
export const SWEEPS = 14;
/** Only one sweep in this many visits the columns whose value is 0. A higher value is faster, but oscillates more. */
export const FULL_SWEEP = 3;
/**
 * A column is always kept active if its reduced cost is below a margin, which is at least this fraction of its cost. A
 * smaller margin is faster, but oscillates more.
 */
export const LEAST_MARGIN: f64 = 0.05;
/** The margin is widened while the inactive columns lower the bound by more than this fraction. */
export const MOST_INACTIVE_LOSS: f64 = 0.003;
/**
 * In margins and in branching, this fraction of the mean cost is added to each sensor's, so free sensors still count.
 */
export const LEAST_COST_SHARE: f64 = 0.01;
/** Branch and bound is tried only if the gap is at most this many mean sensor costs. */
export const WIDEST_BRANCHED_GAP: f64 = 6;
/**
 * In a large tile, a sensor with more links than this is treated as linked to a sink. That can only weaken the bound.
 */
export const MOST_PARENTS = 48;

// Parameters for groups, failure survival, route limits and budgets.
/**
 * The work of a wave that pursues uncovered targets: an amount per target, and the minimum and maximum totals. More
 * work covers more targets.
 */
export const PURSUIT_WORK: f64 = 100_000;
export const LEAST_PURSUIT_WORK: f64 = 1_000_000;
export const MOST_PURSUIT_WORK: f64 = 40_000_000;
/** With a budget, multiplies the weight of another tile's target, so that only the owning tile drops that target. */
export const RIVAL_WEIGHT: f64 = 1000;

// Schedules.
/** The work of the local search for one new shift, per awake sensor. More work finds better but fewer shifts. */
export const SHIFT_WORK: f64 = 3000;
/**
 * The step size for the price of an overdrawn battery, in typical prices. Larger steps enforce the charges more
 * strictly, but oscillate more.
 */
export const DRAIN_STEP: f64 = 2;
/**
 * When the next shift is chosen, each battery's price is raised by up to about this fraction of the typical price, so
 * that a battery with no price still costs something. A higher value spreads the load, but hides the bottleneck.
 */
export const IDLE_PRICE: f64 = 0.03;
/**
 * An unused shift is dropped once its cost exceeds this; shifts in use cost 1. A higher value keeps more shifts for
 * later, but slows each sweep.
 */
export const STALE_SHIFT: f64 = 1.03;
