import loadHighs, { type Highs } from "highs";
import wasmBinary from "highs/runtime";
import { type Milp, type MilpResult, solveMilp } from "../exact/milp";

let loaded: Promise<Highs> | undefined;

/** Blocks its thread, so a page calls it from a Web Worker. */
export async function runMilp(milp: Milp): Promise<MilpResult> {
  return solveMilp(await (loaded ??= loadHighs({ wasmBinary, locateFile: (file) => file })), milp);
}
