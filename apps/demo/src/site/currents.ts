// Finds the columns that give each sensor's own currents. The library reads a current as a cost, so a price must not be one.
import { previewFile } from "@wakeset/library/page";
import type { HeldFile } from "../project/project";

const CURRENT = /current|draw|(^|[^a-z])[mµu]A($|[^a-z])/i;
const CHARGE = /batt|charge|capacity/i;
export const PERCENT = /%|percent|pct/i;
const VOLTS = /volt|[^a-z]m?V[)\]]?$/i;
const NO_CHARGE = /\b(days?|hours?|h|date|type|model)\b/i;
const FORWARDING = /relay|forward/i;

export interface Currents {
  /** For the fields "cost", "relayCost" and perhaps "battery": a column's name, or "none". */
  columns: Record<string, string>;
  /** How many of the column's units make one milliampere. */
  scale: number;
  /** The column of batteries gives percentages of a full one. */
  hasPercentages: boolean;
}

/** The column of batteries, unless it gives their voltage, their running time or the like. */
export function chargeColumnIn(header: string[]): string | undefined {
  return header.find(
    (column) => /batt/i.test(column) && !VOLTS.test(column) && !NO_CHARGE.test(column.replaceAll("_", " ")),
  );
}

export async function currentsIn(
  { name, bytes, slot, layer, columns }: HeldFile,
  encoding?: string,
): Promise<Currents> {
  const header = (await previewFile({ name, data: bytes, encoding }, slot, layer)).header ?? [];
  const likely = header.filter((column) => CURRENT.test(column) && !CHARGE.test(column));
  const cost = columns.current ?? likely.find((column) => !FORWARDING.test(column)) ?? "none";
  const relayCost = columns.relayCurrent ?? likely.find((column) => FORWARDING.test(column)) ?? "none";
  const prefix = /[^a-z]([mµμu]?)A[)\]]?$/i.exec(cost)?.[1].toLowerCase() ?? "m";
  const charge = columns.battery ?? chargeColumnIn(header);
  const hasPercentages = PERCENT.test(charge ?? "");
  // A voltage or a running time says too little of the charge that is left.
  const battery = hasPercentages
    ? charge
    : (columns.battery ??
      (charge === undefined && header.some((column) => VOLTS.test(column) || /batt/i.test(column))
        ? "none"
        : undefined));
  return {
    hasPercentages,
    columns: { cost, relayCost, ...(battery && { battery }) },
    scale: prefix === "m" ? 1 : prefix === "" ? 1e-3 : 1e3,
  };
}
