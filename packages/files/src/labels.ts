// The names, numbers and words that all outputs of one plan share.
import {
  asksOnlyForSinks,
  type Column,
  counted,
  type Group,
  hasAimed,
  isOwned,
  nodeOf,
  type Plan,
  type Problem,
  type Scenario,
  type Schedule,
  validate,
  valueAt,
} from "@wakeset/model";
import { type Annotations, annotationsOf, KEPT_PREFIX, keyAt } from "./annotations";
import { reusedAmong } from "./reuse";
import type { FormatOptions } from "./write/options";

/** More numbers than this cannot be read on a printed map. */
export const MOST_NUMBERED = 400;

/** A row of the sensors, the targets or the sinks. */
export interface Located {
  group: Group;
  row: number;
}

function isZero(column: Column): boolean {
  return typeof column === "number" ? column === 0 : !column.some(Boolean);
}

export class Labels {
  readonly problem: Problem;
  readonly annotations: Annotations;
  /** What a sensor and a sink are called. */
  readonly noun: string;
  readonly sinkNoun: string;
  /** Whether the sensors are nodes that are all awake, so that the plan chooses only gateways. */
  readonly isOfNodes: boolean;
  /** Whether the sensors are sites to choose from. Otherwise they stand already, and those that are not used sleep. */
  readonly isSiting: boolean;
  /** Whether a sensor detects a target either surely or not at all, so that probabilities say nothing. */
  readonly isCertain: boolean;
  /** The ids of the sinks that the plan uses, in input order. */
  readonly sinksInUse: string[];
  /** The ids of the devices that stand already. Undefined where the scenario does not say. */
  readonly installed?: ReadonlySet<string>;
  private numbers?: Map<string, string>;

  constructor(
    readonly scenario: Scenario,
    private readonly plan: Pick<Plan, "active" | "sinks">,
    { currency, keep = [], metresPerUnit, noun, sinkNoun }: FormatOptions = {},
  ) {
    const checked = validate(scenario);
    const problem = (this.problem = { ...checked, metresPerUnit: checked.metresPerUnit ?? metresPerUnit ?? null });
    const { sensors, sinks, detections, areas } = problem;
    const own = annotationsOf(scenario);
    this.annotations = {
      ...own,
      currency: currency ?? own.currency,
      keep: [...new Set([...(own.keep ?? []), ...keep])],
    };
    this.installed = own.installed && new Set(own.installed);
    this.isOfNodes = asksOnlyForSinks(problem);
    this.noun = noun ?? (this.isOfNodes ? "node" : own.devices ? "device" : "sensor");
    this.sinkNoun = sinkNoun ?? (plan.sinks ? "gateway" : "sink");
    this.isSiting =
      !this.isOfNodes &&
      Boolean(
        own.devices || own.numberSites || areas.length > 0 || sinks.count === 0 || problem.ground || hasAimed(problem),
      );
    this.isCertain = detections
      ? detections.p.every((p) => p === 1)
      : isZero(sensors.alpha) && isZero(sensors.followsCurve);
    const ends = new Uint8Array(sinks.count);
    for (const { next } of plan.sinks ? [] : plan.active) ends[sinks.ids.rowOf(next ?? "")] = 1;
    this.sinksInUse =
      plan.sinks?.map(({ id }) => id) ?? [...ends.keys()].flatMap((row) => (ends[row] ? sinks.ids.at(row) : []));
  }

  /** One of a row's own keys in the scenario. */
  keyOf({ group, row }: Located, key: string): unknown {
    const { scenario, problem } = this;
    return keyAt(
      group === problem.sensors ? scenario.sensors : group === problem.sinks ? scenario.sinks : scenario.targets,
      key,
      row,
    );
  }

  /** A kept column's cell, or the key of that name in a scenario's own row. */
  keptOf(at: Located, name: string): string | number | boolean | undefined {
    const value = this.keyOf(at, KEPT_PREFIX + name) ?? this.keyOf(at, name);
    return typeof value === "object" ? JSON.stringify(value) : (value as string | number | boolean | undefined);
  }

  deviceOf(at: Located): string | undefined {
    const device = this.annotations.devices && at.group !== this.problem.targets ? this.keyOf(at, "device") : undefined;
    return device === undefined ? undefined : String(device);
  }

  /** The id of the user's own row, of which a catalogue may have made several. */
  siteOf(at: Located): string {
    return String((this.deviceOf(at) && this.keyOf(at, "site")) ?? at.group.ids.at(at.row));
  }

  /** Undefined for an id that is neither a sensor's nor a sink's. */
  find(id: string): Located | undefined {
    const { sensors, sinks } = this.problem;
    const node = nodeOf(this.problem, id);
    if (node < 0) return undefined;
    return node < sensors.count ? { group: sensors, row: node } : { group: sinks, row: node - sensors.count };
  }

  /**
   * Sensors are 1, 2, 3 in the scenario's `siteOrder` and then in the plan's order, and its sinks are G1, G2.
   * For a table of nodes, only the gateways have numbers.
   */
  numberOf(id: string): string | undefined {
    this.numbers ??= new Map([
      ...(this.isOfNodes ? [] : this.sensorNumbers()),
      ...this.sinksInUse.map((own, at) => [own, `${this.isOfNodes ? "" : "G"}${at + 1}`] as const),
    ]);
    return this.numbers.get(id);
  }

  private sensorNumbers(): [id: string, number: string][] {
    const { siteOrder = [] } = this.annotations;
    const given = new Map(siteOrder.map((site, at) => [site, at + 1]));
    let last = siteOrder.length;
    return this.plan.active.map(({ id }) => {
      const at = given.size > 0 ? this.find(id) : undefined;
      return [id, `${(at && given.get(this.siteOf(at))) ?? ++last}`];
    });
  }

  /** The items in the order of their numbers, which `siteOrder` may make another than the plan's. Sinks come last. */
  inOrder<Item extends { id: string }>(items: readonly Item[]): readonly Item[] {
    if (!this.annotations.siteOrder) return items;
    const rankOf = ({ id }: Item): number => Number(this.numberOf(id)) || Number.MAX_SAFE_INTEGER;
    return [...items].sort((a, b) => rankOf(a) - rankOf(b));
  }

  /** The installed sensors that the plan no longer uses. */
  get spare(): Located[] {
    const used = new Set(this.plan.active.map(({ id }) => id));
    return [...(this.installed ?? [])]
      .flatMap((id) => (used.has(id) ? [] : (this.find(id) ?? [])))
      .filter(({ group }) => group === this.problem.sensors);
  }

  /** The catalogue's devices that are taken from spare sensors, and so need not be bought. */
  get reused(): { name: string; cost: number; count: number }[] {
    const { installed, plan, annotations } = this;
    const toInstall = plan.active.flatMap(({ id }) => (installed?.has(id) ? [] : (this.find(id) ?? [])));
    const counts = reusedAmong(
      toInstall.map((at) => this.deviceOf(at)),
      this.spare.map((at) => this.deviceOf(at)),
    );
    return (annotations.devices ?? [])
      .map(({ name, cost }) => ({ name, cost, count: counts.get(name) ?? 0 }))
      .filter(({ count }) => count > 0);
  }

  /** What the sensors and gateways that are not installed yet cost, less the devices that are reused. */
  costLeft(): number {
    const { sensors, sinks, network } = this.problem;
    const isNew = ({ id }: { id: string }): boolean => !this.installed?.has(id);
    const costs = [
      ...this.plan.active
        .filter(isNew)
        .map(({ id, role }) => valueAt(role === "sense" ? sensors.cost : sensors.relayCost, sensors.ids.rowOf(id))),
      ...(this.plan.sinks ?? []).filter(isNew).map(({ id }) => network.sinkCost?.[sinks.ids.rowOf(id)] ?? 0),
      ...this.reused.map(({ cost, count }) => -cost * count),
    ];
    return Math.max(
      0,
      costs.reduce((sum, cost) => sum + cost, 0),
    );
  }

  /** Whether a sink must still be bought: it has a price, and the scenario does not list it as installed. */
  isNewSink(row: number): boolean {
    return !isOwned(this.problem, row) && !this.installed?.has(this.problem.sinks.ids.at(row));
  }

  /** The site's name, or undefined for one that was made from an outline. */
  givenNameOf(at: Located): string | undefined {
    return this.annotations.numberSites && at.group === this.problem.sensors ? undefined : this.siteOf(at);
  }

  /** What a sensor or a sink is called where there is room for one word: its site's name, or else its number. */
  nameOf(id: string): string {
    const at = this.find(id);
    return (at && (this.givenNameOf(at) ?? this.numberOf(id))) ?? id;
  }

  /** For a site that the plan may not use: its number in `siteOrder`, if sites go by their numbers. */
  siteNumberOf(at: Located): number | undefined {
    const { numberSites, siteOrder = [] } = this.annotations;
    return (numberSites && siteOrder.indexOf(this.siteOf(at)) + 1) || undefined;
  }

  /** The sites at which a sensor may stand. The sensors that a catalogue made of one site count once. */
  get siteCount(): number {
    const { sensors } = this.problem;
    let count = 0;
    for (let row = 0; row < sensors.count; row++)
      if (valueAt(sensors.force, row) >= 0 && this.isFirstAtSite({ group: sensors, row })) count++;
    return count;
  }

  isFirstAtSite({ group, row }: Located): boolean {
    return (
      row === 0 || !this.annotations.devices || this.siteOf({ group, row }) !== this.siteOf({ group, row: row - 1 })
    );
  }

  /** Such as "1 camera" or "12 sensors". */
  counted(count: number): string {
    return counted(count, this.noun);
  }

  /** Such as "$12,500" or "99.90 EUR". */
  money(amount: number, hasCents = false): string {
    const { currency, devices } = this.annotations;
    const rounded = Number(amount.toPrecision(12));
    const minimumFractionDigits = hasCents || ((currency ?? devices) && rounded % 1 !== 0) ? 2 : 0;
    const digits = rounded.toLocaleString("en-US", { minimumFractionDigits, maximumFractionDigits: 9 });
    return !currency ? digits : /\p{Sc}$/u.test(currency) ? currency + digits : `${digits} ${currency}`;
  }
}

/** The schedule with each run of shifts that give the same roles and headings as one shift. */
export function withMergedShifts(schedule: Schedule): Schedule {
  const shifts: Schedule["shifts"] = [];
  for (const { duration, active } of schedule.shifts) {
    const last = shifts.at(-1);
    const isSame = (own: (typeof active)[number], at: number): boolean =>
      (["id", "role", "heading"] as const).every((key) => own[key] === last?.active[at][key]);
    if (last?.active.length === active.length && active.every(isSame)) last.duration += duration;
    else shifts.push({ duration, active });
  }
  return { ...schedule, shifts };
}
