// Checks that a value has the form of a certificate, before any of it is used.
import { type Certificate, isRecord, type Problem, show, showCount, showPath } from "@wakeset/model";

const MOST_VALUES = 50_000_000;
const MOST_NESTED_SPLITS = 500;
/** No product or sum of such amounts can overflow. */
const LARGEST_AMOUNT = 1e100;

/** Why a certificate is not checked. */
export class Refusal extends Error {}

/** Reads one value, and throws a `Refusal` if it is not as it should be. `owner` is the record that holds it. */
type Reader = (value: unknown, owner: Record<string, unknown>) => unknown;

export interface Form {
  certificate: Certificate;
  /** The targets that some term is about. */
  targets: number[];
  /** How many values the certificate holds. */
  size: number;
}

export function readForm({ sensors, sinks, targets, quotas }: Problem, certificate: unknown): Form {
  const path: (string | number)[] = ["certificate"];
  const mentioned = new Set<number>();
  let [size, depth, lemmaCount] = [0, 0, 0];

  function refuse(value: unknown, wanted: string): never {
    throw new Refusal(`${showPath(path)} is ${show(value)}, but should be ${wanted}`);
  }
  const count = (values: number): void => {
    if ((size += values) > MOST_VALUES)
      throw new Refusal(`the certificate holds over ${showCount(MOST_VALUES)} values`);
  };
  const enter = (step: string | number, value: unknown, read: Reader, owner: Record<string, unknown>): void => {
    path.push(step);
    read(value, owner);
    path.pop();
  };
  const record =
    (required: Record<string, Reader>, optional: Record<string, Reader> = {}): Reader =>
    (value) => {
      if (!isRecord(value)) refuse(value, "an object");
      count(1);
      for (const key in value)
        if (!Object.hasOwn(required, key) && !Object.hasOwn(optional, key))
          throw new Refusal(`${showPath(path)} has the unknown key ${show(key)}`);
      for (const key in required) enter(key, value[key], required[key], value);
      for (const key in optional) if (value[key] !== undefined) enter(key, value[key], optional[key], value);
    };
  const listOf =
    (read: Reader): Reader =>
    (value, owner) => {
      if (!Array.isArray(value)) refuse(value, "a list");
      count(value.length);
      for (let i = 0; i < value.length; i++) enter(i, value[i], read, owner);
    };
  const oneOf =
    (...choices: unknown[]): Reader =>
    (value) =>
      choices.includes(value) || refuse(value, choices.map(show).join(" or "));
  const numberFrom =
    (least: number): Reader =>
    (value) =>
      (typeof value === "number" && value >= least && value <= LARGEST_AMOUNT) ||
      refuse(value, `a number from ${least} to ${LARGEST_AMOUNT}`);
  const index = (value: unknown, least: number, end: number): number =>
    typeof value === "number" && Number.isInteger(value) && value >= least && value < end
      ? value
      : refuse(value, `a whole number that is at least ${least} and below ${end}`);

  const amount = numberFrom(0);
  const amountList = listOf(amount);
  const amounts: Reader = (value, owner) => {
    if (!Array.isArray(value)) return amount(value, owner);
    if (Array.isArray(owner.nodes) && owner.nodes.length === value.length) return amountList(value, owner);
    refuse(value, "one amount, or a list with an amount for each of the nodes");
  };
  const nodeCount = sensors.count + sinks.count + targets.count;
  // The nodes of a list must rise, so that none is in it twice.
  const nodes: Reader = (value, owner) => {
    let last = -1;
    listOf((node) => (last = index(node, last + 1, nodeCount)))(value, owner);
  };
  const target: Reader = (value) => mentioned.add(index(value, 0, targets.count));
  const multiples = (end: () => number): Reader =>
    listOf((pair, owner) => {
      if (!Array.isArray(pair) || pair.length !== 2) refuse(pair, "a list of an index and a multiplier");
      enter(0, pair[0], (value) => index(value, 0, end()), owner);
      enter(1, pair[1], amount, owner);
    });

  const routes = listOf(record({ from: nodes, nodes, heights: amounts }));
  const ofTarget = record({ target, prices: amounts }, { nodes });
  const ofSensor = record({ sensor: (value) => index(value, 0, sensors.count), prices: amounts }, { nodes });
  const terms = {
    covers: listOf(record({ target, prices: amounts }, { nodes, routes })),
    reaches: listOf((term, owner) => (isRecord(term) && "sensor" in term ? ofSensor : ofTarget)(term, owner)),
    routes,
    lemmas: multiples(() => lemmaCount),
    groups: multiples(() => quotas.length),
  };
  const sum = record({}, { ...terms, budget: amount, coverShare: amount, capacity: amount });
  const proof: Reader = (value, owner) => {
    if (!isRecord(value) || !("node" in value)) return sum(value, owner);
    if (++depth > MOST_NESTED_SPLITS) throw new Refusal(`the certificate nests over ${MOST_NESTED_SPLITS} splits`);
    split(value, owner);
    depth--;
  };
  const node: Reader = (value) => index(value, 0, nodeCount);
  const split = record({ node, is: oneOf("awake", "sensing"), yes: proof, no: proof });
  const lemma = record({ nodes, awake: amounts, sensing: amounts, proof });
  const lemmas = listOf((value, owner) => {
    lemma(value, owner);
    lemmaCount++;
  });
  const unit = numberFrom(1 / LARGEST_AMOUNT);

  record({ version: oneOf(1), costUnit: unit, weightUnit: unit, lemmas, proof })(certificate, {});
  return { certificate: certificate as Certificate, targets: [...mentioned], size };
}
