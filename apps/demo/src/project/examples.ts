import { JOBS, USUAL_POWER } from "./jobs";
import {
  type HeldFile,
  holdFile,
  type JobName,
  type Project,
  type RandomField,
  type Settings,
  type Slot,
} from "./project";

export interface Example {
  name: string;
  job: JobName;
  /** Paths in the examples' folder. */
  paths?: Partial<Record<Slot, string>>;
  /** A table of gateways, which the folder does not have. */
  gateways?: string;
  random?: RandomField;
  settings: Settings;
}

export const FIELD_SIZES = [100, 300, 1000, 3000, 10_000, 30_000, 100_000, 300_000, 1_000_000];
export const STUDY_SETTINGS: Settings = { epsilon: 0.8, pMin: 0.2, radioRange: 30 };

/** At the paper's density, a large field nearly always has a target that no plan can cover, so large fields are denser. */
export function randomField(sensors: number, seed: number): RandomField {
  return { sensors, seed, ...(sensors >= 10_000 && { room: 35 }) };
}

const PARK = {
  paths: { sensors: "park/sensors.csv", targets: "park/nests.csv" },
  gateways: "id,lat,lon\nhut,47.3024,8.506\n",
  settings: { epsilon: 0.8, range: 200, radioRange: 200 },
};

/** A job opens on the first of its examples. */
export const EXAMPLES: Example[] = [
  {
    name: "A reserve: recorders around a lake",
    job: "area",
    paths: { area: "reserve/outline.geojson" },
    settings: { range: 100, curve: "disc" },
  },
  { ...PARK, name: "A park: microphones and nests", job: "sensors" },
  {
    name: "Street lights",
    job: "gateways",
    paths: { nodes: "streets/poles.csv" },
    settings: { radioRange: 90, maxHops: 6 },
  },
  {
    name: "A gallery",
    job: "cameras",
    paths: { sensors: "gallery/mounts.csv", area: "gallery/floor.csv", obstacles: "gallery/walls.csv" },
    settings: { range: 15, curve: "disc", fov: 100, crs: "local" },
  },
  {
    ...PARK,
    name: "A park: microphones in shifts",
    job: "life",
    settings: { ...PARK.settings, ...USUAL_POWER, question: "schedule" },
  },
  { name: "A random field", job: "study", random: randomField(1000, 1), settings: STUDY_SETTINGS },
  {
    name: "Hills: masts and burrows",
    job: "sensors",
    paths: { sensors: "hills/masts.csv", targets: "hills/burrows.csv", ground: "hills/hills.asc" },
    gateways: "id,x_m,y_m,height\nhut,1500,1500,15\n",
    settings: { range: 900, curve: "disc", radioRange: 1500, "ground.height": 10, "ground.frequency": 868 },
  },
  {
    name: "A forest: wildfire cameras from a catalogue",
    job: "area",
    paths: {
      area: "wildfire/forest.csv",
      sensors: "wildfire/sites.csv",
      catalogue: "wildfire/cameras.csv",
      exclude: "wildfire/sanctuary.csv",
      ground: "hills/hills.asc",
    },
    settings: { curve: "disc", crs: "local", "ground.targetHeight": 10, question: "share", coverShare: 0.9 },
  },
  { name: "A million sensors", job: "study", random: randomField(1e6, 1), settings: STUDY_SETTINGS },
];

export function exampleFor(job: JobName): Example {
  return EXAMPLES.find((example) => example.job === job) as Example;
}

export function emptyProject(job: JobName): Project {
  const { crs: _, ...settings } = exampleFor(job).settings;
  return { name: `${JOBS[job].label}: an empty site`, job, files: [], settings, edits: [] };
}

export async function projectOfExample(
  { paths = {}, gateways, ...rest }: Example,
  load: (path: string) => Promise<Uint8Array>,
): Promise<Project> {
  const files: HeldFile[] = await Promise.all(
    Object.entries(paths).map(async ([slot, path]) =>
      holdFile(path.replace(/.*\//, ""), await load(path), slot as Slot),
    ),
  );
  if (gateways) files.push(holdFile("hut.csv", gateways, "sinks"));
  return { ...rest, files: files.map((file) => ({ ...file, isExample: true })), edits: [] };
}
