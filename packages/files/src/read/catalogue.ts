// Reads a price list: the kinds of device that a site may get.
import { checkKeys, option, ScenarioError, show } from "@wakeset/model";
import { type Source, type TableUse, useOf, warnOfUnused } from "./account";
import type { ColumnChoices } from "./columns";
import { keptColumns } from "./keep";
import type { Lengths } from "./lengths";
import { Names } from "./names";
import { type PartOptions, tableIn } from "./part";
import { rowsOf } from "./sinks";
import type { Table } from "./table";
import { ValueReader } from "./values";

/** The keys that a device may set, besides its costs. */
const DEVICE_KEYS = ["range", "alpha", "fov", "heading", "height", "radioRange", "battery", "capacity", "force"];
const CATALOGUE_FIELDS = ["name", "cost", "relayCost", ...DEVICE_KEYS];

const CURRENCY = /\p{Sc}|(?<![a-z])(?:USD|EUR|GBP|CHF|CAD|AUD|NZD|JPY|SEK|NOK|DKK|PLN|INR|BRL|ZAR)(?![a-z])/iu;

export interface Device {
  name: string;
  cost: number;
  relayCost?: number;
  /** What it gives to a sensor or a gateway, such as its range, and its kept columns. */
  keys: Record<string, unknown>;
}

export interface Catalogue {
  name: string;
  devices: Device[];
  currency?: string;
  use: TableUse;
  /** The metres in the unit of each column that names one. */
  metres: Map<string, number>;
}

/** A price list's cost is often called "Unit price" or "cost_usd". */
function candidatesFor(field: string, names: Names, choice?: string | number): number[] {
  if (choice !== undefined) return /^\d+$/.test(String(choice)) ? [Number(choice) - 1] : names.called(String(choice));
  const usual = names.usualFor(field);
  if (usual.length > 0 || field !== "cost") return usual;
  return [...names.header.keys()].filter((column) => /^(?!.*relay).*(cost|price|capex)/i.test(names.header[column]));
}

function columnsIn(file: string, { header, width }: Table, choices: ColumnChoices): Map<string, number> {
  checkKeys(`field of the catalogue in ${option("columns")}`, choices, CATALOGUE_FIELDS, ["columns"]);
  const names = new Names(header ?? []);
  const columns = new Map<string, number>();
  for (const field of CATALOGUE_FIELDS.filter((own) => choices[own] !== "none")) {
    const [column, rival] = candidatesFor(field, names, choices[field]).filter((own) => own >= 0 && own < width);
    const choose = (value: string | number): string => option("columns", { [`catalogue.${field}`]: value });
    if (rival !== undefined && field !== "name")
      throw new ScenarioError(
        `${file}: both ${show(names.header[column])} and ${show(names.header[rival])} could be ${field}. Choose one, as in ${choose(column + 1)}.`,
        { code: "ambiguous-column" },
      );
    if (column !== undefined) columns.set(field, column);
    else if (field in choices)
      throw new ScenarioError(
        `${choose(choices[field])}: ${file} has no such column. Give a name from its header, or a position from 1.`,
        { code: "not-found", path: ["columns", `catalogue.${field}`] },
      );
  }
  const absent = ["name", "cost"].filter((field) => !columns.has(field));
  if (absent.length === 0) return columns;
  throw new ScenarioError(
    `${file} has no column for the devices' ${absent.join(" and ")}. Name them so in its header, or say which they are, as in ${option("columns", { "catalogue.name": 1, "catalogue.cost": 2 })}.`,
    { code: "missing" },
  );
}

/** The one currency that the header and the cells of a column name, if they name any. */
function currencyIn(file: string, texts: unknown[]): string | undefined {
  const [first, second] = new Set(texts.flatMap((text) => CURRENCY.exec(String(text))?.[0].toUpperCase() ?? []));
  // A header may say USD above cells that say $.
  if (second === undefined || first.length !== second.length) return first;
  throw new ScenarioError(`${file} has costs in both ${first} and ${second}. Convert them to one currency.`, {
    code: "conflict",
  });
}

export function isCatalogueHeader(cells: string[]): boolean {
  return ["name", "cost"].every((field) => candidatesFor(field, new Names(cells)).length > 0);
}

export function readCatalogue(
  file: Source,
  { choices, keep, warn }: Pick<PartOptions, "choices" | "keep" | "warn">,
): Catalogue {
  const { name } = file;
  const table = tableIn(file, "catalogue", isCatalogueHeader, warn);
  const columns = columnsIn(name, table, choices);
  const reader = new ValueReader("catalogue", name, table, columns);
  const { id: _, ...values } = reader.read(false, warn);
  const use = useOf(table, columns, [], reader.rowCount, 0);
  const open = CATALOGUE_FIELDS.filter((field) => !columns.has(field) && !(field in choices));
  warnOfUnused(name, use, open, warn, "catalogue.");
  const seen = new Set<unknown>();
  const rows = rowsOf({ ...values, ...keptColumns(table, reader, keep, use) });
  const devices = rows.flatMap(({ id: _id, name: own, cost, relayCost, force, ...keys }, row) => {
    const refusal = (field: string, fault: string, code: "duplicate-id" | "out-of-range"): ScenarioError =>
      new ScenarioError(`${reader.place(row)}: ${fault}`, { code, path: ["catalogue", row, field] });
    if (seen.has(own))
      throw refusal("name", `the name ${show(own)} is repeated. Give each device its own.`, "duplicate-id");
    if (Number(relayCost) > Number(cost))
      throw refusal("relayCost", `relayCost ${relayCost} is above its cost ${cost}. Lower it.`, "out-of-range");
    seen.add(own);
    return force === "off" ? [] : { name: own, cost, ...(relayCost !== undefined && { relayCost }), keys };
  });
  if (devices.length === 0)
    throw new ScenarioError(`${name} offers no device. Give a row with a name and a cost for each kind.`, {
      code: "missing",
    });
  const costs = columns.get("cost") as number;
  const currency = currencyIn(name, [table.header?.[costs], table.units?.[costs], ...reader.cells(costs)]);
  return { name, devices: devices as Device[], currency, use, metres: reader.metres };
}

/** Brings the devices' lengths into the scenario's unit. Heights are always in metres. */
export function convertLengths({ name, devices, metres, use }: Catalogue, lengths: Lengths): void {
  for (const [field, size] of metres) {
    const factor = field === "height" ? size : lengths.inUnits(`${name}: the ${field}`, use.columns[field], 1, size);
    for (const { keys } of devices)
      if (typeof keys[field] === "number")
        keys[field] = Number((keys[field] * factor ** (field === "alpha" ? -1 : 1)).toPrecision(15));
  }
}
