// The field that the tests of moves, bounds and subproblems build up call by call. Its last node is the sink.
import { filled, zeros } from "../../assembly/base/arrays";
import { Edges } from "../../assembly/base/graph";
import { Vector } from "../../assembly/base/vector";
import { Role, Roles, Selection } from "../../assembly/coverage/selection";
import { Field, SINK } from "../../assembly/field/field";
import { Groups } from "../../assembly/field/groups";
import { Limits } from "../../assembly/field/limits";
import { Pairs } from "../../assembly/field/pairs";
import { Radio } from "../../assembly/field/radio";

export let field: Field | null = null;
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

/** Makes `roleOf` read these roles from now on. */
export function showRoles(shown: Roles): void {
  roles = shown;
}

/** Finishes the field, and returns the roles that were set. */
export function plan(): Selection {
  field!.indexPairs();
  field!.radio = Radio.fromTable(field!.nodeCount, links!);
  field!.groups = Groups.fromList(groups!.toArray(), field!.nodeCount);
  const selection = Selection.withRoles(field!, roles!);
  roles = selection.role;
  return selection;
}
