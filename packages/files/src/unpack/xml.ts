import { gpx, kml } from "@tmcw/togeojson";
import { ScenarioError } from "@wakeset/model";
import { DOMParser } from "@xmldom/xmldom";
import type { Warn } from "../read/text";

const DEEPEST = 200;

function checkDepth(name: string, text: string): void {
  let depth = 0;
  for (const [, closes, isEmpty] of text
    .replace(/<!\[CDATA\[[^]*?(\]\]>|$)|<!--[^]*?(-->|$)/g, "")
    .matchAll(/<(\/?)[A-Za-z_][^<>]*?(\/?)>/g))
    if ((depth += closes ? -1 : isEmpty ? 0 : 1) > DEEPEST)
      throw new ScenarioError(`${name} is nested more than ${DEEPEST} deep. Save it again from its program.`);
}

/** KML or GPX as GeoJSON, with each feature's name for its id. */
export function xmlAsGeoJson(name: string, text: string, warn: Warn): string {
  if (/<!(DOCTYPE|ENTITY)/i.test(text.slice(0, text.search(/<[A-Za-z_]/))))
    throw new ScenarioError(
      `${name} declares a document type or entities, which are never loaded. Take that declaration out.`,
    );
  checkDepth(name, text);
  const onError = (level: string, message: string): void => {
    if (level === "fatalError") throw new Error(message);
  };
  const document = new DOMParser({ onError }).parseFromString(text.trimStart(), "text/xml") as unknown as Document;
  const isKml = document.documentElement.localName === "kml";
  if (!isKml && document.documentElement.localName !== "gpx")
    throw new ScenarioError(`${name} is XML, but neither KML nor GPX. Save it as one of those, GeoJSON or CSV.`);
  const { features } = isKml ? kml(document, { skipNullGeometry: false }) : gpx(document);
  if (/<NetworkLink\b/.test(text))
    warn(`${name} links to other files, which are not fetched. Save their places in it.`);
  // Such heights are mostly above the sea or clamped to the ground, so they count only when asked for.
  const flat = (key: string, value: unknown): unknown =>
    key === "coordinateProperties"
      ? undefined
      : Array.isArray(value) && typeof value[0] === "number"
        ? value.slice(0, 2)
        : value;
  for (const feature of features) {
    const height = feature.geometry?.type === "Point" ? feature.geometry.coordinates[2] : undefined;
    if (height) feature.properties = { ...feature.properties, elevation: height };
    if (height) warn(`${name}: heights are left out. Use --columns z=elevation to count them.`);
    if (feature.properties?.name) delete feature.id;
  }
  return JSON.stringify({ type: "FeatureCollection", crs: { properties: { name: "EPSG:4326" } }, features }, flat);
}
