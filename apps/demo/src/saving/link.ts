// A random field as the fragment of an address. It holds the seed, every setting and edit, and a plan that was repaired.
import { CONTROLS } from "../project/controls";
import { FIELD_SIZES, STUDY_SETTINGS } from "../project/examples";
import {
  type Answer,
  currentAnswer,
  type Edit,
  type Kind,
  type Project,
  type Settings,
  setupOf,
} from "../project/project";
import { fromBase64, toBase64 } from "./base64";
import { damagedPartOf, isEdit } from "./shape-checks";

/** Earlier releases kept edits by row, as in "sensor.12" for a failure, or "sink.0" with the place that it was moved to. */
export function editsByRow(pairs: Iterable<[key: string, place: number[]]>): Edit[] {
  return [...pairs].flatMap(([key, [x, y]]): Edit[] => {
    const [, kind, row] = /^(sensor|target|sink)\.(\d+)$/.exec(key) ?? [];
    const item = { kind: kind as Kind, id: kind === "sink" ? "sink" : row };
    if (kind === "sensor") return [{ type: "fail", item }];
    return kind && Number.isFinite(x + y) ? [{ type: "move", item, to: { x, y } }] : [];
  });
}

/** The longest that a link's plan may be, in characters. That holds about 30,000 sensors. */
const LONGEST_PLAN = 100_000;

async function piped(bytes: Uint8Array | string, through: GenericTransformStream): Promise<Uint8Array> {
  return new Uint8Array(await new Response(new Blob([bytes as BlobPart]).stream().pipeThrough(through)).arrayBuffer());
}

/** Base64 in the alphabet for addresses. */
async function packed({ setup: _, ...answer }: Answer): Promise<string> {
  // A certificate is many times as long as its plan.
  const result = JSON.stringify({ ...JSON.parse(answer.result), certificate: undefined });
  const bytes = await piped(JSON.stringify({ ...answer, result }), new CompressionStream("deflate"));
  return toBase64(bytes).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

async function unpacked(text: string, project: Project): Promise<Answer> {
  const bytes = fromBase64(text.slice(0, LONGEST_PLAN).replaceAll("-", "+").replaceAll("_", "/"));
  const answer = JSON.parse(new TextDecoder().decode(await piped(bytes, new DecompressionStream("deflate"))));
  return { ...answer, setup: setupOf(project) };
}

/** Undefined where no link can show what the project does: it has files, or a long plan that solving would not give again. */
export async function linkTo(project: Project): Promise<string | undefined> {
  const { random, files, settings, edits } = project;
  if (!random || files.length > 0) return undefined;
  const answer = currentAnswer(project);
  const plan = answer && (answer.orders || !answer.isRepeatable) ? await packed(answer) : "";
  if (plan.length > LONGEST_PLAN) return undefined;
  // An emptied box must not come back as its default.
  const emptied = Object.keys(STUDY_SETTINGS).map((option) => [option, ""]);
  const values = {
    ...random,
    ...Object.fromEntries(emptied),
    ...settings,
    ...(edits.length > 0 && { edits: JSON.stringify(edits) }),
    ...(plan && { plan }),
  };
  return `#${new URLSearchParams(Object.entries(values).map(([key, value]) => [key, String(value)]))}`;
}

function damaged(part: string): Error {
  return new Error(
    `This link's ${part} cannot be read. It may have been cut short, so ask for the whole link or for the project file.`,
  );
}

function editsIn(json: string): Edit[] {
  try {
    const edits: unknown = JSON.parse(json);
    if (Array.isArray(edits) && edits.every(isEdit)) return edits;
  } catch {
    // The error below says what to do.
  }
  throw damaged("edits");
}

function valueIn(option: string, text: string): Settings[string] {
  const { type } = CONTROLS[option];
  if (text === "" || type === "text") return text || undefined;
  return type === "flag" ? text === "true" : Number.isFinite(Number(text)) ? Number(text) : text;
}

/** Undefined for a fragment that is no link to a field. A size or a seed that is absent or out of range gets its default. */
export async function readLink(hash: string): Promise<Project | undefined> {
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
  const project: Project = {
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
  const plan = query.get("plan");
  if (plan === null) return project;
  const answer = await unpacked(plan, project).catch(() => undefined);
  if (!answer || damagedPartOf({ ...project, answer })) throw damaged("plan");
  return { ...project, answer };
}
