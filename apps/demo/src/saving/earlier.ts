// Opens what earlier releases saved: storage of versions 1 and 2, and project files of version 1.
import type { Scenario } from "@wakeset/library";
import { withSettings } from "../project/actions";
import {
  type HeldFile,
  holdFile,
  type JobName,
  type Project,
  type RandomField,
  type Settings,
  type Slot,
} from "../project/project";
import { withoutBlanks } from "../site/options";
import { editsByRow } from "./link";
import { projectOfScenario } from "./scenario";

/** They kept the field itself, with the edits made in it. */
export interface EarlierProject {
  name: string;
  /** Absent in version 1 of the storage. */
  job?: JobName;
  scenario: Scenario;
  recipe?: (RandomField & { edits: Map<string, number[]> }) | null;
  isSchedule: boolean;
  power?: { current: number; relayCurrent?: number; battery: number; slot?: number };
  floorPlan?: { image: Blob; left: number; bottom: number; width: number };
}

interface EarlierSources {
  held: Map<Slot, { file: File; companions?: File[]; layer?: string; columns: Record<string, string> }>;
  example: { options?: { crs?: string } } | null;
  /** What stood in the readers' boxes, by their ids. */
  boxes: Record<string, string | boolean>;
}

export interface EarlierRecord {
  project: EarlierProject;
  algorithm?: string;
  sources?: EarlierSources;
}

const TEXT_BOXES = {
  "sink-id": "sinkIds",
  crs: "crs",
  "elevation-unit": "elevationUnit",
  leaves: "leaves",
  encoding: "encoding",
  skip: "skipIncomplete",
};
const NUMBER_BOXES = {
  "sensor-spacing": "sensorSpacing",
  "target-spacing": "targetSpacing",
  quality: "minLinkQuality",
};

/** Those releases kept only a handle to each file, which is of no use once the file has moved. */
async function held(file: Blob, slot: Slot): Promise<HeldFile[]> {
  try {
    return [holdFile((file as File).name || "The picture", new Uint8Array(await file.arrayBuffer()), slot)];
  } catch {
    return [];
  }
}

async function originalsOf({ held: sources, example, boxes }: EarlierSources): Promise<Project["originals"]> {
  const typed = String(boxes.columns ?? "")
    .split(",")
    .map((pair) => pair.split("=").map((part) => part.trim()))
    .filter((pair) => pair.length === 2);
  const files: HeldFile[] = [];
  for (const [slot, { file, companions = [], layer, columns }] of sources) {
    // The scenario's own settings have moved to the project, so only the saved field can stand for it.
    if (slot === "scenario") continue;
    const ownTyped = ["sensors", "targets", "nodes", "sinks"].includes(slot)
      ? typed.filter(([key]) => !key.includes(".") || key.startsWith(`${slot}.`))
      : [];
    const chosen = Object.fromEntries(
      [...ownTyped, ...Object.entries(columns)].map(([key, column]) => [key.replace(/.*\./, ""), column]),
    );
    for (const part of [file, ...companions])
      files.push(...(await held(part, slot)).map((own) => withoutBlanks({ ...own, layer, columns: chosen })));
  }
  const settings: Settings = withoutBlanks({
    crs: example?.options?.crs,
    ...Object.fromEntries(
      Object.entries(TEXT_BOXES).flatMap(([box, option]) => (boxes[box] ? [[option, boxes[box]]] : [])),
    ),
    ...Object.fromEntries(
      Object.entries(NUMBER_BOXES).flatMap(([box, option]) => (boxes[box] ? [[option, Number(boxes[box])]] : [])),
    ),
  });
  return files.length > 0 ? { files, settings } : undefined;
}

export async function migrated({ project: earlier, algorithm = "search", sources }: EarlierRecord): Promise<Project> {
  const { name, scenario, recipe, isSchedule, power, floorPlan } = earlier;
  const whole = projectOfScenario(name, scenario, earlier.job ?? (isSchedule ? "life" : recipe ? "study" : "sensors"));
  const { image, ...picture } = floorPlan ?? {};
  const project = withoutBlanks({
    ...whole,
    random: recipe ? withoutBlanks({ sensors: recipe.sensors, seed: recipe.seed, room: recipe.room }) : undefined,
    edits: editsByRow(recipe?.edits ?? []),
    files: [...(recipe ? [] : whole.files), ...(image ? await held(image, "picture") : [])],
    picture: floorPlan && (picture as Project["picture"]),
    originals: sources && (await originalsOf(sources)),
  });
  const { question } = whole.settings;
  return withSettings(project, {
    algorithm: algorithm === "search" ? undefined : algorithm,
    question: isSchedule ? "schedule" : question === "schedule" ? undefined : question,
    ...(power && {
      "power.current": power.current,
      "power.relayCurrent": power.relayCurrent,
      "power.battery": power.battery,
      slot: power.slot,
    }),
  });
}
