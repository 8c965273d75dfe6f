import type { VNode } from "preact";
import { colourOfSink, colourOfWalls, coloursOfDevices, paletteFor } from "../map/palette";
import { isColouredBySink, isShown, type Scene } from "../map/scene";
import { JOBS } from "../project/jobs";
import { coverage, guest, isMapDark } from "../state/view";

type Entry = [isOnMap: unknown, shape: string, colour: string, label: string];

/** Lists only what the map shows. */
export function Legend({ scene }: { scene: Scene }): VNode {
  const { site, awake, failed, targets, loads, charges } = scene;
  const { noun } = JOBS[site.project.job];
  const palette = paletteFor(isMapDark.value);
  const { ink, sense, relay, asleep, route, covered, short } = palette;
  const some = (kind: "target" | "sink", test: (row: number) => unknown): boolean => {
    for (let row = 0; row < site.count(kind); row++) if (test(row) && isShown(scene, { kind, row })) return true;
    return false;
  };
  const shading = guest.value ? undefined : coverage.value;
  const shades = (isCovered: boolean): boolean =>
    Boolean(shading?.probability.some((p) => p >= shading.required - 1e-9 === isCovered));
  const isPlaced = Boolean(site.scenario.areas?.length) || noun === "camera";
  const choosesSinks = site.scenario.sinkCost !== undefined;
  const deviceColours = coloursOfDevices(site);
  const sensing = new Set(
    awake.flatMap(({ entry, row }) => (entry.role === "sense" ? [site.tables.sensor.device?.[row]] : [])),
  );
  const entries: Entry[] = [
    ...[...deviceColours].map(([name, colour]): Entry => [sensing.has(name as string), "dot", colour, String(name)]),
    isColouredBySink(scene)
      ? [true, "dot", colourOfSink(0), "node, in its gateway's colour"]
      : [[...sensing].some((name) => !deviceColours.has(name)), "dot", sense, isPlaced ? noun : "sensing"],
    [awake.some(({ entry }) => entry.role === "relay"), "square", relay, "forwarding"],
    [
      site.count("sensor") > awake.length + failed.length,
      isColouredBySink(scene) ? "diamond hollow" : "dot small",
      isColouredBySink(scene) ? short : asleep,
      noun === "camera"
        ? "unused mount"
        : noun === "node"
          ? "node with no route"
          : isPlaced
            ? "possible site"
            : "asleep",
    ],
    [scene.toInstall?.length, "dot hollow", ink, "to install"],
    [scene.toTakeDown?.length, "dot dashed", ink, "to take down"],
    [failed.length, "cross", ink, failed.some((row) => site.wasOffInFile(row)) ? "failed or off" : "failed"],
    [awake.some(({ next }) => next), "line", route, "route"],
    [
      some("sink", (row) => !choosesSinks || (loads.has(row) && !site.stands(row))),
      "triangle",
      ink,
      choosesSinks ? "new gateway" : "gateway",
    ],
    [choosesSinks && some("sink", (row) => site.stands(row)), "triangle marked", ink, "gateway that you own or placed"],
    [some("sink", (row) => !site.stands(row) && !loads.has(row)), "triangle small", asleep, "possible gateway"],
    [some("target", (row) => targets[row]?.covered), "diamond", covered, "target"],
    [some("target", (row) => !targets[row]), "diamond hollow", covered, "target"],
    [some("target", (row) => targets[row]?.covered === false), "diamond hollow", short, "missed"],
    [shades(true), "patch", covered, "covered"],
    [site.scenario.areas?.length && shades(false), "patch", short, "not covered"],
    [shading?.elevation, "patch", asleep, "lighter is higher ground"],
    [site.scenario.obstacles?.length, "line thick", colourOfWalls(site, palette), "wall"],
    [site.scenario.annotations?.excluded?.length, "patch", palette.sketch, "excluded zone"],
    [charges?.size, "line thick", covered, "battery"],
  ];
  return (
    <ul id="legend" aria-label="Legend">
      {entries.map(
        ([isOnMap, shape, color, label]) =>
          Boolean(isOnMap) && (
            <li>
              <i class={shape} style={{ color }} />
              {label}
            </li>
          ),
      )}
    </ul>
  );
}
