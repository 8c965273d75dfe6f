export type TableKind = "sensors" | "targets" | "sinks" | "detections" | "links";

const PLACE_FIELDS = ["id", "x", "y", "lon", "lat", "z"];

/** What each table may hold, in the order in which the columns of a file without a header are taken. */
export const FIELDS: Record<TableKind, string[]> = {
  sensors: [...PLACE_FIELDS, "alpha", "range", "cost", "relayCost", "fov", "heading", "force", "radioRange"],
  targets: [...PLACE_FIELDS, "epsilon"],
  sinks: PLACE_FIELDS,
  detections: ["sensor", "target", "p"],
  links: ["from", "to"],
};

/** Read only for their question. Otherwise they are the user's own. */
export const QUESTION_FIELDS: Partial<Record<TableKind, string>> = { sensors: "battery", targets: "weight" };
