import { buildCore, translateToJavaScript } from "../builds";
import { figure, table, whole } from "../report";
import { runTrial } from "../trial";

export async function engines(scratch: string): Promise<void> {
  const scalar = await buildCore(scratch, "scalar", "--disable", "simd");
  const javaScript = await translateToJavaScript(
    await buildCore(scratch, "basic", "--disable", "simd,nontrapping-f2i"),
  );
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
    for (const core of [javaScript, scalar, undefined])
      times.push((await runTrial({ sensors, options: { algorithm }, core })).warmMs);
    row(algorithm, whole(sensors), ...times.map(figure));
  }
}
