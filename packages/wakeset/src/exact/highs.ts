// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- an ambient module cannot be imported
/// <reference path="./highs-runtime.d.ts" />
import loadHighs, { type Highs, type InitOptions } from "highs";
import bytes from "highs/runtime";
import { type Milp, type MilpResult, solveMilp } from "./milp";

let loaded: Promise<Highs> | undefined;

/** The loader ignores its own `wasmBinary` option and would fetch a file, so Emscripten's hook is used. */
function load(): Promise<Highs> {
  return new Promise((resolve, reject) => {
    const instantiateWasm = (imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void): void =>
      void WebAssembly.instantiate(bytes, imports).then(({ instance }) => receive(instance), reject);
    loadHighs({ instantiateWasm } as InitOptions).then(resolve, reject);
  });
}

/** Blocks its thread. A page calls it from a Web Worker. */
export async function runMilp(milp: Milp): Promise<MilpResult> {
  return solveMilp(await (loaded ??= load()), milp);
}
