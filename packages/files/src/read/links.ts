import { codeFor, counted, idText, option, ScenarioError, show, showCount } from "@wakeset/model";
import type { ReadOptions } from "./options";
import type { Part } from "./part";
import { rowsOf } from "./sinks";
import type { Warn } from "./text";
import type { Values } from "./values";

/** Without a threshold, the user is told of links below this. */
const POOR = 0.5;
/** A mean may miss its threshold by this much through rounding. */
const ROUNDING = 1e-12;

type Thresholds = Pick<ReadOptions, "minLinkQuality" | "minRssi">;

/** A row that is no link is not checked with the scenario, so a slip in its ids would go unseen. */
export function warnOfStrangers({ name, values, reader }: Part, draft: Record<string, unknown>, warn: Warn): void {
  const known = new Set([draft.sensors, draft.sinks].flatMap((rows) => rowsOf(rows).map(({ id }) => idText(id))));
  for (const ids of [values.from, values.to] as string[][]) {
    const row = ids.findIndex((id) => !known.has(id));
    if (row >= 0)
      return warn(
        `${reader.place(row)}: no sensor or sink has the id ${show(ids[row])}. Correct it in ${name}, or a link may be lost.`,
        { code: "not-found" },
      );
  }
}

interface Measured {
  ends: unknown[];
  /** For each column, the mean of the worse direction. */
  worse: number[];
  /** Whether the table lacks the opposite direction, although it lists both directions of other pairs. */
  isOneWay: boolean;
}

/** Lists each pair of ids once. Repeated rows are averaged for each direction. */
function measuredPairs(from: Values, to: Values, columns: Values[]): Measured[] {
  const heard = new Map<unknown, Map<unknown, { sums: number[]; count: number }>>();
  (from as unknown[]).forEach((id, row) => {
    const others = heard.get(id) ?? heard.set(id, new Map()).get(id);
    const { sums = [], count = 0 } = others?.get(to[row]) ?? {};
    others?.set(to[row], {
      sums: columns.map((values, at) => (sums[at] ?? 0) + Number(values[row])),
      count: count + 1,
    });
  });
  const meansOf = (a: unknown, b: unknown): number[] | undefined => {
    const rows = heard.get(a)?.get(b);
    return rows?.sums.map((sum) => sum / rows.count);
  };
  const pairs = [...heard].flatMap(([a, others]) => [...others.keys()].filter((b) => a !== b).map((b) => [a, b]));
  const listsBothWays = pairs.some(([a, b]) => heard.get(b)?.has(a));
  return pairs.flatMap(([a, b]) => {
    const [there = [], back] = [meansOf(a, b), meansOf(b, a)];
    if (back && String(a) > String(b)) return [];
    const worse = there.map((mean, at) => Math.min(mean, back?.[at] ?? mean));
    return { ends: [a, b], worse, isOneWay: listsBothWays && !back };
  });
}

function checkThresholds(name: string, values: Record<string, Values>, { minLinkQuality, minRssi }: Thresholds): void {
  if (minLinkQuality !== undefined && !(minLinkQuality >= 0 && minLinkQuality <= 1))
    throw new ScenarioError(`${option("minLinkQuality")} is ${minLinkQuality}. Give a share from 0 to 1.`, {
      code: "out-of-range",
      path: ["minLinkQuality"],
    });
  if (minRssi !== undefined && !(typeof minRssi === "number" && minRssi >= -200 && minRssi <= 0))
    throw new ScenarioError(`${option("minRssi")} is ${show(minRssi)}. Give dBm from -200 to 0, such as -120.`, {
      code: codeFor(minRssi),
      path: ["minRssi"],
    });
  for (const [setting, threshold, field, example] of [
    ["minLinkQuality", minLinkQuality, "quality", "pdr"],
    ["minRssi", minRssi, "rssi", "rssi"],
  ] as const) {
    if (threshold === undefined || values[field]) continue;
    throw new ScenarioError(
      `${option(setting)} needs a column such as ${example} in ${name}. Name it with ${option("columns", { [field]: "NAME" })}.`,
      { code: "missing", option: "columns" },
    );
  }
}

function strongEnough(name: string, pairs: Measured[], minRssi: number, warn: Warn): Measured[] {
  const strong = pairs.filter(({ worse }) => worse[0] >= minRssi - ROUNDING);
  const oneWay = strong.filter(({ isOneWay }) => isOneWay);
  if (oneWay.length > 0)
    warn(
      `${name}: ${counted(oneWay.length, "pair")}, such as ${oneWay[0].ends.map(show).join(" to ")}, are heard one way only and are no links. If one direction is enough, list every pair in that direction only.`,
      { code: "ignored" },
    );
  // Some loggers write 0 for a packet that was never received.
  const suspect = pairs.find(({ worse }) => worse[0] >= 0);
  if (suspect)
    warn(
      `${name}: the signal from ${suspect.ends.map(show).join(" to ")} is ${suspect.worse[0]} dBm, which counts as a link. Received signals are nearly always below 0 dBm, so check the sign, and delete rows that stand for no reception.`,
      { code: "suspicious-value" },
    );
  return strong.filter(({ isOneWay }) => !isOneWay);
}

function goodEnough(name: string, pairs: Measured[], scale: number, least: number | undefined, warn: Warn): Measured[] {
  const qualityOf = ({ worse }: Measured): number => worse[worse.length - 1] / scale;
  const live = pairs.filter((pair) => qualityOf(pair) > 0);
  if (least !== undefined) return live.filter((pair) => !pair.isOneWay && qualityOf(pair) >= least - ROUNDING);
  if (live.length < pairs.length)
    warn(
      `${name}: ${showCount(pairs.length - live.length)} pairs deliver nothing in some direction, and are no links.`,
      {
        code: "ignored",
      },
    );
  const oneWay = live.filter(({ isOneWay }) => isOneWay).length;
  const poor = live.filter((pair) => !pair.isOneWay && qualityOf(pair) < POOR).length;
  if (poor + oneWay > 0)
    warn(
      `${name}: of ${showCount(live.length)} links, ${showCount(poor)} are below a quality of ${POOR} and ${showCount(oneWay)} are heard one way only. All are used; leave them out with ${option("minLinkQuality", POOR)}.`,
      { code: "suspicious-value" },
    );
  return live;
}

/** The rows of a table that count as links. A link must work both ways. */
export function linksOf(name: string, values: Record<string, Values>, thresholds: Thresholds, warn: Warn): unknown[] {
  checkThresholds(name, values, thresholds);
  const { from = [], to, rssi, quality } = values;
  if (!quality && !rssi) return Array.from(from, (id, row) => [id, to[row]]);
  const isPerCent = (quality as number[] | undefined)?.some((value) => value > 1);
  if (isPerCent) warn(`${name}: the quality goes above 1, so it is taken as per cent.`, { code: "assumed" });
  let pairs = measuredPairs(from, to, [rssi, quality].filter(Boolean));
  if (thresholds.minRssi !== undefined) pairs = strongEnough(name, pairs, thresholds.minRssi, warn);
  if (quality) pairs = goodEnough(name, pairs, isPerCent ? 100 : 1, thresholds.minLinkQuality, warn);
  return pairs.map(({ ends }) => ends);
}
