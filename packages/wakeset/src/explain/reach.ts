import { type Plan, type Problem, type Sink, valueAt } from "@wakeset/model";
import { fewestHops, forEachPair, liveSensors } from "@wakeset/reference";
import { type Advice, leastThatWorks, type Trials } from "./trials";
import { listed } from "./lines";

/** It names no more further sinks than this. */
const MOST_FURTHER_SINKS = 5;

function cutOffIn({ targets }: Pick<Plan, "targets">): number[] {
  return [...targets.keys()].filter((row) => targets[row].reason === "cut-off");
}

async function adviseOnHops(trials: Trials, problem: Problem): Promise<Advice[]> {
  const longest = fewestHops(problem).reduce((most, hops) => Math.max(most, hops), 0);
  const works = async (maxHops: number): Promise<boolean> => {
    const plan = await trials.withChange({ maxHops });
    return plan !== null && cutOffIn(plan).length === 0;
  };
  const { maxHops: now } = problem.network;
  const maxHops = now < longest ? await leastThatWorks(now, longest, works, Math.round) : null;
  return maxHops === null
    ? []
    : [{ text: `A limit of ${maxHops} hops would connect the cut-off targets.`, change: { maxHops } }];
}

function sinkAt({ sensors, ground }: Problem, row: number, id: string): Sink {
  const { x, y, z, globe } = sensors.places ?? { x: [], y: [] };
  const place = globe ? { lon: globe.lon[row], lat: globe.lat[row] } : { x: x[row], y: y[row] };
  return { id, ...place, ...(!ground && { z: (globe ? globe.height : z)?.[row] }) };
}

/** Again and again puts a sink beside the sensor that does most for the targets that are still cut off. */
async function adviseOnSinks(trials: Trials, problem: Problem, cutOff: number[]): Promise<Advice[]> {
  const hosts: number[] = [];
  for (let left = cutOff; left.length > 0;) {
    const worth = new Map<number, number>();
    forEachPair(problem, liveSensors(problem), left, (sensor, target, gain) => {
      const share = Math.min(1, gain / -Math.log1p(-valueAt(problem.targets.epsilon, target)));
      if (!hosts.includes(sensor)) worth.set(sensor, (worth.get(sensor) ?? 0) + share);
    });
    if (worth.size === 0 || hosts.length === MOST_FURTHER_SINKS) return [];
    hosts.push([...worth].reduce((best, next) => (next[1] > best[1] ? next : best))[0]);
    const further = hosts.map((row) => sinkAt(problem, row, `further sink at ${row}`));
    const plan = await trials.withChange({ sinks: [...trials.scenario.sinks, ...further] });
    if (!plan) return [];
    left = cutOffIn(plan);
  }
  const names = listed(hosts.map((row) => problem.sensors.ids.at(row)));
  const where =
    hosts.length === 1 ? `A further sink beside sensor ${names}` : `Further sinks beside the sensors ${names}`;
  return [{ text: `${where} would connect the cut-off targets.` }];
}

/** For targets that the hop limit or the leaves may have cut off. */
export async function adviseOnReach(trials: Trials, problem: Problem, plan: Pick<Plan, "targets">): Promise<Advice[]> {
  const cutOff = plan.targets.flatMap(({ id, reason }) => (reason === "cut-off" ? problem.targets.ids.rowOf(id) : []));
  const freed = problem.network.leaves && (await trials.withChange({ leaves: [] }));
  return [
    ...(await adviseOnHops(trials, problem)),
    ...(problem.links ? [] : await adviseOnSinks(trials, problem, cutOff)),
    ...(freed && cutOffIn(freed).length === 0
      ? [{ text: "If the leaves could forward, no target would be cut off." }]
      : []),
  ];
}

/** For targets that only full sinks left out. */
export async function adviseOnCapacity(trials: Trials, { sensors }: Problem): Promise<Advice> {
  const works = async (sinkCapacity: number): Promise<boolean> =>
    (await trials.withChange({ sinkCapacity }))?.targets.every(({ covered, reason }) => covered || reason) ?? false;
  const sinkCapacity = await leastThatWorks(trials.scenario.sinkCapacity ?? 1, sensors.count, works, Math.round);
  return sinkCapacity === null
    ? { text: "If the sinks are full, add one near the targets that are left out, or raise their own capacities." }
    : { text: `Sinks that take ${sinkCapacity} sensors each would be enough.`, change: { sinkCapacity } };
}
