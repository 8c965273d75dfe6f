import { checkKeys, isRecord, obeys, option, RULES, ScenarioError, show } from "@wakeset/model";

/** A floor plan or an aerial photograph, which lies under the map. */
export interface Picture {
  /** PNG, JPEG, GIF, WebP or SVG. */
  data: Uint8Array;
  /** Its left, bottom, right and top edges, in the scenario's x and y or degrees. */
  box: readonly number[];
}

export interface FormatOptions {
  /** Keys of the sensors, targets and sinks to carry to the CSV, GeoJSON, KML and report, besides those that the readers kept. */
  keep?: readonly string[];
  /** The report's heading. Default: the question that the plan answers. */
  title?: string;
  /** Sentences that the report shows under its answer. */
  notes?: readonly string[];
  /** The unit of every cost, such as "€" or "USD". It replaces the one that the readers found. */
  currency?: string;
  /** The metres in the unit of x and y, where the scenario does not say. */
  metresPerUnit?: number;
  /** What a sensor is called, such as "camera". */
  noun?: string;
  /** What a sink is called, such as "gateway". */
  sinkNoun?: string;
  picture?: Picture;
}

/** How each kind of picture begins, as Latin-1 text. */
const PICTURE_TYPES = {
  png: /^\x89PNG/,
  jpeg: /^\xff\xd8\xff/,
  gif: /^GIF8/,
  webp: /^RIFF[^]{4}WEBP/,
  "svg+xml": /<svg[\s>]/,
};

function typeOf(data: Uint8Array): string | undefined {
  const start = String.fromCharCode(...data.subarray(0, 2000));
  return Object.entries(PICTURE_TYPES).find(([, pattern]) => pattern.test(start))?.[0];
}

export function dataUrlOf({ data }: Picture): string {
  let text = "";
  for (let at = 0; at < data.length; at += 8192) text += String.fromCharCode(...data.subarray(at, at + 8192));
  return `data:image/${typeOf(data)};base64,${btoa(text)}`;
}

const isText = (value: unknown): boolean => typeof value === "string";
const isTexts = (value: unknown): boolean => Array.isArray(value) && value.every(isText);

const CHECKS: Record<keyof FormatOptions, [isGood: (value: unknown) => boolean, wanted: string]> = {
  keep: [isTexts, "a list of names"],
  title: [isText, "some text"],
  notes: [isTexts, "a list of sentences"],
  currency: [isText, 'some text, such as "EUR"'],
  metresPerUnit: [(value): boolean => obeys(value, RULES.metresPerUnit), RULES.metresPerUnit.wanted],
  noun: [isText, 'a word, such as "camera"'],
  sinkNoun: [isText, 'a word, such as "gateway"'],
  picture: [isRecord, "an object with data and box"],
};

export function checkFormatOptions(options: FormatOptions): void {
  checkKeys("option", options, Object.keys(CHECKS));
  for (const [key, [isGood, wanted]] of Object.entries(CHECKS)) {
    const value = options[key as keyof FormatOptions];
    if (value !== undefined && !isGood(value))
      throw new ScenarioError(`${option(key)} is ${show(value)}. Give ${wanted}.`, { code: "invalid", path: [key] });
  }
  if (!options.picture) return;
  const { data, box } = options.picture;
  if (!ArrayBuffer.isView(data) || !typeOf(data))
    throw new ScenarioError(
      `${option("picture")} is no PNG, JPEG, GIF, WebP or SVG picture. Save it as one of those.`,
      {
        code: "unreadable-file",
        path: ["picture", "data"],
      },
    );
  if (!(Array.isArray(box) && box.length === 4 && box.every(Number.isFinite) && box[0] < box[2] && box[1] < box[3]))
    throw new ScenarioError(
      `${option("picture.box")} must hold the picture's left, bottom, right and top, in that order. Give four numbers, as in 0,0,30,18.`,
      { code: "invalid", path: ["picture", "box"] },
    );
}
