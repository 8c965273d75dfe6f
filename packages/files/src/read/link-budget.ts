// Turns a link budget into a range for each sink, by Hata's model of path loss for a small or medium city.
import { codeFor, counted, isRecord, obeys, option, RULES, ScenarioError, show, type Warn } from "@wakeset/model";
import { annotationsOf } from "../annotations";
import { groundSettings, type Lengths } from "./lengths";
import type { ReadOptions } from "./options";
import { rowsOf } from "./sinks";

type Environment = NonNullable<ReadOptions["environment"]>;

/** How many dB less each environment loses than a city, at a frequency in MHz. */
const RELIEF: Record<Environment, (frequency: number) => number> = {
  urban: () => 0,
  suburban: (frequency) => 2 * Math.log10(frequency / 28) ** 2 + 5.4,
  open: (frequency) => 4.78 * Math.log10(frequency) ** 2 - 18.33 * Math.log10(frequency) + 40.94,
};

/** The values to which the model was fitted, with their units. */
const VALID = {
  frequency: [150, 1500, "MHz"],
  sinkHeight: [30, 200, "m"],
  nodeHeight: [1, 10, "m"],
  range: [1000, 20_000, "m"],
} as const;

/** In metres, where nothing gives a height. Over ground, the ground's own default holds for both. */
const [USUAL_SINK_HEIGHT, USUAL_NODE_HEIGHT, HEIGHT_OVER_GROUND] = [30, 1.5, 2];

interface Radio {
  linkBudget: number;
  frequency: number;
  environment: Environment;
}

/** The distance in metres at which the median path loss equals the budget. Heights are in metres. */
function hataRange({ linkBudget, frequency, environment }: Radio, sinkHeight: number, nodeHeight: number): number {
  const [logFrequency, logHeight] = [Math.log10(frequency), Math.log10(sinkHeight)];
  const nodeGain = (1.1 * logFrequency - 0.7) * nodeHeight - (1.56 * logFrequency - 0.8);
  const lossAtKilometre = 69.55 + 26.16 * logFrequency - 13.82 * logHeight - nodeGain - RELIEF[environment](frequency);
  return Number((1000 * 10 ** ((linkBudget - lossAtKilometre) / (44.9 - 6.55 * logHeight))).toPrecision(6));
}

function radioIn({ linkBudget, ground, frequency = ground?.frequency, environment = "urban" }: ReadOptions): Radio {
  if (!(typeof linkBudget === "number" && linkBudget >= 40 && linkBudget <= 250))
    throw new ScenarioError(
      `${option("linkBudget")} is ${show(linkBudget)}. Give the greatest path loss in dB, from 40 to 250, such as 137.`,
      { code: codeFor(linkBudget), path: ["linkBudget"] },
    );
  if (!obeys(frequency, RULES.frequency))
    throw new ScenarioError(
      `A link budget needs the radio's frequency, which is ${show(frequency)}. Give it in MHz, as in ${option("frequency", 868)}.`,
      { code: codeFor(frequency), path: ["frequency"] },
    );
  if (!Object.hasOwn(RELIEF, environment))
    throw new ScenarioError(`${option("environment")} is ${show(environment)}. Give urban, suburban or open.`, {
      code: "invalid",
      path: ["environment"],
    });
  return { linkBudget, frequency, environment };
}

function warnIfOutside(quantity: keyof typeof VALID, subject: string, values: number[], warn: Warn): void {
  const [least, most, unit] = VALID[quantity];
  const outside = values.filter((value) => value < least || value > most);
  if (outside.length === 0) return;
  const more = outside.length > 1 ? `, and ${counted(outside.length - 1, "other")} are outside too` : "";
  warn(
    `Hata's model holds from ${least} to ${most} ${unit}, but ${subject} is ${Number(outside[0].toPrecision(4))} ${unit}${more}. The ranges are extrapolated, so check them by measurement.`,
    { code: "approximate", option: "linkBudget" },
  );
}

function median(values: number[]): number {
  return Float64Array.from(values).sort()[values.length >> 1];
}

/** Gives the draft's sinks their ranges. A sink that has a `radioRange` of its own keeps it. */
export function applyLinkBudget(
  draft: Record<string, unknown>,
  options: ReadOptions,
  hasGround: boolean,
  lengths: Lengths,
  warn: Warn,
): void {
  const radio = radioIn(options);
  if (draft.links)
    return warn(`Measured links replace ${option("linkBudget")}, so it does nothing.`, { code: "ignored" });
  const ofGround = isRecord(draft.ground) ? (draft.ground.height as number | undefined) : undefined;
  const shared = groundSettings(options).height ?? ofGround ?? (hasGround ? HEIGHT_OVER_GROUND : undefined);
  const nodeHeights = rowsOf(draft.sensors).map(({ height }) => Number(height ?? shared ?? USUAL_NODE_HEIGHT));
  const nodeHeight = median(nodeHeights) ?? USUAL_NODE_HEIGHT;
  const sinks = Array.isArray(draft.sinks) ? draft.sinks.filter(isRecord) : [];
  const open = sinks.filter(({ radioRange = null }) => radioRange === null);
  const heights = open.map((sink) => {
    const height = sink.height ?? shared ?? USUAL_SINK_HEIGHT;
    if (typeof height === "number" && height > 0 && height <= RULES.height.most) return height;
    throw new ScenarioError(
      `The sink ${show(sink.id)} has the height ${show(height)}, from which a link budget gives no range. Give its antenna's height above the ground in metres, above 0.`,
      { code: codeFor(height), path: ["sinks", sinks.indexOf(sink), "height"] },
    );
  });
  const unknown = shared === undefined ? open.filter(({ height = null }) => height === null) : [];
  if (unknown.length > 0)
    warn(
      `The link budget takes ${counted(unknown.length, "sink")} without a height, such as ${show(unknown[0].id)}, to be ${USUAL_SINK_HEIGHT} m above the ground. Give the sinks a column height.`,
      { code: "assumed", path: ["sinks"] },
    );
  const ranges = heights.map((height) => hataRange(radio, height, nodeHeight));
  warnIfOutside("frequency", "the frequency", [radio.frequency], warn);
  warnIfOutside("nodeHeight", "the nodes' usual height", [nodeHeight], warn);
  warnIfOutside("sinkHeight", "a sink's height", heights, warn);
  warnIfOutside("range", "a sink's range", ranges, warn);
  const inUnits = (metres: number): number => lengths.inUnits(option("linkBudget"), `${metres} m`, metres, 1);
  const rangeOf = new Map<unknown, number>(open.map((sink, at) => [sink, inUnits(ranges[at])]));
  draft.sinkRange = inUnits(hataRange(radio, shared || USUAL_SINK_HEIGHT, nodeHeight));
  const { linkBudget: loss, frequency, environment } = radio;
  if (open.length > 0) draft.annotations = { ...annotationsOf(draft), linkBudget: { loss, frequency, environment } };
  if (Array.isArray(draft.sinks))
    draft.sinks = draft.sinks.map((sink) => (rangeOf.has(sink) ? { ...sink, radioRange: rangeOf.get(sink) } : sink));
}
