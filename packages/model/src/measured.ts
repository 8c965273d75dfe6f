import { type Path, ScenarioError, show, showPath } from "./errors";
import { idText } from "./ids";
import { isRecord } from "./keys";
import { checkCount, LIMITS } from "./limits";
import { type Detections, type Group, nodeOf, type Sensors, valueAt } from "./problem";
import { badNumber, obeys, RULES } from "./rules";

export function checkedList(path: Path, value: unknown, limit: number, example: string): unknown[] {
  const key = showPath(path);
  if (!Array.isArray(value))
    throw new ScenarioError(`${key} is ${show(value)}. Give a list such as [${example}].`, { code: "invalid", path });
  checkCount(key, value.length, limit);
  return value;
}

/** The message names the item of the list, and the path the id inside it. */
export function unknownId(path: Path, what: string, id: unknown): ScenarioError {
  return new ScenarioError(
    `${showPath(path.slice(0, 2))}: there is no ${what} with the id ${show(id)}. Correct the id, or add that ${what}.`,
    { code: "not-found", path },
  );
}

/** Marks each detection that repeats an earlier one with p = 0. A repeat that disagrees is an error. */
function dropRepeats({ sensor, target, p }: Detections, sensors: Group, targets: Group): void {
  const firstOfTarget = new Int32Array(targets.count).fill(-1);
  const nextOfTarget = new Int32Array(p.length);
  for (let i = p.length - 1; i >= 0; i--) {
    nextOfTarget[i] = firstOfTarget[target[i]];
    firstOfTarget[target[i]] = i;
  }
  const lastOfSensor = new Int32Array(sensors.count).fill(-1);
  for (const first of firstOfTarget) {
    for (let i = first; i >= 0; i = nextOfTarget[i]) {
      const earlier = lastOfSensor[sensor[i]];
      if (earlier < 0 || target[earlier] !== target[i]) lastOfSensor[sensor[i]] = i;
      else if (p[earlier] === p[i]) p[i] = 0;
      else {
        const pair = `sensor ${show(sensors.ids.at(sensor[i]))} and target ${show(targets.ids.at(target[i]))}`;
        throw new ScenarioError(
          `detections[${i}] gives p = ${p[i]} for ${pair}, but detections[${earlier}] gives ${p[earlier]}. Keep one.`,
          { code: "conflict", path: ["detections", i, "p"] },
        );
      }
    }
  }
}

export function readDetections(value: unknown, sensors: Sensors, targets: Group, pMin: number): Detections {
  const example = '{ "sensor": "a", "target": "t", "p": 0.9 }';
  const list = checkedList(["detections"], value, LIMITS.pairs, example);
  const all: Detections = {
    sensor: new Int32Array(list.length),
    target: new Int32Array(list.length),
    p: new Float64Array(list.length),
  };
  let last: Record<string, unknown> = {};
  for (let i = 0; i < list.length; i++) {
    const item = list[i];
    if (!isRecord(item))
      throw new ScenarioError(`detections[${i}] is ${show(item)}. Give an object such as ${example}.`, {
        code: "invalid",
        path: ["detections", i],
      });
    // Tables are mostly sorted by sensor or by target, which spares half of the look-ups.
    all.sensor[i] =
      i > 0 && item.sensor === last.sensor ? all.sensor[i - 1] : sensors.ids.rowOf(idText(item.sensor) ?? "");
    all.target[i] =
      i > 0 && item.target === last.target ? all.target[i - 1] : targets.ids.rowOf(idText(item.target) ?? "");
    last = item;
    if (all.sensor[i] < 0) throw unknownId(["detections", i, "sensor"], "sensor", item.sensor);
    if (all.target[i] < 0) throw unknownId(["detections", i, "target"], "target", item.target);
    if (!obeys(item.p, RULES.p))
      throw badNumber(
        `detections[${i}] (sensor ${show(item.sensor)}, target ${show(item.target)})`,
        ["detections", i],
        "p",
        item.p,
      );
    all.p[i] = item.p;
  }
  dropRepeats(all, sensors, targets);
  // A typed array's `filter` is slow, as it gathers the values in a plain array first.
  let kept = 0;
  for (let i = 0; i < list.length; i++) {
    if (!(all.p[i] > pMin && valueAt(sensors.force, all.sensor[i]) >= 0)) continue;
    all.sensor[kept] = all.sensor[i];
    all.target[kept] = all.target[i];
    all.p[kept++] = all.p[i];
  }
  return { sensor: all.sensor.slice(0, kept), target: all.target.slice(0, kept), p: all.p.slice(0, kept) };
}

export function readLinks(value: unknown, sensors: Sensors, sinks: Group): Int32Array {
  const list = checkedList(["links"], value, LIMITS.links, '["a", "b"]');
  const nodes = { sensors, sinks };
  const ends = new Int32Array(2 * list.length);
  for (let i = 0; i < list.length; i++) {
    const link = list[i];
    if (!Array.isArray(link) || link.length !== 2)
      throw new ScenarioError(`links[${i}] is ${show(link)}. Give two ids, such as ["a", "b"].`, {
        code: "invalid",
        path: ["links", i],
      });
    for (let end = 0; end < 2; end++) {
      ends[2 * i + end] = nodeOf(nodes, idText(link[end]) ?? "");
      if (ends[2 * i + end] < 0) throw unknownId(["links", i, end], "sensor or sink", link[end]);
    }
  }
  return ends;
}
