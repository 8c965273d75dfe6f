// Checks a certificate: finds the bound that it proves for a scenario. docs/certificates.md gives the argument in full.
// A certificate states no bounds, only multipliers, so a wrong one can prove less but nothing false.
import { type Certificate, type Problem, type Proof, type Sum, valueAt } from "@wakeset/model";
import { rowsUpTo } from "../field/sensing";
import { ASLEEP, AWAKE, Facts, SENSING } from "./facts";
import { readForm, Refusal } from "./form";
import { Ledger, type Objective } from "./ledger";
import { Reach } from "./reach";
import { sumDown } from "./rounding";

/** The checker's work is limited to a constant, an amount for each node and target, and one for each value it is given. */
const [BASE_WORK, WORK_PER_ROW, WORK_PER_VALUE] = [3e8, 1e5, 300];

export interface Certified {
  /** No plan costs less or, with a budget, covers more weight. */
  bound: number;
  /** Why the certificate was refused, if it was. */
  fault?: string;
}

/** An amount in a unit. A decimal such as 0.3 is not quite three times 0.1 in binary, but counts as that. */
function inUnits(amount: number, unit: number): number {
  const units = amount / unit;
  return Math.abs(units - Math.round(units)) <= 4 * Number.EPSILON * units ? Math.round(units) : units;
}

function fromUnits(units: number, unit: number): number {
  return unit === 1 ? units : Number((units * unit).toPrecision(15));
}

function sumOf(amounts: number[]): number {
  return amounts.reduce((sum, amount) => sum + amount, 0);
}

/** Whether an objective can take only whole values. */
function isWhole({ awake, sensing }: Objective): boolean {
  return [awake, sensing].every((own) => (Array.isArray(own) ? own : [own]).every(Number.isInteger));
}

class Checker {
  private readonly ledger: Ledger;
  private readonly reach: Reach;
  /** A plan's cost, and the weight that it misses among the targets that can be covered. */
  private readonly cost: Objective;
  private readonly missed: Objective & { awake: number[] };
  /** In units: the budget, and the most of `missed` that `coverShare` allows. Null where there is no such limit. */
  private readonly funds: number | null;
  private readonly mostMissed: number | null;
  /** The bounds of the lemmas that have been checked. */
  private readonly bounds: number[] = [];

  constructor(
    private readonly facts: Facts,
    private readonly certificate: Certificate,
  ) {
    const { sensors, targets, network, budget, coverShare } = facts.problem;
    const { costUnit, weightUnit } = certificate;
    const nodes = rowsUpTo(facts.firstWaiver);
    const costsOf = (column: typeof sensors.cost): number[] =>
      nodes.map((node) =>
        inUnits(facts.isSink(node) ? (network.sinkCost?.[node - sensors.count] ?? 0) : valueAt(column, node), costUnit),
      );
    const awake = costsOf(sensors.relayCost);
    this.cost = { nodes, awake, sensing: costsOf(sensors.cost).map((cost, node) => sumDown(cost, -awake[node])) };
    const weights = rowsUpTo(targets.count).map((target) => inUnits(valueAt(targets.weight, target), weightUnit));
    const coverable = rowsUpTo(targets.count).filter((target) => !facts.uncoverable.has(target));
    const waivers = coverable.map((target) => facts.firstWaiver + target);
    this.missed = { nodes: waivers, awake: coverable.map((target) => weights[target]), sensing: 0 };
    this.mostMissed = coverShare === null ? null : this.limitWaivers(coverShare, sumOf(weights));
    const funds = budget === null ? null : (budget / costUnit) * (1 + 1e-12);
    this.funds = funds !== null && isWhole(this.cost) ? Math.floor(funds) : funds;
    this.ledger = new Ledger(facts);
    this.reach = new Reach(facts);
  }

  run(): number {
    const { lemmas, proof, costUnit, weightUnit } = this.certificate;
    for (const lemma of lemmas) this.bounds.push(this.prove(lemma, lemma.proof));
    if (this.funds === null) return fromUnits(this.prove(this.cost, proof), costUnit);
    return fromUnits(Math.max(0, sumOf(this.missed.awake) - this.prove(this.missed, proof)), weightUnit);
  }

  /** Returns the weight that may be missed, and rules out heavier waivers. If the share is out of reach, none may be. */
  private limitWaivers(share: number, total: number): number {
    const { nodes, awake: weights } = this.missed;
    const rounding = (1e-12 + 2 * Number.EPSILON * nodes.length) * total;
    const spare = share === 1 ? 0 : Math.max(0, sumOf(weights) - share * total + rounding);
    nodes.forEach((waiver, i) => (this.facts.highest[waiver] = weights[i] > spare ? ASLEEP : SENSING));
    return isWhole(this.missed) ? Math.floor(spare) : spare;
  }

  /** A lower bound on an objective over all plans. A proof that there is no plan at all counts for nothing. */
  private prove(objective: Objective, proof: Proof): number {
    const bound = this.boundOf(objective, proof);
    if (!(bound > 0 && bound < Infinity)) return 0;
    return isWhole(objective) ? Math.ceil(bound) : bound;
  }

  /** A lower bound on an objective over the plans that the splits so far allow. */
  private boundOf(objective: Objective, proof: Proof): number {
    if (!("node" in proof)) return this.sum(objective, proof);
    const { lowest, highest } = this.facts;
    const { node } = proof;
    const [low, high] = [lowest[node], highest[node]];
    const side = (from: number, to: number, own: Proof): number => {
      [lowest[node], highest[node]] = [from, to];
      return from > to ? Infinity : this.boundOf(objective, own);
    };
    const state = proof.is === "awake" ? AWAKE : SENSING;
    const bound = Math.min(side(Math.max(low, state), high, proof.yes), side(low, Math.min(high, state - 1), proof.no));
    [lowest[node], highest[node]] = [low, high];
    return bound;
  }

  private sum(objective: Objective, sum: Sum): number {
    const { facts, ledger, reach } = this;
    ledger.begin(objective);
    for (const term of sum.covers ?? []) ledger.addCover(term);
    for (const term of sum.reaches ?? [])
      ledger.addReach(term, "sensor" in term ? reach.ofSensor(term.sensor) : reach.ofTarget(term.target));
    for (const route of sum.routes ?? []) ledger.addOwnRoute(route);
    for (const [index, multiplier] of sum.lemmas ?? [])
      ledger.addInequality(this.certificate.lemmas[index], this.bounds[index], multiplier);
    for (const [index, multiplier] of sum.groups ?? []) {
      const { rows, most } = facts.problem.quotas[index];
      ledger.addInequality({ nodes: rows, awake: 1, sensing: 0 }, most, -multiplier);
    }
    if (sum.budget && this.funds !== null) ledger.addInequality(this.cost, this.funds, -sum.budget);
    if (sum.coverShare && this.mostMissed !== null) ledger.addInequality(this.missed, this.mostMissed, -sum.coverShare);
    if (sum.capacity) this.addCapacity(sum.capacity);
    return ledger.end();
  }

  /** The sinks in use have room for all awake sensors. */
  private addCapacity(multiplier: number): void {
    const { sensors, sinks, network } = this.facts.problem;
    if (!network.sinkCapacity || sinks.count === 0) return;
    const room = Array.from(network.sinkCapacity, (capacity) => Math.min(capacity, sensors.count));
    const nodes = room.map((_, sink) => sensors.count + sink);
    this.ledger.addInequality({ nodes, awake: room, sensing: 0 }, 0, multiplier);
    this.ledger.addInequality({ nodes: rowsUpTo(sensors.count), awake: 1, sensing: 0 }, 0, -multiplier);
  }
}

/** Finds what a certificate proves for a problem. The certificate may be any value at all. */
export function checkCertificate(problem: Problem, value: unknown): Certified {
  const { sensors, sinks, targets, budget } = problem;
  try {
    const form = readForm(problem, value);
    const work = BASE_WORK + WORK_PER_ROW * (sensors.count + sinks.count + targets.count) + WORK_PER_VALUE * form.size;
    return { bound: new Checker(new Facts(problem, form.targets, work), form.certificate).run() };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const weight = sumOf(rowsUpTo(targets.count).map((target) => valueAt(targets.weight, target)));
    return { bound: budget === null ? 0 : weight, fault: error.message };
  }
}
