// Opens each move and routing policy to moves.test.ts. A field is built up call by call, and its last node is the sink.
import { filled, zeros } from "../../assembly/base/arrays";
import { Edges } from "../../assembly/base/graph";
import { List, Marks } from "../../assembly/base/lists";
import { Random } from "../../assembly/base/random";
import { Vector } from "../../assembly/base/vector";
import { ASLEEP, Role, Roles, Selection } from "../../assembly/coverage/selection";
import { Field, SINK } from "../../assembly/field/field";
import { Groups } from "../../assembly/field/groups";
import { Limits } from "../../assembly/field/limits";
import { Pairs } from "../../assembly/field/pairs";
import { Radio } from "../../assembly/field/radio";
import { complete } from "../../assembly/moves/complete";
import { exchange } from "../../assembly/moves/exchange";
import { Goal } from "../../assembly/moves/goal";
import { Regrow } from "../../assembly/moves/regrow";
import { Relink } from "../../assembly/moves/relink";
import { spend } from "../../assembly/moves/spend";
import { Swaps } from "../../assembly/moves/swaps";
import { Trade } from "../../assembly/moves/trade";
import { Trial } from "../../assembly/moves/trial";
import { trim } from "../../assembly/moves/trim";
import { Blocks } from "../../assembly/routing/blocks";
import { Forest } from "../../assembly/routing/forest";
import { Branches } from "../../assembly/subproblem/branches";
import { Cutter } from "../../assembly/subproblem/cutter";
import { Task } from "../../assembly/subproblem/parcel";

let field: Field | null = null;
let roles: Roles | null = null;
let links: Edges | null = null;
let groups: Vector<i32> | null = null;

export function beginField(sensorCount: i32, targetCount: i32, survives: bool): void {
  rewindArena(__heap_base);
  const kind = zeros<u8>(sensorCount + 1);
  const own = new Field();
  kind[sensorCount] = SINK;
  own.setNodes(kind, zeros<f64>(kind.length), zeros<f64>(kind.length));
  own.demand = filled<f64>(targetCount, 1);
  own.seenBy = Pairs.withRoom(kind.length, kind.length * targetCount);
  if (survives) own.reserve = zeros<f64>(targetCount);
  field = own;
  roles = zeros<u16>(kind.length);
  links = new Edges(0);
  groups = new Vector<i32>();
}

export function setSensor(sensor: i32, cost: f64, role: Role): void {
  field!.costs[sensor] = field!.relayCosts[sensor] = cost;
  roles![sensor] = role;
}

/** Sensor by sensor, in rising order. */
export function addPair(sensor: i32, target: i32, share: f64): void {
  const pairs = field!.seenBy;
  pairs.other[pairs.count] = target;
  pairs.value[pairs.count] = share;
  for (let later = sensor + 1; later < pairs.start.length; later++) pairs.start[later]++;
}

export function addLink(a: i32, b: i32): void {
  links!.add(a, b);
}

export function addToGroups(entry: i32): void {
  groups!.push(entry);
}

export function setWeight(target: i32, weight: f64): void {
  if (!field!.weights) field!.weights = zeros<f64>(field!.demand.length);
  field!.weights![target] = weight;
}

/** Gives the routes limits. The sink then has this capacity. */
export function setLimits(mostHops: i32, capacity: i32): void {
  const limits = new Limits(field!.nodeCount);
  const sink = field!.nodeCount - 1;
  limits.mostHops = mostHops;
  limits.isCapped = true;
  limits.rootDepth[sink] = 0;
  limits.capacity[(limits.sinkOf[sink] = sink)] = capacity;
  field!.limits = limits;
}

export function setLeaf(sensor: i32): void {
  field!.limits!.isLeaf[sensor] = 1;
}

/** Makes a sensor a sink that costs. */
export function setCandidate(sensor: i32): void {
  const limits = field!.limits!;
  limits.rootDepth[(limits.sinkOf[sensor] = sensor)] = 0;
  limits.hasPrices = true;
}

export function roleOf(sensor: i32): Role {
  return roles![sensor];
}

function plan(): Selection {
  field!.indexPairs();
  field!.radio = Radio.fromTable(field!.nodeCount, links!);
  field!.groups = Groups.fromList(groups!.toArray(), field!.nodeCount);
  const selection = Selection.withRoles(field!, roles!);
  roles = selection.role;
  return selection;
}

function trialFor(task: Task, price: f64, funds: f64, stiffness: f64 = Infinity): Trial {
  const whole = plan();
  const sensors = new List(field!.nodeCount);
  for (let sensor = 0; sensor < field!.nodeCount - 1; sensor++) sensors.push(sensor);
  const window = new Cutter(field!).cut(whole, sensors);
  const goal = new Goal();
  window.links = field!.radio!.table;
  if (field!.hasTree) {
    const inWindow = new Marks(field!.nodeCount);
    for (let i = 0; i < sensors.size; i++) inWindow.add(i);
    new Forest(whole);
    new Branches(whole).attach(window, inWindow);
  }
  goal.task = task;
  goal.price = price;
  goal.stiffness = stiffness;
  goal.funds = funds;
  const trial = new Trial(window, goal, new Random(1));
  roles = trial.bestRole;
  return trial;
}

export function runExchange(): void {
  exchange(plan());
}

export function runSwaps(steps: i32): void {
  const swaps = new Swaps(trialFor(Task.cheapen, 0, Infinity), new Random(2));
  while (steps-- > 0) swaps.step();
}

export function runRelink(steps: i32): void {
  const trial = trialFor(Task.cheapen, 0, Infinity);
  const relink = new Relink(trial, trial.routing!, new Random(2));
  while (steps-- > 0) relink.step(0);
}

export function runRegrow(steps: i32): void {
  const trial = trialFor(Task.cheapen, 0, Infinity);
  const regrow = new Regrow(trial, new Random(2));
  while (steps-- > 0) regrow.step(0);
}

export function runTrade(steps: i32, price: f64, funds: f64, stiffness: f64): void {
  const trade = new Trade(trialFor(Task.trade, price, funds, stiffness), new Random(2), 0);
  while (steps-- > 0) trade.step(0);
}

/** Wakes a sensor by the policy, or lets it sleep. The roles are then the trial's. */
export function toggle(sensor: i32): bool {
  const trial = trialFor(Task.cheapen, 0, Infinity);
  roles = trial.plan.role;
  return roles![sensor] == ASLEEP ? trial.take(sensor) : !trial.isPinned(sensor) && trial.release(sensor);
}

export function runComplete(): bool {
  return complete(plan(), null);
}

export function runTrim(budget: f64): void {
  trim(plan(), budget);
}

export function runSpend(budget: f64): void {
  spend(plan(), budget, 1);
}

export function hasTwoRoutes(sensor: i32): bool {
  return Blocks.among(field!, plan().listAwake()).hasTwoRoutes(sensor);
}
