// The sentences that a report carries under its answer, for a reader who has not seen the page.
import { counted, listed } from "@wakeset/library/page";
import { type Edit, fileIn, type Project } from "../project/project";
import { hasOpenCorner } from "../site/shapes";
import type { Site } from "../site/site";
import { faultOf } from "./faults";
import { Names } from "./numbers";

const MOST_NAMED = 60;
/** Matches the instructions at the end of a warning. They refer to the page's controls, so a report omits them. */
const ADVICE = /(?<=\.) (?:If|Give|To|Fill|Choose|Add|Set|Check|Write|Otherwise)\b.*/s;

/** Names the items that the solver could not use. The proved bound holds only for plans without them. */
function exclusionsIn({ settings, answer }: Project, field: Site): string[] {
  const names = new Names(field, answer?.sites);
  const idsOf = (wanted: Edit["type"]): string[] => [
    ...new Set(field.project.edits.flatMap(({ type }, at) => (type === wanted ? (field.editedIds[at] ?? []) : []))),
  ];
  const added = idsOf("add");
  const failed = Array.from({ length: field.count("sensor") }, (_, row) => row).filter((row) => field.hasFailed(row));
  return Object.entries({
    "Failed or turned off, and so not used": [...new Set(failed.map((row) => field.siteIdOf({ kind: "sensor", row })))],
    "Removed by hand, and so not considered": idsOf("remove").filter((id) => !added.includes(id)),
    "Left out for a flat battery": (settings.question === "schedule" ? answer?.leftOut : undefined) ?? [],
  }).flatMap(([why, ids]) => {
    return ids.length > 0 ? `${why}: ${listed(ids, (id) => names.siteOf(id), MOST_NAMED)}.` : [];
  });
}

/** Says where x and y count from, if a picture decides that. */
export function originOf(project: Project): string | undefined {
  const { picture } = project;
  if (picture?.left !== 0 || picture.bottom !== 0 || !fileIn(project, "picture")) return undefined;
  return `x and y count from the lower left corner of the whole picture, with its margins. Its right edge is at x ${Number(picture.width.toFixed(3))}.`;
}

/** Warns where cameras may be planned to look through a wall that was not drawn. */
export function missingWallsIn({ project, scenario: { areas = [], obstacles = [] } }: Site): string | undefined {
  if (project.job !== "cameras") return undefined;
  if (fileIn(project, "picture") && obstacles.length === 0)
    return "The picture's walls block nothing until you draw them.";
  const walls = obstacles.map(({ points }) => points);
  return areas.some(({ rings }) => hasOpenCorner(rings[0], walls))
    ? "The area's outline blocks nothing, so a camera may see across its inward corners, where no wall is drawn."
    : undefined;
}

/** What the reader of a report should know of its inputs. */
function caveatsOf(project: Project, site: Site): string[] {
  const { accounts, warnings } = site.reading;
  const { random, settings } = project;
  const skipping = settings.skipIncomplete ? accounts.filter(({ unusedRows }) => unusedRows > 0) : [];
  return [
    ...(random ? [`The field is random, with ${counted(random.sensors, "sensor")} and the seed ${random.seed}.`] : []),
    ...[originOf(project) ?? [], missingWallsIn(site) ?? []].flat(),
    ...skipping.map(
      ({ file, unusedRows }) => `Left out of ${file}, for want of a place or a value: ${counted(unusedRows, "row")}.`,
    ),
    ...warnings.filter(({ code }) => code === "approximate").map((warning) => faultOf(project, warning).text),
    ...warnings
      .filter(({ code }) => code !== "approximate")
      .map((warning) => faultOf(project, warning).text.replace(ADVICE, "")),
  ];
}

export function notesOn(project: Project, site: Site): string[] {
  return [...exclusionsIn(project, site), ...caveatsOf(project, site)];
}
