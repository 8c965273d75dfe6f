import type { Diagnostic, Ground, Scenario } from "@wakeset/model";
import type { Account } from "./account";
import type { InputFile } from "./text";

/** A scenario's JSON, tables, or both. A table replaces that part of the scenario. */
export interface ScenarioFiles {
  scenario?: InputFile;
  sensors?: InputFile;
  targets?: InputFile;
  sinks?: InputFile;
  detections?: InputFile;
  links?: InputFile;
  /** In place of sensors and targets: nodes that are all awake, of which any may host a gateway. */
  nodes?: InputFile;
  /** Gateways that stand already. They cost nothing, and are added to the sinks. A row may also name a sink or a node by its id. */
  owned?: InputFile;
  /** Polygons to cover. They give the targets, and the sites unless there are sensors, at spacings that follow from the range. */
  area?: InputFile;
  /** A table of distance and p. */
  curve?: InputFile;
  /** A GeoTIFF, an Esri ASCII grid or an SRTM tile, or an archive of them. Only `loadScenario` reads it. */
  ground?: InputFile;
  /** Lines and polygons. */
  obstacles?: InputFile;
  /**
   * Kinds of device, with `name`, `cost` and any other key of a sensor. Each site gets a sensor `SITE:DEVICE` for each
   * kind, of which a plan uses at most one. With `nodes`, they are kinds of gateway.
   */
  catalogue?: InputFile;
  /** Polygons in which no sensor or gateway may stand. They block nothing, and the targets in them remain. */
  exclude?: InputFile;
}

export type LengthKey = "range" | "radioRange" | "sinkRange" | "sensorSpacing" | "targetSpacing";

export interface ReadOptions {
  /** Values that replace the files' own, such as `epsilon` or `sinks`. */
  set?: Partial<Scenario>;
  /** Lengths with a unit, such as "300ft". They replace those of `set` and the spacings. */
  lengths?: Partial<Record<LengthKey | "height" | "targetHeight", string>>;
  /** These replace the ground's own. A bare height is in metres. */
  ground?: Pick<Ground, "height" | "targetHeight" | "frequency" | "blocks">;
  /** The unit of elevations in ground that names none, such as "ft". Default: metres. */
  elevationUnit?: string;
  /** For a schedule in hours: such as "12mA" and "2600mAh". A current replaces every cost. */
  power?: { current?: string; relayCurrent?: string; battery?: string };
  /** Sensors that become sinks. */
  sinkIds?: readonly string[];
  /** A field's header name or position from 1, or "none"; `id: "row"` numbers the rows. "sensors.id" is for one table. */
  columns?: Record<string, string | number>;
  /** The sensors' column of yes and no that marks those which never forward. */
  leaves?: string;
  /** Columns of the tables, or keys of a scenario's rows, to carry to the CSV, GeoJSON, KML and report. */
  keep?: readonly string[];
  /** The unit of every cost, for the report. Default: the one that the catalogue names. */
  currency?: string;
  /** Leave out rows with a blank coordinate, in place of refusing them. */
  skipIncomplete?: boolean;
  /** The system of x and y in tables that declare none: "EPSG:32632", a PROJ string, or "local" for a bare plane. */
  crs?: string;
  /** For a table, such as "sensors": its sheet, its KML folder, or its layer of an archive or a GeoPackage. */
  layers?: Record<string, string>;
  /** Of every workbook. Default: the one named for the table, or else the first. */
  sheet?: string;
  /** Both directions of a link must reach this, from 0 to 1. */
  minLinkQuality?: number;
  /** A measured link counts from this signal strength, in dBm. */
  minRssi?: number;
  /** The greatest path loss that a link may have, in dB. It gives each sink a range by Hata's model, and needs `frequency`. */
  linkBudget?: number;
  /** For `linkBudget`, in MHz. Default: that of `ground`. */
  frequency?: number;
  /** For `linkBudget`. Default "urban". */
  environment?: "urban" | "suburban" | "open";
  /** Turn the lines and polygons of that table into points this far apart. */
  sensorSpacing?: number;
  targetSpacing?: number;
  /** Given the account of each table, once the scenario is read. */
  onAccount?: (account: Account) => void;
  /** Told of every guess and doubt. */
  onWarning?: (message: string, diagnostic: Diagnostic) => void;
}
