// The search's parameters, each with what it trades. A unit of work is a turn of an inner loop, about 3 ns.

/** Keeps a ratio finite where a cost is 0. */
export const TINY: f64 = 1e-100;
/** What it takes to unpack a tile, for each node and each sensing pair. */
export const UNPACK_NODE_WORK: f64 = 20;
export const UNPACK_PAIR_WORK: f64 = 6;

// What effort 1 buys: in a wave, the work for each awake sensor, or for the bound of covers each sensing pair.
// More of any gives a cheaper plan or a higher bound, later.
export const COVER_WORK: f64 = 6000;
export const ROUTE_WORK: f64 = 16_000;
export const COVER_BOUND_WORK: f64 = 1600;
export const JOINT_BOUND_WORK: f64 = 68_000;
/** A sleeping sensor weighs this much of an awake one, in the joint bound's work. */
export const JOINT_SLEEPER: f64 = 0.005;
/** An epoch's waves of each search. More of them move the windows and seams more often, but each must be set up. */
export const COVER_WAVES = 4;
export const ROUTE_WAVES = 7;
/** A wave that would get less than this share of its usual work passes it on to the next, as its setting up would eat it. */
export const LEAST_WAVE: f64 = 0.25;
/** And so does one with less than this many times the work of unpacking the field. More makes the waves fewer, and longer. */
export const LEAST_WAVE_WORK: f64 = 12;
/** Fields with fewer sensors than this get more work for each, and larger ones less, within these factors. */
export const ORDINARY_FIELD: f64 = 30_000;
export const LARGE_FIELD_FACTOR: f64 = 0.5;
export const SMALL_FIELD_FACTOR: f64 = 6;
/** A plan with fewer awake sensors than this is searched for less long, as it has few rivals. More saves time, and may miss. */
export const SMALL_PLAN_AWAKE: f64 = 70;
/** Where relays are more of the cost than this, the bare cover is not searched. Less saves time, and may miss a better start. */
export const HOPELESS_RELAY_SHARE: f64 = 0.35;
/** The joint bound is slow. The first epoch seeks it only where relays are more of the cost than this, and on any small field. */
export const JOINT_RELAY_SHARE: f64 = 0.18;
/** Where relays are this much of the cost, a large field spares none of that bound's work, as its ascent must go far. */
export const LONG_ROUTES_RELAY_SHARE: f64 = 0.3;
/** Where relays are more of the cost than this, covers prove next to nothing, so a lack of time never skips the joint bound. */
export const SOLE_BOUND_RELAY_SHARE: f64 = 0.9;
export const SMALL_FIELD = 5000;
/** What the bound of a small field with at most this many awake may spend on a proof. Most proofs that need more need ten times as much. */
export const PROVABLE_AWAKE = 70;
export const PROOF_WORK: f64 = 22_000_000;
/** How many awake sensors are searched for each that the bare cover lacks. More finds rarer savings. */
export const ROUTE_REACH: f64 = 10;
/** A wave of the search that saves this share of the cost is run again. */
export const WORTHWHILE_GAIN: f64 = 0.004;
/** A wave of pursuit that covers this share of the short targets is run again. */
export const WORTHWHILE_COVER: f64 = 0.1;
/** A step costs more where there are more pairs than this for each awake sensor, so the work grows with them to this power. */
export const USUAL_PAIRS_EACH: f64 = 10;
export const DENSITY_POWER: f64 = 0.42;
/** A time limit that allows less work than this for each sensing pair leaves out the reductions and the bound of covers. */
export const HURRIED_WORK: f64 = 250;
/** Each epoch is this much longer than the last. Long waves search deeper, but short ones sooner tell what pays. */
export const EPOCH_GROWTH: f64 = 4;
/** The search ends after this many epochs with no wave to run. Fewer may end it before a stalled bound gets its turn. */
export const IDLE_EPOCHS = 3;
/** Until the joint bound has been tried, it is expected to gain this share of what the relays cost. */
export const JOINT_PROMISE: f64 = 0.2;
/** Routes change over long distances, so windows are wider by this many times the relays' share of the cost. */
export const RELAY_WINDOW: f64 = 2.5;
/** And by the number of targets for each awake sensor to this power, since more of them pin a window's rim. */
export const TARGETS_WINDOW_POWER: f64 = 0.25;
/** Windows are this much wider in a field with no places, where a small one holds little of any neighbourhood. */
export const PLACELESS_WINDOW: f64 = 8;

/** Awake sensors in a tile. Smaller tiles keep more threads busy, but more of the field lies on their seams. */
export const TILE_AWAKE: f64 = 2200;
/** This many sleeping sensors weigh as much as one awake, in a tile or a window. */
export const SLEEPERS_PER_AWAKE = 40;
/** Tiles are merged while more than this share of the targets lie on seams. */
export const MOST_SEAM: f64 = 0.35;
/** A cluster of up to this many sensors, as a share of `TILE_AWAKE`, is never cut. More proves more, in uneven tiles. */
export const WHOLE_CLUSTER: f64 = 0.91;

/** Awake sensors in a window, where each gets `WINDOW_WORK`. Wider ones find deeper savings, more slowly. */
export const WINDOW_AWAKE: f64 = 24;
export const WINDOW_WORK: f64 = 20_000;
/** The part of a window that counts as searched. The rest is its rim, which other windows overlap. */
export const WINDOW_INTERIOR: f64 = 0.9;
/** Of a crowd of sleeping sensors a window takes a sample: this many, or this share of its size. Fewer are quicker. */
export const LEAST_SAMPLE = 10;
export const SAMPLE_SHARE: f64 = 0.4;
/** Each of the sample is the strongest of this many. More favours good sensors over well-placed ones. */
export const SAMPLE_RIVALS = 4;
/** The core holds this many sensors for each awake one, and each target's best few. Fewer are quicker, and may miss. */
export const CORE_PER_AWAKE = 15;
export const CORE_PER_TARGET = 4;
/** Reduced costs choose a core only after this many rounds. Fewer choose one sooner, and worse. */
export const CORE_ROUNDS = 2;
/** Relinking gets this many times the relays' share of a window's cost, and swaps the rest. */
export const RELINK_FACTOR: f64 = 1.1;
/** A new path starts from at most this many sensors near the tear. More finds other routes, more slowly. */
export const MOST_SOURCES = 40;
/** The mean rise in cost that relinking may keep at first, in awake sensors. Hotter roams further, and settles worse. */
export const TEMPERATURE: f64 = 0.4;
/** The most relays that relinking takes out at once. */
export const WIDEST_TEAR = 5;
/** A short target's urgency starts here and gains 1 at each swap. More learns more slowly, and stays nearer the plan. */
export const FIRST_URGENCY = 16;
/** The penalty for being short at all, where lacking a whole share adds 256. More favours finishing over nearing. */
export const PENALTY_OF_SHORT = 128;
/** Where sensors have more neighbours than this, a window's ring is sought from a sample. Fewer is quicker, and may miss. */
export const RING_CROWD = 24;
/** A sensor that hears only one awake node looks this many relays dearer. More closes cycles, which frees cut vertices. */
export const LEAF_MARKUP: f64 = 0.2;
/** A path's relays look dearer at random by up to this share. More varies the routes, and lengthens them. */
export const PATH_NOISE: f64 = 0.5;
/** A relay whose group is full looks this many times as dear. Less sends other members to sleep more often. */
export const BLOCKED_MARKUP: f64 = 3;
/** A lazy greedy choice takes an item within this factor of the best. More is quicker, and less greedy. */
export const LAZINESS: f64 = 1.02;
/** A sensor that has changed rests for two swaps, and at random for fewer than this many more. Longer cycles less. */
export const REST_SPREAD = 4;
/** One swap in this many also wakes a sensor beside a cut vertex. */
export const BYPASS_ODDS = 6;
/** That grows rarer where it has more neighbours than this, as targets then wake enough of them. Less suits long radios. */
export const BYPASS_CROWD: f64 = 22;
/** From an earlier plan: how much dearer a new sensor looks, and the share of the old that may be let sleep. */
export const NEWCOMER_MARKUP: f64 = 1.1;
export const CHURN: f64 = 0.03;

/** How fast a broken row's multiplier rises, in mean sensor costs. Faster starts sooner, and jitters more. */
export const MULTIPLIER_STEP: f64 = 0.15;
/** The same for each kind of row, beside that: a plain target, a target with covers, one of its pairs, and a cut. */
export const PLAIN_SPEED: f64 = 8;
export const TARGET_SPEED: f64 = 3;
export const PAIR_SPEED: f64 = 0.7;
export const CUT_SPEED: f64 = 1.3;
/** A target with a waiver swings between that and its covers, so its row is slower. */
export const WAIVED_TARGET_SPEED: f64 = 0.9;
/** An aimed sensor's value is spread thin over its views, so its pairs' rows overshoot unless they are slow. */
export const AIMED_PAIR_SPEED: f64 = 0.25;
/** And for the row that lets an aimed sensor take one view. */
export const VIEWS_SPEED: f64 = 0.3;
/** A plain target's cut starts at this many times its row's multiplier, since fewer arcs than sensors share the load. */
export const CUT_MARKUP: f64 = 2.5;
/** The search for cuts gets this share of the sweeps' work. More converges in fewer, slower rounds. */
export const SEPARATION_SHARE: f64 = 0.5;
/** Sweeps over the linear program between two looks for new rows and columns. */
export const SWEEPS = 14;
/** Only one sweep in this many looks at the columns that are 0. More is quicker, and jitters more. */
export const FULL_SWEEP = 3;
/** Columns whose reduced cost is below this share of their cost never sit out. Less is quicker, and jitters more. */
export const LEAST_MARGIN: f64 = 0.05;
/** That margin widens while the columns that sat out cost the bound more than this share. */
export const MOST_MISSED: f64 = 0.003;
/** A sensor that costs nothing still counts for this share of a mean one, in margins and in branching. */
export const LEAST_COST_SHARE: f64 = 0.01;
/** A tree is searched only for a gap of up to this many mean sensor costs. */
export const WIDEST_BRANCHED_GAP: f64 = 6;
/** A sensor with more links than this in a large tile is taken to hear a sink, which only weakens the bound. */
export const MOST_PARENTS = 48;

// The other questions.
/** The work of a wave that pursues short targets: for each of them, and the least and the most in all. More covers more. */
export const PURSUIT_WORK: f64 = 100_000;
export const LEAST_PURSUIT_WORK: f64 = 1_000_000;
export const MOST_PURSUIT_WORK: f64 = 40_000_000;
/** A plan that must survive gets this many times the work, since each step must look for cut vertices. */
export const SURVIVAL_WORK: f64 = 1.5;
/** And one whose routes have limits this many, as moves that rebuild a tree are slow. */
export const TREE_WORK: f64 = 3;
/** With a budget, another tile's target counts this many times its weight, so that only its owner gives it up. */
export const RIVAL_WEIGHT: f64 = 1000;

// Schedules.
/** What effort 1 buys in all, and for each sensor. */
export const SCHEDULE_WORK: f64 = 300_000_000;
export const SCHEDULE_WORK_EACH: f64 = 100_000;
/** The local search for one new shift, for each awake sensor. More finds better shifts, and fewer. */
export const SHIFT_WORK: f64 = 3000;
/** How fast an overdrawn battery's price rises, in typical prices. Faster keeps to the charges, and jitters more. */
export const DRAIN_STEP: f64 = 2;
/** What a battery with no price looks to cost, in typical prices. More spreads the load, and hides the bottleneck. */
export const IDLE_PRICE: f64 = 0.03;
/** An unused shift is dropped once it costs this much, where one in use costs 1. More keeps it for later, and slows each sweep. */
export const STALE_SHIFT: f64 = 1.03;
/** The shares of the work that go to the upper bound, and at the end to settling the durations. */
export const LIFETIME_BOUND_SHARE: f64 = 0.25;
export const SETTLING_SHARE: f64 = 0.12;
