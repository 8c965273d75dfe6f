// Opens the core's parts to parts.test.ts. Numbers go in by `put` and come out by `got`.
import { blank, Floats, Ints, zeros } from "../../assembly/base/arrays";
import { Edges, Graph } from "../../assembly/base/graph";
import { Heap } from "../../assembly/base/heap";
import { List } from "../../assembly/base/lists";
import { MinTree } from "../../assembly/base/min-tree";
import { ranksOf, Sorting } from "../../assembly/base/sorting";
import { Knapsack } from "../../assembly/bound/knapsack";
import { decaysToGains } from "../../assembly/field/gains";
import { Grid } from "../../assembly/field/grid";
import { Points, SIFT_ROOM } from "../../assembly/field/points";

let given: Floats | null = null;
let found: List | null = null;

export function reset(count: i32): void {
  rewindArena(__heap_base);
  given = blank<f64>(count);
  found = new List(10000);
}

export function put(index: i32, value: f64): void {
  given![index] = value;
}

export function got(index: i32): i32 {
  return index < found!.size ? found!.at(index) : -1;
}

function column(offset: i32, width: i32): Floats {
  const values = blank<f64>(given!.length / width);
  for (let i = 0; i < values.length; i++) values[i] = given![width * i + offset];
  return values;
}

/** A key is pushed, and NaN pops. */
export function heap(): void {
  const heap = new Heap(given!.length);
  for (let i = 0; i < given!.length; i++) {
    if (!isNaN(given![i])) heap.push(given![i], i);
    else if (heap.size > 0) found!.push(heap.pop());
  }
}

export function minTree(limit: f64): f64 {
  const tree = new MinTree(given!.length);
  for (let i = 0; i < given!.length; i++) tree.set(i, -1);
  for (let i = 0; i < given!.length; i++) tree.set(i, given![i], -i);
  found!.push(tree.first);
  tree.listUpTo(limit, found!);
  return tree.least;
}

function wholeNumbers(): Ints {
  const numbers = blank<i32>(given!.length);
  for (let i = 0; i < numbers.length; i++) numbers[i] = i32(given![i]);
  return numbers;
}

export function ranked(limit: i32): void {
  const ranks = ranksOf(wholeNumbers(), limit);
  for (let i = 0; i < ranks.length; i++) found!.push(ranks[i]);
}

export function gain(index: i32): f64 {
  decaysToGains(given!, given!.length);
  return given![index];
}

/** Finds the order of the keys, and then the keys as it arranges them. */
export function sorted(keyCount: i32): void {
  const keys = wholeNumbers();
  const sorting = new Sorting(keys, keyCount);
  const arranged = sorting.arrange(given!);
  found = new List(2 * keys.length);
  for (let i = 0; i < keys.length; i++) found!.push(sorting.order[i]);
  for (let i = 0; i < keys.length; i++) found!.push(i32(arranged[i]));
}

export function neighbours(nodeCount: i32, node: i32): void {
  const edges = new Edges(0);
  for (let i = 0; i < given!.length; i += 2) edges.add(i32(given![i]), i32(given![i + 1]));
  const graph = Graph.of(nodeCount, edges);
  for (let e = graph.start[node]; e < graph.start[node + 1]; e++) found!.push(graph.to[e]);
}

export function within(cellSize: f64, x: f64, y: f64, z: f64, radius: f64): void {
  const grid = Grid.over(new Points(column(0, 3), column(1, 3), column(2, 3)), cellSize);
  const slots = zeros<i32>(given!.length + SIFT_ROOM);
  const count = grid.within(x, y, z, radius, null, slots);
  for (let i = 0; i < count; i++) found!.push(grid.order[slots[i]]);
}

export function cheapestCover(demand: f64): f64 {
  const knapsack = new Knapsack();
  knapsack.clear();
  for (let i = 0; i < given!.length; i += 2) knapsack.offer(i, given![i], given![i + 1]);
  return knapsack.solve(demand, Infinity);
}
