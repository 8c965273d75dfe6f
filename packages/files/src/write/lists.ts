// The tables of a report that come straight from the result: what to buy, where it goes, and the shifts.
import { counted, lengthUnit, type Plan, type Problem, type Schedule, showCount, valueAt } from "@wakeset/model";
import type { Labels } from "../labels";
import type { Column } from "./columns";
import { type Entry, positionOf } from "./entries";
import type { Cell, Section } from "./report";

/** A longer list is better had as CSV. */
const MOST_ROWS = 2000;
const MOST_NAMES = 200;

function sumOf(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

type Money = (amount: number) => string;

/** The kept columns whose value follows from the device, as a catalogue's part numbers do. */
function keptOfDevices(labels: Labels): string[] {
  const { problem, annotations, isOfNodes } = labels;
  const group = isOfNodes ? problem.sinks : problem.sensors;
  const followsDevice = (name: string): boolean => {
    const values = new Map<string, Cell>();
    for (let row = 0; row < group.count; row++) {
      const [device, value] = [labels.deviceOf({ group, row }), labels.keptOf({ group, row }, name)];
      if (device !== undefined && values.has(device) && values.get(device) !== value) return false;
      if (device !== undefined) values.set(device, value);
    }
    return new Set(values.values()).size > 1;
  };
  return annotations.devices ? (annotations.keep ?? []).filter(followsDevice) : [];
}

/** One line for each kind of device and price, and one for each other kind of cost. What is installed is left out. */
function orderOf(labels: Labels, plan: Plan, used: Entry[], kept: string[], money: Money): Section {
  const entries = labels.installed ? used.filter((entry) => entry.new) : used;
  const whole = labels.costLeft();
  const title = labels.installed ? "What is left to buy" : "What to buy";
  if (entries.length === 0) return { title, text: "Nothing. Every device of this plan is installed." };
  const { reused } = labels;
  const devices = new Map(labels.annotations.devices?.map((device) => [device.name, device]));
  const lines = new Map<string, { count: number; price: number; sample: Entry }>();
  const further = {
    "The sites' own costs": 0,
    Gateways: 0,
    Nodes: whole + sumOf(reused.map(({ cost, count }) => cost * count)),
  };
  for (const sample of entries) {
    const { role, cost = 0 } = sample;
    const device = devices.get(sample.device ?? "");
    const price = (role === "relay" ? device?.relayCost : undefined) ?? device?.cost ?? 0;
    const name = `${device?.name}${price === device?.cost ? "" : ", as a relay"}`;
    if (device) lines.set(name, { count: 1 + (lines.get(name)?.count ?? 0), price, sample });
    further[!device && role === "sink" ? "Gateways" : "The sites' own costs"] += cost - price;
    further.Nodes -= cost;
  }
  const bought = [...lines].map(([name, { count, price, sample }]) => [
    ...[name, ...kept.map((column) => labels.keptOf(sample, column))],
    ...[showCount(count), money(price), money(count * price)],
  ]);
  const blanks = kept.map(() => "");
  const rest = Object.entries(further)
    .filter(([, amount]) => amount > 1e-9 * plan.cost)
    .map(([name, amount]) => [name, ...blanks, "", "", money(amount)]);
  const moved = reused.map(({ name, cost, count }) => [
    ...[`${name}, moved from a site that is no longer needed`, ...blanks],
    ...[`−${showCount(count)}`, money(cost), `−${money(count * cost)}`],
  ]);
  const count = showCount(sumOf([...lines.values()].map((line) => line.count)) - sumOf(reused.map((own) => own.count)));
  const header = ["Item", ...kept, "Quantity", "Unit price", "Amount"];
  const total = ["Total", ...blanks, count, "", money(whole)];
  return { title, table: { header, rows: [...bought, ...moved, ...rest], total } };
}

function unitOf({ metresPerUnit }: Problem): string {
  return metresPerUnit === null ? "" : ` (${lengthUnit(metresPerUnit)})`;
}

function placeColumns({ problem }: Labels, entries: Entry[]): Column<Entry>[] {
  const { sensors, metresPerUnit } = problem;
  if (sensors.places?.globe ?? problem.sinks.places?.globe)
    return ["Latitude", "Longitude"].map((name, axis) => [
      name,
      (entry): Cell => positionOf(entry)[1 - axis]?.toFixed(6),
    ]);
  // On the ground, z is an elevation that the user never gave.
  const axes = problem.ground ? ["x", "y"] : ["x", "y", "z"];
  const values = entries.flatMap((entry) => positionOf(entry).slice(0, axes.length));
  const most = values.every((value) => Math.abs(value) < 10) ? 4 : (metresPerUnit ?? 1) > 1 ? 3 : 2;
  const decimals =
    [0, 1, 2, 3].find((count) => count < most && values.every((value) => Number(value.toFixed(count)) === value)) ??
    most;
  return axes.map((name, axis) => [
    name + unitOf(problem),
    (entry): Cell => positionOf(entry)[axis]?.toFixed(decimals),
  ]);
}

function headingOf({ sensors, detections }: Problem, { role, row, heading }: Entry): string {
  if (role !== "sense" || detections || valueAt(sensors.fov, row) === 360) return "";
  return `${((Math.round(heading ?? valueAt(sensors.heading, row)) % 360) + 360) % 360}°`;
}

/** The columns that tell one site from another. */
function siteColumns(labels: Labels, entries: Entry[], kept: string[]): Column<Entry>[] {
  const { problem, sinkNoun } = labels;
  const { ground, links, network } = problem;
  const when = (applies: unknown, ...column: Column<Entry>): Column<Entry>[] => (applies ? [column] : []);
  const roles = { sense: "sensing", relay: "relay", sink: sinkNoun, target: "" };
  const rangeOf = ({ role, row }: Entry): Cell => (role === "sink" && !links ? network.sinkRange?.[row] : undefined);
  const ranges = new Set(entries.flatMap((entry) => rangeOf(entry) ?? []));
  const heightOf = (entry: Entry): Cell => (labels.keyOf(entry, "height") ?? ground?.height) as number;
  return [
    ["No.", ({ id }): Cell => labels.numberOf(id)],
    ["Site", (entry): Cell => labels.givenNameOf(entry)],
    ["Device", ({ device }): Cell => device],
    ...when(
      entries.some(({ role }) => role === "relay"),
      "Role",
      ({ role }) => roles[role],
    ),
    ...when(labels.installed ?? entries.some((entry) => entry.new === false), "Status", (entry) =>
      entry.new === false ? (entry.role === "sink" ? "owned" : "installed") : entry.new && "new",
    ),
    ...placeColumns(labels, entries),
    ...when(ground && !kept.some((name) => /^height/i.test(name)), "Height (m)", heightOf),
    ["Heading", (entry): Cell => headingOf(problem, entry)],
    ...when(ranges.size > 1, `Range${unitOf(problem)}`, (entry) => Number(Number(rangeOf(entry)).toPrecision(4)) || ""),
    ["Sends to", ({ next }): Cell => next && labels.numberOf(next)],
    ...kept.flatMap((name) => when(true, name, (entry) => labels.keptOf(entry, name))),
  ];
}

function sitesOf(labels: Labels, plan: Plan, all: Entry[], kept: string[], money: Money): Section {
  const { problem, annotations, isOfNodes } = labels;
  const { crs, sensors } = problem;
  const gateways = plan.sinks ? all.filter(({ role }) => role === "sink") : [];
  const entries = [all, gateways].find(({ length }) => length <= MOST_ROWS) ?? [];
  const isPriced =
    Boolean(annotations.devices ?? annotations.currency) || all.some(({ cost = 0 }) => cost !== 0 && cost !== 1);
  const columns = siteColumns(labels, entries, kept);
  const total = ["Total", ...columns.slice(1).map(() => ""), money(sumOf(entries.map(({ cost = 0 }) => cost)))];
  if (isPriced) columns.push(["Cost", ({ cost }): Cell => (cost === undefined ? "" : money(cost))]);
  const notes = [
    entries !== all && `The plan has too many sites to print. Its CSV file lists all ${showCount(all.length)}.`,
    entries.some((entry) => headingOf(problem, entry)) &&
      `Headings are in degrees, clockwise from ${crs || sensors.places?.globe ? "north" : "the top of the map"}.`,
    /^\w+:\d+$/.test(crs ?? "") && entries.length > 0 && `Coordinates are in ${crs}.`,
  ];
  const rows = entries.map((entry) => columns.map(([, cellOf]) => cellOf(entry)));
  return {
    title: isOfNodes ? "Gateways" : labels.isSiting ? "Sites" : `Awake ${labels.noun}s`,
    text: notes.filter(Boolean).join(" "),
    table: { header: columns.map(([name]) => name), rows, ...(isPriced && { total }) },
  };
}

export function listsOfPlan(labels: Labels, plan: Plan, entries: Entry[]): Section[] {
  const { devices, currency, keep = [] } = labels.annotations;
  const used = entries.filter(({ id, role }) => role !== "target" && labels.numberOf(id) !== undefined);
  if (used.length === 0) return [];
  const hasCents = Boolean(currency ?? devices) && [...used, ...(devices ?? [])].some(({ cost = 0 }) => cost % 1 !== 0);
  const money: Money = (amount) => labels.money(amount, hasCents);
  const ofDevices = keptOfDevices(labels);
  const ofSites = keep.filter((name) => !ofDevices.includes(name));
  return [
    ...(devices ? [orderOf(labels, plan, used, ofDevices, money)] : []),
    sitesOf(labels, plan, used, ofSites, money),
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
