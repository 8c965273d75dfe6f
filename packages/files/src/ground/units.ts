import { lengthUnit, option, ScenarioError, show } from "@wakeset/model";
import type { Warn } from "../read/text";
import { metresIn } from "../read/units";
import { metresOfHeights } from "../systems/heights";
import type { Raster } from "./raster";

/** Takes the spellings of GDAL, EPSG and Esri too, such as "US survey foot" and "Foot_US". */
function metresOfUnit(unit: string): number | undefined {
  const words = unit.trim().toLowerCase().replaceAll("_", " ");
  if (/\b(f[eo]{2}t|ft)\b/.test(words)) return metresIn(/\b(u\.?s|survey)\b/.test(words) ? "us-ft" : "ft");
  return /^(dm|decimet(er|re)s?)$/.test(words) ? 0.1 : metresIn(words.split(" ")[0]);
}

/** The metres in the unit that the user gave for elevations. */
export function givenMetres(unit: string | undefined): number | undefined {
  const metres = unit === undefined ? undefined : metresOfUnit(String(unit));
  if (unit !== undefined && metres === undefined)
    throw new ScenarioError(`${option("elevationUnit")} is ${show(unit)}. Give m, ft, us-ft, dm, cm or mm.`, {
      code: "invalid",
    });
  return metres;
}

/** The metres in a raster's unit of elevation. As in GDAL, the band's own unit comes before that of the system. */
export function declaredMetres({ name, unit, crs, verticalMetres, scale = 1 }: Raster, warn: Warn): number | undefined {
  const signed = (crs === undefined ? undefined : metresOfHeights(crs)) ?? verticalMetres;
  const [ofSystem, ofBand] = [signed && Math.abs(signed), unit === undefined ? undefined : metresOfUnit(unit)];
  if (signed && signed < 0 && scale > 0)
    warn(
      `${name} has a system of depths, but its numbers are taken as heights. If they grow downwards, turn them over with gdal_translate -a_scale -1.`,
      { code: "assumed" },
    );
  if (ofSystem && ofBand && Math.abs(ofSystem / ofBand - 1) > 1e-4)
    warn(
      `${name} gives its elevations in ${show(unit)}, and its system says ${lengthUnit(ofSystem)}. They are taken in ${show(unit)}. If that is wrong, correct it with gdal_edit.py -units.`,
      { code: "assumed" },
    );
  return ofBand ?? ofSystem;
}
