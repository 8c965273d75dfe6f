import { lengthUnit, option, ScenarioError, show } from "@wakeset/model";
import type { ReadOptions } from "../read/options";
import { nameOf, type System, systemNamed, WGS84 } from "../read/systems";
import type { InputFile, Warn } from "../read/text";
import { metresOfHeights } from "../systems/heights";
import { openRasters } from "./open";
import {
  cellAt,
  cornerAt,
  gdalArgument,
  nearestTurn,
  overlapOf,
  type Raster,
  type Transform,
  type Window,
} from "./raster";
import { declaredMetres, givenMetres } from "./units";
import { clearMarkers } from "./voids";

/** Tiles are on one grid if their corners are within this share of a cell of it. */
const GRID_TOLERANCE = 0.05;

/** A raster and the cells that it covers, counted from the first raster's first cell. */
interface Tile extends Window {
  raster: Raster;
  /** In its unit of elevation, where that is known. */
  metres: number | undefined;
}

function transformOf({ name, transform }: Raster): Transform {
  if (transform && Number.isFinite(cellAt(transform, 0, 0).reduce((a, b) => a + b))) return transform;
  throw new ScenarioError(
    `${name} is a picture with no place on the earth. Give a GeoTIFF of elevations. If it has control points, convert it: gdalwarp ${gdalArgument(name)} converted.tif`,
    { code: "unreadable-file" },
  );
}

/** `fallback` is only for a raster that has no system at all. */
function systemOf({ name, crs, hasForeignSystem }: Raster, fallback: string | undefined): System | null {
  if (crs === undefined && hasForeignSystem)
    throw new ScenarioError(
      `${name} has a coordinate system of its own making, which wakeset cannot read. Convert it: gdalwarp -t_srs EPSG:4326 -r bilinear ${gdalArgument(name)} converted.tif`,
      { code: "unknown-system" },
    );
  return systemNamed(crs ?? fallback);
}

function mismatch(first: Raster, other: Raster, how: string): ScenarioError {
  return new ScenarioError(
    `${first.name} and ${other.name} are tiles of one ground, but ${how}. Merge all the tiles: gdalwarp -r bilinear ${gdalArgument(first.name)} ${gdalArgument(other.name)} merged.tif`,
    { code: "conflict" },
  );
}

function placeOnGrid(raster: Raster, first: Raster, system: System | null): Window {
  const { columns, rows } = raster;
  const [own, grid]: Transform[] = [[...transformOf(raster)], transformOf(first)];
  // Neighbours may lie on both sides of the date line.
  if (system === WGS84) own[0] = nearestTurn(own[0], grid[0]);
  const offsets = [
    [0, 0],
    [columns, 0],
    [0, rows],
  ].map(([column, row]) => {
    const [across, down] = cellAt(grid, ...cornerAt(own, column, row));
    return [across + 0.5 - column, down + 0.5 - row];
  });
  const [left, top] = offsets[0].map(Math.round);
  if (raster !== first && !offsets.every(([across, down]) => Math.hypot(across - left, down - top) < GRID_TOLERANCE))
    throw mismatch(first, raster, "their cells differ in size or do not line up");
  return { left, top, columns, rows };
}

/** A download often holds a raster of quality flags, or a second model, over the same cells as the elevations. */
function refuseRivals(tiles: Tile[]): void {
  const seen = new Map<string, string>();
  for (const { left, top, columns, rows, raster } of tiles) {
    const key = [left, top, columns, rows].join();
    const rival = seen.get(key);
    if (rival)
      throw new ScenarioError(
        `${rival} and ${raster.name} cover the same cells. Choose the elevations by a part of their name, as in ${option("layers", { ground: rival.replace(/.*[/\\]/, "") })}.`,
        { code: "conflict" },
      );
    seen.set(key, raster.name);
  }
}

/** One or more rasters on a common grid, read as elevations in metres. */
export class Mosaic {
  readonly name: string;
  /** Null where neither the files nor the user name one. */
  readonly system: System | null;
  readonly transform: Transform;
  /** The box around all tiles. */
  readonly extent: Window;
  private readonly tiles: Tile[];

  private constructor(
    /** The name of the file that was given, which may be an archive. */
    readonly file: string,
    rasters: Raster[],
    /** The names of the rasters that were not chosen. */
    readonly unused: string[],
    { crs, elevationUnit }: ReadOptions,
    private readonly warn: Warn,
  ) {
    const [first] = rasters;
    const given = givenMetres(elevationUnit);
    this.name = rasters.length > 1 ? `${first.name} and ${rasters.length - 1} more` : first.name;
    this.transform = transformOf(first);
    this.system = systemOf(first, crs);
    this.tiles = rasters.map((raster) => {
      const system = systemOf(raster, crs);
      if (system !== this.system)
        throw mismatch(
          first,
          raster,
          `are in ${[this.system, system].map((own) => (own ? nameOf(own) : "no system")).join(" and ")}`,
        );
      const declared = declaredMetres(raster, warn);
      if (declared && given && Math.abs(declared / given - 1) > 1e-4)
        warn(
          `${raster.name} says that its elevations are in ${lengthUnit(declared)}, so ${option("elevationUnit")} does nothing.`,
          { code: "ignored" },
        );
      const ofGivenSystem = raster.crs === undefined && crs ? metresOfHeights(crs) : undefined;
      return {
        ...placeOnGrid(raster, first, system),
        raster,
        metres: declared ?? given ?? (ofGivenSystem && Math.abs(ofGivenSystem)),
      };
    });
    refuseRivals(this.tiles);
    const [left, top] = (["left", "top"] as const).map((side) => Math.min(...this.tiles.map((tile) => tile[side])));
    const columns = Math.max(...this.tiles.map((tile) => tile.left + tile.columns)) - left;
    const rows = Math.max(...this.tiles.map((tile) => tile.top + tile.rows)) - top;
    this.extent = { left, top, columns, rows };
  }

  static async open(file: InputFile, options: ReadOptions, warn: Warn): Promise<Mosaic> {
    const { rasters, unused } = await openRasters(file, options.layers?.ground, warn);
    const named = rasters.map((raster) => ({ ...raster, crs: raster.crs ?? file.crs }));
    return new Mosaic(file.name, named, unused, options, warn);
  }

  /** The names of the tiles that reach into a window, or else of those that do not. */
  namesOfTiles(window: Window, areInside: boolean): string[] {
    return this.tiles.filter((tile) => Boolean(overlapOf(tile, window)) === areInside).map(({ raster }) => raster.name);
  }

  /** The units that are known of the elevations, such as "ft". */
  get units(): string[] {
    return [...new Set(this.tiles.flatMap(({ metres }) => (metres ? lengthUnit(metres) : [])))];
  }

  /** Warns of each tile whose elevations are taken as metres although there is a reason to doubt that. */
  warnOfUnknownUnit(doubt: string | null): void {
    const unknown = this.tiles.filter(({ metres }) => metres === undefined);
    const isMixed = this.units.some((unit) => unit !== "m");
    const reason = doubt ?? (isMixed ? "other tiles are not in metres" : null);
    const { name, unit } = (unknown.find(({ raster }) => raster.unit) ?? unknown[0])?.raster ?? {};
    if (name === undefined || !(unit ?? reason)) return;
    this.warn(
      `${name} names ${unit ? `the unknown unit ${show(unit)}` : "no unit"} for its elevations, so they are taken as metres${reason ? `, although ${reason}` : ""}. Say which is right, as in ${option("elevationUnit", "ft")}.`,
      { code: "assumed" },
    );
  }

  /** Row by row, with NaN for no value. The window may reach past the tiles. Where tiles overlap, the later one counts. */
  async read(window: Window): Promise<Float32Array> {
    const elevations = new Float32Array(window.columns * window.rows).fill(NaN);
    for (const tile of this.tiles) {
      const part = overlapOf(tile, window);
      if (!part) continue;
      const { raster, metres = 1 } = tile;
      const [factor, offset] = [(raster.scale ?? 1) * metres, (raster.offset ?? 0) * metres];
      const stored = await raster.read(
        { ...part, left: part.left - tile.left, top: part.top - tile.top },
        raster.noData ?? 0,
      );
      clearMarkers(raster, stored, factor, offset, this.warn);
      for (let row = 0, cell = 0; row < part.rows; row++) {
        const start = (part.top - window.top + row) * window.columns + part.left - window.left;
        for (let column = 0; column < part.columns; column++, cell++)
          if (!Number.isNaN(stored[cell])) elevations[start + column] = stored[cell] * factor + offset;
      }
    }
    return elevations;
  }
}
