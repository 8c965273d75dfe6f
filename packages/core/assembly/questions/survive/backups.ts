import { Bytes, zeros } from "../../base/arrays";
import { Random } from "../../base/random";
import { FORCED, UNUSABLE } from "../../field/field";
import { Design } from "../design/design";
import { Site } from "../design/site";

/** Bars the sensors that cannot have two routes. Returns the first forced node among them, or -1. */
export function barSingleRouted(design: Design): i32 {
  const mark = markArena();
  const site = new Site(design, new Random(0));
  site.openWhole();
  const network = site.network;
  const count = network ? site.nodes.size : 0;
  let forced = -1;
  for (let vertex = 0; vertex < count; vertex++) if (!network!.isAwake[vertex]) network!.wake(vertex);
  if (network) network.findCuts();
  for (let vertex = count - 1; vertex >= 0; vertex--) {
    if (network!.head[vertex] == count) continue;
    design.isBarred[site.nodes.at(vertex)] = 1;
    if (design.field.kind[site.nodes.at(vertex)] == FORCED) forced = site.nodes.at(vertex);
  }
  rewindArena(mark);
  return forced;
}

/** The targets that the sensors with two routes can cover without their strongest. */
export function findBackable(design: Design): Bytes {
  const field = design.field;
  const pairs = field.sensorsOf;
  const isBackable = zeros<u8>(field.targetCount);
  for (let target = 0; target < field.targetCount; target++) {
    let rest: f64 = 0;
    let strongest: f64 = 0;
    for (let e = pairs.start[target]; e < pairs.start[target + 1]; e++) {
      if (field.kind[pairs.other[e]] == UNUSABLE || design.isBarred[pairs.other[e]]) continue;
      rest += min(strongest, field.share(target, pairs.value[e]));
      strongest = max(strongest, field.share(target, pairs.value[e]));
    }
    isBackable[target] = u8(field.demand[target] > 0 && rest >= field.demand[target]);
  }
  return isBackable;
}
