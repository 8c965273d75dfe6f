import json from "./heights.json";
import type { HeightTable } from "./table";

const { units, compounds } = json as HeightTable;

/** The code of a compound system's horizontal part. Any other code is returned as it is. */
export function horizontalCode(code: string): string {
  return String(compounds[code]?.[0] ?? code);
}

/** The metres in the unit of a vertical system, by its code. The number is negative for a system of depths. */
export function metresOfVerticalCode(code: number | string): number {
  return units[code] ?? 1;
}

/** The same for a system's name, PROJ string or well-known text. Undefined if the system has no vertical part. */
export function metresOfHeights(system: string): number | undefined {
  const vertical = /(?:VERT_?CS|VERTCRS)\[[^]*|AXIS\["[^"]*",\s*up\b[^]*/i.exec(system)?.[0];
  if (vertical) {
    const metres = Number(/UNIT\["[^"]*",\s*([\d.]+)/.exec(vertical)?.[1] ?? NaN);
    return metres > 0 ? metres * (/"Direction",\s*-1|,\s*down\b/i.test(vertical) ? -1 : 1) : undefined;
  }
  if (/^\s*\+|\[/.test(system))
    return { m: 1, ft: 0.3048, "us-ft": 1200 / 3937 }[/\+vunits=(m|ft|us-ft)\b/.exec(system)?.[1] ?? ""];
  const [first, second] = system.match(/\b\d{4,6}\b/g) ?? [];
  const code = second ?? compounds[first ?? ""]?.[1];
  return code === undefined ? undefined : metresOfVerticalCode(code);
}
