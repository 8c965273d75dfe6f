import { copyInto, copyOf, sequence } from "../base/arrays";
import { List } from "../base/lists";
import { Random } from "../base/random";
import { ASLEEP, RELAY, Roles, Selection, SENSE } from "../coverage/selection";
import { Field, FORCED, FREE, UNUSABLE } from "../field/field";
import { bareCover, complete, connect, cover, DETOUR } from "../moves/complete";
import { LEAST_PURSUIT_WORK, MOST_PURSUIT_WORK, PURSUIT_WORK } from "../parameters";
import { Task } from "../subproblem/parcel";
import { Board } from "../waves/board";
import { SearchWave } from "../waves/search-wave";
import { Options } from "./solver";

/** When relays add more than this fraction to the cover's cost, a cover that keeps its sensors together is tried too. */
const COSTLY_ROUTES: f64 = 0.03;
/** Where groups are in the way, it tries again with random members barred: for about so many nodes in all, within limits. */
const RETRIED_NODES = 20_000;
const FEWEST_TRIES = 2;
const MOST_TRIES = 400;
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
  if (plain.cost <= coverCost * (1 + COSTLY_ROUTES)) return plain;
  const huddled = new Selection(field);
  openSinks(huddled, sinks);
  cover(huddled, DETOUR);
  return complete(huddled, null) && isBetter(huddled, plain) ? huddled : plain;
}

/** Gives the open sensors their earlier roles, as far as the groups have room. */
export function adopt(selection: Selection, earlierRole: Roles): void {
  for (let node = 0; node < earlierRole.length; node++) {
    const role = earlierRole[node];
    if (role == ASLEEP || selection.role[node] >= SENSE || !selection.field.isOpen(node) || selection.isBlocked(node))
      continue;
    selection.assign(node, role == RELAY ? selection.forwardingRole(node) : role);
  }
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

/** The forced sensors choose their routes first, before a cover can fill the groups. */
function attemptForcedFirst(field: Field, earlierRole: Roles | null): Selection | null {
  const routes = new Selection(field);
  if (!connect(routes, null)) return null;
  for (let node = 0; node < field.nodeCount; node++)
    if (routes.role[node] != ASLEEP && field.kind[node] == FREE && !field.isRoot(node)) field.kind[node] = FORCED;
  if (earlierRole) adopt(routes, earlierRole);
  return complete(routes, earlierRole) ? routes : null;
}

/** Takes turns between two remedies, until no target is missed. */
function retry(field: Field, first: Selection | null, options: Options): Selection | null {
  const best = first ? first : new Selection(field);
  const kind = copyOf<u8>(field.kind);
  const tries = max(FEWEST_TRIES, min(MOST_TRIES, RETRIED_NODES / field.nodeCount));
  let hasPlan = first != null;
  for (let turn = 0; turn < tries && (!hasPlan || (best.missed > 0 && !field.weights && turn < tries >> 2)); turn++) {
    const mark = markArena();
    if (turn > 0) barAtRandom(field, options.random);
    const plan = turn & 1 ? attempt(field, options) : attemptForcedFirst(field, options.earlierRole);
    copyInto<u8>(field.kind, kind);
    if (plan && complete(plan, null) && (!hasPlan || isBetter(plan, best))) {
      best.copyFrom(plan);
      hasPlan = true;
    }
    rewindArena(mark);
  }
  return hasPlan ? best : null;
}

/** Cover, join, prune. Null if a sensor that it chose has no route, or a forced one has none within the groups. */
export function buildPlan(field: Field, options: Options): Selection | null {
  const plan = attempt(field, options);
  const best = (field.hasGroups || field.hasLimits) && (!plan || plan.missed > 0) ? retry(field, plan, options) : plan;
  if (best && !field.wholeCosts) best.recount();
  return best;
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
