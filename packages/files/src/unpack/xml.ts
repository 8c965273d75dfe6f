import { type Folder, gpx, kmlWithFolders, type Root } from "@tmcw/togeojson";
import { isRecord, option, ScenarioError, show } from "@wakeset/model";
import { DOMParser } from "@xmldom/xmldom";
import type { Chooser } from "./layers";

type Feature = Exclude<Root["children"][number], Folder>;
/** The text of another file of the same archive, or null. */
type Linked = (path: string) => string | null;

const DEEPEST = 200;
const OUTSIDE_FOLDERS = "no folder";
/** Two cells of a table's row, or a line such as "cost: 9", as ArcGIS and QGIS write attributes into a description. */
const DESCRIBED =
  /<t[dh][^<>]{0,200}>(?:<b>)?([^<>]{1,60}?):?(?:<\/b>)?<\/t[dh]>\s*<td[^<>]{0,200}>([^<>]{0,200})<\/td>|(?:^|<br ?\/?>|\n)\s*(?:<b>)?(\w{1,40})(?:<\/b>)? ?[:=](?:<\/b>)? ([^<>\n]{1,200})/gi;

function checkDepth(name: string, text: string): void {
  let depth = 0;
  for (const [, closes, isEmpty] of text
    .replace(/<!\[CDATA\[[^]*?(\]\]>|$)|<!--[^]*?(-->|$)/g, "")
    .matchAll(/<(\/?)[A-Za-z_][^<>]*?(\/?)>/g))
    if ((depth += closes ? -1 : isEmpty ? 0 : 1) > DEEPEST)
      throw new ScenarioError(`${name} is nested more than ${DEEPEST} deep. Save it again from its program.`, {
        code: "too-large",
      });
}

/** Google Earth forgives prefixes that are not declared and spaces after a coordinate's commas, so files have them. */
function parse(name: string, text: string): Document {
  if (/<!(DOCTYPE|ENTITY)/i.test(text.slice(0, text.search(/<[A-Za-z_]/))))
    throw new ScenarioError(
      `${name} declares a document type or entities, which are never loaded. Take that declaration out.`,
      { code: "unsupported" },
    );
  checkDepth(name, text);
  const own = /<(\w+):(kml|gpx)\b/.exec(text)?.[1];
  const plain = (own ? text.replace(new RegExp(`<(/?)${own}:`, "g"), "<$1") : text).replace(
    /<coordinates>[^<]*/g,
    (list) => list.replace(/\s{0,20},\s*/g, ","),
  );
  const prefixes = new Set(Array.from(plain.matchAll(/[<\s]([A-Za-z]\w{0,30}):\w/g), ([, prefix]) => prefix));
  const xmlns = Object.fromEntries(
    [...prefixes].filter((prefix) => !prefix.startsWith("xml")).map((prefix) => [prefix, `urn:${prefix}`]),
  );
  const onError = (level: string, message: string): void => {
    if (level === "fatalError") throw new Error(message);
  };
  return new DOMParser({ onError, xmlns }).parseFromString(plain.trimStart(), "text/xml") as unknown as Document;
}

function described({ properties }: Feature): Record<string, string> {
  const { description } = properties ?? {};
  const text: unknown = isRecord(description) ? description.value : description;
  return Object.fromEntries(
    [...String(text ?? "").matchAll(DESCRIBED)].map(([, a, b, c, d]) => [(a ?? c).trim(), (b ?? d).trim()]),
  );
}

/** The placemarks in the file's order, each with the path of its folders. */
function placemarksOf(name: string, document: Document, chooser: Chooser, linked: Linked): [string, Feature][] {
  const followed = new Set(["doc.kml"]);
  const visit = (node: Root | Folder | Feature, path: string[]): [string, Feature][] => {
    if (node.type !== "Feature")
      return node.children.flatMap((child) =>
        visit(child, node.type === "folder" ? [...path, String(node.meta.name ?? "unnamed")] : path),
      );
    const { "@geometry-type": kind, name: title, href } = node.properties ?? {};
    if (kind === "groundoverlay") chooser.unusedLayers.push(`picture ${title ?? ""}`.trim());
    if (kind !== "networklink")
      return kind
        ? []
        : [[path.join("/") || OUTSIDE_FOLDERS, { ...node, properties: { ...described(node), ...node.properties } }]];
    const inner = String(href).trim().replace(/^\.\//, "");
    const text = followed.has(inner) ? "<kml/>" : linked(inner);
    followed.add(inner);
    if (text === null)
      chooser.warn(
        `${name} links to other files, such as ${show(href)}, which are not fetched. Save their places in it.`,
        { code: "ignored" },
      );
    return text === null
      ? []
      : visit(kmlWithFolders(parse(name, text), { skipNullGeometry: false }), title ? [...path, String(title)] : path);
  };
  return visit(kmlWithFolders(document, { skipNullGeometry: false }), []);
}

function layersOf(features: [string, Feature][]): { name: string }[] {
  return [...new Set(features.map(([layer]) => layer))].map((name) => ({ name }));
}

/** Without a spacing, the tracks beside some waypoints could only be refused. */
function chooseIn(name: string, isKml: boolean, all: [string, Feature][], chooser: Chooser): Feature[] {
  const layers = layersOf(all);
  const waypoints =
    isKml || chooser.takesLines || chooser.wanted?.isStrict ? [] : layers.filter((layer) => layer.name === "waypoints");
  const isAlone = waypoints.length > 0 && layers.length > 1;
  if (isAlone) chooser.note(waypoints, layers);
  if (isAlone)
    chooser.warn(`${name}: taking only its waypoints. Give a spacing to turn its tracks and routes into points too.`, {
      code: "ignored",
    });
  const chosen =
    isAlone || all.length === 0 ? waypoints : chooser.choose(name, isKml ? "folder" : "layer", layers, "all");
  const names = new Set(chosen.map((layer) => layer.name));
  return all.flatMap(([layer, feature]) => (names.has(layer) ? feature : []));
}

/** KML or GPX as GeoJSON, with each feature's name for its id. */
export function xmlAsGeoJson(name: string, text: string, chooser: Chooser, linked: Linked): string {
  const document = parse(name, text);
  const isKml = document.documentElement.localName === "kml";
  if (!isKml && document.documentElement.localName !== "gpx")
    throw new ScenarioError(`${name} is XML, but neither KML nor GPX. Save it as one of those, GeoJSON or CSV.`, {
      code: "unsupported",
    });
  const layerOf = ({ properties }: Feature): string =>
    ({ trk: "tracks", rte: "routes" })[String(properties?._gpxType)] ?? "waypoints";
  const all = isKml
    ? placemarksOf(name, document, chooser, linked)
    : gpx(document).features.map((feature): [string, Feature] => [layerOf(feature), feature]);
  const features = chooseIn(name, isKml, all, chooser);
  // Such heights are mostly above the sea or clamped to the ground, so they count only when asked for.
  const flat = (key: string, value: unknown): unknown =>
    key === "coordinateProperties" || key === "_gpxType"
      ? undefined
      : Array.isArray(value) && typeof value[0] === "number"
        ? value.slice(0, 2)
        : value;
  for (const feature of features) {
    const height = feature.geometry?.type === "Point" ? feature.geometry.coordinates[2] : undefined;
    if (height) feature.properties = { ...feature.properties, elevation: height };
    if (height)
      chooser.warn(`${name}: heights are left out. Use ${option("columns", { z: "elevation" })} to count them.`, {
        code: "ignored",
      });
    if (feature.properties?.name) delete feature.id;
  }
  return JSON.stringify({ type: "FeatureCollection", crs: { properties: { name: "EPSG:4326" } }, features }, flat);
}
