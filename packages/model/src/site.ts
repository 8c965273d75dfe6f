import { codeFor, type Path, ScenarioError, show, showPath } from "./errors";
import { idText } from "./ids";
import { checkKeys, isRecord } from "./keys";
import { checkCount, LIMITS } from "./limits";
import { checkedList, unknownId } from "./measured";
import { earthCentred } from "./places";
import type { Flat, Group, Places, Problem, Quota, Walls } from "./problem";
import { badNumber, obeys, RULES } from "./rules";

/** On the globe, a place given on a wall misses its chord by a few millimetres. */
const GLOBE_TOLERANCE = 0.005;

function recordsIn(key: string, value: unknown, keys: string[], example: string): Record<string, unknown>[] {
  return checkedList([key], value ?? [], LIMITS.walls, example).map((item, index) => {
    if (!isRecord(item))
      throw new ScenarioError(`${key}[${index}] is ${show(item)}. Give an object such as ${example}.`, {
        code: "invalid",
        path: [key, index],
      });
    checkKeys(`key of ${key}[${index}]`, item, ["id", ...keys], [key, index]);
    return item;
  });
}

export function readQuotas(value: unknown, sensors: Group): Quota[] {
  return recordsIn("groups", value, ["sensors", "most"], '{ "sensors": ["a", "b"], "most": 1 }').map((group, index) => {
    const { most } = group;
    if (typeof most !== "number" || !Number.isInteger(most) || most < 0)
      throw new ScenarioError(`groups[${index}]: most is ${show(most)}. Give a whole number from 0 up.`, {
        code: codeFor(most),
        path: ["groups", index, "most"],
      });
    const rows = checkedList(["groups", index, "sensors"], group.sensors, LIMITS.sensors, '"a", "b"').map((id, at) => {
      const row = sensors.ids.rowOf(idText(id) ?? "");
      if (row < 0) throw unknownId(["groups", index, "sensors", at], "sensor", id);
      return row;
    });
    return { rows: [...new Set(rows)], most };
  });
}

function readLine(path: Path, value: unknown, least: number, like: Places | null): Places {
  const axes = like?.globe ? (["lon", "lat"] as const) : (["x", "y"] as const);
  const points = checkedList(path, value, LIMITS.walls, `{ "${axes[0]}": 1, "${axes[1]}": 2 }, …`);
  if (points.length < least)
    throw new ScenarioError(`${showPath(path)} has ${points.length} points. Give ${least} at least.`, {
      code: "invalid",
      path,
    });
  const [x, y] = axes.map((axis) =>
    Float64Array.from(points, (point, index) => {
      const coordinate = isRecord(point) ? point[axis] : undefined;
      if (!obeys(coordinate, RULES[axis]))
        throw badNumber(showPath([...path, index]), [...path, index], axis, coordinate);
      return coordinate;
    }),
  );
  return like?.globe ? earthCentred(x, y, null) : { x, y, z: null, globe: null };
}

export function readAreas(value: unknown, like: Places | null): Places[][] {
  return recordsIn("areas", value, ["rings"], '{ "rings": [[…]] }').map(({ rings }, index) =>
    checkedList(["areas", index, "rings"], rings, LIMITS.walls, "[…]").map((ring, at) =>
      readLine(["areas", index, "rings", at], ring, 3, like),
    ),
  );
}

/** East and north on the plane that touches the globe at a place. Heights are left out, so that walls stand upright. */
function flattener({ globe }: Places): (places: Places) => Flat {
  if (!globe) return (places) => places;
  const [lon, lat] = [globe.lon[0], globe.lat[0]].map((degrees) => (degrees * Math.PI) / 180);
  return (places) => {
    const { x, y, z } = places.globe?.height ? earthCentred(places.globe.lon, places.globe.lat, null) : places;
    return {
      x: x.map((_, i) => Math.cos(lon) * y[i] - Math.sin(lon) * x[i]),
      y: x.map((_, i) => Math.cos(lat) * (z?.[i] ?? 0) - Math.sin(lat) * (Math.cos(lon) * x[i] + Math.sin(lon) * y[i])),
    };
  };
}

/** Other places, ready to be tested against a problem's walls. */
export function withPlane({ chains }: Problem, places: Places): Places {
  return chains.length > 0 && places.globe ? { ...places, flat: flattener(chains[0])(places) } : places;
}

/** The first of the places are the sensors'. On the globe, each of them gets its `flat`. */
export function readWalls(value: unknown, all: (Places | null)[]): { walls: Walls | null; chains: Places[] } {
  const obstacles = recordsIn(
    "obstacles",
    value,
    ["points", "radio"],
    '{ "points": [{ "x": 0, "y": 0 }, { "x": 5, "y": 0 }] }',
  );
  const chains = obstacles.map(({ points }, index) => readLine(["obstacles", index, "points"], points, 2, all[0]));
  if (chains.length === 0) return { walls: null, chains };
  const flatten = flattener(chains[0]);
  const ends: number[] = [];
  const blocksRadio: number[] = [];
  obstacles.forEach(({ radio = false }, index) => {
    if (typeof radio !== "boolean")
      throw new ScenarioError(`obstacles[${index}]: radio is ${show(radio)}. Give true or false.`, {
        code: "invalid",
        path: ["obstacles", index, "radio"],
      });
    const { x, y } = flatten(chains[index]);
    for (let i = 1; i < x.length; i++) {
      if (x[i] === x[i - 1] && y[i] === y[i - 1]) continue;
      ends.push(x[i - 1], y[i - 1], x[i], y[i]);
      blocksRadio.push(Number(radio));
    }
  });
  checkCount("walls", blocksRadio.length, LIMITS.walls);
  for (const places of all) if (places?.globe) places.flat = flatten(places);
  const tolerance = chains[0].globe
    ? GLOBE_TOLERANCE
    : 1e-12 * ends.reduce((most, end) => Math.max(most, Math.abs(end)), 0);
  return {
    walls:
      ends.length > 0 ? { ends: Float64Array.from(ends), blocksRadio: Uint8Array.from(blocksRadio), tolerance } : null,
    chains,
  };
}
