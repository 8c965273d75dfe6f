import { fileIn } from "../project/project";
import type { Site } from "../site/site";
import { isColouredBySink, type Scene } from "./scene";

/** Okabe and Ito's colours, which the colour-blind can tell apart. Shapes differ too. */
const LIGHT = {
  paper: "#ffffff",
  ink: "#17212b",
  sense: "#0072b2",
  relay: "#e69f00",
  asleep: "#a9b4c0",
  route: "#7b8794",
  covered: "#009e73",
  short: "#d55e00",
  sketch: "#cc79a7",
};
const DARK = {
  ...LIGHT,
  paper: "#12181f",
  ink: "#e8edf2",
  sense: "#56b4e9",
  asleep: "#55616e",
  route: "#8996a3",
  covered: "#1fc498",
  short: "#ff8a3d",
};

export type Palette = typeof LIGHT;

/** On a floor plan, the walls that count must stand out from the black lines of the picture. */
export function colourOfWalls({ project }: Site, { ink }: Palette): string {
  return fileIn(project, "picture") ? "#b5179e" : ink;
}

export function paletteFor(isDark: boolean): Palette {
  return isDark ? DARK : LIGHT;
}

/** Steps of the golden angle keep the hues of any number of gateways apart. */
export function colourOfSink(position: number): string {
  return `hsl(${Math.round(205 + 137.5 * position) % 360} 68% ${position % 2 === 0 ? 46 : 56}%)`;
}

/** By name. Empty unless a catalogue offers several kinds of sensor. */
export function coloursOfDevices({ scenario, tables }: Site): Map<unknown, string> {
  const devices = (tables.sensor.device && scenario.annotations?.devices) ?? [];
  return new Map(devices.length > 1 ? devices.map(({ name }, position) => [name, colourOfSink(position)]) : []);
}

/** By row. Empty unless nodes take their gateway's colour. */
export function coloursOfSinks(scene: Scene): Map<number, string> {
  const rows = isColouredBySink(scene) ? [...scene.loads.keys()] : [];
  return new Map(rows.map((row, position) => [row, colourOfSink(position)]));
}
