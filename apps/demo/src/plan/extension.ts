// Repairs a plan whose sensors stand at chosen sites. They stay, and the search chooses the cheapest ones to add.
import {
  type ActiveSensor,
  type Options,
  type Plan,
  type Scenario,
  ScenarioError,
  solve,
  verify,
} from "@wakeset/library";
import { detectorsOf } from "@wakeset/library/explain";
import { routableSensors, validate } from "@wakeset/library/page";
import { TableDraft } from "../site/draft";
import type { Site } from "../site/site";
import { achievedBy, costOfSensors, priceOfSink } from "./priced";
import { excessOf, outsideOutlines, purchaseOf, withSuccessor } from "./purchase";

const MOST_CREDITED_ATTEMPTS = 3;

export interface Planned {
  result: Plan;
  gaps?: string;
}

/** Solves a scenario of the site, and closes the gaps of its areas. */
type Solver = (scenario: Scenario, options: Options) => Promise<Planned>;

function idsOf(entries: readonly ActiveSensor[]): Set<string> {
  return new Set(entries.map(({ id }) => id));
}

/** What was proved with some sensors forced on does not hold for the site itself. */
function withoutBound({ certificate: _, ...plan }: Plan): Plan {
  const status = plan.status === "optimal" ? "feasible" : plan.status;
  return { ...plan, status, lowerBound: null, ...(plan.weight !== undefined && { weightBound: null }) };
}

class Extender {
  /** The last plan, with the installed sensors that it no longer uses. */
  private readonly start: Plan;
  private readonly installed: ActiveSensor[];
  private readonly quick: Options;

  constructor(
    private readonly site: Site,
    private readonly solver: Solver,
    private readonly options: Options,
    /** How much the devices that are taken down may add to the money to spend. */
    private readonly credit: number,
    last: Plan,
    private readonly original: Plan,
  ) {
    const isUsable = ({ id }: ActiveSensor): boolean =>
      this.rowOf(id) >= 0 && site.tables.sensor.force?.[this.rowOf(id)] !== "off";
    this.start = {
      ...last,
      active: this.onePerSite(
        [...original.active, ...last.active].map((entry) => withSuccessor(site, entry)).filter(isUsable),
      ),
    };
    const wasInstalled = idsOf(original.active.map((entry) => withSuccessor(site, entry)));
    this.installed = this.start.active.filter(({ id }) => wasInstalled.has(id));
    this.quick = { algorithm: "fast", signal: options.signal, start: this.start };
  }

  async extend(): Promise<Planned> {
    const { start, site } = this;
    const useful = this.usefulIds();
    const kept = start.active.filter(({ id }) => useful.has(id));
    const outside = new Set(outsideOutlines(site, kept));
    const inside = kept.filter((entry) => !outside.has(entry));
    const standing = inside.filter((entry) => this.installed.includes(entry));
    // There may be no money to replace a failed device.
    const working = standing.filter(({ id }) => !site.isLost(this.rowOf(id)));
    // Of equally good plans, the first is taken. So a sensor that the outline has left behind stays only if it saves something.
    const plans = [
      (await this.addTo(inside)) ?? (await this.addTo(standing)) ?? (await this.addTo(working)),
      outside.size > 0 ? await this.addTo(kept) : undefined,
    ].filter((own) => own !== undefined);
    // Within a budget, a free repair would give up every installed sensor for a little more coverage.
    if (plans.length === 0 || site.scenario.budget === undefined) plans.push(await this.repairFreely(inside));
    const best = plans.reduce((first, other) => (this.beats(other.result, first.result) ? other : first));
    return this.withEarlierRoutes(inside.length > standing.length ? await this.pruned(best, standing) : best);
  }

  /** A repair takes the shortest routes. But each new next hop is an order, so the sensors keep theirs if that is valid. */
  private withEarlierRoutes(planned: Planned): Planned {
    // Once every addition is dropped again, the installed routes come back too, so that merged orders leave them alone.
    const installed = idsOf(this.installed);
    const { active } = planned.result.active.every(({ id }) => installed.has(id)) ? this.original : this.start;
    const result = { ...planned.result, active: this.sendingAsIn(active, planned.result) };
    const isSame = result.active.every(({ next }, at) => next === planned.result.active[at].next);
    return isSame || verify(this.site.scenario, result).problems.length > 0 ? planned : { ...planned, result };
  }

  /** A plan's entries, each with its earlier next hop if that is still in use. */
  private sendingAsIn(earlier: readonly ActiveSensor[], { active }: Plan): ActiveSensor[] {
    const [nextOf, used] = [new Map(earlier.map(({ id, next }) => [id, next])), idsOf(active)];
    return active.map((entry) => {
      const next = nextOf.get(entry.id);
      return next && (used.has(next) || this.site.rowOf("sink", next) >= 0) ? { ...entry, next } : entry;
    });
  }

  /** The best plan that was found with all of these sensors. Undefined where they leave no valid plan. */
  private async addTo(kept: readonly ActiveSensor[]): Promise<Planned | undefined> {
    const repaired = await this.attempt(kept, this.quick);
    const searched = repaired && this.outlayOf(repaired.result) > 0 && (await this.search(kept));
    return searched && this.beats(searched.result, repaired.result) ? searched : repaired;
  }

  /** Drops the sensors that were only ordered, if the plan can do without them. */
  private async pruned(planned: Planned, standing: readonly ActiveSensor[]): Promise<Planned> {
    const { result } = planned;
    const [less, used] = [await this.attempt(standing, { ...this.quick, start: result }), idsOf(result.active)];
    const isPart = less?.result.active.every(({ id }) => used.has(id)) && achievedBy(less.result) >= achievedBy(result);
    return less && isPart && less.result.cost < result.cost ? less : planned;
  }

  private rowOf(id: string): number {
    return this.site.rowOf("sensor", id);
  }

  /** Of the entries at one site, keeps the last. */
  private onePerSite(entries: ActiveSensor[]): ActiveSensor[] {
    const siteOf = ({ id }: ActiveSensor): string => this.site.siteIdOf({ kind: "sensor", row: this.rowOf(id) });
    return [...new Map(entries.map((entry) => [siteOf(entry), entry])).values()];
  }

  /** What a plan adds to the start costs this much. */
  outlayOf({ active, sinks = [] }: Plan): number {
    const own = new Set([...this.start.active, ...(this.start.sinks ?? [])].map(({ id }) => id));
    const isNew = ({ id }: { id: string }): boolean => !own.has(id);
    const gateways = sinks.filter(isNew).reduce((sum, { id }) => sum + priceOfSink(this.site, id), 0);
    return costOfSensors(this.site, active.filter(isNew)) + gateways;
  }

  /** Whether a plan answers more of the question than another, or as much with less to buy. */
  beats(plan: Plan, other: Plan): boolean {
    if (achievedBy(plan) !== achievedBy(other)) return achievedBy(plan) > achievedBy(other);
    return this.outlayOf(plan) < this.outlayOf(other) * (1 - 1e-9);
  }

  /** The sensors of the start that an outline has not left behind, detect a target or forward for one of those, and can still have a route. */
  private usefulIds(): Set<string> {
    const { site, start } = this;
    const sensing = start.active.map((entry): ActiveSensor => ({ ...entry, next: null }));
    const nextOf = new Map(start.active.map(({ id, next }) => [id, next]));
    const useful = new Set(
      detectorsOf(site.scenario, { ...start, active: sensing }).flatMap((all) => all.map(({ sensor }) => sensor)),
    );
    const outside = new Set(outsideOutlines(site, start.active));
    for (const entry of start.active) if (!outside.has(entry) && site.scenario.areas?.length) useful.add(entry.id);
    for (const id of useful) if (nextOf.has(nextOf.get(id) ?? "")) useful.add(nextOf.get(id) as string);
    const routable = new Set(routableSensors(validate(site.scenario)));
    return new Set([...useful].filter((id) => routable.has(this.rowOf(id))));
  }

  /** The site with these sensors forced on, each facing as it does. Money that is to be spent comes on top of the installed ones among them. */
  private forcing(entries: readonly ActiveSensor[]): Scenario {
    const { scenario, tables, spend, reading } = this.site;
    const { isGrid: _, ...table } = tables.sensor;
    const draft = new TableDraft(table);
    for (const { id, heading } of entries)
      draft.set(this.rowOf(id), { force: "on", ...(heading !== undefined && this.isAimed(id) && { heading }) });
    const forced = idsOf(entries);
    const paid = reading.carried?.installed?.filter((id) => forced.has(id) || this.rowOf(id) < 0) ?? [];
    return {
      ...scenario,
      sensors: draft.finish(),
      ...(spend !== undefined && {
        budget: Math.min(scenario.budget ?? Infinity, spend + this.site.worthOf(paid) + this.credit),
      }),
    };
  }

  private isAimed(id: string): boolean {
    const { scenario, tables } = this.site;
    const row = this.rowOf(id);
    return (tables.sensor.heading?.[row] ?? scenario.heading) === "any" && this.site.valueOf(row, "fov", 360) < 360;
  }

  /** Solves with these sensors forced on. Undefined where they leave no valid plan, as when they exceed the budget. */
  private async attempt(
    forced: readonly ActiveSensor[],
    options: Options,
    solver = this.solver,
  ): Promise<Planned | undefined> {
    try {
      const planned = await solver(this.forcing(forced), options);
      // The solver lists no heading for a sensor whose heading was given.
      const headings = new Map(forced.filter(({ id }) => this.isAimed(id)).map(({ id, heading }) => [id, heading]));
      const active = planned.result.active.map((entry) => {
        const heading = entry.role === "sense" ? headings.get(entry.id) : undefined;
        return heading === undefined ? entry : { ...entry, heading };
      });
      const result = withoutBound({ ...planned.result, active });
      return verify(this.site.scenario, result).problems.length === 0 ? { ...planned, result } : undefined;
    } catch (error) {
      if (error instanceof ScenarioError && error.code === "infeasible") return undefined;
      throw error;
    }
  }

  /** Makes a valid plan of just these sensors, with the routes that they have where those still work. */
  private settle(active: ActiveSensor[], { result, gaps }: Planned): Promise<Planned | undefined> {
    const solver: Solver = async (scenario, options) => ({ result: await solve(scenario, options), gaps });
    return this.attempt(active, { ...this.quick, start: { ...result, active } }, solver);
  }

  /** Without forced sensors, a repair may replace a device or turn a sensor. The kept ones that it drops are put back, if that is valid. */
  private async repairFreely(kept: readonly ActiveSensor[]): Promise<Planned> {
    const free = await this.solver(this.site.scenario, this.quick);
    return (await this.settle(this.onePerSite([...kept, ...free.result.active]), free)) ?? free;
  }

  /** Chooses the additions by a whole search. The kept sensors then get their routes back. */
  private async search(kept: readonly ActiveSensor[]): Promise<Planned | undefined> {
    const { algorithm, timeLimit: _, ...options } = this.options;
    const found = algorithm !== "fast" && (await this.attempt(kept, { ...options, onProgress: undefined }));
    if (!found) return undefined;
    return (await this.settle(this.sendingAsIn(kept, found.result), found)) ?? found;
  }
}

/** The earlier plans that a repair builds on. */
export interface Bases {
  last: Plan;
  /** The last plan without the orders that nobody has been given yet. */
  ordered: Plan;
  /** The plan from before all the orders that repaired it. Its sensors stay for as long as they can be of use. */
  installed: Plan;
}

async function extendWithCredit(
  site: Site,
  solver: Solver,
  options: Options,
  credit: number,
  { last, ordered, installed }: Bases,
): Promise<Planned> {
  const extender = new Extender(site, solver, options, credit, ordered, installed);
  const anew = await extender.extend();
  if (ordered === last || extender.outlayOf(anew.result) === 0) return anew;
  // The orders on screen stay as they are, unless others are better.
  const further = await new Extender(site, solver, options, credit, last, installed).extend();
  return extender.beats(anew.result, further.result) ? anew : further;
}

/**
 * A device that is taken down saves money only if the plan installs one of its kind. So the first attempt counts on
 * reusing them all, a later one on what the attempt before it reused, and the last one on none.
 */
export async function extendPlan(site: Site, solver: Solver, options: Options, bases: Bases): Promise<Planned> {
  const owned = new Set(site.reading.carried?.installed?.filter((id) => !site.isLost(site.rowOf("sensor", id))));
  for (let [attempt, credit] = [1, Infinity]; ; attempt++) {
    const planned = await extendWithCredit(site, solver, options, credit, bases);
    const purchase = purchaseOf(site, planned.result, owned);
    if (credit === 0 || excessOf(site, purchase) === 0) return planned;
    credit = attempt < MOST_CREDITED_ATTEMPTS ? purchase.saving : 0;
  }
}
