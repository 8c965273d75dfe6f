import { times } from "./fields";

/** Changes a certificate at random, mostly within its format: new terms, lemmas and splits, or other numbers. */
export function forged(original, { sensors, sinks, targets, quotas }, dice) {
  const certificate = structuredClone(original);
  const below = (count) => dice.whole(0, count - 1);
  const nodeCount = sensors.count + sinks.count + targets.count;
  const amount = () => dice.pick([0.5, 1, 1, dice.between(0, 1), dice.between(0, 4), 10 ** dice.whole(-323, 99)]);
  const someNodes = (share) => times(nodeCount, (node) => node).filter(() => dice.chance(share));
  const listed = (key) => {
    const nodes = someNodes(dice.pick([0.3, 0.7, 1]));
    return { nodes, [key]: dice.chance(0.5) ? amount() : nodes.map(amount) };
  };
  const priced = () => (dice.chance(0.5) ? listed("prices") : { prices: amount() });
  const route = () => {
    const own = listed("heights");
    return { from: own.nodes.filter(() => dice.chance(0.5)), ...own };
  };
  const target = () => ({ target: below(targets.count) });

  const owner = dice.pick([certificate, certificate, ...certificate.lemmas]);
  let [holder, key] = [owner, "proof"];
  while ("node" in holder[key]) [holder, key] = [holder[key], dice.pick(["yes", "no"])];
  const sum = holder[key];
  const add = (name, term) => (sum[name] ??= []).push(term);
  const changes = [
    () => add("covers", { ...target(), ...priced() }),
    () => add("covers", { ...target(), ...priced(), routes: times(dice.whole(1, 2), route) }),
    () => add("reaches", { ...(dice.chance(0.5) ? target() : { sensor: below(sensors.count) }), ...priced() }),
    () => add("routes", route()),
    () => quotas.length > 0 && add("groups", [below(quotas.length), amount()]),
    () => (sum[dice.pick(["budget", "coverShare", "capacity"])] = amount()),
    () => (certificate[dice.pick(["costUnit", "weightUnit"])] = amount()),
    () =>
      (holder[key] = {
        node: below(nodeCount),
        is: dice.pick(["awake", "sensing"]),
        yes: sum,
        no: structuredClone(sum),
      }),
    () => (holder[key] = {}),
    () => {
      const proof = { covers: times(2, () => ({ ...target(), prices: amount() })), capacity: dice.pick([0, amount()]) };
      const index = certificate.lemmas.push({ ...listed("awake"), sensing: dice.pick([0, 1]), proof }) - 1;
      if (owner === certificate) add("lemmas", [index, amount()]);
    },
    () => {
      const scale = (name, value) =>
        typeof value === "number" && !Number.isInteger(value) && dice.chance(0.5)
          ? value * dice.between(0.7, 1.5)
          : value;
      holder[key] = JSON.parse(JSON.stringify(sum), scale);
    },
  ];
  dice.pick(changes)();
  return certificate;
}
