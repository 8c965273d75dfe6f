// Opens the cutter and the tiling to subproblems.test.ts.
import { blank, filled } from "../../assembly/base/arrays";
import { List } from "../../assembly/base/lists";
import { Random } from "../../assembly/base/random";
import { Field } from "../../assembly/field/field";
import { Points } from "../../assembly/field/points";
import { Clusters } from "../../assembly/subproblem/clusters";
import { Cutter } from "../../assembly/subproblem/cutter";
import { Tiling } from "../../assembly/subproblem/tiling";
import { field, plan } from "./fixture";

let part: Field | null = null;
let tiling: Tiling | null = null;

/** Cuts out the first so many sensors. Returns how many targets the part has. */
export function cutFirst(count: i32): i32 {
  const nodes = new List(count);
  for (let sensor = 0; sensor < count; sensor++) nodes.push(sensor);
  const whole = plan();
  part = new Cutter(field!).cut(whole, nodes).field;
  return part!.targetCount;
}

export function partDemand(target: i32): f64 {
  return part!.demand[target];
}

export function partReserve(target: i32): f64 {
  return part!.reserve![target];
}

export function partKind(sensor: i32): i32 {
  return part!.kind[sensor];
}

/** How many members of the part's first group may be awake, or -1 if it has no group. */
export function partGroupLimit(): i32 {
  return part!.hasGroups ? part!.groups!.most[0] : -1;
}

/** Lays the nodes out on a lattice, row by row, and cuts it into tiles of so many awake sensors. Returns their number. */
export function cutTiles(columns: i32, size: f64, seed: i32, keepsClusters: bool): i32 {
  const whole = plan();
  const count = field!.nodeCount;
  const points = new Points(blank<f64>(count), blank<f64>(count), blank<f64>(0));
  for (let node = 0; node < count; node++) {
    points.x[node] = node % columns;
    points.y[node] = node / columns;
  }
  field!.points = points;
  tiling = new Tiling(count, new Random(seed), size);
  tiling!.cut(whole, keepsClusters ? new Clusters(field!, filled<u8>(field!.targetCount, 1)) : null);
  return tiling!.count;
}

export function tileOf(node: i32): i32 {
  return tiling!.tileOf[node];
}

export function tileSize(tile: i32): i32 {
  return tiling!.list(tile, 0).size;
}
