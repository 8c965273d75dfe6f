// Checks that a value has the form of a certificate, before any of it is used.
import { type Certificate, isRecord, type Problem, show, showCount } from "@wakeset/model";

const MOST_VALUES = 50_000_000;
const MOST_NESTED_SPLITS = 500;
/** No product or sum of such amounts can overflow. */
const LARGEST_AMOUNT = 1e100;

/** Why a certificate is not checked. */
export class Refusal extends Error {}

/** Reads one value, and throws a `Refusal` that names `path` if it is not as it should be. */
type Reader = (value: unknown, path: string) => void;

function refuse(path: string, value: unknown, wanted: string): never {
  throw new Refusal(`${path} is ${show(value)}, but should be ${wanted}`);
}

export class Form {
  /** The targets that some term is about. */
  readonly targets = new Set<number>();
  /** How many values the certificate holds. */
  size = 0;
  private lemmaCount = 0;

  constructor(private readonly problem: Problem) {}

  read(value: unknown): Certificate {
    const unit: Reader = (amount, path) =>
      (typeof amount === "number" && amount >= 1 / LARGEST_AMOUNT && amount <= LARGEST_AMOUNT) ||
      refuse(path, amount, "a positive number");
    const lemma: Reader = (own, path) => {
      const amounts = this.amountsFor(own);
      this.record(own, path, { nodes: this.nodes, awake: amounts, sensing: amounts, proof: this.proof(0) });
      this.lemmaCount++;
    };
    this.record(value, "certificate", {
      version: (version, path) => version === 1 || refuse(path, version, "1"),
      costUnit: unit,
      weightUnit: unit,
      lemmas: this.listOf(lemma),
      proof: this.proof(0),
    });
    return value as Certificate;
  }

  private proof(depth: number): Reader {
    return (value, path) => {
      if (!isRecord(value) || !("node" in value)) return this.sum(value, path);
      if (depth === MOST_NESTED_SPLITS) throw new Refusal(`the certificate nests more than ${depth} splits`);
      const is: Reader = (word, at) => word === "awake" || word === "sensing" || refuse(at, word, "awake or sensing");
      this.record(value, path, { node: this.node, is, yes: this.proof(depth + 1), no: this.proof(depth + 1) });
    };
  }

  private sum(value: unknown, path: string): void {
    const { quotas, sensors, targets } = this.problem;
    const target: Reader = (row, at) => {
      this.indexBelow(targets.count)(row, at);
      this.targets.add(row as number);
    };
    const routes = this.listOf((route, at) =>
      this.record(route, at, { from: this.nodes, nodes: this.nodes, heights: this.amountsFor(route) }),
    );
    const cover: Reader = (term, at) =>
      this.record(term, at, { target, prices: this.amountsFor(term) }, { nodes: this.nodes, routes });
    const reach: Reader = (term, at) => {
      const subject = isRecord(term) && "sensor" in term ? "sensor" : "target";
      const readSubject = subject === "sensor" ? this.indexBelow(sensors.count) : target;
      this.record(term, at, { [subject]: readSubject, prices: this.amountsFor(term) }, { nodes: this.nodes });
    };
    const multiples = (count: number): Reader =>
      this.listOf((pair, at) => {
        if (!Array.isArray(pair) || pair.length !== 2) refuse(at, pair, "an index and a multiplier");
        this.indexBelow(count)(pair[0], `${at}[0]`);
        this.amount(pair[1], `${at}[1]`);
      });
    const terms = { covers: this.listOf(cover), reaches: this.listOf(reach), routes };
    const limits = { budget: this.amount, coverShare: this.amount, capacity: this.amount };
    this.record(
      value,
      path,
      {},
      { ...terms, ...limits, lemmas: multiples(this.lemmaCount), groups: multiples(quotas.length) },
    );
  }

  private record(
    value: unknown,
    path: string,
    required: Record<string, Reader>,
    optional: Record<string, Reader> = {},
  ): void {
    if (!isRecord(value)) refuse(path, value, "an object");
    this.count(1);
    for (const key in value)
      if (!Object.hasOwn(required, key) && !Object.hasOwn(optional, key))
        throw new Refusal(`${path} has the unknown key ${show(key)}`);
    for (const key in required) required[key](value[key], `${path}.${key}`);
    for (const key in optional) if (value[key] !== undefined) optional[key](value[key], `${path}.${key}`);
  }

  private listOf(readItem: Reader): Reader {
    return (value, path) => {
      if (!Array.isArray(value)) refuse(path, value, "a list");
      this.count(value.length);
      for (let i = 0; i < value.length; i++) readItem(value[i], `${path}[${i}]`);
    };
  }

  /** Reads one amount, or one for each of the owner's `nodes`. */
  private amountsFor(owner: unknown): Reader {
    return (value, path) => {
      if (!Array.isArray(value)) return this.amount(value, path);
      if (!isRecord(owner) || !Array.isArray(owner.nodes) || owner.nodes.length !== value.length)
        throw new Refusal(`${path} has ${value.length} amounts, but should have one for each of the nodes`);
      this.listOf(this.amount)(value, path);
    };
  }

  private readonly amount: Reader = (value, path) =>
    (typeof value === "number" && value >= 0 && value <= LARGEST_AMOUNT) ||
    refuse(path, value, `a number from 0 to ${LARGEST_AMOUNT}`);

  private indexBelow(count: number): Reader {
    return (value, path) =>
      (typeof value === "number" && Number.isInteger(value) && value >= 0 && value < count) ||
      refuse(path, value, `a whole number from 0 that is below ${count}`);
  }

  private readonly node: Reader = (value, path) => {
    const { sensors, sinks, targets } = this.problem;
    this.indexBelow(sensors.count + sinks.count + targets.count)(value, path);
  };

  /** Reads a list of nodes, which must rise, so that none is in it twice. */
  private readonly nodes: Reader = (value, path) => {
    let last = -1;
    this.listOf((node, at) => {
      this.node(node, at);
      if ((node as number) <= last) refuse(at, node, `above the ${last} before it`);
      last = node as number;
    })(value, path);
  };

  private count(values: number): void {
    if ((this.size += values) > MOST_VALUES)
      throw new Refusal(`the certificate holds more than ${showCount(MOST_VALUES)} values, which is the limit`);
  }
}
