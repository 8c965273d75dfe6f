// The sentences that a report carries under its answer, for a reader who has not seen the page.
import { counted, listed } from "@wakeset/library/page";
import { boundingExtent } from "ol/extent.js";
import { type Edit, fileIn, type OrderSet, type Project } from "../project/project";
import { hasOpenCorner, type Line, pointOf } from "../site/shapes";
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
export function originOf(project: Project, { scenario: { areas = [] } }: Site): string | undefined {
  const { picture } = project;
  if (picture?.left !== 0 || picture.bottom !== 0 || !fileIn(project, "picture")) return undefined;
  const [x, y] = boundingExtent(areas.flatMap(({ rings }) => rings[0].map(pointOf))).map((own) => own.toFixed(2));
  // Nobody can measure from a picture's margin.
  const offset =
    areas.length > 0 ? ` To measure from the area's left and lower edges, subtract ${x} from x and ${y} from y.` : "";
  return `x and y count from the lower left corner of the whole picture, with its margins.${offset}`;
}

/** The outlines across whose inward corners a camera could see. */
export function openOutlinesIn({ project, scenario: { areas = [], obstacles = [] } }: Site): Line[] {
  const walls = obstacles.map(({ points }) => points);
  return project.job === "cameras"
    ? areas.map(({ rings }) => rings[0]).filter((ring) => hasOpenCorner(ring, walls))
    : [];
}

/** Warns where cameras may be planned to look through a wall that was not drawn. */
export function missingWallsIn(site: Site): string | undefined {
  const { project, scenario } = site;
  if (project.job !== "cameras") return undefined;
  if (fileIn(project, "picture") && !scenario.obstacles?.length)
    return "The picture's walls block nothing until you draw them.";
  return openOutlinesIn(site).length > 0
    ? "The area's outline blocks nothing, so a camera may look out of the building and back in."
    : undefined;
}

/** What the reader of a report should know of its inputs. */
function caveatsOf(project: Project, site: Site): string[] {
  const { accounts, warnings } = site.reading;
  const { random, settings } = project;
  const skipping = settings.skipIncomplete ? accounts.filter(({ unusedRows }) => unusedRows > 0) : [];
  return [
    ...(random ? [`The field is random, with ${counted(random.sensors, "sensor")} and the seed ${random.seed}.`] : []),
    ...[originOf(project, site) ?? [], missingWallsIn(site) ?? []].flat(),
    ...skipping.map(
      ({ file, unusedRows }) => `Left out of ${file}, for want of a place or a value: ${counted(unusedRows, "row")}.`,
    ),
    ...warnings.filter(({ code }) => code === "approximate").map((warning) => faultOf(project, warning).text),
    ...warnings
      .filter(({ code }) => code !== "approximate")
      .map((warning) => faultOf(project, warning).text.replace(ADVICE, "")),
  ];
}

/** A report's tables show the network as it will be, so its reader must learn what is still to be done. */
export function ordersAsNotes(sets: readonly OrderSet[]): string[] {
  const lines = sets.flatMap((set) => set.lines);
  if (lines.length === 0) return [];
  const lead = "This report shows the network once the orders are carried out";
  return [
    lines.length > MOST_NAMED ? `${lead}. They are a download of their own.` : `${lead}. In turn: ${lines.join(" ")}`,
  ];
}

export function notesOn(project: Project, site: Site): string[] {
  return [...exclusionsIn(project, site), ...caveatsOf(project, site)];
}
