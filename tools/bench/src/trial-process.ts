import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { type Plan, solve } from "wakeset";
import { quickest, timed } from "./clock";
import { fieldOf } from "./fields";
import { profilePhases } from "./profile";
import type { Trial, TrialResult } from "./trial";

const { sensors, options, core, profiles } = JSON.parse(process.argv[2]) as Trial;
const { compile, instantiate } = WebAssembly;
let memory: WebAssembly.Memory | undefined;

// The library shows neither its module nor its memory, so they are caught on their way in.
Object.assign(WebAssembly, {
  compile: (bytes: BufferSource) => compile(core?.endsWith(".wasm") ? readFileSync(core) : bytes),
  instantiate: async (module: WebAssembly.Module) => {
    const { exports } = core?.endsWith(".mjs")
      ? { exports: await import(pathToFileURL(core).href) }
      : await instantiate(module);
    memory = exports.memory;
    return { exports };
  },
});

const field = fieldOf(sensors);
const work = (): Promise<Plan> => solve(field, options);
const cold = await timed(work);
const peakMb = process.resourceUsage().maxRSS / 1000;
const result: TrialResult = {
  cost: cold.value.cost,
  lowerBound: cold.value.lowerBound,
  coldMs: cold.ms,
  warmMs: (await quickest(work, cold.ms > 3000 ? 1 : 5)).ms,
  wasmMb: (memory?.buffer.byteLength ?? 0) / 1e6,
  peakMb,
  phases: profiles ? await profilePhases(work) : undefined,
};
console.log(JSON.stringify(result));
