import { formatScenario } from "@wakeset/library/files";
import { UsageError } from "../exit";
import type { ScenarioFlags } from "../flags";
import { checkOutput, writeWhole } from "../io/save";
import { inputPaths, loadScenario } from "../io/scenario";
import { printRaw } from "../io/terminal";

const OTHER_FORMAT = /\.(csv|tsv|xlsx?|ods|geojson|km[lz]|gpx|gpkg|shp|zip|gz|svg|html?|pdf|png|tiff?|xml|parquet)$/i;

export async function run(path: string | undefined, flags: ScenarioFlags & { out?: string }): Promise<void> {
  if (OTHER_FORMAT.test(flags.out ?? ""))
    throw new UsageError(`--out ${flags.out}: convert writes only a scenario in JSON. Give a name that ends in .json.`);
  if (flags.out !== undefined) checkOutput(flags.out, Object.values(inputPaths(path, flags)).flat());
  const text = formatScenario(await loadScenario(path, flags));
  return flags.out === undefined ? printRaw(text) : writeWhole(flags.out, text);
}
