// Turns a further file of outlines into drawn areas, so that it adds to the project's own outline.
import { withFile } from "../project/actions";
import { type Edit, holdFile, type Project } from "../project/project";
import { readProject } from "./reading";
import { cornersOf } from "./shapes";
import type { Reading } from "./site";

/** `present` is the project's reading, whose coordinates the file must share. */
export async function outlineEditsOf(
  project: Project,
  present: Reading,
  name: string,
  bytes: Uint8Array,
): Promise<Edit[]> {
  const files = project.files.filter(({ slot }) => slot === "catalogue" || slot === "curve");
  const { scenario, isInDegrees } = await readProject(
    withFile({ ...project, files, edits: [] }, holdFile(name, bytes, "area")),
  );
  const { areas = [], crs, metresPerUnit } = scenario;
  const refuse = (why: string): never => {
    throw new Error(`${name} cannot be added, as it ${why}. Put both outlines in one file, and open that.`);
  };
  if (
    isInDegrees !== present.isInDegrees ||
    crs !== present.scenario.crs ||
    (metresPerUnit ?? 1) !== (present.scenario.metresPerUnit ?? 1)
  )
    refuse("is in another coordinate system than the outline");
  if (areas.some(({ rings }) => rings.length > 1)) refuse("has holes");
  return areas.map(({ id, rings: [ring] }) => ({
    name: String(id ?? name),
    type: "draw",
    shape: "area",
    points: cornersOf(ring),
  }));
}
