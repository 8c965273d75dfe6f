import { ScenarioError } from "@wakeset/model";
import { explainingDamage } from "../../unpack/damage";
import { type Description, gdalArgument, type Raster, type Transform, type Window } from "../raster";
import { numberIn, textOfElement } from "../sidecars";
import { directoriesOf, Directory, TAG } from "./directory";
import { GeoKeys } from "./geokeys";
import { Image } from "./image";

/** The subfile type of a mask at full resolution. */
const MASK = 4;
/** The kinds of extra sample that are an alpha band. */
const ALPHA = [1, 2];

function transformOf(directory: Directory, keys: GeoKeys): Transform | undefined {
  const [width, height] = directory.numbers(TAG.pixelScale, 2);
  const [column, row, , x, y] = directory.numbers(TAG.tiePoints, 6);
  const matrix = directory.numbers(TAG.transformation, 16);
  const isPlain = Boolean(width && height) && y !== undefined;
  if (!isPlain && matrix.length < 16) return undefined;
  const [a, b, , x0, c, d, , y0] = isPlain
    ? [width, 0, 0, x - column * width, 0, -height, 0, y + row * height]
    : matrix;
  const shift = keys.isPixelPoint ? 0.5 : 0;
  return [x0 - shift * (a + b), a, b, y0 - shift * (c + d), c, d];
}

/** GDAL keeps a band's scale in a tag of its own, or, beside a vertical system, as the third term of the pixel scale. */
function bandDescription(directory: Directory, keys: GeoKeys): Description {
  const xml = directory.text(TAG.gdalMetadata) ?? "";
  const item = (role: string): string | undefined =>
    textOfElement(xml, `Item(?=[^<>]*\\ssample="0")(?=[^<>]*\\s(?:role|name)="${role}")`);
  const [scale, offset] = [numberIn(item("scale")), numberIn(item("offset"))];
  const own = {
    unit: item("unittype"),
    noData: numberIn(directory.text(TAG.gdalNoData)?.trim().replace(",", ".") || undefined),
  };
  const step = keys.hasVerticalSystem ? directory.number(TAG.pixelScale, 2) : undefined;
  if (!step || (scale ?? offset) !== undefined) return { ...own, scale, offset };
  const [, , stored = 0, , , elevation = 0] = directory.numbers(TAG.tiePoints, 6);
  return { ...own, scale: step, offset: elevation - stored * step };
}

async function open(name: string, bytes: Uint8Array, maskFile: Uint8Array | undefined): Promise<Raster> {
  const [directory, ...others] = directoriesOf(bytes);
  const [image, keys] = [new Image(name, directory), new GeoKeys(directory)];
  const { columns, rows, bands } = image;
  if (bands > 2)
    throw new ScenarioError(
      `${name} has ${bands} bands, as a colour picture does. Give one band of elevations. If the first is that, take it out: gdal_translate -b 1 ${gdalArgument(name)} converted.tif`,
      { code: "unsupported" },
    );
  const maskDirectory =
    others.find((other) => other.number(TAG.subfileType) === MASK) ?? (maskFile && new Directory(maskFile));
  const mask = maskDirectory && new Image(name, maskDirectory);
  if (mask && (mask.columns !== columns || mask.rows !== rows || mask.bands > 2))
    throw new Error("its mask has another size");
  const hasAlpha = bands === 2 && ALPHA.includes(directory.number(TAG.extraSamples) ?? 0);
  const read = async (window: Window, blank: number): Promise<Float32Array> => {
    const values = await image.read(0, window, blank);
    for (const shown of [hasAlpha && (await image.read(1, window, 0)), await mask?.read(0, window, 0)])
      if (shown) for (let cell = 0; cell < values.length; cell++) if (!(shown[cell] > 0)) values[cell] = NaN;
    return values;
  };
  return {
    name,
    columns,
    rows,
    transform: transformOf(directory, keys),
    ...(await keys.describe()),
    ...bandDescription(directory, keys),
    read: (window, blank) => explainingDamage(name, "GeoTIFF", () => read(window, blank)),
  };
}

/** `maskFile` is the .msk file beside it, if there is one. */
export function openGeoTiff(name: string, bytes: Uint8Array, maskFile: Uint8Array | undefined): Promise<Raster> {
  return explainingDamage(name, "GeoTIFF", () => open(name, bytes, maskFile));
}
