import { idText, option, ScenarioError, show, showCount } from "@wakeset/model";
import type { Part } from "./part";
import { rowsOf } from "./sinks";
import type { Warn } from "./text";
import type { Values } from "./values";

/** Without a threshold, the user is told of links below this. */
const POOR = 0.5;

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

/** A link must work both ways. Repeated rows are averaged for each direction. */
export function linksOf(
  name: string,
  { from = [], to, quality }: Record<string, Values>,
  least: number | undefined,
  warn: Warn,
): unknown[] {
  if (least !== undefined && !(least >= 0 && least <= 1))
    throw new ScenarioError(`${option("minLinkQuality")} is ${least}. Give a share from 0 to 1.`, {
      code: "out-of-range",
      path: ["minLinkQuality"],
    });
  if (least !== undefined && !quality)
    throw new ScenarioError(
      `${option("minLinkQuality")} needs a column such as pdr in ${name}. Name it with ${option("columns", { quality: "NAME" })}.`,
      { code: "missing", option: "columns" },
    );
  if (!quality) return Array.from(from, (id, row) => [id, to[row]]);
  const isPerCent = (quality as number[]).some((value) => value > 1);
  if (isPerCent) warn(`${name}: the quality goes above 1, so it is taken as per cent.`, { code: "assumed" });
  const heard = new Map<unknown, Map<unknown, { sum: number; count: number }>>();
  (from as unknown[]).forEach((id, row) => {
    const others = heard.get(id) ?? heard.set(id, new Map()).get(id);
    const { sum = 0, count = 0 } = others?.get(to[row]) ?? {};
    others?.set(to[row], { sum: sum + Number(quality[row]) / (isPerCent ? 100 : 1), count: count + 1 });
  });
  const meanOf = (a: unknown, b: unknown): number | undefined => {
    const rows = heard.get(a)?.get(b);
    return rows && rows.sum / rows.count;
  };
  const pairs = [...heard].flatMap(([a, others]) => [...others.keys()].filter((b) => a !== b).map((b) => [a, b]));
  const listsBothWays = pairs.some(([a, b]) => meanOf(b, a) !== undefined);
  const counts = { dead: 0, poor: 0, oneWay: 0 };
  const links = pairs.filter(([a, b]) => {
    const [there = 0, back] = [meanOf(a, b), meanOf(b, a)];
    if (back !== undefined && String(a) > String(b)) return false;
    const isOneWay = listsBothWays && back === undefined;
    const worse = Math.min(there, back ?? there);
    if (worse === 0) counts.dead++;
    else if (isOneWay) counts.oneWay++;
    else if (worse < POOR) counts.poor++;
    return worse > 0 && (least === undefined || (!isOneWay && worse >= least - 1e-12));
  });
  if (least === undefined && counts.dead > 0)
    warn(`${name}: ${showCount(counts.dead)} pairs deliver nothing in some direction, and are no links.`, {
      code: "ignored",
    });
  if (least === undefined && counts.poor + counts.oneWay > 0) {
    warn(
      `${name}: of ${showCount(links.length)} links, ${showCount(counts.poor)} are below a quality of ${POOR} and ${showCount(counts.oneWay)} are heard one way only. All are used; leave them out with ${option("minLinkQuality", POOR)}.`,
      { code: "suspicious-value" },
    );
  }
  return links;
}
