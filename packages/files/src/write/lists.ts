// The tables of a report that come straight from the result: what to buy, where it goes, and the shifts.
import { counted, lengthUnit, type Plan, type Problem, type Schedule, showCount, valueAt } from "@wakeset/model";
import type { Labels } from "../labels";
import { type Entry, positionOf } from "./entries";
import type { Cell, Section } from "./report";

/** A longer list is better had as CSV. */
const MOST_ROWS = 2000;
const MOST_NAMES = 200;

function sumOf(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

/** One line for each kind of device and price, and one for all that the sites themselves cost. */
function orderOf(labels: Labels, plan: Plan, entries: Entry[], money: (amount: number) => string): Section {
  const prices = new Map(labels.annotations.devices?.map((device) => [device.name, device]));
  const lines = new Map<string, { count: number; price: number }>();
  const further = { sites: 0, sinks: 0 };
  for (const { role, device, cost = 0, ...at } of entries) {
    const listed = prices.get(device ?? "");
    const price = (role === "relay" ? listed?.relayCost : undefined) ?? listed?.cost ?? 0;
    const name = `${device}${price === listed?.cost ? "" : ", as a relay"}`;
    if (listed) lines.set(name, { count: 1 + (lines.get(name)?.count ?? 0), price });
    further[!listed && at.group === labels.problem.sinks ? "sinks" : "sites"] += cost - price;
  }
  const rows = [...lines].map(([name, { count, price }]) => [
    name,
    showCount(count),
    money(price),
    money(count * price),
  ]);
  const rest = Object.entries({ "The sites' own costs": further.sites, Gateways: further.sinks })
    .filter(([, amount]) => amount > 1e-9 * plan.cost)
    .map(([name, amount]) => [name, "", "", money(amount)]);
  const count = showCount(sumOf([...lines.values()].map((line) => line.count)));
  return {
    title: "What to buy",
    table: {
      header: ["Item", "Quantity", "Unit price", "Amount"],
      rows: [...rows, ...rest],
      total: ["Total", count, "", money(plan.cost)],
    },
  };
}

function unitOf({ metresPerUnit }: Problem): string {
  return metresPerUnit === null ? "" : ` (${lengthUnit(metresPerUnit)})`;
}

function placeColumns({ problem }: Labels, entries: Entry[]): [string, (entry: Entry) => Cell][] {
  const { sensors, metresPerUnit } = problem;
  if (sensors.places?.globe ?? problem.sinks.places?.globe)
    return ["Latitude", "Longitude"].map((name, axis) => [name, (entry) => positionOf(entry)[1 - axis]?.toFixed(6)]);
  // On the ground, z is an elevation that the user never gave.
  const axes = problem.ground ? ["x", "y"] : ["x", "y", "z"];
  const values = entries.flatMap((entry) => positionOf(entry).slice(0, axes.length));
  const most = values.every((value) => Math.abs(value) < 10) ? 4 : (metresPerUnit ?? 1) > 1 ? 3 : 2;
  const decimals =
    [0, 1, 2, 3].find((count) => count < most && values.every((value) => Number(value.toFixed(count)) === value)) ??
    most;
  return axes.map((name, axis) => [name + unitOf(problem), (entry) => positionOf(entry)[axis]?.toFixed(decimals)]);
}

function sitesOf(labels: Labels, plan: Plan, all: Entry[], money: (amount: number) => string): Section {
  const { problem, annotations, isOfNodes } = labels;
  const { sensors, ground } = problem;
  const title = isOfNodes ? "Gateways" : labels.isSiting ? "Sites" : `Awake ${labels.noun}s`;
  const sinks = all.filter(({ role }) => role === "sink");
  const entries = all.length <= MOST_ROWS ? all : sinks.length <= MOST_ROWS && plan.sinks ? sinks : [];
  const omitted = all.length - entries.length;
  const text =
    omitted > 0 ? `The plan has too many sites to print. Its CSV file lists all ${showCount(all.length)}.` : undefined;
  const isPriced =
    Boolean(annotations.devices ?? annotations.currency) || all.some(({ cost = 0 }) => cost !== 0 && cost !== 1);
  const sinkRange = problem.links ? null : problem.network.sinkRange;
  const ranges = new Set(sinks.map(({ row }) => sinkRange?.[row]));
  const hasRoles = new Set(entries.map(({ role }) => role)).size > 1;
  const heightOf = (entry: Entry): Cell =>
    ground ? ((labels.keyOf(entry, "height") ?? ground.height) as number) : undefined;
  const headingOf = ({ role, row, heading = valueAt(sensors.heading, row) }: Entry): Cell =>
    role === "sense" && !problem.detections && valueAt(sensors.fov, row) < 360
      ? `${((Math.round(heading) % 360) + 360) % 360}°`
      : "";
  const kept = (annotations.keep ?? []).map((name): [string, (entry: Entry) => Cell] => [
    name,
    (entry) => labels.keptOf(entry, name),
  ]);
  const columns: [string, (entry: Entry) => Cell][] = [
    ["No.", ({ id }) => labels.numberOf(id)],
    ["Site", (entry) => (annotations.numberSites && entry.group === sensors ? "" : labels.siteOf(entry))],
    ["Device", ({ device }) => device],
    [
      "Role",
      ({ role }) => (!hasRoles ? "" : role === "sink" ? labels.sinkNoun : role === "relay" ? "relay" : "sensing"),
    ],
    [
      "Status",
      (entry) =>
        sinks.some((sink) => sink.new === false) && entry.role === "sink" ? (entry.new ? "new" : "owned") : "",
    ],
    ...placeColumns(labels, entries),
    ["Height (m)", (entry) => (kept.some(([name]) => /^height/i.test(name)) ? "" : heightOf(entry))],
    ["Heading", headingOf],
    [
      `Range${unitOf(problem)}`,
      ({ role, row }) => (role === "sink" && ranges.size > 1 ? Number(sinkRange?.[row].toPrecision(4)) : ""),
    ],
    ["Sends to", ({ next }) => next && labels.numberOf(next)],
    ...kept,
    ["Cost", ({ cost }) => (isPriced && cost !== undefined ? money(cost) : "")],
  ];
  const rows = entries.map((entry) => columns.map(([, cellOf]) => cellOf(entry)));
  const total = ["Total", ...columns.slice(2).map(() => ""), money(sumOf(entries.map(({ cost = 0 }) => cost)))];
  const notes = [
    text,
    omitted > 0 && isPriced && `They cost ${money(plan.cost)} in all.`,
    entries.some(headingOf) &&
      `Headings are in degrees, clockwise from ${problem.crs || sensors.places?.globe ? "north" : "the top of the map"}.`,
    problem.crs && /^\w+:\d+$/.test(problem.crs) && entries.length > 0 && `Coordinates are in ${problem.crs}.`,
  ];
  return {
    title,
    text: notes.filter(Boolean).join(" "),
    table: { header: columns.map(([name]) => name), rows, ...(isPriced && { total }) },
  };
}

export function listsOfPlan(labels: Labels, plan: Plan, entries: Entry[]): Section[] {
  const used = entries.filter(({ id, role }) => role !== "target" && labels.numberOf(id) !== undefined);
  if (used.length === 0) return [];
  const prices = [...used, ...(labels.annotations.devices ?? [])];
  const hasCents = Boolean(labels.annotations.currency) && prices.some(({ cost = 0 }) => cost % 1 !== 0);
  const money = (amount: number): string => labels.money(amount, hasCents);
  return [
    ...(labels.annotations.devices ? [orderOf(labels, plan, used, money)] : []),
    sitesOf(labels, plan, used, money),
  ];
}

export function listOfShifts(labels: Labels, { shifts }: Schedule): Section {
  const unit = labels.scenario.timeUnit ? ` (${labels.scenario.timeUnit})` : "";
  const namesOf = (ids: string[]): string =>
    ids.length > MOST_NAMES ? labels.counted(ids.length) : ids.map((id) => labels.nameOf(id)).join(", ");
  let from = 0;
  const rows = shifts
    .slice(0, MOST_ROWS)
    .map(({ duration, active }, index) => [
      index + 1,
      ...[from, (from += duration)].map((time) => Number(time.toPrecision(6))),
      ...["sense", "relay"].map((wanted) => namesOf(active.flatMap(({ id, role }) => (role === wanted ? id : [])))),
    ]);
  const isCut = shifts.length > MOST_ROWS || shifts.some(({ active }) => active.length > MOST_NAMES);
  return {
    title: "Shifts",
    text: isCut ? `The schedule's CSV file has all ${counted(shifts.length, "shift")} in full.` : undefined,
    table: { header: ["Shift", `From${unit}`, `To${unit}`, "Sensing", "Relaying"], rows },
  };
}

export function listOfBudgets(plans: Plan[]): Section {
  const rows = plans.map(({ budget, cost, weight, weightBound }) => [budget, cost, weight, weightBound]);
  return { title: "Budgets", table: { header: ["Budget", "Cost", "Weight", "At most"], rows } };
}
