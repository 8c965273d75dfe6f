import loadHighs, { type Highs, type InitOptions } from "highs";
import bytes from "highs/runtime";
import { type Milp, type MilpResult, solveMilp } from "../exact/milp";

let loaded: Promise<Highs> | undefined;

/** The loader ignores its own `wasmBinary` option and would fetch a file, so Emscripten's hook is used. */
function load(): Promise<Highs> {
  return new Promise((resolve, reject) => {
    const instantiateWasm = (imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void): void =>
      void WebAssembly.instantiate(bytes, imports).then(({ instance }) => receive(instance), reject);
    loadHighs({ instantiateWasm } as InitOptions).then(resolve, reject);
  });
}

/** Blocks its thread, so a page calls it from a Web Worker. */
export async function runMilp(milp: Milp): Promise<MilpResult> {
  return solveMilp(await (loaded ??= load()), milp);
}
