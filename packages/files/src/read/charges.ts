import { isRecord, option, ScenarioError, show } from "@wakeset/model";
import type { ReadOptions } from "./options";
import type { Part } from "./part";
import type { Warn } from "./text";
import { amperesIn } from "./units";
import type { Values } from "./values";

const MILLIAMPERE = 1e-3;

/** In mA, or with the suffix in mAh. Those are also what a bare number means. */
function parseDraw(key: string, text: string, suffix: "" | "h"): number {
  const [, number, unit] = /^\s*(\d+\.?\d*|\.\d+)\s*(\S*)\s*$/.exec(text) ?? [];
  const amperes = unit === "" ? MILLIAMPERE : amperesIn(unit ?? "", suffix);
  if (amperes === undefined)
    throw new ScenarioError(
      `${option(`power.${key}`)} is ${show(text)}. Give a number with a unit, as in ${suffix ? "2600mAh or 2.6Ah" : "12mA or 80uA"}.`,
      { code: "invalid", path: ["power", key] },
    );
  return Number(((Number(number) * amperes) / MILLIAMPERE).toPrecision(15));
}

/** A current replaces every cost, as a price says nothing of how fast a battery drains. */
function withoutCosts(sensors: unknown): unknown {
  const strip = (row: unknown): unknown =>
    isRecord(row) ? Object.fromEntries(Object.entries(row).filter(([key]) => !/^(cost|relayCost)$/.test(key))) : row;
  return Array.isArray(sensors) ? sensors.map(strip) : strip(sensors);
}

/** Gives the batteries the unit of the currents that drain them, times hours, so that a schedule's times are hours. */
export function matchCharges(
  draft: Record<string, unknown>,
  table: Part | undefined,
  { current, relayCurrent, battery }: NonNullable<ReadOptions["power"]>,
  warn: Warn,
): void {
  const unitOf = (field: string, suffix: "" | "h"): number | undefined =>
    amperesIn(table?.reader.units.get(field) ?? "", suffix);
  const [charge, draw] = [unitOf("battery", "h"), current === undefined ? unitOf("cost", "") : MILLIAMPERE];
  if (draw === undefined && (relayCurrent ?? battery) !== undefined)
    throw new ScenarioError(
      `The current of a sensor that senses is not known. Give it, as in ${option("power.current", "12mA")}.`,
      { code: "missing" },
    );
  if (charge !== undefined && draw === undefined && charge !== MILLIAMPERE)
    warn(
      `${table?.name}: the batteries are in ${charge === 1 ? "Ah" : "µAh"}, so a schedule's times are hours only if the costs are currents in that unit.`,
      { code: "assumed" },
    );
  if (draw === undefined) return;
  const inUnit = (value: number, amperes: number): number => Number(((value * amperes) / draw).toPrecision(15));
  if (table && charge !== undefined)
    table.values.battery = (table.values.battery as unknown[]).map((value) =>
      typeof value === "number" ? inUnit(value, charge) : value,
    ) as Values;
  if (current !== undefined) {
    if (table?.values.cost ?? table?.values.relayCost)
      warn(`${table.name}: ${option("power.current")} replaces its costs.`, { code: "ignored" });
    if (table?.values.battery && charge === undefined)
      warn(`${table.name}: the batteries are taken to be in mAh.`, { code: "assumed" });
    draft.sensors = withoutCosts(draft.sensors);
    draft.cost = parseDraw("current", current, "");
    delete draft.relayCost;
  }
  if (relayCurrent !== undefined) draft.relayCost = inUnit(parseDraw("relayCurrent", relayCurrent, ""), MILLIAMPERE);
  if (battery !== undefined) draft.battery = inUnit(parseDraw("battery", battery, "h"), MILLIAMPERE);
  if ((current ?? battery ?? charge) !== undefined) draft.timeUnit = "hours";
}
