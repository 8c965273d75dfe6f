import { buildCore, translateToJavaScript } from "../builds";
import { figure, table, whole } from "../report";
import { runTrial } from "../trial";

/** As JavaScript, and as WebAssembly without SIMD. */
async function slowerBuilds(scratch: string, hasQuestions: boolean): Promise<string[]> {
  const build = (name: string, ...flags: string[]): Promise<string> =>
    buildCore(scratch, `${name}-${hasQuestions ? "questions" : "plain"}`, hasQuestions, ...flags);
  const basic = await build("basic", "--disable", "simd,nontrapping-f2i");
  return [await translateToJavaScript(basic), await build("scalar", "--disable", "simd")];
}

export async function engines(scratch: string): Promise<void> {
  const [plain, questions] = [await slowerBuilds(scratch, false), await slowerBuilds(scratch, true)];
  const row = table(
    "Warm milliseconds of the same core, built three ways",
    "algorithm",
    "sensors",
    "as JavaScript",
    "WebAssembly",
    "with SIMD",
  );
  for (const [algorithm, sensors] of [
    ["mvmfa", 10_000],
    ["fast", 1_000_000],
    ["search", 100_000],
  ] as const) {
    const times = [];
    for (const core of [...(algorithm === "mvmfa" ? questions : plain), undefined])
      times.push((await runTrial({ sensors, options: { algorithm }, core })).warmMs);
    row(algorithm, whole(sensors), ...times.map(figure));
  }
}
