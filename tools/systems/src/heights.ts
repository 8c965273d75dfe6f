import type { HeightTable } from "@wakeset/files/systems/table";
import { inBaseUnit, type Query } from "./database";

/** The units of the vertical systems, and the parts of the compound ones. */
export function heightTable(query: Query): HeightTable {
  const verticals = query<{ code: number; metres: number }>(
    `select v.code, ${inBaseUnit("iif(orientation = 'down', -1, 1)", "axis.uom")} metres from vertical_crs v join axis
       on axis.coordinate_system_auth_name = v.coordinate_system_auth_name and axis.coordinate_system_code = v.coordinate_system_code
     where v.auth_name in ('EPSG', 'ESRI') and metres != 1`,
  );
  const compounds = query<{ code: number; horizontal: number; vertical: number }>(
    "select code, horiz_crs_code horizontal, vertical_crs_code vertical from compound_crs where auth_name = 'EPSG'",
  );
  return {
    units: Object.fromEntries(verticals.map(({ code, metres }) => [code, metres])),
    compounds: Object.fromEntries(
      compounds.map(({ code, horizontal, vertical }) => [code, [Number(horizontal), Number(vertical)]]),
    ),
  };
}
