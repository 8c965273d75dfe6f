import bytes from "@wakeset/core/core.wasm";
import type { Problem } from "@wakeset/model";
import { PLAIN_CORE_PAUSES } from "#platform";
import { type Core, Lender } from "./instance";

/** The core is compiled twice. The module that knows the other questions, curves, ground and MVMFA is fetched only when it is needed. */
export type Module = "plain" | "questions";

/** A core that cannot pause gets no field with more nodes than this, or with more pairs and links that could be in range. */
const [MOST_UNPAUSED_NODES, MOST_UNPAUSED_PAIRS] = [100_000, 5_000_000];

function mayTakeLong({ sensors, targets, sinks, detections, links, walls, network }: Problem): boolean {
  const nodeCount = sensors.count + sinks.count;
  const listsLinks = (walls ?? network.sinkRange) !== null || typeof sensors.radioRange !== "number";
  const pairCount = detections?.p.length ?? sensors.count * targets.count;
  const linkCount = links?.length ?? (listsLinks ? nodeCount ** 2 / 2 : 0);
  return nodeCount + targets.count > MOST_UNPAUSED_NODES || pairCount + linkCount > MOST_UNPAUSED_PAIRS;
}

/** The module for the plain question on a problem. Both give the same plan. */
export function moduleFor(problem: Problem): Module {
  const isPlain = !problem.ground && problem.sensors.followsCurve === 0;
  return isPlain && (PLAIN_CORE_PAUSES || !mayTakeLong(problem)) ? "plain" : "questions";
}

const plainCores = /* @__PURE__ */ new Lender(bytes);

export async function withCore<Result>(module: Module, use: (core: Core) => Promise<Result>): Promise<Result> {
  return (module === "plain" ? plainCores : (await import("./questions")).questionCores).lend(use);
}
