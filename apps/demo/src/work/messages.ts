// The library's errors and warnings in the page's words.
import type { Diagnostic, OptionMention } from "@wakeset/library";
import { QUANTITIES } from "../panels/quantities";

/** The label of the control for each of the library's options. */
const LABELS: Partial<Record<string, string>> = {
  ...Object.fromEntries(Object.values(QUANTITIES).flatMap(({ option, label }) => (option ? [[option, label]] : []))),
  algorithm: "Algorithm",
  columns: "Columns",
  crs: "System",
  curve: "Detection",
  elevationUnit: "Elevation unit",
  encoding: "Encoding",
  "ground.blocks": "Hills block",
  layers: "Layer",
  leaves: "Never forward",
  minLinkQuality: "Link quality",
  sensorSpacing: "Site spacing",
  sheet: "Layer",
  sinkIds: "Gateway",
  skipIncomplete: "Skip incomplete",
  targetSpacing: "Target spacing",
};

function labelOf({ option, value = true }: OptionMention): string {
  // The other options are kinds of file, which the page calls as the library does.
  const label = `“${LABELS[option.replace("lengths.", "")] ?? option}”`;
  if (Array.isArray(value)) return `no ${option}`;
  if (typeof value !== "object") return value === true ? label : `${label} ${value}`;
  // Each file has a box of its own for its layer.
  const pairs = Object.entries(value).map(([key, item]) => (option === "layers" ? item : `${key}=${item}`));
  return `${label} ${pairs.join(",")}`;
}

export function inPageWords({ parts, option = "" }: Diagnostic): string {
  const text = parts.map((part) => (typeof part === "string" ? part : labelOf(part))).join("");
  const isNamed = parts.some((part) => typeof part !== "string" && part.option === option);
  return isNamed || !LABELS[option] ? text : `${text} The setting is “${LABELS[option]}”.`;
}
