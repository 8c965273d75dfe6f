import { EvenMultipliers } from "../../bound/even-multipliers";
import { ProofLog } from "../../bound/proof-log";
import { FREE } from "../../field/field";
import { Entry, LemmaKind } from "../../wire";
import { State } from "./state";

/** Writes a lemma for each cluster whose bound no wave has raised above that of the first pass. */
export function logFirstPass(state: State, log: ProofLog): void {
  const field = state.field;
  const clusters = state.clusters;
  const pairs = field.targetsOf;
  const multipliers = new EvenMultipliers(field, state.reductions, clusters);
  for (let cluster = 0; cluster < clusters.count; cluster++) {
    const bound = state.clusterBound[cluster];
    if (bound > state.evenBoundOf(multipliers, cluster)) continue;
    const lemma = log.beginLemma(LemmaKind.firstPass, bound, 0, 0);
    const nodes = log.begin();
    for (let i = clusters.start[cluster]; i < clusters.start[cluster + 1]; i++) {
      const node = clusters.nodes.at(i);
      log.pushNode(field.nodeRow[node], 0, field.kind[node] == FREE ? field.cost(node) : 0);
    }
    log.end(nodes);
    for (let i = clusters.start[cluster]; i < clusters.start[cluster + 1]; i++) {
      for (let e = pairs.start[clusters.nodes.at(i)]; e < pairs.start[clusters.nodes.at(i) + 1]; e++) {
        const target = pairs.other[e];
        if (multipliers.multiplier[target] > 0)
          log.pushEntry(Entry.onePrice, field.targetRow[target], multipliers.multiplier[target]);
        multipliers.multiplier[target] = 0;
      }
    }
    log.pushEntry(Entry.endOfSum, 0, 0);
    log.end(lemma);
  }
}
