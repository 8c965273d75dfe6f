import { type ActiveSensor, counted, type Problem, type Schedule } from "@wakeset/model";
import type { Labels } from "../labels";
import { type Column, keptColumns } from "./columns";
import { cellOf, ownCellOf } from "./csv";
import { locate } from "./entries";
import { label, shortened, svgPage, ticksTo } from "./page";

const [WIDTH, LEFT, RIGHT, TOP] = [1000, 150, 30, 76];
/** With more sensors than this the rows lose their names, and grow thinner. */
const MOST_NAMED = 150;
const COLOURS = { sense: "#0072b2", relay: "#e69f00" };

type Stint = ActiveSensor & { from: number; to: number };

/** By sensor in input order: the spans in which its orders stay the same. */
function stintsOf(problem: Problem, { shifts }: Schedule): Stint[][] {
  const byRow = new Map<number, Stint[]>();
  let from = 0;
  for (const { duration, active } of shifts) {
    const to = Number((from + duration).toPrecision(13));
    for (const sensor of active) {
      const { row } = locate(problem, sensor.id);
      const own = byRow.get(row) ?? [];
      const last = own.at(-1);
      if (last?.to === from && (["role", "next", "heading"] as const).every((key) => last[key] === sensor[key]))
        last.to = to;
      else own.push({ ...sensor, from, to });
      byRow.set(row, own);
    }
    from = to;
  }
  return [...byRow].sort(([a], [b]) => a - b).map(([, own]) => own);
}

export function scheduleAsCsv(labels: Labels, schedule: Schedule): string {
  const { problem } = labels;
  const stints = stintsOf(problem, schedule).flat();
  const isAimed = stints.some(({ heading }) => heading !== undefined);
  const header = ["sensor", "role", "from", "to", "next", ...(isAimed ? ["heading"] : [])];
  const { timeUnit } = labels.scenario;
  const unit: Column<unknown>[] = timeUnit ? [["unit", (): string => timeUnit]] : [];
  const further = [...unit, ...keptColumns(labels, [...header, ...unit.map(([name]) => name)])];
  const rows = stints.map(({ id, role, from, to, next, heading }) =>
    [
      cellOf(id),
      role,
      from,
      to,
      cellOf(next),
      ...(isAimed ? [heading] : []),
      ...further.map(([, valueOf]) => ownCellOf(valueOf(locate(problem, id)))),
    ].join(),
  );
  return `${[[...header, ...further.map(([name]) => cellOf(name))].join()].concat(rows).join("\n")}\n`;
}

export function scheduleAsSvg(labels: Labels, schedule: Schedule, isInReport = false): string {
  const { problem, scenario } = labels;
  const unit = scenario.timeUnit ? ` ${scenario.timeUnit}` : "";
  const rows = stintsOf(problem, schedule).sort((a, b) => a[0].from - b[0].from);
  const pitch = rows.length > MOST_NAMED ? Math.min(4, 2000 / rows.length) : 14;
  const bottom = Math.ceil(TOP + pitch * rows.length);
  const xOf = (time: number): number =>
    Number((LEFT + ((WIDTH - LEFT - RIGHT) * time) / (schedule.lifetime || 1)).toFixed(1));
  const bars = Object.entries(COLOURS).map(([wanted, colour], index) => {
    const path = rows.flatMap((own, row) =>
      own.flatMap(({ role, from, to }) =>
        role === wanted ? `M${xOf(from)} ${(TOP + pitch * (row + 0.5)).toFixed(1)}H${xOf(to)}` : [],
      ),
    );
    const key = `<path stroke="${colour}" stroke-width="10" d="M${LEFT + 130 * index} 53h20"/>${label(LEFT + 130 * index + 28, 58, wanted === "sense" ? "sensing" : "relaying")}`;
    return path.length === 0
      ? ""
      : `${key}<path class="${wanted}" stroke="${colour}" stroke-width="${(0.75 * pitch).toFixed(2)}" d="${path.join("")}"/>`;
  });
  const title = `Lifetime ${Number(schedule.lifetime.toPrecision(5))}${unit} in ${counted(schedule.shifts.length, "shift")}, with ${labels.counted(rows.length)}`;
  return svgPage(
    WIDTH,
    bottom + 40,
    title,
    [
      ...ticksTo(schedule.lifetime).map(
        (time) =>
          `<path stroke="#d9dde2" d="M${xOf(time)} ${TOP}V${bottom + 6}"/>${label(xOf(time), bottom + 24, String(time), ' text-anchor="middle"')}`,
      ),
      ...bars,
      ...(rows.length > MOST_NAMED ? [] : rows).map(([{ id }], row) =>
        label(LEFT - 8, TOP + pitch * row + 11, shortened(labels.nameOf(id), 20), ' font-size="11" text-anchor="end"'),
      ),
      ...(scenario.timeUnit ? [label(LEFT - 20, bottom + 24, scenario.timeUnit, ' text-anchor="end"')] : []),
    ],
    !isInReport,
  );
}
