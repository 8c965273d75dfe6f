import { ScenarioError, showCount } from "@wakeset/model";
import { TOLERANCE } from "../field/sensing";
import type { Choice, Graph } from "./graph";
import { shortestPath } from "./shortest";

const MOST_SETS = 2_000_000;
const MOST_MEMBERS = 1000;

/** Every minimal covering set of every target. Taken strongest first, a set is minimal as soon as it covers. */
function enumerateSets(graph: Graph): number[][][] {
  let setCount = 0;
  return graph.needs.map((need, target) => {
    const edges = [...graph.sensing[target]].sort((a, b) => b.gain - a.gain);
    const gainFrom = new Float64Array(edges.length + 1);
    for (let i = edges.length - 1; i >= 0; i--) gainFrom[i] = gainFrom[i + 1] + edges[i].gain;
    const sets: number[][] = [];
    const extend = (set: number[], next: number, left: number): void => {
      if (left <= TOLERANCE) {
        sets.push(set);
        setCount++;
      } else {
        for (let i = next; i < edges.length && gainFrom[i] >= left - TOLERANCE; i++) {
          if (setCount >= MOST_SETS || set.length >= MOST_MEMBERS) throw tooManySets(target, edges.length);
          extend([...set, edges[i].sensor], i + 1, left - edges[i].gain);
        }
      }
    };
    extend([], 0, need);
    return sets;
  });
}

function tooManySets(target: number, sensorCount: number): ScenarioError {
  const limit = `${showCount(MOST_SETS)} covering sets of up to ${showCount(MOST_MEMBERS)} sensors`;
  return new ScenarioError(
    `psca lists at most ${limit}, and passed that at targets[${target}], which ${sensorCount} sensors see. Use "search" or "mvmfa".`,
    { code: "too-large", path: ["targets", target], option: "algorithm" },
  );
}

/** Again and again, takes the set that adds the fewest sensors; of equals, the one whose new sensors give most to other targets. */
function selectSets(graph: Graph, setsOf: number[][][]): Set<number> {
  const chosen = new Set<number>();
  const usefulness = new Float64Array(graph.sensorCount);
  const weigh = (target: number, sign: number): void => {
    for (const { sensor, gain } of graph.sensing[target]) usefulness[sensor] += (sign * gain) / graph.needs[target];
  };
  const waiting = new Set([...graph.needs.keys()].filter((target) => graph.needs[target] > TOLERANCE));
  for (const target of waiting) weigh(target, 1);
  while (waiting.size > 0) {
    let best = { target: -1, set: [] as number[], added: Infinity, shared: 0 };
    for (const target of waiting) {
      for (const set of setsOf[target]) {
        let added = 0;
        let shared = 0;
        for (const sensor of set) {
          if (chosen.has(sensor)) continue;
          added++;
          shared += usefulness[sensor];
        }
        if (added < best.added || (added === best.added && shared > best.shared + 1e-9))
          best = { target, set, added, shared };
      }
    }
    for (const sensor of best.set) chosen.add(sensor);
    waiting.delete(best.target);
    weigh(best.target, -1);
  }
  return chosen;
}

/** Takahashi and Matsuyama's Steiner tree: from the sinks, join the nearest sensor still outside. */
function addRelays(graph: Graph, sensing: Set<number>): Set<number> {
  const awake = new Set<number>();
  const outside = new Set(sensing);
  while (outside.size > 0) {
    for (const node of shortestPath(graph, [...graph.sinks, ...awake], (node) => outside.has(node)).slice(1)) {
      awake.add(node);
      outside.delete(node);
    }
  }
  return awake;
}

/** PSCA (Shan, Xu and Cheng, 2016), as the MVMFA paper describes it. */
export function psca(graph: Graph): Choice {
  const sensing = selectSets(graph, enumerateSets(graph));
  return { sensing, awake: addRelays(graph, sensing) };
}
