import { copyInto, copyOf, sequence } from "../base/arrays";
import { List } from "../base/lists";
import { Random } from "../base/random";
import { ASLEEP, RELAY, Roles, Selection, SENSE } from "../coverage/selection";
import { Field, FORCED, FREE, UNUSABLE } from "../field/field";
import { adopt } from "../moves/adopt";
import { bareCover, complete, connect, cover, DETOUR } from "../moves/complete";
import { LEAST_PURSUIT_WORK, MOST_PURSUIT_WORK, PURSUIT_WORK } from "../parameters";
import { isOn } from "../steps";
import { Task } from "../subproblem/parcel";
import { Board } from "../waves/board";
import { SearchWave } from "../waves/search-wave";
import { SearchStep } from "../step-names";
import { routeForcedSensors } from "./forced-routes";
import { Options } from "./solver";

/** If relays add more than this fraction to the cost of the cover, a cover with closer sensors is tried too. */
const COSTLY_ROUTES: f64 = 0.03;
/**
 * If targets are missed, `retry` tries again with random sensors barred. The number of tries is this many divided by
 * the number of nodes, up to `MOST_TRIES`.
 */
const RETRIED_NODES = 5000;
const MOST_TRIES = 100;
/** If routes have limits, such as sinks that fill up, each retry also bars one sensor in this many. */
const BARRED_ODDS = 8;
/** The most waves that `settle` spends on uncovered targets. It stops sooner if a wave covers nothing more. */
const PURSUIT_WAVES = 3;

/**
 * Tidying uses only the work that it needs, so this value just sets the width of its windows. Wider windows are fewer,
 * but each is slower.
 */
const TIDY_WORK: f64 = 400_000;

/** Whether a plan misses less than another, or misses the same amount at a lower cost. */
export function isBetter(plan: Selection, other: Selection): bool {
  return plan.missed != other.missed ? plan.missed < other.missed : plan.cost < other.cost;
}

function openSinks(selection: Selection, sinks: List | null): void {
  for (let i = 0; QUESTIONS && sinks && i < sinks.size; i++) selection.assign(sinks.at(i), SENSE);
}

function construct(field: Field, options: Options): Selection | null {
  const sinks = options.sinks;
  const plain = bareCover(field);
  if (options.bareRole) copyInto<u16>(options.bareRole!, plain.role);
  openSinks(plain, sinks);
  const coverCost = plain.cost;
  if (!complete(plain, null)) return null;
  if (plain.cost <= coverCost * (1 + COSTLY_ROUTES) || !isOn(SearchStep.huddledCover)) return plain;
  const huddled = new Selection(field);
  openSinks(huddled, sinks);
  cover(huddled, DETOUR);
  return complete(huddled, null) && isBetter(huddled, plain) ? huddled : plain;
}

function attempt(field: Field, options: Options): Selection | null {
  const earlierRole = options.earlierRole;
  if (!earlierRole) return construct(field, options);
  const selection = new Selection(field);
  if (field.hasLimits && options.earlierHop) copyInto<i32>(selection.nextHop, options.earlierHop!);
  adopt(selection, earlierRole);
  if (!QUESTIONS || !field.weights) cover(selection, DETOUR);
  return complete(selection, earlierRole) ? selection : null;
}

/**
 * Bars random group members until no group can be overfilled, so that groups cannot block any route. If routes have
 * limits, some other sensors are barred too.
 */
function barAtRandom(field: Field, random: Random): void {
  const taken = new Selection(field);
  const order = sequence(field.nodeCount);
  for (let i = 0; i < order.length; i++) {
    const at = i + random.below(order.length - i);
    const node = order[at];
    order[at] = order[i];
    if (field.kind[node] != FREE) continue;
    if (taken.isBlocked(node) || (field.hasLimits && !field.isRoot(node) && random.below(BARRED_ODDS) == 0))
      field.kind[node] = UNUSABLE;
    else taken.assign(node, RELAY);
  }
}

/**
 * Covers as many targets as possible while keeping the forced sensors' routes. `routes` must itself be a valid plan,
 * and is returned if the attempt fails.
 */
function coverAround(routes: Selection, earlierRole: Roles | null): Selection {
  const field = routes.field;
  const kind = copyOf<u8>(field.kind);
  const plan = routes.copy();
  for (let node = 0; node < field.nodeCount; node++)
    if (routes.role[node] != ASLEEP && field.kind[node] == FREE && !field.isRoot(node)) field.kind[node] = FORCED;
  if (earlierRole) adopt(plan, earlierRole);
  const isValid = complete(plan, earlierRole);
  copyInto<u8>(field.kind, kind);
  return isValid ? plan : routes;
}

/** Gives the forced sensors their cheapest routes first, before a cover can fill the groups or the sinks. */
function attemptForcedFirst(field: Field, earlierRole: Roles | null): Selection | null {
  const routes = new Selection(field);
  return connect(routes, null) ? coverAround(routes, earlierRole) : null;
}

/** Alternates between `attemptForcedFirst` and `attempt`, until no target is missed or the tries run out. */
function retry(best: Selection, options: Options): void {
  const field = best.field;
  const kind = copyOf<u8>(field.kind);
  for (let turn = 0; turn < min(MOST_TRIES, RETRIED_NODES / field.nodeCount) && best.missed > 0; turn++) {
    const mark = markArena();
    if (turn > 0) barAtRandom(field, options.random);
    const plan = turn & 1 ? attempt(field, options) : attemptForcedFirst(field, options.earlierRole);
    copyInto<u8>(field.kind, kind);
    if (plan && complete(plan, null) && isBetter(plan, best)) best.copyFrom(plan);
    rewindArena(mark);
  }
}

/** The fallback for when groups or route limits have left a forced sensor unrouted. */
function recover(field: Field, options: Options): Selection | null {
  let plan = attemptForcedFirst(field, options.earlierRole);
  if (!plan) {
    const routes = routeForcedSensors(field, options);
    if (!routes) return null;
    plan = coverAround(routes, options.earlierRole);
  }
  // The relays that were kept for the forced sensors may now be redundant.
  const pruned = plan.copy();
  return complete(pruned, null) && !isBetter(plan, pruned) ? pruned : plan;
}

/**
 * The `fast` algorithm: cover, join, prune. Returns null if it finds no routes for the forced sensors. If the field's
 * routes have not been surveyed, it also returns null when a sensor that it chose has no route.
 */
export function buildPlan(field: Field, options: Options): Selection | null {
  const isConstrained = field.hasGroups || field.hasLimits;
  let plan = attempt(field, options);
  if (!plan && isConstrained) plan = recover(field, options);
  if (plan && isConstrained && !field.weights && plan.missed > 0 && isOn(SearchStep.retry)) retry(plan, options);
  if (plan && (!field.wholeCosts || field.weights != null)) plan.recount();
  return plan;
}

/** A wave that looks for sensors for the targets that groups or headings have left uncovered. */
export function pursuit(board: Board, plan: Selection): SearchWave {
  board.cutIntoTiles(plan, null);
  const wave = new SearchWave(board, plan, Task.pursue, true);
  wave.makeShortDue(1);
  return wave;
}

/** Repairs a copy of a wave's roles, and replaces the plan with the result if that is valid and no worse. */
export function offer(plan: Selection, roles: Selection, earlierRole: Roles | null): void {
  const mark = markArena();
  const next = roles.copy();
  const isValid = complete(next, earlierRole);
  if (isValid && (next.missed != plan.missed ? next.missed < plan.missed : next.freeCost <= plan.freeCost))
    plan.copyFrom(next);
  plan.recount();
  rewindArena(mark);
  if (CHECKED) plan.audit();
}

/**
 * Uses local search for what the greedy steps cannot do. It covers targets that they left uncovered, and, if `tidies`
 * is set, drops the sensors that a plan with second routes does not need. Returns the work spent on covering.
 */
export function settle(plan: Selection, options: Options, tidies: bool): f64 {
  if (plan.missed == 0 && !(tidies && plan.field.survives)) return 0;
  let work: f64 = 0;
  const mark = markArena();
  const board = new Board(plan.field, options.random, options.tileSize);
  for (let turn = 0, before = Infinity; turn < PURSUIT_WAVES && plan.missed > 0 && plan.missed < before; turn++) {
    const wave = pursuit(board, plan);
    wave.work = min(MOST_PURSUIT_WORK, LEAST_PURSUIT_WORK + PURSUIT_WORK * plan.missed);
    before = plan.missed;
    wave.runHere();
    work += wave.spent;
    offer(plan, wave.next, options.earlierRole);
  }
  if (tidies && plan.field.survives) {
    board.cutIntoTiles(plan, null);
    const wave = new SearchWave(board, plan, Task.tidy, true);
    wave.makeAwakeDue();
    wave.work = TIDY_WORK * wave.totalClaim;
    wave.runHere();
    offer(plan, wave.next, options.earlierRole);
  }
  rewindArena(mark);
  return work;
}
