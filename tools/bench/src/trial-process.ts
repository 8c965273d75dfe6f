import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { type Plan, type Schedule, schedule, solve } from "wakeset";
import { quickest, timed } from "./clock";
import { peakMegabytes } from "./memory";
import { profilePhases } from "./profile";
import { NETWORKS, rotatingField, TERRAINS } from "./terrains";
import type { Trial, TrialResult } from "./trial";
import { WaveClock } from "./waves";

const {
  sensors,
  options,
  core,
  profiles,
  terrain = "the paper's",
  isSchedule,
  isColdOnly,
} = JSON.parse(process.argv[2]) as Trial;
const { compile, instantiate } = WebAssembly;
const memories: WebAssembly.Memory[] = [];
const clock = new WaveClock();

// The library shows neither its module nor its memory, so they are caught on their way in.
Object.assign(WebAssembly, {
  compile: (bytes: BufferSource) => compile(core?.endsWith(".wasm") ? readFileSync(core) : bytes),
  instantiate: async (module: WebAssembly.Module, imports: WebAssembly.Imports) => {
    const { exports } = core?.endsWith(".mjs")
      ? { exports: await import(`${pathToFileURL(core).href}?instance=${memories.length}`) }
      : await instantiate(module, imports);
    memories.push(exports.memory);
    return { exports: clock.watch(exports) };
  },
});

const field = isSchedule ? rotatingField(sensors) : { ...TERRAINS, ...NETWORKS }[terrain](sensors);
const work = (): Promise<Plan | Schedule> => (isSchedule ? schedule(field) : solve(field, options));
const { value, ms: coldMs } = await timed(work);
const waves = clock.waves.slice();
const peakMb = peakMegabytes();
const wasmMb = memories.reduce((sum, { buffer }) => sum + buffer.byteLength, 0) / 1e6;
const result: TrialResult = {
  ...("shifts" in value
    ? { cost: 0, lowerBound: null, life: [value.lifetime, value.upperBound, value.shifts.length] }
    : { cost: value.cost, lowerBound: value.lowerBound }),
  coldMs,
  warmMs: isColdOnly ? coldMs : (await quickest(work, coldMs > 3000 ? 1 : 5)).ms,
  wasmMb,
  peakMb,
  waves,
  phases: profiles ? await profilePhases(work) : undefined,
};
console.log(JSON.stringify(result));
