import type { ReadOptions, ScenarioFiles } from "@wakeset/library/files";
import { Background } from "../work/background";
import { type Project, projectOf } from "./field";
import { readLink } from "./link";

const background = new Background();

async function read(
  name: string,
  paths: Partial<Record<keyof ScenarioFiles, string>>,
  options: ReadOptions,
): Promise<Project> {
  const files: ScenarioFiles = {};
  for (const [kind, path] of Object.entries(paths))
    files[kind as keyof ScenarioFiles] = { name: path, data: await (await fetch(`examples/${path}`)).text() };
  return projectOf(name, (await background.call("read", files, options)).scenario);
}

/** By the label of its button. */
export const EXAMPLES: Record<string, () => Project | Promise<Project>> = {
  "Random field": () => readLink("").project,
  Orchard: () => read("An orchard", { scenario: "orchard.json" }, {}),
  Park: () =>
    read(
      "A park: microphones and nests",
      { sensors: "park/sensors.csv", targets: "park/nests.csv" },
      {
        set: {
          epsilon: 0.8,
          range: 200,
          radioRange: 160,
          relayCost: 0.25,
          battery: 100,
          sinks: [{ id: "hut", lat: 47.3024, lon: 8.506 }],
        },
      },
    ),
  Reserve: () =>
    read(
      "A reserve: recorders around a lake",
      { sensors: "reserve/outline.geojson", targets: "reserve/outline.geojson" },
      {
        sensorSpacing: 70,
        targetSpacing: 50,
        set: { epsilon: 0.7, range: 250, radioRange: 300, sinks: [{ id: "hut", lat: 56.801, lon: -3.599 }] },
      },
    ),
  Gallery: () =>
    read(
      "A gallery: aimed cameras",
      { sensors: "gallery/mounts.csv", targets: "gallery/floor.csv", obstacles: "gallery/walls.csv" },
      {
        crs: "local",
        targetSpacing: 1,
        set: { epsilon: 0.7, alpha: 0.02, range: 20, fov: 90, heading: "any", sinks: [] },
      },
    ),
  Empty: () =>
    projectOf("An empty site", { epsilon: 0.8, range: 30, radioRange: 40, sinks: [], sensors: [], targets: [] }),
};
