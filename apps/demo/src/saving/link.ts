// A random field as the fragment of an address. It holds the seed, every setting and every edit.
import { CONTROLS } from "../project/controls";
import { FIELD_SIZES, STUDY_SETTINGS } from "../project/examples";
import type { Edit, Kind, Project, Settings } from "../project/project";
import { isEdit } from "./shape-checks";

/** Earlier releases kept edits by row, as in "sensor.12" for a failure, or "sink.0" with the place that it was moved to. */
export function editsByRow(pairs: Iterable<[key: string, place: number[]]>): Edit[] {
  return [...pairs].flatMap(([key, [x, y]]): Edit[] => {
    const [, kind, row] = /^(sensor|target|sink)\.(\d+)$/.exec(key) ?? [];
    const item = { kind: kind as Kind, id: kind === "sink" ? "sink" : row };
    if (kind === "sensor") return [{ type: "fail", item }];
    return kind && Number.isFinite(x + y) ? [{ type: "move", item, to: { x, y } }] : [];
  });
}

/** Undefined where no link can make the field, as it has files. */
export function linkTo({ random, files, settings, edits }: Project): string | undefined {
  if (!random || files.length > 0) return undefined;
  // An emptied box must not come back as its default.
  const emptied = Object.keys(STUDY_SETTINGS).map((option) => [option, ""]);
  const values = {
    ...random,
    ...Object.fromEntries(emptied),
    ...settings,
    ...(edits.length > 0 && { edits: JSON.stringify(edits) }),
  };
  return `#${new URLSearchParams(Object.entries(values).map(([key, value]) => [key, String(value)]))}`;
}

function editsIn(json: string): Edit[] {
  try {
    const edits: unknown = JSON.parse(json);
    if (Array.isArray(edits) && edits.every(isEdit)) return edits;
  } catch {
    // The error below says what to do.
  }
  throw new Error(
    "The edits in this link are damaged. It may have been cut short, so ask for the whole link or for the project file.",
  );
}

function valueIn(option: string, text: string): Settings[string] {
  const { type } = CONTROLS[option];
  if (text === "" || type === "text") return text || undefined;
  return type === "flag" ? text === "true" : Number.isFinite(Number(text)) ? Number(text) : text;
}

/** Undefined for a fragment that is no link to a field. A size or a seed that is absent or out of range gets its default. */
export function readLink(hash: string): Project | undefined {
  const query = new URLSearchParams(hash.slice(1));
  if (!["sensors", "seed", "epsilon", "radio", "algorithm"].some((key) => query.has(key))) return undefined;
  const number = (key: string, isGood: (value: number) => boolean): number | undefined =>
    [Number(query.get(key) ?? NaN)].find(isGood);
  const room = number("room", (value) => value >= 1 && value <= 1e4);
  const given = [...query]
    .map(([key, text]) => [key === "radio" ? "radioRange" : key, text])
    .filter(([option]) => Object.hasOwn(CONTROLS, option));
  const settings = {
    ...STUDY_SETTINGS,
    ...Object.fromEntries(given.map(([option, text]) => [option, valueIn(option, text)])),
  };
  return {
    name: "A random field from a link",
    job: "study",
    random: {
      sensors: number("sensors", (value) => FIELD_SIZES.includes(value)) ?? 1000,
      seed: number("seed", Number.isSafeInteger) ?? 1,
      ...(room && { room }),
    },
    files: [],
    settings: Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined)),
    edits: [
      ...editsByRow([...query].map(([key, text]) => [key, text.split("_").map(Number)])),
      ...editsIn(query.get("edits") ?? "[]"),
    ],
  };
}
