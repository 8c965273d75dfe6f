// A project as one file of JSON, with its files' bytes and its answer.
import type { Project } from "../project/project";
import { fromBase64, toBase64 } from "./base64";
import { migrated } from "./earlier";
import { damagedPartOf } from "./shape-checks";

const VERSION = 2;

export function formatProject(project: Project): string {
  const packed = (files: Project["files"]): object[] => files.map((file) => ({ ...file, bytes: toBase64(file.bytes) }));
  const { files, originals } = project;
  return `${JSON.stringify({ wakesetProject: VERSION, ...project, files: packed(files), originals: originals && { ...originals, files: packed(originals.files) } })}\n`;
}

async function parse(text: string): Promise<Project> {
  const { wakesetProject: version, ...saved } = JSON.parse(text);
  if (version > VERSION) throw new Error(`It is of version ${version}, from a later wakeset. Open it there.`);
  if (version === 1) {
    const floorPlan = saved.floorPlan && {
      ...saved.floorPlan,
      image: new Blob([fromBase64(saved.floorPlan.image) as BlobPart]),
    };
    return checked(await migrated({ project: { ...saved, floorPlan } }));
  }
  for (const file of [saved.files ?? [], saved.originals?.files ?? []].flat()) file.bytes = fromBase64(file.bytes);
  return checked(saved);
}

function checked(project: Project): Project {
  const part = damagedPartOf({ ...project });
  if (part) throw new Error(`Its part "${part}" is damaged. Download it again from the page that made it.`);
  return project;
}

export async function parseProject(name: string, text: string): Promise<Project> {
  try {
    return await parse(text);
  } catch (error) {
    const reason =
      (error as Error).name === "Error"
        ? (error as Error).message
        : "It is damaged or cut short. Download it again from the page that made it.";
    throw new Error(`${name} cannot be opened as a project. ${reason}`, { cause: error });
  }
}
