import { type Diagnostic, type Plan, type Scenario, ScenarioError } from "@wakeset/model";
import { parseScenarioText } from "@wakeset/files/json";
import type { Options } from "../solve/options";
import { solve } from "../solve/solve";

export interface Chunk {
  scenarios: (Scenario | string)[];
  options: Options;
}

/** An error is taken apart, as its class would not survive the way between threads. */
export type Reply =
  { plan: Plan } | { json: string; status: Plan["status"] } | { message: string; diagnostic?: Diagnostic };

export interface ChunkAnswer {
  replies: Reply[];
  milliseconds: number;
}

function failureOf(error: unknown): Reply {
  if (!(error instanceof ScenarioError)) return { message: error instanceof Error ? error.message : String(error) };
  const { message, code, path, option, parts } = error;
  return { message, diagnostic: { code, path, option, parts } };
}

async function reply(scenario: Scenario | string, options: Options): Promise<Reply> {
  try {
    if (typeof scenario !== "string") return { plan: await solve(scenario, options) };
    const plan = await solve(parseScenarioText(scenario, "The scenario") as unknown as Scenario, options);
    return { json: JSON.stringify(plan), status: plan.status };
  } catch (error) {
    return failureOf(error);
  }
}

export async function solveChunk({ scenarios, options }: Chunk): Promise<ChunkAnswer> {
  const began = performance.now();
  const replies: Reply[] = [];
  for (const scenario of scenarios) replies.push(await reply(scenario, options));
  return { replies, milliseconds: performance.now() - began };
}
