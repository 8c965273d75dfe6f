import { ScenarioError, show } from "@wakeset/model";
import proj4 from "proj4";
import definitions from "proj4-list";
import type { Projector, System } from "../read/systems";

function definitionOf(system: System): string {
  const definition = Object.hasOwn(definitions, system) ? definitions[system][1] : system;
  try {
    // A grid of shifts is a file that we do not have. Without it a place may be off by some metres.
    const usable = definition.replace(/\+nadgrids=(?!@null)\S+/, "");
    proj4(usable);
    return usable;
  } catch {
    throw new ScenarioError(
      `The coordinate system ${show(system)} is unknown. Give --crs a PROJ string, or "local" to take x and y as lengths.`,
    );
  }
}

export const projector: Projector = {
  toDegrees(system) {
    const converter = proj4(definitionOf(system), "WGS84");
    return (x, y) => {
      try {
        return converter.forward<[number, number]>([x, y]);
      } catch {
        return [NaN, NaN];
      }
    };
  },
  planeOf(system) {
    const { projName = "", to_meter: metres = 1 } = new proj4.Proj(definitionOf(system)) as {
      projName?: string;
      to_meter?: number;
    };
    if (/longlat|identity/.test(projName)) return null;
    return { metres, isTrue: !/^(merc|webmerc|eqc|mill|popular|equirect|equidistant_cyl)/i.test(projName) };
  },
};
