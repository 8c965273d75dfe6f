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
import { SearchStep } from "../wire";
import { routeForcedSensors } from "./forced-routes";
import { Options } from "./solver";

/** When relays add more than this fraction to the cover's cost, a cover that keeps its sensors together is tried too. */
const COSTLY_ROUTES: f64 = 0.03;
/** Where targets are missed, it tries again with random sensors barred: for about so many nodes in all, up to a limit. */
const RETRIED_NODES = 5000;
const MOST_TRIES = 100;
/** Where sinks fill up, one sensor in this many is barred from such a try. */
const BARRED_ODDS = 8;
/** Short targets are pursued for this many waves at most, and only while that covers more. */
const PURSUIT_WAVES = 3;

/** Tidying takes only what it needs, so this just sets its windows' width. Wider ones are fewer, and slower each. */
const TIDY_WORK: f64 = 400_000;

/** Whether a plan misses less than another, or as much for less. */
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

/** Bars members at random until no group can be overfilled. The groups then stand in no route's way. With limits it bars some others too. */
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

/** Covers what it can around the forced sensors' routes, which it keeps. Those routes alone are a valid plan. */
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

/** The forced sensors choose their cheapest routes first, before a cover can fill the groups or the sinks. */
function attemptForcedFirst(field: Field, earlierRole: Roles | null): Selection | null {
  const routes = new Selection(field);
  return connect(routes, null) ? coverAround(routes, earlierRole) : null;
}

/** Takes turns between two remedies, until no target is missed. */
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

/** For a field whose groups or limits have left a forced sensor without its routes. */
function recover(field: Field, options: Options): Selection | null {
  let plan = attemptForcedFirst(field, options.earlierRole);
  if (!plan) {
    const routes = routeForcedSensors(field, options);
    if (!routes) return null;
    plan = coverAround(routes, options.earlierRole);
  }
  // The relays that were kept for the forced sensors may be needless now.
  const pruned = plan.copy();
  return complete(pruned, null) && !isBetter(plan, pruned) ? pruned : plan;
}

/**
 * Cover, join, prune. Returns null if it finds no routes for the forced sensors, or, in a field whose routes have not
 * been surveyed, for a sensor that it chose.
 */
export function buildPlan(field: Field, options: Options): Selection | null {
  const isConstrained = field.hasGroups || field.hasLimits;
  let plan = attempt(field, options);
  if (!plan && isConstrained) plan = recover(field, options);
  if (plan && isConstrained && !field.weights && plan.missed > 0 && isOn(SearchStep.retry)) retry(plan, options);
  if (plan && (!field.wholeCosts || field.weights != null)) plan.recount();
  return plan;
}

/** A wave that seeks sensors for the targets that groups or headings have left short. */
export function pursuit(board: Board, plan: Selection): SearchWave {
  board.cutIntoTiles(plan, null);
  const wave = new SearchWave(board, plan, Task.pursue, true);
  wave.makeShortDue(1);
  return wave;
}

/** Takes a wave's roles for the plan if, once they are made valid, they are no worse. */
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

/** What a greedy choice cannot do: covers targets that it left short, and lets sleep what second routes do not need. Returns its work. */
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
