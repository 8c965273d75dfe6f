import { type Place, showCount } from "@wakeset/model";
import type { Labels, Located } from "../labels";
import { furtherColumns } from "./columns";
import { locatorOf, type ToDegrees } from "./degrees";
import { type Entry, locate } from "./entries";
import { escapeXml } from "./marks";

const HEAD = '<?xml version="1.0" encoding="UTF-8"?>';
/** KML's colours are opacity, blue, green and red. */
const COLOURS = { sense: "ffb27200", relay: "ff009fe6", sink: "ffffffff", target: "ff739e00", missed: "ff005ed5" };
const FOLDERS = { Sensors: ["sense", "relay"], Sinks: ["sink"], Routes: ["sense", "relay"], Targets: ["target"] };

function nameOf(labels: Labels, { id, role }: Entry): string {
  return role === "target" ? id : labels.nameOf(id);
}

function describe(labels: Labels, entry: Entry): string {
  const { id, role, next, heading, load, probability, covered, device } = entry;
  const sensing = next && !labels.isOfNodes && "senses";
  const sink = entry.new === undefined ? labels.sinkNoun : `${entry.new ? "new" : "owned"} gateway`;
  const parts = [
    nameOf(labels, entry) !== id && (labels.annotations.numberSites ? id : device),
    { sense: sensing, relay: "only forwards", sink, target: covered ? "covered" : "not covered" }[role],
    role !== "sink" && entry.new !== undefined && (entry.new ? "to install" : "installed"),
    heading !== undefined && `faces ${Math.round(heading) % 360}°`,
    next && `sends to ${labels.nameOf(next)}`,
    load !== undefined && `serves ${showCount(load)}`,
    probability !== undefined && !labels.isCertain && `detected with probability ${probability.toFixed(3)}`,
  ];
  return escapeXml(parts.filter(Boolean).join(", "));
}

function typeOf({ isOfNodes }: Labels, { role, new: isNew }: Entry): string {
  if (!isOfNodes) return role;
  return role !== "sink" ? "node" : isNew === false ? "owned gateway" : "new gateway";
}

/** The installed sensors that must be taken down, with their names and descriptions as XML text. */
function spareIn(labels: Labels): { at: Located; name: string; about: string }[] {
  return (labels.isOfNodes ? [] : labels.spare).map((at) => ({
    at,
    name: escapeXml(`${labels.siteNumberOf(at) ?? labels.siteOf(at)} (take down)`),
    about: escapeXml([labels.deviceOf(at), "to take down"].filter(Boolean).join(", ")),
  }));
}

/** A waypoint for each awake sensor, each sink in use and each sensor to take down. */
export function asGpx(labels: Labels, entries: Entry[], toDegrees?: ToDegrees | null): string {
  const degreesOf = locatorOf(labels.problem, toDegrees);
  const ends = new Set(entries.map(({ next }) => next));
  const waypoints = entries.flatMap((entry) => {
    const { id, role, load } = entry;
    const [lon, lat] = role === "target" || (role === "sink" && !load && !ends.has(id)) ? [] : degreesOf(entry);
    const content = `<name>${escapeXml(nameOf(labels, entry))}</name><desc>${describe(labels, entry)}</desc><type>${typeOf(labels, entry)}</type>`;
    return lon === undefined ? [] : `<wpt lat="${lat}" lon="${lon}">${content}</wpt>\n`;
  });
  for (const { at, name, about } of spareIn(labels)) {
    const [lon, lat] = degreesOf(at);
    waypoints.push(
      `<wpt lat="${lat}" lon="${lon}"><name>${name}</name><desc>${about}</desc><type>take down</type></wpt>\n`,
    );
  }
  return `${HEAD}\n<gpx version="1.1" creator="wakeset" xmlns="http://www.topografix.com/GPX/1/1">\n${waypoints.join("")}</gpx>\n`;
}

export function asKml(labels: Labels, entries: Entry[], toDegrees?: ToDegrees | null): string {
  const { problem } = labels;
  const further = furtherColumns(labels);
  const dataOf = (entry: Entry): string => {
    const data = further.flatMap(([name, valueOf]) => {
      const value = valueOf(entry);
      return value === undefined
        ? []
        : `<Data name="${escapeXml(name)}"><value>${escapeXml(String(value))}</value></Data>`;
    });
    return data.length > 0 ? `<ExtendedData>${data.join("")}</ExtendedData>` : "";
  };
  const degreesOf = locatorOf(problem, toDegrees);
  const placemark = (entry: Entry, isRoute: boolean): string => {
    if (isRoute && !entry.next) return "";
    const places = [entry, ...(isRoute ? [locate(problem, entry.next as string)] : [])].map(degreesOf);
    if (places.some(({ length }) => length === 0)) return "";
    const [shape, style] = [isRoute ? "LineString" : "Point", entry.covered === false ? "missed" : entry.role];
    // Viewers read a description as HTML, so it is escaped twice.
    const about = `<name>${escapeXml(nameOf(labels, entry))}</name><description>${escapeXml(describe(labels, entry))}</description>`;
    return `<Placemark>${about}<styleUrl>#${style}</styleUrl>${isRoute ? "" : dataOf(entry)}<${shape}><coordinates>${places.join(" ")}</coordinates></${shape}></Placemark>\n`;
  };
  const styles = Object.entries(COLOURS).map(
    ([name, colour]) =>
      `<Style id="${name}"><IconStyle><color>${colour}</color></IconStyle><LineStyle><color>${colour}</color><width>2</width></LineStyle></Style>\n`,
  );
  const folders = Object.entries(FOLDERS).map(([name, roles]) => {
    const marks = entries
      .filter(({ role }) => roles.includes(role))
      .map((entry) => placemark(entry, name === "Routes"));
    if (!marks.some(Boolean) && name !== "Sensors") return "";
    // The many points that stand for an area would hide the sensors.
    const isHidden = name === "Targets" && problem.areas.length > 0;
    const hide = (text: string): string => (isHidden ? text.replace("</name>", "$&<visibility>0</visibility>") : text);
    return `<Folder>${[`<name>${name}</name>\n`, ...marks].map(hide).join("")}</Folder>\n`;
  });
  const spare = spareIn(labels).map(
    ({ at, name, about }) =>
      `<Placemark><name>${name}</name><description>${escapeXml(about)}</description><styleUrl>#missed</styleUrl><Point><coordinates>${degreesOf(at)}</coordinates></Point></Placemark>\n`,
  );
  if (spare.length > 0) folders.push(`<Folder><name>To take down</name>\n${spare.join("")}</Folder>\n`);
  const ringOf = (ring: readonly Place[], at: number): string => {
    const side = at === 0 ? "outerBoundaryIs" : "innerBoundaryIs";
    const corners = ring.map((place) => degreesOf(place).join());
    const closed = corners.at(-1) === corners[0] ? corners : [...corners, corners[0]];
    return `<${side}><LinearRing><coordinates>${closed.join(" ")}</coordinates></LinearRing></${side}>`;
  };
  for (const [name, colour, polygons = []] of [
    ["Area", COLOURS.target, labels.scenario.areas],
    ["Excluded zones", COLOURS.missed, labels.annotations.excluded],
  ] as const) {
    const style = `<Style><LineStyle><color>${colour}</color><width>2</width></LineStyle><PolyStyle><fill>0</fill></PolyStyle></Style>`;
    const marks = polygons.map(
      ({ id, rings }) =>
        `<Placemark><name>${escapeXml(String(id ?? name))}</name>${style}<Polygon>${rings.map(ringOf).join("")}</Polygon></Placemark>\n`,
    );
    if (marks.length > 0) folders.push(`<Folder><name>${name}</name>\n${marks.join("")}</Folder>\n`);
  }
  return `${HEAD}\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>wakeset plan</name>\n${styles.join("")}${folders.join("")}</Document></kml>\n`;
}
